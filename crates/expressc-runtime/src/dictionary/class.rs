//! A type in one word, for the operations that run for nearly every value of a file.
//!
//! After `TYPE length = REAL;` and `TYPE radius = length;`, both are of the class `Real`. To read a `radius`, it is then
//! enough to see that the cell is a real. Whatever does not match its class takes the general way.

use super::{AggregateKind, Bound, Dictionary, Ty, TypeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// An entity or a SELECT.
    Reference,
    /// REAL or NUMBER.
    Real,
    String {
        /// A text of one to so many bytes surely has a width that is allowed. `None` if any text has.
        bytes_that_fit: Option<u32>,
    },
    Aggregate {
        kind: AggregateKind,
        element: Ty,
        /// Whether it, or an aggregate inside it, has a computed bound.
        computed: bool,
    },
    Other,
}

impl Dictionary {
    pub(super) fn classify(&self, ty: Ty) -> Class {
        match self.fundamental(ty) {
            TypeKind::Entity(_) | TypeKind::Select(_) => Class::Reference,
            TypeKind::Real | TypeKind::Number => Class::Real,
            TypeKind::String(width) => Class::String {
                bytes_that_fit: match width.limit {
                    Bound::Open => None,
                    Bound::Fixed(limit) if !width.fixed => Some(u32::try_from(limit).unwrap_or(0)),
                    Bound::Fixed(_) | Bound::Computed(_) => Some(0),
                },
            },
            TypeKind::Aggregate(aggregate) => Class::Aggregate {
                kind: aggregate.kind,
                element: aggregate.element,
                computed: aggregate.computed,
            },
            _ => Class::Other,
        }
    }
}
