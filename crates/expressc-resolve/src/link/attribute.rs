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

    /// False for a redeclaration that keeps the name.
    fn introduces_name(&self) -> bool {
        self.ast.declared.entity.is_none() || self.ast.renamed.is_some()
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
        let entities = self.entities.iter();
        let count = entities.map(|entity| entity.ast.attributes.len()).sum();
        self.attributes.reserve_exact(count);
        self.own_attributes.reserve(count);
        for owner in self.entity_ids() {
            self.number_attributes(owner);
        }
        for &owner in supertypes_first {
            for id in self.entities[owner.index()].attributes.clone() {
                self.link_attribute(AttributeId(id));
            }
        }
    }

    fn number_attributes(&mut self, owner: EntityId) {
        let entity = &self.entities[owner.index()];
        let start = self.attributes.len() as u32;
        for ast in entity.ast.attributes {
            let info = AttributeInfo {
                ast,
                owner,
                ty: self.ty_of(&ast.ty, entity.site.scope),
                inherited: None,
                first: AttributeId(self.attributes.len() as u32),
            };
            self.attributes.push(info);
        }
        self.entities[owner.index()].attributes = start..self.attributes.len() as u32;
    }

    fn link_attribute(&mut self, id: AttributeId) {
        let mut diagnostics = Vec::new();
        if let Some(inherited) = self.redeclared_by(id, &mut diagnostics) {
            self.attributes[id.index()].inherited = Some(inherited);
            self.attributes[id.index()].first = self.attributes[inherited.index()].first;
        }
        diagnostics.extend(self.name_conflict(id));
        self.diagnostics.append(&mut diagnostics);

        let attribute = &self.attributes[id.index()];
        let name = attribute.name().symbol;
        self.own_attributes
            .entry((attribute.owner, name))
            .or_insert(id);
        self.attributes_by_name.entry(name).or_default().push(id);
    }

    /// The attribute that `SELF\supertype.name` means, if this one is declared so.
    fn redeclared_by(
        &self,
        id: AttributeId,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<AttributeId> {
        let AttributeInfo { ast, owner, .. } = self.attributes[id.index()];
        let group = ast.declared.entity?;
        let supertype = self.supertype_named(owner, group, diagnostics)?;
        if supertype == owner {
            let message = "an entity can redeclare only the attributes of its supertypes";
            diagnostics.push(Diagnostic::error(
                Code::InvalidRedeclaration,
                group.span,
                message,
            ));
            return None;
        }
        self.require_attribute(supertype, ast.declared.name, diagnostics)
    }

    /// What is wrong if its entity has an attribute of that name already.
    fn name_conflict(&self, id: AttributeId) -> Option<Diagnostic> {
        let attribute = &self.attributes[id.index()];
        let name = attribute.name();
        // This spares most attributes the search through all their supertypes.
        if !self.attributes_by_name.contains_key(&name.symbol) {
            return None;
        }
        let found = self.attribute(attribute.owner, name.symbol)?;
        let other = &self.attributes[found.id.index()];
        let is_same_attribute = other.first == attribute.first;
        if other.owner == attribute.owner && (attribute.introduces_name() || is_same_attribute) {
            return Some(self.declared_twice(other.name(), name));
        }
        if attribute.introduces_name() && !is_same_attribute {
            return Some(self.repeats_inherited_name(name, other));
        }
        None
    }

    fn repeats_inherited_name(&self, name: ast::Name, inherited: &AttributeInfo) -> Diagnostic {
        let text = self.text(name);
        let supertype = self.name_of(Item::Entity(inherited.owner));
        let message = format!("`{text}` repeats the name of an attribute of `{supertype}`");
        let help = format!(
            "this is a second attribute; to redeclare the first, write `SELF\\{supertype}.{text}`"
        );
        Diagnostic::warning(Code::InheritedName, name.span, message)
            .related(inherited.name().span, "inherited from here")
            .help(help)
    }

    /// The entity in `SELF\name`, within the declaration of `entity`.
    pub fn supertype_named(
        &self,
        entity: EntityId,
        name: ast::Name,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<EntityId> {
        let info = &self.entities[entity.index()];
        let has_name = |id: &EntityId| self.entities[id.index()].site.name.symbol == name.symbol;
        if let Lookup::Missing = self.named_type(info.site.scope, name.symbol)
            && let Some(supertype) = info.lineage.iter().copied().find(has_name)
        {
            diagnostics.push(self.only_implicit(name));
            return Some(supertype);
        }
        match self.find(info.site.scope, name, Wanted::Entity) {
            Ok(Item::Entity(supertype)) if self.is_a(entity, supertype) => return Some(supertype),
            Ok(_) if info.is_incomplete => {}
            Ok(_) => {
                let subtype = self.text(info.site.name);
                let message = format!("`{}` is not a supertype of `{subtype}`", self.text(name));
                diagnostics.push(Diagnostic::error(Code::NotASubtype, name.span, message));
            }
            Err(error) => diagnostics.extend(error.map(|error| *error)),
        }
        None
    }

    /// 11.4 gives no right to name it, but ISO's own listings do so in group qualifiers, and the meaning is clear.
    pub fn only_implicit(&self, name: ast::Name) -> Diagnostic {
        let text = self.text(name);
        let message =
            format!("`{text}` is interfaced only implicitly, so this schema should not name it");
        let warning = Diagnostic::warning(Code::ImplicitName, name.span, message);
        let mut namesakes = self.declarations_named(name.symbol).iter();
        match namesakes.find(|&&item| self.fits(item, Wanted::Entity)) {
            Some(&entity) => warning.help(self.interface_advice("REFERENCE", entity)),
            None => warning,
        }
    }

    /// What `name` means in an entity.
    ///
    /// ```text
    /// ENTITY a; x : NUMBER; END_ENTITY;
    /// ENTITY b SUBTYPE OF (a); SELF\a.x : INTEGER; END_ENTITY;
    /// ENTITY c; x : STRING; END_ENTITY;
    /// ENTITY d SUBTYPE OF (b, c); END_ENTITY;
    /// ```
    ///
    /// The lineage of `d` is `a b c d`. Going through it backwards meets each declaration before those that it
    /// hides, so `a.x` drops out. Two are left: the first in the lineage, `b.x`, is taken, and `c.x` is its rival.
    pub fn attribute(&self, entity: EntityId, name: Symbol) -> Option<FoundAttribute> {
        let owners = self.entities[entity.index()].lineage.iter().rev();
        let mut declarations =
            owners.filter_map(|&owner| self.own_attributes.get(&(owner, name)).copied());
        let last = declarations.next()?;
        let mut earlier = Vec::new();
        for id in declarations {
            let is_hidden =
                self.hides(last, id) || earlier.iter().any(|&kept| self.hides(kept, id));
            if !is_hidden {
                earlier.push(id);
            }
        }
        Some(match earlier.last() {
            Some(&first) => FoundAttribute {
                id: first,
                rival: Some(last),
            },
            None => FoundAttribute {
                id: last,
                rival: None,
            },
        })
    }

    /// Of two declarations with one name, whether the `later` in a lineage takes the place of the `earlier`.
    fn hides(&self, later: AttributeId, earlier: AttributeId) -> bool {
        let later = &self.attributes[later.index()];
        let earlier = &self.attributes[earlier.index()];
        later.first == earlier.first || self.is_a(later.owner, earlier.owner)
    }

    /// An attribute that `entity` must have.
    pub fn require_attribute(
        &self,
        entity: EntityId,
        name: ast::Name,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<AttributeId> {
        let Some(found) = self.attribute(entity, name.symbol) else {
            if !self.entities[entity.index()].is_incomplete {
                diagnostics.push(self.no_attribute(entity, name));
            }
            return None;
        };
        diagnostics.extend(self.ambiguity(found, name));
        Some(found.id)
    }

    /// The warning for an attribute that has a rival.
    pub fn ambiguity(&self, found: FoundAttribute, name: ast::Name) -> Option<Diagnostic> {
        let rival = &self.attributes[found.rival?.index()];
        let taken = &self.attributes[found.id.index()];
        let first = self.name_of(Item::Entity(taken.owner));
        let second = self.name_of(Item::Entity(rival.owner));
        let text = self.text(name);
        let message = format!("both `{first}` and `{second}` have an attribute `{text}`");
        let warning = Diagnostic::warning(Code::AmbiguousName, name.span, message)
            .related(taken.name().span, "this one is taken")
            .related(rival.name().span, "and not this")
            .help(format!("say which, as in `\\{first}.{text}`"));
        Some(warning)
    }

    pub fn no_attribute(&self, entity: EntityId, name: ast::Name) -> Diagnostic {
        let declared = self.entities[entity.index()].site.name;
        let text = self.text(name);
        let message = format!("`{}` has no attribute `{text}`", self.text(declared));
        Diagnostic::error(Code::UnknownAttribute, name.span, message)
            .related(declared.span, "declared here")
            .maybe_help(self.did_you_mean(text, self.attribute_names(entity)))
    }

    /// Those that it inherits too.
    pub fn attribute_names(&self, entity: EntityId) -> impl Iterator<Item = &'a str> {
        let owners = self.entities[entity.index()].lineage.iter();
        let ids = owners.flat_map(|owner| self.entities[owner.index()].attributes.clone());
        ids.map(|id| self.text(self.attributes[id as usize].name()))
    }
}
