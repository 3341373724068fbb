//! Compares two editions of EXPRESS schemas, and tells which changes can make a valid Part 21 file invalid.
//!
//! Each pair of schemas is a root in turn. `changes` finds what differs in its closure, and `verdict` what that does
//! to old files. This crate is internal to expressc.

mod catalogue;
mod change;
mod changes;
mod comparison;
mod edition;
mod form;
mod partners;
mod show;
mod side;
mod verdict;

pub use change::{Change, Kind};
pub use changes::{Difference, compare};
pub use edition::Edition;
