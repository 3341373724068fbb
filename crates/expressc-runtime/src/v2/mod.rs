//! What generated rules call: the runtime's operations, as methods and operators of a [`Value`].
//!
//! ```text
//! SIZEOF(items) < limit + 1        items.size_of().less_than(limit + 1)
//! ```
//!
//! Each method hands its operands to the one implementation in `express`, which the interpreter calls too. A value is
//! `Copy` and has no lifetime, and only the methods that take a literal are generic, because that is what keeps rustc
//! quick on the rules of a large schema.

mod control;
mod current;
mod operand;
mod value;

pub use control::{Constant, Function, once, proceeds, repeat, repeat_by};
pub use operand::{
    EMPTY, FALSE, Operand, TRUE, UNKNOWN, UNSET, aggregate, binary, fail, integer, literals, real,
    string,
};
pub use value::Order::{self, AtMost, LessThan};
pub use value::{Value, interval};

pub use crate::dictionary::{Attr, Ty};

use crate::express::{self, Code, Context};

/// A rule, a derivation, a bound or a constant, given SELF.
pub type Body = fn(Value) -> Value;

impl Code for &'static [Body] {
    fn run(&self, cx: &Context<'_>, body: u32, this: express::Value) -> express::Value {
        current::enter(cx, || self[body as usize](Value(this)).0)
    }
}
