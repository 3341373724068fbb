//! Attribute, group and index qualifiers (12.7.3, 12.7.4, 12.3.1, 12.5.1, 12.6.1).

use expressc_syntax::{Code, Diagnostic, Severity, Symbol, ast};
use rustc_hash::FxHashSet;

use super::compatibility::Classes;
use super::{Checker, Typed};
use crate::ir::{AttributeId, EntityId, Expr, ExprKind, Item, NamedType};
use crate::link::{FoundAttribute, Leaf, Lookup, Ty};

/// Who has an attribute that the declared type of the operand lacks.
#[derive(Clone, Copy)]
pub(super) enum Candidates {
    /// A subtype or a member of the SELECT, with the type of the attribute.
    Instances(Ty),
    /// Only an entity that shares a supertype with it.
    Sibling(AttributeId),
    /// A fault elsewhere may hide it.
    Hidden,
    None,
}

impl Checker<'_, '_> {
    pub(super) fn declared_attribute(&mut self, operand: Expr, found: FoundAttribute, name: ast::Name) -> Typed {
        if found.rival.is_some() {
            self.diagnostics.extend(self.env.ambiguity(found, name));
        }
        let attribute = &self.env.attributes[found.id.index()];
        (ExprKind::Attribute(Box::new(operand), attribute.first), attribute.ty)
    }

    pub(super) fn attribute_qualifier(&mut self, operand: &ast::Expr, name: ast::Name) -> Result<Typed, String> {
        if let ast::ExprKind::Name(type_name) = operand.kind
            && let Some(item) = self.qualified_item(type_name, name)
        {
            return item;
        }
        let (operand, declared) = self.expression(operand, Ty::UNKNOWN);
        let ty = self.env.expand(declared);
        if let Ty { leaf: Leaf::Entity(entity), depth: 0, .. } = ty
            && let Some(found) = self.env.attribute(entity, name.symbol)
        {
            let (kind, result) = self.declared_attribute(operand, found, name);
            return Ok((kind, result.inferred_if(ty.is_inferred)));
        }
        if let ExprKind::Fault(message) = operand.kind {
            return Err(message);
        }
        let is_entity = self.require(operand.span, declared, Classes::ENTITY, "what has an attribute");
        let result = if is_entity { self.dynamic_attribute(ty, name)? } else { Ty::UNKNOWN };
        Ok((ExprKind::AttributeNamed(Box::new(operand), self.env.symbols.name(name.symbol).to_owned()), result))
    }

    /// The type of an attribute that only the instance can tell.
    fn dynamic_attribute(&mut self, ty: Ty, name: ast::Name) -> Result<Ty, String> {
        let env = self.env;
        let candidates = self.dynamic_attributes.get(&(ty, name.symbol)).copied().unwrap_or_else(|| {
            let candidates = self.candidates(ty, name.symbol);
            *self.dynamic_attributes.entry((ty, name.symbol)).or_insert(candidates)
        });
        let unknown = |message: String| Diagnostic::error(Code::UnknownAttribute, name.span, message);
        let (diagnostic, is_certain) = match (candidates, ty.leaf) {
            (Candidates::Instances(result), _) => return Ok(result.inferred_if(true)),
            (Candidates::Hidden, _) => return Ok(Ty::UNKNOWN),
            (Candidates::Sibling(id), _) => {
                let sibling = &env.attributes[id.index()];
                let message =
                    format!("neither {} nor a subtype has an attribute `{}`", env.describe(ty), env.text(name));
                let label =
                    format!("only an instance that is also a `{}` has it", env.name_of(Item::Entity(sibling.owner)));
                (
                    Diagnostic::warning(Code::SiblingAttribute, name.span, message).related(sibling.name().span, label),
                    false,
                )
            }
            (Candidates::None, Leaf::Entity(entity)) => (env.no_attribute(entity, name), true),
            (Candidates::None, Leaf::Select(id)) => {
                let domain = self.domain(id);
                let names = domain.entities.iter().flat_map(|&entity| env.attribute_names(entity));
                let error = unknown(format!("no member of {} has an attribute `{}`", env.describe(ty), env.text(name)));
                (error.maybe_help(env.did_you_mean(env.text(name), names)), !domain.is_extensible)
            }
            (Candidates::None, _) => {
                let names = env.attributes_by_name.keys().map(|&name| env.symbols.name(name));
                let error = unknown(format!("no entity has an attribute `{}`", env.text(name)));
                (error.maybe_help(env.did_you_mean(env.text(name), names)), false)
            }
        };
        if is_certain && !ty.is_inferred {
            return Err(self.error(diagnostic));
        }
        self.diagnostics.push(Diagnostic { severity: Severity::Warning, ..diagnostic });
        Ok(Ty::UNKNOWN)
    }

    fn candidates(&mut self, ty: Ty, name: Symbol) -> Candidates {
        let env = self.env;
        let declarations = env.attributes_by_name.get(&name).map_or(&[][..], Vec::as_slice);
        let (entities, is_open) = match ty.leaf {
            Leaf::Entity(entity) => (vec![entity], false),
            Leaf::Select(id) => (self.domain(id).entities.clone(), self.domain(id).is_extensible),
            _ => (Vec::new(), true),
        };
        if is_open && !declarations.is_empty() {
            return Candidates::Instances(Ty::UNKNOWN);
        }
        let relatives = self.relatives(entities);
        let attribute = |id: &AttributeId| &env.attributes[id.index()];
        let types =
            declarations.iter().map(attribute).filter(|found| relatives.contains(&found.owner)).map(|found| found.ty);
        if let Some(ty) = types.reduce(Ty::or) {
            return Candidates::Instances(ty);
        }
        let families: FxHashSet<_> = relatives.iter().map(|id| env.entities[id.index()].family).collect();
        let may_hide = |id: &EntityId| env.entities[id.index()].is_incomplete;
        if relatives.iter().any(may_hide) || declarations.iter().any(|id| may_hide(&attribute(id).owner)) {
            return Candidates::Hidden;
        }
        let sibling =
            declarations.iter().find(|id| families.contains(&env.entities[attribute(id).owner.index()].family));
        sibling.map_or(Candidates::None, |&id| Candidates::Sibling(id))
    }

    /// The entities, their subtypes, and the supertypes of all these.
    fn relatives(&self, mut pending: Vec<EntityId>) -> FxHashSet<EntityId> {
        let (mut relatives, mut supertypes) = (FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            if relatives.insert(id) {
                pending.extend(&self.env.entities[id.index()].subtypes);
                supertypes.extend(&self.env.entities[id.index()].supertypes);
            }
        }
        while let Some(id) = supertypes.pop() {
            if relatives.insert(id) {
                supertypes.extend(&self.env.entities[id.index()].supertypes);
            }
        }
        relatives
    }

    pub(super) fn group_qualifier(&mut self, operand: &ast::Expr, name: ast::Name) -> Result<Typed, String> {
        let (operand, ty) = self.expression(operand, Ty::UNKNOWN);
        let entity = match self.implicit_entity(name) {
            Some(entity) => entity,
            None => self.find_entity(name)?,
        };
        let group = Ty::of(Leaf::Entity(entity));
        // Chained qualifiers each apply to the whole instance, of which the one before tells little.
        if !matches!(operand.kind, ExprKind::Group(..)) && !self.compatible(ty, group) {
            self.mismatch(name.span, format!("{} is never {}", self.env.describe(ty), self.env.describe(group)));
        }
        Ok((ExprKind::Group(Box::new(operand), entity), group))
    }

    fn implicit_entity(&mut self, name: ast::Name) -> Option<EntityId> {
        let env = self.env;
        let Lookup::Missing = env.named_type(self.scope, name.symbol) else { return None };
        let entity = env.declarations_named(name.symbol).iter().find_map(|&item| match item {
            Item::Entity(id) => self.is_interfaced(env.scope(self.scope).schema, NamedType::Entity(id)).then_some(id),
            _ => None,
        })?;
        self.diagnostics.push(env.only_implicit(name));
        Some(entity)
    }

    pub(super) fn index_qualifier(&mut self, operand: &ast::Expr, index: &ast::Expr) -> Typed {
        let (operand, ty) = self.expression(operand, Ty::UNKNOWN);
        self.require(operand.span, ty, Classes::AGGREGATE | Classes::STRING | Classes::BINARY, "what is indexed");
        let index = self.expression_of(index, Classes::NUMBER, "an index");
        let result = match self.env.expand(ty) {
            text @ Ty { leaf: Leaf::String | Leaf::Binary, depth: 0, .. } => text,
            other => other.element(),
        };
        (ExprKind::Index(Box::new(operand), Box::new(index)), result)
    }

    pub(super) fn range_qualifier(&mut self, [operand, from, to]: &[ast::Expr; 3]) -> Typed {
        let (operand, ty) = self.expression(operand, Ty::UNKNOWN);
        self.require(operand.span, ty, Classes::STRING | Classes::BINARY, "what a range is taken of");
        let [from, to] = [from, to].map(|index| self.expression_of(index, Classes::NUMBER, "an index"));
        (ExprKind::Range(Box::new([operand, from, to])), ty)
    }
}
