//! Attribute, group and index qualifiers (12.7.3, 12.7.4, 12.3.1, 12.5.1, 12.6.1).

use expressc_syntax::ast;

use super::compatibility::Classes;
use super::{Checker, Typed};
use crate::ir::{EntityId, Expr, ExprKind, Item, NamedType, Target};
use crate::link::{FoundAttribute, Leaf, Lookup, Ty};

impl Checker<'_, '_> {
    pub(super) fn declared_attribute(
        &mut self,
        operand: Expr,
        found: FoundAttribute,
        name: ast::Name,
    ) -> Typed {
        if found.rival.is_some() {
            self.diagnostics.extend(self.env.ambiguity(found, name));
        }
        self.record_attribute(name, found.id);
        let attribute = &self.env.attributes[found.id.index()];
        (
            ExprKind::Attribute(Box::new(operand), attribute.first),
            attribute.ty,
        )
    }

    pub(super) fn attribute_qualifier(
        &mut self,
        operand: &ast::Expr,
        name: ast::Name,
    ) -> Result<Typed, String> {
        if let ast::ExprKind::Name(type_name) = operand.kind
            && let Some(item) = self.qualified_item(type_name, name)
        {
            return item;
        }
        let (operand, declared) = self.expression(operand, Ty::UNKNOWN);
        let ty = self.env.expand(declared);
        if let Ty {
            leaf: Leaf::Entity(entity),
            depth: 0,
            ..
        } = ty
            && let Some(found) = self.env.attribute(entity, name.symbol)
        {
            let (kind, result) = self.declared_attribute(operand, found, name);
            return Ok((kind, result.inferred_if(ty.is_inferred)));
        }
        if let ExprKind::Fault(message) = operand.kind {
            return Err(message);
        }
        let is_entity = self.require(
            operand.span,
            declared,
            Classes::ENTITY,
            "what has an attribute",
        );
        let result = if is_entity {
            self.dynamic_attribute(ty, name)?
        } else {
            Ty::UNKNOWN
        };
        Ok((
            ExprKind::AttributeNamed(
                Box::new(operand),
                self.env.symbols.name(name.symbol).to_owned(),
            ),
            result,
        ))
    }

    pub(super) fn group_qualifier(
        &mut self,
        operand: &ast::Expr,
        name: ast::Name,
    ) -> Result<Typed, String> {
        let (operand, ty) = self.expression(operand, Ty::UNKNOWN);
        let entity = match self.implicit_entity(name) {
            Some(entity) => entity,
            None => self.find_entity(name)?,
        };
        let group = Ty::of(Leaf::Entity(entity));
        // Chained qualifiers each apply to the whole instance, of which the one before tells little.
        if !matches!(operand.kind, ExprKind::Group(..)) && !self.compatible(ty, group) {
            self.mismatch(
                name.span,
                format!(
                    "{} is never {}",
                    self.env.describe(ty),
                    self.env.describe(group)
                ),
            );
        }
        Ok((ExprKind::Group(Box::new(operand), entity), group))
    }

    fn implicit_entity(&mut self, name: ast::Name) -> Option<EntityId> {
        let env = self.env;
        let Lookup::Missing = env.named_type(self.scope, name.symbol) else {
            return None;
        };
        let entity = env
            .declarations_named(name.symbol)
            .iter()
            .find_map(|&item| match item {
                Item::Entity(id) => self
                    .is_interfaced(env.scope(self.scope).schema, NamedType::Entity(id))
                    .then_some(id),
                _ => None,
            })?;
        self.diagnostics.push(env.only_implicit(name));
        self.record(name, Target::Item(Item::Entity(entity)));
        Some(entity)
    }

    pub(super) fn index_qualifier(&mut self, operand: &ast::Expr, index: &ast::Expr) -> Typed {
        let (operand, ty) = self.expression(operand, Ty::UNKNOWN);
        self.require(
            operand.span,
            ty,
            Classes::AGGREGATE | Classes::STRING | Classes::BINARY,
            "what is indexed",
        );
        let index = self.expression_of(index, Classes::NUMBER, "an index");
        let result = match self.env.expand(ty) {
            text @ Ty {
                leaf: Leaf::String | Leaf::Binary,
                depth: 0,
                ..
            } => text,
            other => other.element(),
        };
        (ExprKind::Index(Box::new(operand), Box::new(index)), result)
    }

    pub(super) fn range_qualifier(&mut self, [operand, from, to]: &[ast::Expr; 3]) -> Typed {
        let (operand, ty) = self.expression(operand, Ty::UNKNOWN);
        self.require(
            operand.span,
            ty,
            Classes::STRING | Classes::BINARY,
            "what a range is taken of",
        );
        let [from, to] =
            [from, to].map(|index| self.expression_of(index, Classes::NUMBER, "an index"));
        (ExprKind::Range(Box::new([operand, from, to])), ty)
    }
}
