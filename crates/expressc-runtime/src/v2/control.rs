//! All that decides what runs: AND and OR, QUERY, the conditions of statements, REPEAT and calls.

use super::{Operand, Ty, UNSET, Value, current, integer};
use crate::express::{self, Kind, Remaining};

/// An expression with one variable, such as the condition of a QUERY.
type Condition<'c> = &'c dyn Fn(Value) -> Value;

/// The statements of a function or a procedure.
type Statements<'s> = &'s mut dyn FnMut() -> Value;

/// `a AND b AND …`. No operand runs after one that is FALSE.
///
/// Rust's `&&` has no third value, and rustc would charge far more for a closure around each operand.
#[doc(hidden)]
#[macro_export]
macro_rules! __and {
    ($first:expr $(, $operand:expr)* $(,)?) => {{
        let mut result = $first;
        $(if !result.decides_and() { result = result.and($operand); })*
        result
    }};
}

/// `a OR b OR …`. No operand runs after one that is TRUE.
#[doc(hidden)]
#[macro_export]
macro_rules! __or {
    ($first:expr $(, $operand:expr)* $(,)?) => {{
        let mut result = $first;
        $(if !result.decides_or() { result = result.or($operand); })*
        result
    }};
}

/// AND and OR.
impl Value {
    #[inline]
    pub const fn decides_and(self) -> bool {
        self.0.is_false()
    }

    #[inline]
    pub const fn decides_or(self) -> bool {
        self.0.is_true()
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self(current::with(|cx| cx.and(self.0, other.0)))
    }

    #[inline]
    pub fn or(self, other: Self) -> Self {
        Self(current::with(|cx| cx.or(self.0, other.0)))
    }

    /// `and!`, where rustc would not expand one more macro.
    pub fn and_then(self, other: &dyn Fn() -> Self) -> Self {
        if self.decides_and() {
            return self;
        }
        self.and(other())
    }

    /// `or!`, where rustc would not expand one more macro.
    pub fn or_else(self, other: &dyn Fn() -> Self) -> Self {
        if self.decides_or() {
            return self;
        }
        self.or(other())
    }
}

/// What a statement does with a value. If that is an error, it becomes the result of the running function.
impl Value {
    /// The right side of an assignment.
    #[inline]
    pub fn checked(self) -> Self {
        if self.0.is(Kind::Failed) {
            self.settle();
        }
        self
    }

    #[cold]
    fn settle(self) {
        current::with(|cx| cx.settle(self.0));
    }

    /// The right side of an assignment to a variable whose type its value takes.
    #[inline]
    pub fn stored_as(self, ty: Ty) -> Self {
        self.coerce(ty).checked()
    }

    /// A condition. UNKNOWN is neither true nor false.
    #[inline]
    pub fn is_true(self) -> bool {
        self.check_condition();
        self.0.is_true()
    }

    /// The condition `NOT self`.
    #[inline]
    pub fn is_false(self) -> bool {
        self.check_condition();
        self.0.is_false()
    }

    #[inline]
    fn check_condition(self) {
        if !self.0.is(Kind::Logical) {
            self.check_other_condition();
        }
    }

    #[cold]
    fn check_other_condition(self) {
        current::with(|cx| cx.holds(self.0));
    }

    /// The selector of a CASE whose labels are integers: the one that it equals, if any.
    #[inline]
    pub fn case_number(self) -> Option<i64> {
        self.checked().0.as_whole()
    }

    /// The selector of a CASE whose labels are items of `enumeration`: the one that it equals, or else `?`.
    pub fn case_item(self, enumeration: Ty) -> Self {
        if !self.checked().0.is(Kind::Item) {
            return UNSET;
        }
        let label = Self(express::Value::scalar(Kind::Item, self.0.body()).typed(enumeration));
        if self.equals(label).is_true() {
            label
        } else {
            UNSET
        }
    }
}

/// `REPEAT i := from TO to`
#[inline]
pub fn repeat(from: impl Operand, to: impl Operand) -> Counter {
    Counter::new(from.value(), to.value(), integer(1))
}

/// `REPEAT i := from TO to BY by`
#[inline]
pub fn repeat_by(from: impl Operand, to: impl Operand, by: impl Operand) -> Counter {
    Counter::new(from.value(), to.value(), by.value())
}

/// Counts one pass of a loop, and says whether it may run: no error and no limit has ended the function.
#[inline]
pub fn proceeds() -> bool {
    current::with(|cx| cx.proceeds())
}

/// The values of an increment control.
#[derive(Debug)]
pub struct Counter(Remaining);

impl Counter {
    fn new(from: Value, to: Value, by: Value) -> Self {
        Self(current::with(|cx| cx.counter(from.0, to.0, by.0).remaining))
    }
}

impl Iterator for Counter {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let value = self.0.take_next()?;
        proceeds().then_some(Value(value))
    }
}

/// QUERY.
impl Value {
    pub fn query(self, condition: Condition<'_>) -> Self {
        Self(current::with(|cx| cx.query(self.0, &adapted(condition))))
    }

    /// `SIZEOF(QUERY(…))`, where no count beyond `enough` would change the result.
    pub fn count_up_to(self, enough: i64, condition: Condition<'_>) -> Self {
        let condition = adapted(condition);
        Self(current::with(|cx| cx.count(self.0, enough, &condition)))
    }
}

/// The instances of an entity, less some that cannot pass the QUERY that follows. The runtime keeps the index for a
/// join under its `number`.
impl Ty {
    pub fn candidates(self, test: Condition<'_>) -> Value {
        Value(current::with(|cx| cx.candidates(self, &adapted(test))))
    }

    pub fn join_same(self, number: u32, value: Value, key: Condition<'_>) -> Value {
        let key = adapted(key);
        Value(current::with(|cx| {
            cx.join_same(number, self, value.0, &key)
        }))
    }

    pub fn join_equal(self, number: u32, value: Value, key: Condition<'_>) -> Value {
        let key = adapted(key);
        Value(current::with(|cx| {
            cx.join_equal(number, self, value.0, &key)
        }))
    }

    pub fn join_member(self, number: u32, value: Value, key: Condition<'_>) -> Value {
        let key = adapted(key);
        Value(current::with(|cx| {
            cx.join_member(number, self, value.0, &key)
        }))
    }
}

#[inline]
fn adapted(condition: Condition<'_>) -> impl Fn(express::Value) -> express::Value {
    move |element| condition(Value(element)).0
}

/// The value of an expression without variables, worked out once under that number.
pub fn once(number: u32, value: &dyn Fn() -> Value) -> Value {
    Value(current::with(|cx| cx.once(number, &|| value().0)))
}

/// A constant, by the number of its body.
#[derive(Clone, Copy, Debug)]
pub struct Constant(pub u32);

impl Constant {
    pub fn value(self) -> Value {
        Value(current::with(|cx| cx.constant(self.0)))
    }
}

/// A function or a procedure, by its number in the table. Its methods run its statements within the runtime's limits,
/// unless the result for those arguments is remembered.
#[derive(Clone, Copy, Debug)]
pub struct Function(pub u32);

impl Function {
    pub fn run(self, arguments: &[Value], body: Statements<'_>) -> Value {
        let arguments = Value::unwrapped(arguments);
        let body = &mut || body().0;
        Value(current::with(|cx| cx.call(self.0, arguments, body)))
    }

    /// Changes to the `shared` arguments reach the caller.
    pub fn run_procedure(
        self,
        arguments: &[Value],
        shared: &[Value],
        body: Statements<'_>,
    ) -> Value {
        let arguments = Value::unwrapped(arguments);
        let shared = Value::unwrapped(shared);
        let body = &mut || body().0;
        Value(current::with(|cx| {
            cx.call_procedure(self.0, arguments, shared, body)
        }))
    }

    /// The argument at that position only guards a recursion against cycles.
    pub fn run_guarded(self, arguments: &[Value], position: usize, body: Statements<'_>) -> Value {
        let arguments = Value::unwrapped(arguments);
        let body = &mut || body().0;
        Value(current::with(|cx| {
            cx.call_guarded(self.0, arguments, position, body)
        }))
    }

    /// [`Ty::candidates`] may pass a stand-in for an instance.
    pub fn run_witnessed(self, arguments: &[Value], body: Statements<'_>) -> Value {
        let arguments = Value::unwrapped(arguments);
        let body = &mut || body().0;
        Value(current::with(|cx| {
            cx.call_witnessed(self.0, arguments, body)
        }))
    }
}
