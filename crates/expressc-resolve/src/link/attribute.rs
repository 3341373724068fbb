//! The attributes that each entity has, and which declaration a redeclaration goes back to (9.2.3.4).

use expressc_syntax::{Code, Diagnostic, Symbol, ast};

use super::{Environment, Lookup, Ty, Wanted};
use crate::ir::{AttributeId, EntityId, Item};

pub(crate) struct AttributeInfo<'a> {
    pub ast: &'a ast::Attribute<'a>,
    pub owner: EntityId,
    pub ty: Ty,
    /// The declaration that it redeclares directly.
    pub inherited: Option<AttributeId>,
    /// Its first declaration, which may be itself.
    pub first: AttributeId,
}

impl AttributeInfo<'_> {
    pub fn name(&self) -> ast::Name {
        self.ast.renamed.unwrap_or(self.ast.declared.name)
    }
}

/// The most specific declaration of a name, and another if two supertypes each have their own.
#[derive(Clone, Copy)]
pub(crate) struct FoundAttribute {
    pub id: AttributeId,
    pub rival: Option<AttributeId>,
}

impl<'a> Environment<'a> {
    pub(super) fn link_attributes(&mut self, supertypes_first: &[EntityId]) {
        let count = self
            .entities
            .iter()
            .map(|entity| entity.ast.attributes.len())
            .sum();
        self.attributes.reserve_exact(count);
        self.own_attributes.reserve(count);
        for owner in (0..self.entities.len() as u32).map(EntityId) {
            let (entity, start) = (&self.entities[owner.index()], self.attributes.len() as u32);
            for ast in entity.ast.attributes {
                let (ty, first) = (
                    self.ty_of(&ast.ty, entity.site.scope),
                    AttributeId(self.attributes.len() as u32),
                );
                self.attributes.push(AttributeInfo {
                    ast,
                    owner,
                    ty,
                    inherited: None,
                    first,
                });
            }
            self.entities[owner.index()].attributes = start..self.attributes.len() as u32;
        }
        for &owner in supertypes_first {
            self.entities[owner.index()]
                .attributes
                .clone()
                .for_each(|id| self.link_attribute(AttributeId(id)));
        }
    }

    fn link_attribute(&mut self, id: AttributeId) {
        let AttributeInfo { ast, owner, .. } = self.attributes[id.index()];
        let name = self.attributes[id.index()].name();
        let mut diagnostics = Vec::new();
        if let Some(group) = ast.declared.entity {
            let supertype = self.supertype_named(owner, group, &mut diagnostics);
            if supertype == Some(owner) {
                let message = "an entity can redeclare only the attributes of its supertypes";
                diagnostics.push(Diagnostic::error(
                    Code::InvalidRedeclaration,
                    group.span,
                    message,
                ));
            } else if let Some(inherited) = supertype.and_then(|supertype| {
                self.require_attribute(supertype, ast.declared.name, &mut diagnostics)
            }) {
                self.attributes[id.index()].inherited = Some(inherited);
                self.attributes[id.index()].first = self.attributes[inherited.index()].first;
            }
        }
        let declares_name = ast.declared.entity.is_none() || ast.renamed.is_some();
        let first = |id: AttributeId| self.attributes[id.index()].first;
        let is_name_in_use = self.attributes_by_name.contains_key(&name.symbol);
        match is_name_in_use
            .then(|| self.attribute(owner, name.symbol))
            .flatten()
            .map(|found| (found.id, &self.attributes[found.id.index()]))
        {
            Some((other, info))
                if info.owner == owner && (declares_name || first(other) == first(id)) =>
            {
                diagnostics.push(self.declared_twice(info.name(), name));
            }
            Some((other, info)) if declares_name && first(other) != first(id) => {
                let supertype = self.name_of(Item::Entity(info.owner));
                let message = format!(
                    "`{}` repeats the name of an attribute of `{supertype}`",
                    self.text(name)
                );
                let help = format!(
                    "this is a second attribute; to redeclare the first, write `SELF\\{supertype}.{}`",
                    self.text(name)
                );
                diagnostics.push(
                    Diagnostic::warning(Code::InheritedName, name.span, message)
                        .related(info.name().span, "inherited from here")
                        .help(help),
                );
            }
            _ => {}
        }
        self.diagnostics.append(&mut diagnostics);
        self.own_attributes
            .entry((owner, name.symbol))
            .or_insert(id);
        self.attributes_by_name
            .entry(name.symbol)
            .or_default()
            .push(id);
    }

    /// The entity in `SELF\name`, within the declaration of `entity`.
    pub fn supertype_named(
        &self,
        entity: EntityId,
        name: ast::Name,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<EntityId> {
        let info = &self.entities[entity.index()];
        if let Lookup::Missing = self.named_type(info.site.scope, name.symbol)
            && let Some(&supertype) = info
                .lineage
                .iter()
                .find(|id| self.entities[id.index()].site.name.symbol == name.symbol)
        {
            diagnostics.push(self.only_implicit(name));
            return Some(supertype);
        }
        match self.find(info.site.scope, name, Wanted::Entity) {
            Ok(Item::Entity(supertype)) if self.is_a(entity, supertype) => return Some(supertype),
            Ok(_) if info.is_incomplete => {}
            Ok(_) => {
                let message = format!(
                    "`{}` is not a supertype of `{}`",
                    self.text(name),
                    self.text(info.site.name)
                );
                diagnostics.push(Diagnostic::error(Code::NotASubtype, name.span, message));
            }
            Err(error) => diagnostics.extend(error.map(|error| *error)),
        }
        None
    }

    /// 11.4 gives no right to name it, but ISO's own listings do so in group qualifiers, and the meaning is clear.
    pub fn only_implicit(&self, name: ast::Name) -> Diagnostic {
        let message = format!(
            "`{}` is interfaced only implicitly, so this schema should not name it",
            self.text(name)
        );
        let help = self.declared_elsewhere(name, |item| self.fits(item, Wanted::Entity));
        Diagnostic::warning(Code::ImplicitName, name.span, message)
            .maybe_help(help.map(|help| help.replacen("USE", "REFERENCE", 1)))
    }

    pub fn attribute(&self, entity: EntityId, name: Symbol) -> Option<FoundAttribute> {
        let lineage = self.entities[entity.index()].lineage.iter().rev();
        let mut declarations =
            lineage.filter_map(|&owner| self.own_attributes.get(&(owner, name)).copied());
        let nearest = declarations.next()?;
        let mut others = Vec::new();
        for id in declarations {
            let further = &self.attributes[id.index()];
            let hides = |nearer: &AttributeId| {
                let nearer = &self.attributes[nearer.index()];
                nearer.first == further.first || self.is_a(nearer.owner, further.owner)
            };
            if !hides(&nearest) && !others.iter().any(hides) {
                others.push(id);
            }
        }
        Some(FoundAttribute {
            id: others.last().copied().unwrap_or(nearest),
            rival: others.first().and(Some(nearest)),
        })
    }

    /// An attribute that `entity` must have.
    pub fn require_attribute(
        &self,
        entity: EntityId,
        name: ast::Name,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<AttributeId> {
        let found = self.attribute(entity, name.symbol);
        match found {
            Some(found) => diagnostics.extend(self.ambiguity(found, name)),
            None if self.entities[entity.index()].is_incomplete => {}
            None => diagnostics.push(self.no_attribute(entity, name)),
        }
        found.map(|found| found.id)
    }

    pub fn ambiguity(&self, found: FoundAttribute, name: ast::Name) -> Option<Diagnostic> {
        let (taken, rival) = (
            &self.attributes[found.id.index()],
            &self.attributes[found.rival?.index()],
        );
        let [first, second] =
            [taken, rival].map(|attribute| self.name_of(Item::Entity(attribute.owner)));
        let message = format!(
            "both `{first}` and `{second}` have an attribute `{}`",
            self.text(name)
        );
        let warning = Diagnostic::warning(Code::AmbiguousName, name.span, message)
            .related(taken.name().span, "this one is taken")
            .related(rival.name().span, "and not this")
            .help(format!("say which, as in `\\{first}.{}`", self.text(name)));
        Some(warning)
    }

    pub fn no_attribute(&self, entity: EntityId, name: ast::Name) -> Diagnostic {
        let declared = self.entities[entity.index()].site.name;
        let message = format!(
            "`{}` has no attribute `{}`",
            self.text(declared),
            self.text(name)
        );
        Diagnostic::error(Code::UnknownAttribute, name.span, message)
            .related(declared.span, "declared here")
            .maybe_help(self.did_you_mean(self.text(name), self.attribute_names(entity)))
    }

    pub fn attribute_names(&self, entity: EntityId) -> impl Iterator<Item = &'a str> {
        let ids = self.entities[entity.index()]
            .lineage
            .iter()
            .flat_map(|owner| self.entities[owner.index()].attributes.clone());
        ids.map(|id| self.text(self.attributes[id as usize].name()))
    }
}
