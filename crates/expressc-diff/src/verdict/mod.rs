//! What the new edition does to files that were valid.
//!
//! A function that ends in `_breakage` or `_loss` gives a reason why such a file may now fail, or
//! `None` if it is proved that none can. What cannot be decided is taken to break, so a proof that
//! gives up can cause a false alarm, but never a missed one. The one search that is not
//! exhaustive is that of `combination`, for an entity with many subtypes.

mod combination;
mod constraint;
mod dependency;
mod domain;
mod fact;
mod implication;
mod layout;
mod rejection;
mod simplify;
mod supertype;
mod value;

pub(crate) use dependency::Dependency;
pub(crate) use layout::SlotPair;
pub(crate) use rejection::Rejections;
pub(crate) use supertype::Clause;
