//! The operators and built-in functions. The first operand is the receiver.

use std::{ops, slice};

use super::{Attr, Operand, Ty, current};
use crate::express;

/// A value of any EXPRESS type, or a run-time error, which operators pass on.
///
/// Rust's equality is of the bits, and is there for `match`. EXPRESS's is [`equals`](Self::equals).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(pub(super) express::Value);

impl Value {
    #[inline]
    #[expect(
        unsafe_code,
        reason = "each call of a function would copy its arguments"
    )]
    pub(super) fn unwrapped(values: &[Self]) -> &[express::Value] {
        // SAFETY: `repr(transparent)` gives both types one layout, and the result borrows from `values`.
        unsafe { slice::from_raw_parts(values.as_ptr().cast(), values.len()) }
    }
}

/// Defines methods that call the runtime's. `with_attribute(value; attribute: Attr) => f` takes one [`Operand`], and
/// then an `Attr` that it passes to `f` as it is.
macro_rules! forward {
    ($(
        $(#[$doc:meta])*
        $method:ident($($operand:ident),* $(; $($other:ident: $ty:ty),*)?) => $implementation:ident,
    )*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $method(self $(, $operand: impl Operand)* $($(, $other: $ty)*)?) -> Self {
            $(let $operand = $operand.value().0;)*
            Self(current::with(|cx| cx.$implementation(self.0 $(, $operand)* $($(, $other)*)?)))
        }
    )*};
}

/// Logic and comparison. Each gives TRUE, FALSE or UNKNOWN.
impl Value {
    forward! {
        xor(other) => xor,
        exists() => exists,
        /// `=`
        equals(other) => equal,
        /// `<>`
        not_equals(other) => not_equal,
        /// `:=:`
        is_same(other) => same,
        /// `:<>:`
        is_not_same(other) => not_same,
        less_than(other) => less,
        /// `<=`
        at_most(other) => less_equal,
        greater_than(other) => greater,
        /// `>=`
        at_least(other) => greater_equal,
        like(pattern) => like,
        is_in(aggregate) => member,
        odd() => odd,
        value_in(value) => value_in,
        value_unique() => value_unique,
    }
}

/// Numbers, strings and binaries.
impl Value {
    forward! {
        /// DIV
        quotient(divisor) => div,
        modulo(divisor) => modulo,
        power(exponent) => power,
        /// Unary `+`.
        identity() => identity,
        abs() => abs,
        acos() => acos,
        asin() => asin,
        atan(denominator) => atan,
        cos() => cos,
        exp() => exp,
        log() => log,
        log2() => log2,
        log10() => log10,
        sin() => sin,
        sqrt() => sqrt,
        tan() => tan,
        bit_length() => bit_length,
        format(format) => format,
        length() => length,
        /// VALUE
        number_from() => number_from,
        /// `text[from:to]`
        range(from, to) => range,
    }
}

/// Aggregates.
impl Value {
    forward! {
        /// `aggregate[index]`
        at(index) => index,
        bounded(lower, upper) => bounded,
        /// `[…, element : count]`
        repeated(element, count) => repeated,
        size_of() => size_of,
        lo_index() => lo_index,
        hi_index() => hi_index,
        lo_bound() => lo_bound,
        hi_bound() => hi_bound,
    }
}

/// Entities and types.
impl Value {
    forward! {
        /// `entity.attribute`
        get(; attribute: Attr) => attribute,
        /// Where the schema does not say which entity has the attribute: any that is spelled like this one.
        get_like(; attribute: Attr, renaming: Option<Ty>) => attribute_like,
        /// `entity\group`
        group(; group: Ty) => group,
        /// `||`
        combine(other) => combine,
        /// `'SCHEMA.TYPE' IN TYPEOF(value)`
        is(; ty: Ty) => is,
        /// `SIZEOF(['SCHEMA.TYPE', …] * TYPEOF(value))`
        count_types(; types: &[Ty]) => count_types,
        type_of() => type_of,
        roles_of() => roles_of,
        used_in(role) => used_in,
        /// `USEDIN(value, '')`
        used_anywhere() => used_anywhere,
        /// `USEDIN(value, 'SCHEMA.ENTITY.ATTRIBUTE')`
        used_by(; entity: Ty, attribute: Attr) => used_by,
        users_of_ancestors(; entity: Ty, attribute: Attr, through: &[Ty]) => users_of_ancestors,
    }
}

/// Assignment. A part is assigned by giving the variable a new whole.
impl Value {
    forward! {
        nvl(substitute) => nvl,
        coerce(; ty: Ty) => coerce,
        parameter(; ty: Ty) => parameter,
        share() => share,
        insert(element, position) => insert,
        insert_in_place(element, position) => insert_in_place,
        remove(position) => remove,
        remove_in_place(position) => remove_in_place,
        store_element(index, element) => store_element,
        with_attribute(value; attribute: Attr) => with_attribute,
        with_element(index, element) => with_element,
        with_group(part; group: Ty) => with_group,
        with_range(from, to, part) => with_range,
    }
}

/// Comparisons that the optimiser keeps track of.
impl Value {
    forward! {
        compared() => compared,
        compared_users(entity; inverse: Attr) => compared_users,
        /// IN, on the parameter that guards a recursion against cycles.
        is_visited(visited) => visited,
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident => $implementation:ident,)*) => {$(
        impl<T: Operand> ops::$operator<T> for Value {
            type Output = Self;

            #[inline]
            fn $method(self, right: T) -> Self {
                let right = right.value().0;
                Self(current::with(|cx| cx.$implementation(self.0, right)))
            }
        }
    )*};
}

operators! {
    Add::add => add,
    Sub::sub => subtract,
    Mul::mul => multiply,
    Div::div => divide,
}

impl ops::Neg for Value {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(current::with(|cx| cx.negate(self.0)))
    }
}

impl ops::Not for Value {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(current::with(|cx| cx.not(self.0)))
    }
}

/// `<` or `<=` in an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    LessThan,
    AtMost,
}

/// `{low < item <= high}`
#[inline]
pub fn interval(
    low: impl Operand,
    first: Order,
    item: impl Operand,
    second: Order,
    high: impl Operand,
) -> Value {
    let low = low.value().0;
    let item = item.value().0;
    let high = high.value().0;
    let closed = [first == Order::AtMost, second == Order::AtMost];
    Value(current::with(|cx| cx.interval(low, item, high, closed)))
}
