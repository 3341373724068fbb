//! The operators, built-ins and control flow of generated rules.
//!
//! Each method only unwraps its arguments and wraps its result, and is inlined, so that it compiles to the call
//! that it stands for.

use super::{Attr, Ty, Value};
use crate::express;

/// Evaluates EXPRESS over one model, on one thread.
#[derive(Debug)]
pub struct Context<'c>(pub(super) &'c express::Context<'c>);

/// An expression with one variable, such as the condition of a QUERY.
type Function<'f> = &'f dyn Fn(Value) -> Value;

/// The statements of a function or a procedure.
type Statements<'s> = &'s mut dyn FnMut() -> Value;

/// Defines methods that call the runtime's methods of the same names. `is(value; ty: Ty)` takes one [`Value`], and
/// then a `Ty` that it passes on as it is.
macro_rules! forward {
    ($($method:ident($($value:ident),* $(; $($other:ident: $ty:ty),*)?))*) => {$(
        #[inline]
        pub fn $method(&self $(, $value: Value)* $($(, $other: $ty)*)?) -> Value {
            Value(self.0.$method($($value.0,)* $($($other),*)?))
        }
    )*};
}

impl Context<'_> {
    forward! {
        // Logic
        not(value)
        and(left, right)
        or(left, right)
        xor(left, right)
        exists(value)
        nvl(value, substitute)

        // Comparison
        equal(left, right)
        not_equal(left, right)
        same(left, right)
        not_same(left, right)
        less(left, right)
        less_equal(left, right)
        greater(left, right)
        greater_equal(left, right)
        interval(low, item, high; closed: [bool; 2])
        like(text, pattern)
        member(value, aggregate)

        // Arithmetic
        add(left, right)
        subtract(left, right)
        multiply(left, right)
        divide(left, right)
        div(left, right)
        modulo(left, right)
        power(base, exponent)
        negate(value)
        identity(value)
        abs(value)
        acos(value)
        asin(value)
        atan(numerator, denominator)
        cos(value)
        exp(value)
        log(value)
        log2(value)
        log10(value)
        odd(value)
        sin(value)
        sqrt(value)
        tan(value)

        // Strings and binaries
        string(; text: &str)
        binary(; bits: &str)
        bit_length(value)
        format(number, format)
        length(value)
        number_from(value)
        range(value, from, to)

        // Aggregates
        bounded(aggregate, lower, upper)
        repeated(initializer, element, count)
        index(value, index)
        size_of(value)
        lo_index(value)
        hi_index(value)
        lo_bound(value)
        hi_bound(value)
        value_in(aggregate, value)
        value_unique(aggregate)

        // Entities and types
        attribute(entity; attribute: Attr)
        attribute_like(entity; attribute: Attr, renaming: Option<Ty>)
        combine(left, right)
        count_types(value; types: &[Ty])
        group(entity; group: Ty)
        instances(; entity: Ty)
        is(value; ty: Ty)
        roles_of(value)
        type_of(value)
        used_anywhere(value)
        used_by(value; entity: Ty, attribute: Attr)
        used_in(value, role)

        // Assignment
        coerce(value; ty: Ty)
        parameter(value; ty: Ty)
        settle(value)
        share(value)
        insert(list, element, position)
        remove(list, position)
        store_element(variable, index, element)
        with_attribute(entity, value; attribute: Attr)
        with_element(whole, index, element)
        with_group(entity, part; group: Ty)
        with_range(whole, from, to, part)

        // Constants and faults of the schema
        constant(; body: u32)
        fail(; cause: &str)

        // Comparisons that the optimiser keeps track of
        compared(value)
        compared_users(users, entity; inverse: Attr)
        visited(value, visited)
    }

    #[inline]
    pub fn aggregate<const N: usize>(&self, elements: &[Value; N]) -> Value {
        Value(self.0.aggregate(&unwrapped(elements)))
    }

    #[inline]
    pub fn construct<const N: usize>(&self, entity: Ty, arguments: &[Value; N]) -> Value {
        Value(self.0.construct(entity, &unwrapped(arguments)))
    }

    #[inline]
    pub fn once(&self, number: u32, value: &dyn Fn() -> Value) -> Value {
        Value(self.0.once(number, &|| value().0))
    }
}

/// Statements and calls.
impl Context<'_> {
    #[inline]
    pub fn holds(&self, condition: Value) -> bool {
        self.0.holds(condition.0)
    }

    #[inline]
    pub fn proceeds(&self) -> bool {
        self.0.proceeds()
    }

    #[inline]
    pub fn counter(&self, from: Value, to: Value, by: Value) -> impl Iterator<Item = Value> {
        self.0.counter(from.0, to.0, by.0).map(Value)
    }

    #[inline]
    pub fn call<const N: usize>(
        &self,
        function: u32,
        arguments: &[Value; N],
        body: Statements<'_>,
    ) -> Value {
        let arguments = unwrapped(arguments);
        Value(self.0.call_either(function, &arguments, &mut || body().0))
    }

    #[inline]
    pub fn call_guarded<const N: usize>(
        &self,
        function: u32,
        arguments: &[Value; N],
        position: usize,
        body: Statements<'_>,
    ) -> Value {
        let arguments = unwrapped(arguments);
        let body = &mut || body().0;
        Value(self.0.call_guarded(function, &arguments, position, body))
    }

    #[inline]
    pub fn call_witnessed<const N: usize>(
        &self,
        function: u32,
        arguments: &[Value; N],
        body: Statements<'_>,
    ) -> Value {
        let arguments = unwrapped(arguments);
        let body = &mut || body().0;
        Value(self.0.call_witnessed(function, &arguments, body))
    }
}

/// QUERY, and the ways to narrow its source.
impl Context<'_> {
    #[inline]
    pub fn query(&self, source: Value, condition: Function<'_>) -> Value {
        Value(self.0.query(source.0, &adapted(condition)))
    }

    #[inline]
    pub fn count(&self, source: Value, enough: i64, condition: Function<'_>) -> Value {
        Value(self.0.count(source.0, enough, &adapted(condition)))
    }

    #[inline]
    pub fn candidates(&self, entity: Ty, test: Function<'_>) -> Value {
        Value(self.0.candidates(entity, &adapted(test)))
    }

    #[inline]
    pub fn join_same(&self, number: u32, entity: Ty, value: Value, key: Function<'_>) -> Value {
        Value(self.0.join_same(number, entity, value.0, &adapted(key)))
    }

    #[inline]
    pub fn join_equal(&self, number: u32, entity: Ty, value: Value, key: Function<'_>) -> Value {
        Value(self.0.join_equal(number, entity, value.0, &adapted(key)))
    }

    #[inline]
    pub fn join_member(&self, number: u32, entity: Ty, value: Value, key: Function<'_>) -> Value {
        Value(self.0.join_member(number, entity, value.0, &adapted(key)))
    }
}

/// Generated code passes array literals only. Taking them as arrays spares an allocation.
#[inline]
fn unwrapped<const N: usize>(values: &[Value; N]) -> [express::Value; N] {
    values.map(|value| value.0)
}

#[inline]
fn adapted(function: Function<'_>) -> impl Fn(express::Value) -> express::Value {
    move |argument| function(Value(argument)).0
}
