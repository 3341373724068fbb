//! Data types (8) and their declarations (9.1).

use expressc_syntax::ast::{self, TypeKind};
use expressc_syntax::{Code, Diagnostic, Span};

use super::compatibility::Classes;
use super::{Checker, Context};
use crate::ir::{
    AggregateKind, AggregateType, DefinedType, Enumeration, EnumerationItem, Expr, ExprKind, Item,
    NamedType, Select, Type, TypeId, UnaryOp, Underlying, Width,
};
use crate::link::{Ty, Wanted};

impl Checker<'_, '_> {
    pub(super) fn defined_type(&mut self, id: TypeId) -> DefinedType {
        let info = &self.env.types[id.index()];
        self.enter(info.site.scope, Context::Type(id));
        let underlying = match info.ast.underlying {
            None => Underlying::Type(Type::Generic(None)),
            Some(ast::Underlying::Type(ty)) => {
                Underlying::Type(self.underlying_type(&ty, info.underlying))
            }
            Some(ast::Underlying::Enumeration(enumeration)) => {
                self.check_constructed(id, enumeration, "an ENUMERATION", "items");
                let item = |&name: &ast::Name| EnumerationItem {
                    name: self.env.text(name).to_owned(),
                    name_span: name.span,
                    remark: None,
                };
                let items = enumeration.items.iter().map(item).collect();
                Underlying::Enumeration(Enumeration {
                    extensible: enumeration.extensible,
                    based_on: info.based_on,
                    items,
                })
            }
            Some(ast::Underlying::Select(select)) => {
                self.check_constructed(id, select, "a SELECT", "members");
                self.check_entities_only(id, select);
                self.record_named_types(select.items);
                let ast::Constructed {
                    extensible,
                    generic_entity,
                    ..
                } = select;
                Underlying::Select(Select {
                    extensible,
                    generic_entity,
                    based_on: info.based_on,
                    members: info.members.clone(),
                })
            }
        };
        self.check_labels(info.ast.where_rules.iter().map(|rule| rule.label));
        DefinedType {
            head: self.head(info.site),
            underlying,
            fundamental: info.expanded,
            where_rules: self.domain_rules(info.ast.where_rules),
        }
    }

    /// 193 `concrete_types`
    fn underlying_type(&mut self, ty: &ast::Type, linked: Ty) -> Type {
        self.require_instantiable(ty, "a defined type");
        match self.data_type(ty) {
            Type::Entity(entity) => {
                let name = self.env.name_of(Item::Entity(entity));
                let error = Diagnostic::error(
                    Code::WrongKind,
                    ty.span,
                    format!("a defined type cannot rename the entity `{name}`"),
                );
                self.error(error.help(format!("write `SELECT ({name})`")));
                Type::Generic(None)
            }
            // Linking has cut a cycle here.
            Type::Defined(_) if linked == Ty::UNKNOWN => Type::Generic(None),
            lowered => lowered,
        }
    }

    fn check_constructed(
        &mut self,
        id: TypeId,
        constructed: ast::Constructed,
        what: &str,
        content: &str,
    ) {
        self.record_named_types(constructed.based_on.as_slice());
        if constructed.items.is_empty() && !constructed.extensible && constructed.based_on.is_none()
        {
            let message =
                format!("{what} without {content} must be EXTENSIBLE or BASED_ON another");
            self.error(Diagnostic::error(
                Code::InvalidSelect,
                self.env.types[id.index()].site.name.span,
                message,
            ));
        }
    }

    /// A `GENERIC_ENTITY` select and its extensions take only entities (8.4.2).
    fn check_entities_only(&mut self, id: TypeId, select: ast::Constructed) {
        let env = self.env;
        let mut chain = std::iter::successors(Some(&env.types[id.index()]), |info| {
            Some(&env.types[info.based_on?.index()])
        });
        let Some(demanding) = chain.find(|info| {
            info.constructed()
                .is_some_and(|select| select.generic_entity)
        }) else {
            return;
        };
        for &member in &env.types[id.index()].members {
            let NamedType::Defined(member) = member else {
                continue;
            };
            let member = &env.types[member.index()];
            if !self.classes(member.expanded).intersects(Classes::ENTITY) {
                let listed = select
                    .items
                    .iter()
                    .find(|name| name.symbol == member.site.name.symbol);
                let message = format!(
                    "`{}` is no entity, so it cannot be a member",
                    env.text(member.site.name)
                );
                let error = Diagnostic::error(
                    Code::InvalidSelect,
                    listed.unwrap_or(&env.types[id.index()].site.name).span,
                    message,
                );
                self.error(
                    error.related(demanding.site.name.span, "this is a GENERIC_ENTITY SELECT"),
                );
            }
        }
    }

    /// 240 `instantiable_type`
    pub(super) fn require_instantiable(&mut self, ty: &ast::Type, owner: &str) {
        if let Some((span, what)) = generalized_part(ty) {
            self.error(Diagnostic::error(
                Code::GeneralizedType,
                span,
                format!("{owner} cannot have {what}"),
            ));
        }
    }

    /// An unknown name is reported, and becomes GENERIC.
    pub(super) fn data_type(&mut self, ty: &ast::Type) -> Type {
        let label = |label: Option<&ast::Name>| label.map(|&label| self.env.text(label).to_owned());
        match ty.kind {
            TypeKind::Boolean => Type::Boolean,
            TypeKind::Logical => Type::Logical,
            TypeKind::Integer => Type::Integer,
            TypeKind::Number => Type::Number,
            TypeKind::Real(precision) => Type::Real(
                precision.map(|precision| Box::new(self.positive(precision, "a precision"))),
            ),
            TypeKind::String(width) => Type::String(width.map(|width| self.width(width))),
            TypeKind::Binary(width) => Type::Binary(width.map(|width| self.width(width))),
            TypeKind::Aggregate(aggregate) => {
                Type::Aggregate(Box::new(self.aggregate_type(aggregate)))
            }
            TypeKind::Generic(name) => Type::Generic(label(name)),
            TypeKind::GenericEntity(name) => Type::GenericEntity(label(name)),
            TypeKind::Named(name) => match self.find(name, Wanted::Type) {
                Ok(Item::Entity(id)) => Type::Entity(id),
                Ok(Item::Type(id)) => Type::Defined(id),
                _ => Type::Generic(None),
            },
        }
    }

    fn width(&mut self, width: &ast::Width) -> Box<Width> {
        Box::new(Width {
            width: self.positive(&width.width, "a width"),
            fixed: width.fixed,
        })
    }

    fn positive(&mut self, value: &ast::Expr, what: &str) -> Expr {
        let value = self.expression_of(value, Classes::NUMBER, what);
        if integer(&value).is_some_and(|value| value < 1) {
            self.error(Diagnostic::error(
                Code::InvalidBounds,
                value.span,
                format!("{what} must be at least 1"),
            ));
        }
        value
    }

    fn aggregate_type(&mut self, aggregate: &ast::AggregateType) -> AggregateType {
        let kind = AggregateKind::from(aggregate.kind);
        let bounds = aggregate.bounds.map(|bounds| {
            let [low, high] = bounds
                .each_ref()
                .map(|bound| self.expression_of(bound, Classes::NUMBER, "a bound"));
            let fault = match (integer(&low), integer(&high)) {
                (Some(low), Some(high)) if low > high => Some("the lower bound is above the upper"),
                (Some(..0), _) if kind != AggregateKind::Array => {
                    Some("only an ARRAY can have a negative bound")
                }
                _ => matches!(low.kind, ExprKind::Indeterminate)
                    .then_some("the lower bound cannot be `?`"),
            };
            if let Some(message) = fault {
                self.error(Diagnostic::error(
                    Code::InvalidBounds,
                    low.span.to(high.span),
                    message,
                ));
            }
            (low, high)
        });
        let element = self.data_type(&aggregate.element);
        AggregateType {
            kind,
            bounds,
            optional: aggregate.optional,
            unique: aggregate.unique,
            element,
        }
    }
}

fn integer(value: &Expr) -> Option<i64> {
    match &value.kind {
        ExprKind::Integer(value) => Some(*value),
        ExprKind::Unary(UnaryOp::Minus, operand) => integer(operand)?.checked_neg(),
        _ => None,
    }
}

/// The part that makes it one of the 223 `generalized_types`.
pub(super) fn generalized_part(ty: &ast::Type) -> Option<(Span, &'static str)> {
    let what = match ty.kind {
        TypeKind::Generic(_) => "the type GENERIC",
        TypeKind::GenericEntity(_) => "the type GENERIC_ENTITY",
        TypeKind::Aggregate(ast::AggregateType {
            kind: ast::AggregateKind::Any(_),
            ..
        }) => "the type AGGREGATE",
        TypeKind::Aggregate(ast::AggregateType {
            kind: ast::AggregateKind::Array,
            bounds: None,
            ..
        }) => "an ARRAY without bounds",
        TypeKind::Aggregate(aggregate) => return generalized_part(&aggregate.element),
        _ => return None,
    };
    Some((ty.span, what))
}
