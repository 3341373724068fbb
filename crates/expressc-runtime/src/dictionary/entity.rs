//! Entities, their supertypes and their attributes (9.2).

use std::sync::OnceLock;

use super::{Attr, Constraint, Dictionary, RuleId, Ty, TypeKind, TypeSet};

#[derive(Debug, Default)]
pub(crate) struct Entity {
    pub is_abstract: bool,
    /// Whether it is declared inside a function, a procedure or a rule.
    pub is_local: bool,
    /// Whether generated code has no struct for it, so that its instances are read as one of its supertypes.
    pub is_structless: bool,
    /// Whether the table has only its name, its supertypes and the places of its attributes in a record.
    pub is_outline: bool,
    /// Its direct supertypes, in the order of SUBTYPE OF.
    pub supertypes: Vec<Ty>,
    /// How its subtypes may combine.
    pub constraints: Vec<Constraint>,
    /// For each TOTAL_OVER, the subtypes of which every instance must be one.
    pub total_over: Vec<Vec<Ty>>,
    /// Its own attributes and redeclarations.
    pub attributes: Vec<AttributeDeclaration>,
    pub unique_rules: Vec<UniqueRule>,
    /// The fields of its generated struct.
    pub fields: Vec<Field>,
    pub(super) lineage: OnceLock<Vec<Ty>>,
}

/// An attribute as it is first declared.
#[derive(Debug)]
pub(crate) struct Attribute {
    pub name: String,
    pub owner: Ty,
    pub ty: Ty,
    /// Whether records have a parameter for it.
    pub explicit: bool,
    /// Equal for attributes that are spelled alike.
    pub name_number: u32,
}

/// An entity's declaration of a new attribute, or its redeclaration of an inherited one.
#[derive(Debug)]
pub(crate) struct AttributeDeclaration {
    pub attribute: Attr,
    /// RENAMED makes it differ from the first declaration's.
    pub name: String,
    pub name_number: u32,
    pub ty: Ty,
    pub kind: AttributeKind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum AttributeKind {
    Explicit { optional: bool },
    Derived { body: u32 },
    Inverse(Inverse),
}

/// `INVERSE … OF entity FOR attribute`: the instances of `entity` that refer to this one in `attribute`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inverse {
    pub entity: Ty,
    pub attribute: Attr,
    /// What a finding about its bounds is named by.
    pub rule: RuleId,
}

/// An explicit attribute that some subtype redeclares as DERIVE.
#[derive(Debug)]
pub(crate) struct DerivedRole {
    pub attribute: Attr,
    /// Those that its first declaration's type is made of.
    pub types_within: TypeSet,
}

/// No two instances may have the same values in all of `attributes`.
#[derive(Debug)]
pub(crate) struct UniqueRule {
    pub rule: RuleId,
    pub attributes: Vec<Attr>,
}

/// A field of a generated struct.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub attribute: Attr,
    pub ty: Ty,
    pub optional: bool,
    pub derivable: bool,
}

impl Dictionary {
    pub(crate) fn entity(&self, ty: Ty) -> Option<&Entity> {
        match &self[ty].kind {
            TypeKind::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    pub(crate) fn is_entity(&self, ty: Ty) -> bool {
        self.entity(ty).is_some()
    }

    pub(crate) fn is_structless(&self, ty: Ty) -> bool {
        self.entity(ty).is_some_and(|entity| entity.is_structless)
    }

    pub(crate) fn is_outline(&self, ty: Ty) -> bool {
        self.entity(ty).is_some_and(|entity| entity.is_outline)
    }

    /// The entity that a long or short keyword names.
    pub(crate) fn entity_with_keyword(&self, keyword: &str) -> Option<Ty> {
        let ty = *self.keywords.get(keyword)?;
        self.is_entity(ty).then_some(ty)
    }

    pub(crate) fn entities(&self) -> impl Iterator<Item = (Ty, &Entity)> {
        self.all_types()
            .filter_map(|ty| Some((ty, self.entity(ty)?)))
    }

    /// An entity's direct supertypes. Other types have none.
    pub(crate) fn supertypes(&self, ty: Ty) -> &[Ty] {
        self.entity(ty).map_or(&[], |entity| &entity.supertypes)
    }

    /// An entity's own attributes and redeclarations. Other types have none.
    pub(crate) fn own_attributes(&self, ty: Ty) -> &[AttributeDeclaration] {
        self.entity(ty).map_or(&[], |entity| &entity.attributes)
    }

    /// The attributes that an entity adds to a Part 21 record.
    pub(crate) fn own_explicit(&self, ty: Ty) -> impl Iterator<Item = Attr> {
        self.own_attributes(ty)
            .iter()
            .map(|declaration| declaration.attribute)
            .filter(move |&attribute| self[attribute].owner == ty && self[attribute].explicit)
    }

    /// An entity's supertypes and, last, itself, in the order in which a record has their attributes.
    pub(crate) fn lineage(&self, ty: Ty) -> &[Ty] {
        match self.entity(ty) {
            Some(entity) => entity.lineage.get_or_init(|| self.trace_lineage(ty)),
            None => &[],
        }
    }

    /// Goes depth first, and lists each entity once, after its supertypes. If `d` is a subtype of `(b, c)`, and both of
    /// those are subtypes of `a`, that gives `a, b, c, d`. The stack is our own, because a schema decides its depth.
    fn trace_lineage(&self, ty: Ty) -> Vec<Ty> {
        let mut lineage = Vec::new();
        let mut seen = TypeSet::default();
        let mut path = vec![(ty, self.supertypes(ty).iter())];
        while let Some((entity, unvisited)) = path.last_mut() {
            let Some(&supertype) = unvisited.next() else {
                lineage.push(*entity);
                path.pop();
                continue;
            };
            if seen.insert(supertype) {
                path.push((supertype, self.supertypes(supertype).iter()));
            }
        }
        lineage
    }
}
