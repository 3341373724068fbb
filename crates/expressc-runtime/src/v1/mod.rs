//! What the code that expressc 0.1 generated calls, adapted to the runtime as it is now.
//!
//! Users check that code in, so no name or signature here may change or go. When the runtime changes, change the
//! bodies. `tests/compiled/frozen` holds generated code that uses every item.
//!
//! The re-exported items appear in the signatures of the public traits `Schema`, `Entity` and `Select`, so all
//! versions of generated code share them, and they are frozen where they stand.

mod context;
mod value;

pub use context::Context;
pub use value::Value;

pub use crate::dictionary::{Attr, Ty};
pub use crate::typed::{Codec, Compiled, Datum, Fields, MemberOf};

use crate::error::Error;
use crate::express::{self, Code};
use crate::typed::{self, AnyEntity, Bodies, Entity, Model, Ref, Select};

/// A rule, a derivation, a bound or a constant, given SELF.
pub type Body = fn(&Context<'_>, Value) -> Value;

impl Compiled {
    /// The table refers to the bodies by position.
    #[must_use]
    pub const fn new(table: &'static str, bodies: &'static [Body]) -> Self {
        Self::from_parts(table, Bodies::V1(bodies))
    }
}

impl Code for &'static [Body] {
    fn run(&self, cx: &express::Context<'_>, body: u32, this: express::Value) -> express::Value {
        self[body as usize](&Context(cx), Value(this)).0
    }
}

/// The value of a derived or inverse attribute of an `owner`, as the type `ty`.
///
/// # Errors
/// If the instance is no `owner`, or the value cannot be evaluated.
#[inline]
pub fn attribute<V: Codec, S>(
    model: &Model<S>,
    id: Ref<AnyEntity>,
    owner: Ty,
    attribute: Attr,
    ty: Ty,
) -> Result<V, Error> {
    typed::attribute(model, id, owner, attribute, ty)
}

/// The variant of the SELECT `S` that holds the reference.
#[inline]
pub fn member<S: Select, T: Entity>(reference: Ref<T>) -> S {
    typed::member(reference)
}
