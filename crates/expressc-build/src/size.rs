//! Refuses to generate code that would not fit in memory.
//!
//! A struct repeats the attributes of its supertypes, an enum the members of its nested SELECTs, and each root all
//! that it imports. So code can grow as the square of its schemas. Its parts are counted before any is written.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{Item, Underlying};
use expressc_syntax::limits::GENERATED_PARTS;

use crate::error::Error;

/// A declaration takes about as much code as this many fields or variants.
const PARTS_OF_DECLARATION: usize = 10;

#[derive(Default)]
pub(crate) struct Size {
    parts: usize,
}

impl Size {
    /// Counts what it takes just to hold a closure, of which `only` may then choose a part.
    pub fn add_closure(&mut self, closure: &Closure) -> Result<(), Error> {
        self.add(closure.schemas.len() + closure.items.len())
    }

    pub fn add_code(&mut self, closure: &Closure) -> Result<(), Error> {
        for &item in &closure.items {
            self.add(PARTS_OF_DECLARATION + fields_or_variants(closure, item))?;
        }
        Ok(())
    }

    fn add(&mut self, parts: usize) -> Result<(), Error> {
        self.parts += parts;
        if self.parts <= GENERATED_PARTS {
            return Ok(());
        }
        Err(Error::usage(format!(
            "the code would exceed the limit of {GENERATED_PARTS} fields and variants; \
             choose fewer roots, or some entities with `only`"
        )))
    }
}

/// An entity also has a conversion for each supertype.
fn fields_or_variants(closure: &Closure, item: Item) -> usize {
    let library = closure.library;
    match item {
        Item::Entity(entity) => {
            let lineage = library[entity].lineage.iter();
            lineage
                .map(|&part| 1 + library[part].attributes.len())
                .sum()
        }
        Item::Type(ty) => match library[ty].underlying {
            Underlying::Select(_) => closure.select_leaves(ty).len(),
            Underlying::Enumeration(_) => closure.enumeration_items(ty).len(),
            Underlying::Type(_) => 0,
        },
        _ => 0,
    }
}
