//! Attribute, group and index qualifiers (12.7.3, 12.7.4, 12.3.1, 12.5.1, 12.6.1).

use expressc_syntax::ast;

use super::classes::Classes;
use super::{Checker, OrFault, Typed};
use crate::ir::{EntityId, Expr, ExprKind, Item, NamedType, Target};
use crate::link::{FoundAttribute, Leaf, Lookup, Ty};

impl Checker<'_, '_> {
    /// `operand.name`, which may also be an enumeration item after its type.
    pub(super) fn attribute_qualifier(
        &mut self,
        operand: &ast::Expr,
        name: ast::Name,
    ) -> OrFault<Typed> {
        if let ast::ExprKind::Name(type_name) = operand.kind
            && let Some(item) = self.qualified_item(type_name, name)
        {
            return item;
        }
        let operand = self.expression(operand, Ty::UNKNOWN);
        let operand_ty = self.env.expand(operand.ty);
        if let Some(Leaf::Entity(entity)) = operand_ty.as_leaf()
            && let Some(found) = self.env.attribute(entity, name.symbol)
        {
            return Ok(self.declared_attribute(operand, found, name));
        }
        if let ExprKind::Fault(message) = operand.kind {
            return Err(message);
        }

        let ty = if self.require(&operand, Classes::ENTITY, "what has an attribute") {
            self.dynamic_attribute(operand_ty, name)?
        } else {
            Ty::UNKNOWN
        };
        let in_lower_case = self.env.symbols.name(name.symbol).to_owned();
        Ok(Typed::new(
            ExprKind::AttributeNamed(Box::new(operand), in_lower_case),
            ty,
        ))
    }

    /// An attribute that the declared type of the operand has.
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
        let ty = attribute.ty.inferred_if(operand.ty.is_inferred);
        Typed::new(ExprKind::Attribute(Box::new(operand), attribute.first), ty)
    }

    /// `operand\name`
    pub(super) fn group_qualifier(
        &mut self,
        operand: &ast::Expr,
        name: ast::Name,
    ) -> OrFault<Typed> {
        let operand = self.expression(operand, Ty::UNKNOWN);
        let entity = match self.implicit_entity(name) {
            Some(entity) => entity,
            None => self.find_entity(name)?,
        };
        let group = Ty::entity(entity);
        // Chained qualifiers each apply to the whole instance, of which the one before tells little.
        let is_chained = matches!(operand.kind, ExprKind::Group(..));
        if !is_chained && !self.compatible(operand.ty, group) {
            let message = format!(
                "{} is never {}",
                self.env.describe(operand.ty),
                self.env.describe(group)
            );
            self.mismatch(name.span, message);
        }
        Ok(Typed::new(
            ExprKind::Group(Box::new(operand), entity),
            group,
        ))
    }

    /// An entity of that name which the schema interfaces only implicitly. Naming it gets a warning.
    fn implicit_entity(&mut self, name: ast::Name) -> Option<EntityId> {
        let env = self.env;
        let Lookup::Missing = env.named_type(self.scope, name.symbol) else {
            return None;
        };
        let schema = env.scope(self.scope).schema;
        for &item in env.declarations_named(name.symbol) {
            if let Item::Entity(id) = item
                && self.is_interfaced(schema, NamedType::Entity(id))
            {
                self.diagnostics.push(env.only_implicit(name));
                self.record(name, Target::Item(item));
                return Some(id);
            }
        }
        None
    }

    /// `operand[index]`
    pub(super) fn index_qualifier(&mut self, operand: &ast::Expr, index: &ast::Expr) -> Typed {
        let indexable = Classes::AGGREGATE | Classes::STRING | Classes::BINARY;
        let operand = self.expression_of(operand, indexable, "what is indexed");
        let index = self.numeric(index, "an index");
        let whole = self.env.expand(operand.ty);
        let ty = match whole.as_leaf() {
            Some(Leaf::String | Leaf::Binary) => whole,
            _ => whole.element(),
        };
        Typed::new(ExprKind::Index(Box::new(operand), Box::new(index)), ty)
    }

    /// `operand[from:to]`
    pub(super) fn range_qualifier(&mut self, [operand, from, to]: &[ast::Expr; 3]) -> Typed {
        let operand = self.expression_of(
            operand,
            Classes::STRING | Classes::BINARY,
            "what a range is taken of",
        );
        let from = self.numeric(from, "an index");
        let to = self.numeric(to, "an index");
        let ty = operand.ty;
        Typed::new(ExprKind::Range(Box::new([operand, from, to])), ty)
    }
}
