//! Compares two editions of EXPRESS schemas, and tells which changes can make a valid Part 21
//! file invalid.
//!
//! Each pair of schemas is the root of a comparison in turn:
//!
//! 1. `partners` finds out which new declaration each old one has become.
//! 2. `changes` finds what differs between partners, by `form`s that ignore spelling.
//! 3. `verdict` says what each change does to *old files*: those that the old edition accepts.
//!
//! Each edition has its own IR, so an id means something in one edition only. Throughout, `old`
//! and `new` are the editions, and `before` and `after` are the ids of one thing in each.
//!
//! This crate is internal to expressc.

mod catalogue;
mod change;
mod changes;
mod comparison;
mod edition;
mod form;
mod pairing;
mod partners;
mod show;
mod side;
mod verdict;

pub use change::{Change, Kind};
pub use changes::{Difference, compare};
pub use edition::Edition;
