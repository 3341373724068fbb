//! The conditions on the arguments of the built-in functions (15) that their table does not state.

use expressc_syntax::{Code, Takes};

use super::Inspector;
use super::fold::{Folded, fold};
use crate::ir::{Builtin, Expr, Leaf, Ty};

impl Inspector<'_, '_> {
    pub(super) fn builtin(&mut self, function: Builtin, arguments: &[Expr]) {
        for (argument, &takes) in arguments.iter().zip(function.parameters()) {
            match takes {
                Takes::Integer => self.integer(argument, "this argument", "15"),
                _ => self.expression(argument),
            }
        }
        match (function, arguments) {
            (Builtin::Acos | Builtin::Asin, [value]) => {
                self.condition(
                    value,
                    |value| value.abs() <= 1.0,
                    "between -1 and 1",
                    "15.2 and 15.3",
                );
            }
            (Builtin::Log | Builtin::Log2 | Builtin::Log10, [value]) => {
                self.condition(value, |value| value > 0.0, "above 0", "15.14 to 15.16");
            }
            (Builtin::Sqrt, [value]) => {
                self.condition(value, |value| value >= 0.0, "at least 0", "15.23")
            }
            (Builtin::Atan, [first, second]) if self.number(first) == Some(0.0) => {
                self.condition(
                    second,
                    |value| value != 0.0,
                    "other than 0 where the first is 0",
                    "15.4",
                );
            }
            (Builtin::Format, [_, format]) => self.format(format),
            (Builtin::Nvl, [value, substitute]) => {
                self.require_compatible(substitute, value.ty, "15.18");
                if fold(self.library, substitute) == Some(Folded::Indeterminate) {
                    self.warn(
                        Code::InvalidValue,
                        substitute.span,
                        "15.18 b",
                        "the substitute cannot be `?`",
                    );
                }
            }
            (Builtin::Rolesof | Builtin::Usedin, [instance, ..]) => {
                self.require_compatible(instance, Ty::of(Leaf::AnyEntity), "15.20 and 15.26");
            }
            (Builtin::ValueIn, [aggregate, value]) => {
                self.require_compatible(value, self.env.element_of(aggregate.ty), "15.28 b");
            }
            _ => {}
        }
    }

    fn number(&self, argument: &Expr) -> Option<f64> {
        fold(self.library, argument)?.number()
    }

    fn condition(&mut self, argument: &Expr, holds: fn(f64) -> bool, wording: &str, clause: &str) {
        if self.number(argument).is_some_and(|value| !holds(value)) {
            self.warn(
                Code::InvalidValue,
                argument.span,
                clause,
                format!("this argument must be {wording}"),
            );
        }
    }
}
