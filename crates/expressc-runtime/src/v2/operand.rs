//! Literals, and the other ways to make a value from nothing.

use super::{Ty, Value, current};
use crate::express;

/// `?`
pub const UNSET: Value = Value(express::Value::UNSET);
pub const FALSE: Value = Value(express::Value::FALSE);
pub const UNKNOWN: Value = Value(express::Value::UNKNOWN);
pub const TRUE: Value = Value(express::Value::TRUE);
/// `[]`
pub const EMPTY: Value = Value(express::Value::EMPTY);

/// What may follow an operator: a value, or a Rust literal that stands for one.
pub trait Operand {
    fn value(self) -> Value;
}

impl Operand for Value {
    #[inline]
    fn value(self) -> Value {
        self
    }
}

impl Operand for i64 {
    #[inline]
    fn value(self) -> Value {
        integer(self)
    }
}

impl Operand for f64 {
    #[inline]
    fn value(self) -> Value {
        real(self)
    }
}

impl Operand for &'static str {
    #[inline]
    fn value(self) -> Value {
        string(self)
    }
}

#[inline]
pub const fn integer(number: i64) -> Value {
    Value(express::Value::integer(number))
}

#[inline]
pub const fn real(number: f64) -> Value {
    Value(express::Value::real(number))
}

pub fn string(text: &str) -> Value {
    Value(current::with(|cx| cx.string(text)))
}

/// From the digits `0` and `1`.
pub fn binary(bits: &str) -> Value {
    Value(current::with(|cx| cx.binary(bits)))
}

/// The values of several literals of one type.
#[inline]
pub fn literals<T: Operand + Copy, const N: usize>(literals: [T; N]) -> [Value; N] {
    let mut values = [UNSET; N];
    fill(&mut values, &literals);
    values
}

/// Apart from [`literals`], so that rustc compiles the loop once for all lengths.
#[inline]
fn fill<T: Operand + Copy>(values: &mut [Value], literals: &[T]) {
    for (value, literal) in values.iter_mut().zip(literals) {
        *value = literal.value();
    }
}

/// `[a, b, c]`
pub fn aggregate(elements: &[Value]) -> Value {
    Value(current::with(|cx| cx.aggregate(Value::unwrapped(elements))))
}

/// A run-time error.
pub fn fail(cause: &str) -> Value {
    Value(current::with(|cx| cx.fail(cause)))
}

impl Value {
    /// An enumeration item, by its number in the table.
    pub const fn item(ty: Ty, item: u32) -> Self {
        Self(express::Value::item(ty, item))
    }
}

impl Ty {
    /// An entity constructor.
    pub fn construct(self, arguments: &[Value]) -> Value {
        let arguments = Value::unwrapped(arguments);
        Value(current::with(|cx| cx.construct(self, arguments)))
    }

    /// All instances of the entity.
    pub fn instances(self) -> Value {
        Value(current::with(|cx| cx.instances(self)))
    }
}
