//! What all instances of one combination of entities share: their types, and where each attribute comes from.
//!
//! An attribute may be declared several times along the way to an instance's entities:
//!
//! ```text
//! ENTITY a; n : OPTIONAL INTEGER; END_ENTITY;
//! ENTITY b SUBTYPE OF (a); SELF\a.n : positive; END_ENTITY;
//! ENTITY c SUBTYPE OF (a); SELF\a.n : OPTIONAL odd; END_ENTITY;
//! ```
//!
//! An instance that is a `b` and a `c` has one `n`, and so one slot. The last declaration says how the value is read.
//! But each of them constrains it (9.2.3.4), so this `n` is not optional, and is both `positive` and `odd`.

use rustc_hash::FxHashMap;

use super::{
    AggregateKind, Attr, AttributeDeclaration, AttributeKind, Bound, Dictionary, Inverse, Ty,
    TypeSet,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    /// With their supertypes, in the order of their numbers.
    pub entities: Vec<Ty>,
    /// The entities, and the selects that hold them.
    pub types: TypeSet,
    pub slots: Vec<Slot>,
    /// Every declaration of an inverse attribute. A supertype's come before its subtypes'.
    pub inverses: Vec<InverseDeclaration>,
    /// The types that redeclarations give an attribute, each once.
    redeclared_types: Vec<(Attr, Ty)>,
    by_attribute: FxHashMap<Attr, Slot>,
    /// `None` where two attributes have the name.
    by_name: FxHashMap<u32, Option<Attr>>,
}

/// An attribute after all redeclarations.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub attribute: Attr,
    pub ty: Ty,
    /// Whether `ty` differs from the first declaration's, whose encoding the value keeps.
    pub narrowed: bool,
    /// Where a record has its value or its `*`.
    pub position: Option<u32>,
    pub source: Source,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    Given { optional: bool },
    Derived { body: u32 },
    Inverse(Inverse),
}

/// One entity's declaration or redeclaration of an inverse attribute.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InverseDeclaration {
    pub owner: Ty,
    pub attribute: Attr,
    pub ty: Ty,
    pub inverse: Inverse,
}

impl InverseDeclaration {
    /// The least and the greatest number of users.
    #[inline]
    pub fn bounds(&self, dictionary: &Dictionary) -> [Bound; 2] {
        match dictionary.aggregate(self.ty) {
            Some(aggregate) => [aggregate.lower, aggregate.upper],
            None => [Bound::Fixed(1); 2],
        }
    }
}

impl Dictionary {
    /// Of the type of an inverse attribute. Only a BAG has an instance once for each use (9.2.1.3).
    #[inline]
    pub(crate) fn counts_users_once(&self, ty: Ty) -> bool {
        let declared = self.aggregate(ty);
        declared.is_none_or(|aggregate| aggregate.kind != AggregateKind::Bag)
    }
}

impl Shape {
    /// `positions` says where a record holds each explicit attribute; those it leaves out are `?`.
    pub fn new(dictionary: &Dictionary, parts: &[Ty], positions: &FxHashMap<Attr, u32>) -> Self {
        let mut shape = Self {
            types: dictionary.generalizations(parts),
            ..Self::default()
        };
        let mut seen = TypeSet::default();
        let mut attribute_order = Vec::new();
        for &entity in parts.iter().flat_map(|&part| dictionary.lineage(part)) {
            if !seen.insert(entity) {
                continue;
            }
            shape.entities.push(entity);
            if dictionary.is_outline(entity) {
                continue;
            }
            for declaration in dictionary.own_attributes(entity) {
                if !shape.by_attribute.contains_key(&declaration.attribute) {
                    attribute_order.push(declaration.attribute);
                }
                let slot = Slot::new(dictionary, declaration, positions);
                shape.add_name(declaration);
                shape.add_constraint(entity, slot);
                shape.add_slot(slot);
            }
        }
        shape.entities.sort_unstable();
        shape.slots = attribute_order
            .iter()
            .map(|attribute| shape.by_attribute[attribute])
            .collect();
        shape
    }

    fn add_name(&mut self, declaration: &AttributeDeclaration) {
        let attribute = Some(declaration.attribute);
        let named = self
            .by_name
            .entry(declaration.name_number)
            .or_insert(attribute);
        if *named != attribute {
            *named = None;
        }
    }

    /// Keeps what a declaration asks of the value, since a later one may take its slot.
    fn add_constraint(&mut self, owner: Ty, slot: Slot) {
        if let Source::Inverse(inverse) = slot.source {
            self.inverses.push(InverseDeclaration {
                owner,
                attribute: slot.attribute,
                ty: slot.ty,
                inverse,
            });
        } else if slot.narrowed && !self.redeclared_types.contains(&(slot.attribute, slot.ty)) {
            self.redeclared_types.push((slot.attribute, slot.ty));
        }
    }

    fn add_slot(&mut self, mut slot: Slot) {
        let earlier = self.slot(slot.attribute).map(|earlier| earlier.source);
        match (earlier, &mut slot.source) {
            // Once any entity of the instance derives it, the record has only `*`.
            (Some(Source::Derived { .. }), Source::Given { .. }) => return,
            (Some(Source::Given { optional: false }), Source::Given { optional }) => {
                *optional = false;
            }
            _ => {}
        }
        self.by_attribute.insert(slot.attribute, slot);
    }

    #[inline]
    pub fn slot(&self, attribute: Attr) -> Option<Slot> {
        self.by_attribute.get(&attribute).copied()
    }

    /// [`slot`](Self::slot), without a copy.
    #[inline]
    pub fn find(&self, attribute: Attr) -> Option<&Slot> {
        self.by_attribute.get(&attribute)
    }

    /// The one attribute of that name (12.7.3).
    pub fn slot_named(&self, name_number: u32) -> Option<Slot> {
        let attribute = self.by_name.get(&name_number).copied().flatten()?;
        self.slot(attribute)
    }

    #[inline]
    pub fn has_redeclared_types(&self) -> bool {
        !self.redeclared_types.is_empty()
    }

    /// The types that an attribute's value must have besides that of its first declaration, the latest first.
    #[inline]
    pub fn redeclared_types(&self, attribute: Attr) -> impl Iterator<Item = Ty> + Clone {
        self.redeclared_types
            .iter()
            .rev()
            .filter(move |(redeclared, _)| *redeclared == attribute)
            .map(|&(_, ty)| ty)
    }

    /// The entities that none of the others is a subtype of.
    pub fn leaves(&self, dictionary: &Dictionary) -> Vec<Ty> {
        let mut inherited = TypeSet::default();
        for &entity in &self.entities {
            for &supertype in dictionary.supertypes(entity) {
                inherited.insert(supertype);
            }
        }
        let mut leaves = self.entities.clone();
        leaves.retain(|&entity| !inherited.contains(entity));
        leaves
    }
}

impl Slot {
    fn new(
        dictionary: &Dictionary,
        declaration: &AttributeDeclaration,
        positions: &FxHashMap<Attr, u32>,
    ) -> Self {
        let attribute = declaration.attribute;
        Self {
            attribute,
            ty: declaration.ty,
            narrowed: declaration.ty != dictionary[attribute].ty,
            position: positions.get(&attribute).copied(),
            source: match declaration.kind {
                AttributeKind::Explicit { optional } => Source::Given { optional },
                AttributeKind::Derived { body } => Source::Derived { body },
                AttributeKind::Inverse(inverse) => Source::Inverse(inverse),
            },
        }
    }
}
