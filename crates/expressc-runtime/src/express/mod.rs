//! EXPRESS values and the one implementation of each operator and built-in, as methods of [`Context`].
//!
//! A run-time error is a value, which operators pass on. That keeps `Result` and `Drop` out of generated rules,
//! which rustc would charge for, and lets `FALSE AND x` and `x AND FALSE` both be FALSE whatever `x` does.

mod aggregate;
mod aggregate_operator;
mod arithmetic;
mod assign;
mod attribute;
mod call;
mod coerce;
mod compare;
mod construct;
mod context;
mod equality;
mod format;
mod freeze;
mod heap;
mod join;
mod keep;
mod like;
mod load;
mod logic;
mod maths;
mod membership;
mod query;
mod repeat;
mod show;
mod string;
mod trace;
mod type_of;
mod used_in;
mod value;
mod witness;

pub(crate) use context::Limit;
pub use context::{Code, Context};
pub(crate) use freeze::Frozen;
pub(crate) use join::Joins;
pub(crate) use value::Kind;
pub use value::Value;
