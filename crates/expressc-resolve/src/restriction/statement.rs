//! The restrictions on statements (13) and on the built-in procedures (16).

use expressc_syntax::Code;

use super::Inspector;
use super::data_type::Bounds;
use super::fold::fold_integer;
use crate::ir::{
    AggregateKind, AttributeKind, Expr, ExprKind, Repeat, Statement, StatementKind, Type,
};

impl Inspector<'_, '_> {
    /// `result` is the type that the function around the statements returns.
    pub(super) fn statements(&mut self, statements: &[Statement], result: Option<&Type>) {
        for statement in statements {
            self.statement(&statement.kind, result);
        }
    }

    fn statement(&mut self, statement: &StatementKind, result: Option<&Type>) {
        match statement {
            StatementKind::Alias {
                variable,
                place,
                body,
            } => {
                self.partial_value(place);
                let outer_counters = self.counters.len();
                if matches!(place.kind, ExprKind::Variable(id) if self.counters.contains(&id)) {
                    self.counters.push(*variable);
                }
                self.statements(body, result);
                self.counters.truncate(outer_counters);
            }
            StatementKind::Assign { place, value } => self.assignment(place, value),
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => {
                self.expression(selector);
                for (labels, body) in actions {
                    for label in labels {
                        self.expression(label);
                        self.require_compatible(label, selector.ty, "13.4");
                    }
                    self.statements(body, result);
                }
                self.statements(otherwise, result);
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                self.expression(condition);
                self.statements(then, result);
                self.statements(otherwise, result);
            }
            StatementKind::Call(procedure, arguments) => self.call(*procedure, arguments),
            StatementKind::Insert {
                place,
                element,
                position,
            } => {
                self.list_and_position(place, position, 0, "16.1");
                match self.declared_aggregate(place) {
                    Some(list) => self.assigned_value(element, &list.element),
                    None => self.expression(element),
                }
            }
            StatementKind::Remove { place, position } => {
                self.list_and_position(place, position, 1, "16.2")
            }
            StatementKind::Repeat(repeat) => self.repeat(repeat, result),
            StatementKind::Return(value) => {
                if let (Some(value), Some(result)) = (value, result) {
                    self.assigned_value(value, result);
                }
            }
            StatementKind::Escape | StatementKind::Skip | StatementKind::Fault(_) => {}
        }
    }

    fn assignment(&mut self, place: &Expr, value: &Expr) {
        self.partial_value(place);
        self.written_place(place);
        // What replaces a partial value is partial itself.
        if let ExprKind::Group(..) = place.kind {
            self.partial_value(value);
            return;
        }
        match self.declared_type(place) {
            Some(ty) => self.assigned_value(value, ty),
            None => {
                self.expression(value);
                self.require_assignable_type(value, place.ty);
            }
        }
    }

    fn repeat(&mut self, repeat: &Repeat, result: Option<&Type>) {
        let outer_counters = self.counters.len();
        if let Some(increment) = &repeat.increment {
            self.counters.push(increment.variable);
            self.expressions([&increment.from, &increment.to]);
            self.expressions(&increment.by);
        }
        self.expressions(&repeat.while_condition);
        self.expressions(&repeat.until_condition);
        self.statements(&repeat.body, result);
        self.counters.truncate(outer_counters);
    }

    /// The arguments of INSERT or REMOVE.
    fn list_and_position(
        &mut self,
        list: &Expr,
        position: &Expr,
        least_position: i64,
        clause: &str,
    ) {
        self.expression(list);
        self.written_place(list);
        if let Some(AggregateKind::Array | AggregateKind::Bag | AggregateKind::Set) =
            self.kind_of(list)
        {
            let message = format!("expected a LIST, found {}", self.env.describe(list.ty));
            self.warn(Code::TypeMismatch, list.span, clause, message);
        }
        self.integer(position, "a position", clause);
        self.at_least(position, least_position, "this position", clause);
    }

    /// The qualifiers of a place that is assigned to (13.3.2).
    pub(super) fn written_place(&mut self, place: &Expr) {
        match &place.kind {
            ExprKind::Variable(id) if self.counters.contains(id) => {
                let message =
                    "this is an alias of the variable of a REPEAT, which cannot be changed";
                self.warn(Code::NotAssignable, place.span, "13.9.1 f", message);
            }
            ExprKind::Attribute(whole, _) => {
                self.written_attribute(place);
                self.written_place(whole);
            }
            ExprKind::Index(whole, index) => {
                self.written_element(place, whole, index);
                self.written_place(whole);
            }
            ExprKind::AttributeNamed(whole, _) | ExprKind::Group(whole, _) => {
                self.written_place(whole)
            }
            ExprKind::Range(operands) => self.written_place(&operands[0]),
            _ => {}
        }
    }

    fn written_attribute(&mut self, place: &Expr) {
        let Some(attribute) = self.nearest_declaration(place) else {
            return;
        };
        let kind = match attribute.kind {
            AttributeKind::Explicit { .. } => return,
            AttributeKind::Derived(_) => "a derived",
            AttributeKind::Inverse { .. } => "an inverse",
        };
        let message = format!(
            "`{}` is {kind} attribute, so it cannot be assigned to",
            attribute.name
        );
        self.warn(Code::NotAssignable, place.span, "9.2.1 and 13.3.2", message);
    }

    fn written_element(&mut self, place: &Expr, whole: &Expr, index: &Expr) {
        let bounds = match self.kind_of(whole) {
            Some(AggregateKind::Bag | AggregateKind::Set) => {
                let message = "an element of a BAG or a SET cannot be assigned to";
                self.warn(Code::NotAssignable, place.span, "13.3.2", message);
                return;
            }
            Some(AggregateKind::Array | AggregateKind::List) => self.index_range(whole),
            _ => None,
        };
        if let Some(bounds) = bounds
            && let Some(position) = fold_integer(self.library, index)
            && bounds.exclude(position)
        {
            let message = format!("this aggregate never has an element {position} to assign to");
            self.warn(Code::InvalidValue, index.span, "13.3.2", message);
        }
    }

    fn index_range(&self, aggregate: &Expr) -> Option<Bounds> {
        let declared = self.declared_aggregate(aggregate)?;
        let bounds = Bounds::of(self.library, declared);
        match declared.kind {
            AggregateKind::Array => Some(bounds),
            _ => Some(Bounds {
                lower: Some(1),
                ..bounds
            }),
        }
    }
}
