//! What a generated module hands to the runtime: its table, and the functions that the table refers to.

use std::sync::{Arc, OnceLock};

use crate::express::{Code, Definition};
use crate::v1;
use crate::v2::Body;

/// A schema's table and bodies. The table is read when a model first needs it.
#[derive(Debug)]
pub struct Compiled {
    table: &'static str,
    bodies: Bodies,
    definition: OnceLock<Arc<Definition>>,
}

/// Each version of generated code has its own signature for them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bodies {
    V1(&'static [v1::Body]),
    V2(&'static [Body]),
}

impl Compiled {
    /// The table refers to the bodies by position.
    #[must_use]
    pub const fn v2(table: &'static str, bodies: &'static [Body]) -> Self {
        Self::from_parts(table, Bodies::V2(bodies))
    }

    pub(crate) const fn from_parts(table: &'static str, bodies: Bodies) -> Self {
        Self {
            table,
            bodies,
            definition: OnceLock::new(),
        }
    }

    pub(super) fn definition(&self) -> &Arc<Definition> {
        self.definition.get_or_init(|| {
            let code: Box<dyn Code> = match self.bodies {
                Bodies::V1(bodies) => Box::new(bodies),
                Bodies::V2(bodies) => Box::new(bodies),
            };
            Arc::new(Definition::new(self.table, code))
        })
    }
}
