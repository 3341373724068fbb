//! Chooses the closure in which each item is shown. It decides keywords, extensions and Rust names.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{AttributeId, EntityId, Item, Library, SchemaId};
use rustc_hash::FxHashMap;

use super::{outermost, schemas};

/// The names that generated code has for the items of one closure.
pub trait RustNames: Sync {
    /// Of an entity or a type, below the generated module.
    fn path(&self, item: Item) -> Option<String>;

    /// The field of an entity's struct for the first declaration of an attribute.
    fn field(&self, entity: EntityId, attribute: AttributeId) -> Option<&str>;
}

pub(crate) type Naming<'n> = dyn Fn(&Closure<'_>) -> Box<dyn RustNames> + 'n;

pub(crate) struct Home<'l> {
    pub closure: Closure<'l>,
    pub names: Box<dyn RustNames>,
    /// False if no subject of the site takes the item, which is then shown as its own schema has it.
    pub is_subject: bool,
}

pub(crate) struct Homes<'l> {
    homes: Vec<Home<'l>>,
    positions: FxHashMap<Item, usize>,
}

impl<'l> Homes<'l> {
    /// An item's home is the first subject that takes it, or else its own schema.
    pub fn new(library: &'l Library, subjects: &[SchemaId], naming: &Naming<'_>) -> Self {
        let (mut homes, mut positions) = (Vec::new(), FxHashMap::default());
        for (rank, schema) in subjects.iter().copied().chain(schemas(library)).enumerate() {
            let (own, is_subject) = (&library[schema].declarations, rank < subjects.len());
            let imported = library[schema]
                .imports
                .iter()
                .map(|import| &import.item)
                .filter(|_| is_subject);
            if own
                .iter()
                .chain(imported)
                .all(|item| positions.contains_key(item))
            {
                continue;
            }
            let closure = Closure::new(library, schema);
            for &item in if is_subject { &closure.items } else { own } {
                positions.entry(item).or_insert(homes.len());
            }
            homes.push(Home {
                names: naming(&closure),
                closure,
                is_subject,
            });
        }
        Self { homes, positions }
    }

    pub fn of(&self, library: &Library, item: Item) -> &Home<'l> {
        &self.homes[self.positions[&outermost(library, item)]]
    }
}
