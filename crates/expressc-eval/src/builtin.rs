//! Hands each built-in function to the method that the table of built-ins names.

use expressc_runtime::__private::v2::{Context, Value};
use expressc_syntax::{Builtin, with_builtins};

/// Calls a method with as many operands as the row has parameters.
macro_rules! call_method {
    ($cx:ident.$method:ident, $operand:ident, $first:ident) => {
        $cx.$method($operand(0))
    };
    ($cx:ident.$method:ident, $operand:ident, $first:ident $second:ident) => {
        $cx.$method($operand(0), $operand(1))
    };
    ($cx:ident.$method:ident, $operand:ident, $first:ident $second:ident $third:ident) => {
        $cx.$method($operand(0), $operand(1), $operand(2))
    };
}

macro_rules! declare_apply {
    (builtins { $($name:ident $word:literal ($($takes:ident),*) -> $gives:ident => $method:ident;)* }) => {
        /// `operand` evaluates the argument at a position.
        #[inline(always)]
        pub(crate) fn apply(cx: &Context<'_>, builtin: Builtin, operand: impl Fn(usize) -> Value) -> Value {
            match builtin {
                $(Builtin::$name => call_method!(cx.$method, operand, $($takes)*),)*
            }
        }
    };
}

with_builtins!(declare_apply! {});
