//! Chooses the closure in which each item is shown: its *home*.
//!
//! An item has one page, but its keyword, its extensions and its Rust name depend on the root
//! schema. After `USE FROM stock (material AS stuff)`, a file of that root says `STUFF`.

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
    /// False if no subject of the site takes the item, which is then shown as its own schema has
    /// it.
    pub is_subject: bool,
}

pub(crate) struct Homes<'l> {
    homes: Vec<Home<'l>>,
    positions: FxHashMap<Item, usize>,
}

impl<'l> Homes<'l> {
    /// An item's home is the first subject that takes it, or else its own schema.
    pub fn new(library: &'l Library, subjects: &[SchemaId], naming: &Naming<'_>) -> Self {
        let mut homes = Self {
            homes: Vec::new(),
            positions: FxHashMap::default(),
        };
        // A closure is costly, so none is made for a schema whose items all have a home.
        for &schema in subjects {
            let own = library[schema].declarations.iter();
            let imported = library[schema].imports.iter().map(|import| &import.item);
            if homes.lacks_any(own.chain(imported)) {
                let closure = Closure::new(library, schema);
                homes.reserve_next_for(&closure.items);
                homes.homes.push(Home {
                    names: naming(&closure),
                    closure,
                    is_subject: true,
                });
            }
        }
        for schema in schemas(library) {
            let own = &library[schema].declarations;
            if homes.lacks_any(own.iter()) {
                let closure = Closure::new(library, schema);
                homes.reserve_next_for(own);
                homes.homes.push(Home {
                    names: naming(&closure),
                    closure,
                    is_subject: false,
                });
            }
        }
        homes
    }

    fn lacks_any<'i>(&self, mut items: impl Iterator<Item = &'i Item>) -> bool {
        items.any(|item| !self.positions.contains_key(item))
    }

    /// Gives the home that is pushed next to those of the items that have none.
    fn reserve_next_for(&mut self, items: &[Item]) {
        for &item in items {
            self.positions.entry(item).or_insert(self.homes.len());
        }
    }

    pub fn of(&self, library: &Library, item: Item) -> &Home<'l> {
        &self.homes[self.positions[&outermost(library, item)]]
    }
}
