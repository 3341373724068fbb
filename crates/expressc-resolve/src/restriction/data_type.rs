//! The restrictions on data types (8), on their declarations (9.1) and on constants (9.4).

use expressc_syntax::{Code, Span};

use super::Inspector;
use super::fold::{Folded, fold, fold_integer};
use crate::cycle::closing_edges;
use crate::ir::{
    AggregateKind, AggregateType, Constant, DomainRule, Expr, Leaf, Library, NamedType, Select, Ty,
    Type, TypeId, Underlying,
};

/// The bounds of an aggregate type, each `None` if it is not known before the rules run.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub lower: Option<i64>,
    /// [`i64::MAX`] stands for `?`.
    pub upper: Option<i64>,
}

impl Bounds {
    pub fn of(library: &Library, aggregate: &AggregateType) -> Bounds {
        let is_array = aggregate.kind == AggregateKind::Array;
        let Some((lower, upper)) = &aggregate.bounds else {
            if is_array {
                return Bounds {
                    lower: None,
                    upper: None,
                };
            }
            return Bounds {
                lower: Some(0),
                upper: Some(i64::MAX),
            };
        };
        let upper = match fold(library, upper) {
            Some(Folded::Integer(upper)) => Some(upper),
            Some(Folded::Indeterminate) if !is_array => Some(i64::MAX),
            _ => None,
        };
        Bounds {
            lower: fold_integer(library, lower),
            upper,
        }
    }

    pub fn are_wider_than(self, other: Bounds) -> bool {
        is_below(self.lower, other.lower) || is_below(other.upper, self.upper)
    }

    pub fn differ_from(self, other: Bounds) -> bool {
        self.are_wider_than(other) || other.are_wider_than(self)
    }

    pub fn exclude(self, number: i64) -> bool {
        is_below(Some(number), self.lower) || is_below(self.upper, Some(number))
    }

    pub fn are_disjoint_from(self, other: Bounds) -> bool {
        is_below(self.upper, other.lower) || is_below(other.upper, self.lower)
    }
}

fn is_below(first: Option<i64>, second: Option<i64>) -> bool {
    first
        .zip(second)
        .is_some_and(|(first, second)| first < second)
}

impl Inspector<'_, '_> {
    pub(super) fn defined_type(&mut self, id: TypeId) {
        let defined = &self.library[id];
        match &defined.underlying {
            Underlying::Type(underlying) => self.data_type(underlying),
            Underlying::Enumeration(_) => {
                self.extension_adds(id, "an item", "8.4.1 g");
                if let Some(rule) = defined.where_rules.first() {
                    let message = "an ENUMERATION cannot have a domain rule; put it on a type that renames this one";
                    self.warn(Code::InvalidRule, rule.span, "8.4.1 j", message);
                }
            }
            Underlying::Select(select) => {
                self.extension_adds(id, "a member", "8.4.2 f");
                self.entities_only(id, select);
            }
        }
        self.local_rules(&defined.where_rules, "SELF", "9.1 b");
    }

    /// The domain rules of a type or an entity, each of which must refer to `subject`.
    pub(super) fn local_rules(&mut self, rules: &[DomainRule], subject: &str, clause: &str) {
        for rule in rules {
            self.mentioned.this = false;
            self.expression(&rule.condition);
            if !self.mentioned.this {
                let message = format!("this rule does not refer to {subject}");
                self.warn(Code::InvalidRule, rule.span, clause, message);
            }
        }
    }

    fn extension_adds(&mut self, id: TypeId, content: &str, clause: &str) {
        let info = &self.env.types[id.index()];
        let Some(written) = info.constructed() else {
            return;
        };
        if written.based_on.is_some() && !written.extensible && written.items.is_empty() {
            let message = format!("an extension that is not EXTENSIBLE must add {content}");
            self.warn(Code::InvalidSelect, info.site.name.span, clause, message);
        }
    }

    /// A `GENERIC_ENTITY` SELECT and its extensions hold only entities, and say so where the grammar lets them.
    fn entities_only(&mut self, id: TypeId, select: &Select) {
        let library = self.library;
        let mut chain = std::iter::successors(Some(id), |id| self.env.types[id.index()].based_on);
        let is_demanding = |&id: &TypeId| matches!(&library[id].underlying, Underlying::Select(select) if select.generic_entity);
        let Some(demanding) = chain.find(is_demanding) else {
            return;
        };
        let name_span = library[id].head.name_span;
        if select.extensible && !select.generic_entity {
            let message = "this extends a GENERIC_ENTITY SELECT, so it must be declared as one";
            self.warn(Code::InvalidSelect, name_span, "8.4.2", message);
            self.point_at(
                library[demanding].head.name_span,
                "the SELECT that it extends",
            );
        }
        for &member in &select.members {
            if let NamedType::Defined(member) = member {
                self.nested_select_has_only_entities(member, name_span);
            }
        }
    }

    fn nested_select_has_only_entities(&mut self, member: TypeId, blamed: Span) {
        let library = self.library;
        let Some(Leaf::Select(nested)) = library[member].fundamental.as_leaf() else {
            return;
        };
        let members = self.members(nested);
        let mut others = members.types.iter().map(|&id| &library[id]);
        if let Some(other) = others.find(|other| other.fundamental != Ty::UNKNOWN) {
            let message = format!(
                "a GENERIC_ENTITY SELECT holds only entities, but its member `{}` holds `{}`",
                library[member].head.name, other.head.name
            );
            self.warn(Code::InvalidSelect, blamed, "8.4.2", message);
        }
    }

    /// A SELECT may contain itself inside an aggregate, but not as a member of a member.
    pub(super) fn select_cycles(&mut self) {
        let library = self.library;
        let nested = library
            .types
            .iter()
            .map(|defined| match &defined.underlying {
                Underlying::Select(select) => self.nested_selects(select),
                _ => Vec::new(),
            });
        for edge in closing_edges(nested.collect()) {
            let head = &library.types[edge.from].head;
            let message = format!("`{}` is a member of itself", head.name);
            self.warn(Code::Cycle, head.name_span, "9.1", message);
            if edge.to != edge.from {
                self.point_at(library.types[edge.to].head.name_span, "by way of this");
            }
        }
    }

    fn nested_selects(&self, select: &Select) -> Vec<usize> {
        let mut nested = Vec::new();
        for &member in &select.members {
            if let NamedType::Defined(id) = member
                && let Some(Leaf::Select(id)) = self.library[id].fundamental.as_leaf()
            {
                nested.push(id.index());
            }
        }
        nested
    }

    pub(super) fn constant(&mut self, constant: &Constant) {
        self.data_type(&constant.ty);
        if let Type::Entity(entity) = constant.ty
            && self.env.entities[entity.index()].ast.is_abstract_entity
        {
            let message = format!(
                "a constant cannot be of the abstract entity `{}`",
                self.entity_name(entity)
            );
            self.warn(
                Code::GeneralizedType,
                constant.head.name_span,
                "8.6.1 a",
                message,
            );
        }
        self.assigned_value(&constant.value, &constant.ty);
    }

    pub(super) fn data_type(&mut self, ty: &Type) {
        match ty {
            Type::Real(Some(precision)) => self.positive(precision, "a precision", "8.1.2 a"),
            Type::String(Some(width)) => self.positive(&width.width, "a width", "8.1.6"),
            Type::Binary(Some(width)) => self.positive(&width.width, "a width", "8.1.7"),
            Type::Aggregate(aggregate) => {
                self.bounds(aggregate);
                self.data_type(&aggregate.element);
            }
            _ => {}
        }
    }

    fn positive(&mut self, value: &Expr, role: &str, clause: &str) {
        self.integer(value, role, clause);
        if let Some(Folded::Integer(..1) | Folded::Indeterminate) = fold(self.library, value) {
            self.warn(
                Code::InvalidBounds,
                value.span,
                clause,
                format!("{role} must be at least 1"),
            );
        }
    }

    fn bounds(&mut self, aggregate: &AggregateType) {
        let Some((lower, upper)) = &aggregate.bounds else {
            return;
        };
        let clause = match aggregate.kind {
            AggregateKind::Array => "8.2.1",
            AggregateKind::List => "8.2.2",
            AggregateKind::Bag | AggregateKind::Any => "8.2.3",
            AggregateKind::Set => "8.2.4",
        };
        self.integer(lower, "a bound", clause);
        self.integer(upper, "a bound", clause);

        let is_array = aggregate.kind == AggregateKind::Array;
        let message = match (fold(self.library, lower), fold(self.library, upper)) {
            (Some(Folded::Indeterminate), _) => "the lower bound cannot be `?`",
            (_, Some(Folded::Indeterminate)) if is_array => {
                "the upper bound of an ARRAY cannot be `?`"
            }
            (Some(Folded::Integer(low)), Some(Folded::Integer(high))) if low > high => {
                "the lower bound is above the upper"
            }
            (Some(Folded::Integer(..0)), _) | (_, Some(Folded::Integer(..0))) if !is_array => {
                "only an ARRAY can have a negative bound"
            }
            _ => return,
        };
        self.warn(
            Code::InvalidBounds,
            lower.span.to(upper.span),
            clause,
            message,
        );
    }
}
