//! What the new edition does to files that were valid. An answer is a reason why one may fail, or `None`.
//!
//! What cannot be decided is taken to break.

mod combination;
mod constraint;
mod dependency;
mod domain;
mod fact;
mod implication;
mod layout;
mod rejection;
mod simplify;
mod value;

pub(crate) use combination::Clause;
pub(crate) use dependency::Dependency;
pub(crate) use layout::Slot;
pub(crate) use rejection::Rejections;
