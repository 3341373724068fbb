//! Assignment compatibility (13.3.2), which also governs arguments, results, derived attributes and constants.
//!
//! The type of the value must be compatible with the declared one, and a value that is known must meet the
//! constraints of that type: `'abc'` is no `STRING(2)`. A value of a more general type, as a `curve` is for a
//! `circle`, is what the standard calls "not invalid", and passes.

use expressc_syntax::Code;

use super::Inspector;
use super::data_type::Bounds;
use super::fold::{Folded, are_equal, fold, fold_integer, violates};
use crate::ir::{AggregateKind, AggregateType, Expr, ExprKind, Ty, Type, Underlying, Width};

/// Of an initializer, only this many elements are compared with one another.
const COMPARED_ELEMENTS: usize = 200;

type Element = (Expr, Option<Expr>);

impl Inspector<'_, '_> {
    /// Inspects an expression, and whether its value fits `target`.
    pub(super) fn assigned_value(&mut self, value: &Expr, target: &Type) {
        self.expression(value);
        self.require_assignable(value, target);
    }

    fn require_assignable(&mut self, value: &Expr, target: &Type) {
        if !self.require_assignable_type(value, target.ty()) {
            return;
        }
        self.require_whole_instance(value, target.ty());

        let folded = fold(self.library, value);
        let mut constraining = target;
        while let Type::Defined(id) = constraining {
            let defined = &self.library[*id];
            if let Some(folded) = &folded
                && let Some(rule) = defined
                    .where_rules
                    .iter()
                    .find(|rule| violates(self.library, folded, &rule.condition))
            {
                let message = format!("this value violates a rule of `{}`", defined.head.name);
                self.warn(Code::InvalidValue, value.span, "13.3.2 b", message);
                self.point_at(rule.span, "the rule");
            }
            match &defined.underlying {
                Underlying::Type(underlying) => constraining = underlying,
                _ => return,
            }
        }

        match (constraining, folded) {
            (Type::Boolean, Some(Folded::Logical(None))) => {
                self.warn(
                    Code::InvalidValue,
                    value.span,
                    "14.7",
                    "UNKNOWN is not a BOOLEAN value",
                );
            }
            (Type::String(Some(width)) | Type::Binary(Some(width)), Some(folded)) => {
                self.require_width(value, &folded, width);
            }
            (Type::Aggregate(aggregate), _) => match &value.kind {
                ExprKind::Aggregate(elements) => {
                    self.require_initializer(value, elements, aggregate)
                }
                ExprKind::Constant(id) => {
                    if let ExprKind::Aggregate(elements) = &self.library[*id].value.kind {
                        self.require_size(value, elements, aggregate);
                    }
                    self.require_bounds(value, aggregate);
                }
                _ => self.require_bounds(value, aggregate),
            },
            _ => {}
        }
    }

    /// Returns whether the type fits.
    pub(super) fn require_assignable_type(&mut self, value: &Expr, target: Ty) -> bool {
        // The elements of an initializer are judged one by one.
        let found = match value.kind {
            ExprKind::Aggregate(_) => Ty::UNKNOWN.aggregate(),
            _ => value.ty,
        };
        if found == target
            || (self.compatible(found, target) && !self.is_real_for_integer(found, target))
        {
            return true;
        }
        let message = format!(
            "expected {}, found {}",
            self.env.describe(target),
            self.env.describe(value.ty)
        );
        self.warn(Code::TypeMismatch, value.span, "13.3.2", message);
        false
    }

    /// The value of a VAR parameter is assigned back to its argument (9.5.3).
    pub(super) fn require_assignable_back(&mut self, argument: &Expr, parameter: Ty) {
        if self.is_real_for_integer(parameter, argument.ty) {
            let message = "the procedure can assign a REAL to this INTEGER";
            self.warn(
                Code::TypeMismatch,
                argument.span,
                "9.5.3 and 13.3.2",
                message,
            );
        }
    }

    /// Also within aggregates.
    fn is_real_for_integer(&self, found: Ty, target: Ty) -> bool {
        let innermost = |ty: Ty| self.env.expand(self.env.expand(ty).innermost()).leaf;
        innermost(found) == Ty::REAL.leaf && innermost(target) == Ty::INTEGER.leaf
    }

    fn require_width(&mut self, value: &Expr, folded: &Folded, width: &Width) {
        let (Some(actual), Some(allowed)) =
            (folded.width(), fold_integer(self.library, &width.width))
        else {
            return;
        };
        if actual > allowed || (width.fixed && actual != allowed) {
            let limit = if width.fixed { "exactly" } else { "at most" };
            let message =
                format!("this has the width {actual}, but its type allows {limit} {allowed}");
            self.warn(Code::InvalidValue, value.span, "13.3.2 b", message);
        }
    }

    fn require_bounds(&mut self, value: &Expr, target: &AggregateType) {
        if target.bounds.is_none() {
            return;
        }
        let Some(declared) = self.declared_aggregate(value) else {
            return;
        };
        let found = Bounds::of(self.library, declared);
        let needed = Bounds::of(self.library, target);
        let is_excluded = match (declared.kind, target.kind) {
            (AggregateKind::Any, _) => false,
            (_, AggregateKind::Array) => found.differ_from(needed),
            _ => found.are_disjoint_from(needed),
        };
        if is_excluded {
            let message =
                "the bounds of this aggregate never fit those of the type that is expected";
            self.warn(Code::TypeMismatch, value.span, "13.3.2", message);
        }
    }

    fn require_initializer(
        &mut self,
        initializer: &Expr,
        elements: &[Element],
        target: &AggregateType,
    ) {
        self.require_size(initializer, elements, target);
        for (element, _) in elements {
            if let ExprKind::Indeterminate = element.kind
                && !target.optional
                && target.kind != AggregateKind::Any
            {
                let message = "only an ARRAY OF OPTIONAL can have `?` as an element";
                self.warn(
                    Code::InvalidValue,
                    element.span,
                    "8.2 and 13.3.2 b",
                    message,
                );
            }
            self.require_assignable(element, &target.element);
        }
        if target.unique || target.kind == AggregateKind::Set {
            self.require_distinct(elements);
        }
    }

    fn require_size(&mut self, value: &Expr, elements: &[Element], target: &AggregateType) {
        if let Some(count) = self.count_elements(elements)
            && !self.allows_size(target, count)
        {
            let plural = if count == 1 { "" } else { "s" };
            let message = format!("the bounds of the type do not allow {count} element{plural}");
            self.warn(Code::InvalidValue, value.span, "12.9", message);
        }
    }

    fn count_elements(&self, elements: &[Element]) -> Option<i64> {
        let mut count: i64 = 0;
        for element in elements {
            count = count.checked_add(self.repetitions(element)?)?;
        }
        Some(count)
    }

    fn repetitions(&self, (_, repetition): &Element) -> Option<i64> {
        match repetition {
            Some(repetition) => fold_integer(self.library, repetition),
            None => Some(1),
        }
    }

    fn allows_size(&self, target: &AggregateType, count: i64) -> bool {
        let bounds = Bounds::of(self.library, target);
        if target.kind != AggregateKind::Array {
            return !bounds.exclude(count);
        }
        match (bounds.lower, bounds.upper) {
            (Some(lower), Some(upper)) => {
                i128::from(upper) - i128::from(lower) + 1 == i128::from(count)
            }
            _ => count > 0,
        }
    }

    fn require_distinct(&mut self, elements: &[Element]) {
        let mut earlier: Vec<Folded> = Vec::new();
        for element in elements.iter().take(COMPARED_ELEMENTS) {
            let (Some(value), Some(repetitions @ 1..)) =
                (fold(self.library, &element.0), self.repetitions(element))
            else {
                continue;
            };
            if value == Folded::Indeterminate {
                continue;
            }
            if repetitions > 1
                || earlier
                    .iter()
                    .any(|other| are_equal(other, &value) == Some(true))
            {
                let message = "this element is repeated, but those of the type are unique";
                self.warn(
                    Code::InvalidValue,
                    element.0.span,
                    "8.2 and 13.3.2 b",
                    message,
                );
            }
            earlier.push(value);
        }
    }
}
