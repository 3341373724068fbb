//! EXPRESS values and the one implementation of each operator and built-in, as methods of
//! [`Context`].
//!
//! A run-time error is a value, which operators pass on. That keeps `Result` and `Drop` out of
//! generated rules, where they would slow rustc down, and it lets `FALSE AND x` and `x AND FALSE`
//! both be FALSE whatever `x` does.
//!
//! Start with `value`, `context` and `heap`. Each of the other modules adds a family of operations.

mod aggregate;
mod aggregate_operator;
mod ancestor;
mod arithmetic;
mod assign;
mod attribute;
mod bounds;
mod call;
mod coerce;
mod compare;
mod construct;
mod context;
mod derivation;
mod derived_role;
mod environment;
mod equality;
mod failure;
mod format;
mod freeze;
mod hash;
mod heap;
mod join;
mod keep;
mod like;
mod limit;
mod list;
mod load;
mod logic;
mod maths;
mod membership;
mod memo;
mod named_constant;
mod query;
mod repeat;
mod show;
mod side_effect;
mod string;
mod trace;
mod type_of;
mod used_in;
mod value;
mod view;
mod witness;

pub use context::Context;
pub(crate) use context::Failure;
pub use environment::{Code, Definition, Environment};
pub(crate) use freeze::Frozen;
pub(crate) use limit::{Limit, PATIENCE};
pub(crate) use repeat::Remaining;
pub(crate) use value::Kind;
pub use value::Value;
pub(crate) use view::View;
