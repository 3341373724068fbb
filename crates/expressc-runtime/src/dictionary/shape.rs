//! What all instances of one combination of entities share: their types and where each attribute comes from.

use rustc_hash::FxHashMap;

use super::{Attr, AttributeKind, Dictionary, Inverse, Ty, TypeSet};

#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    /// With their supertypes, in the order of their numbers.
    pub entities: Vec<Ty>,
    /// The entities, and the selects that hold them.
    pub types: TypeSet,
    pub slots: Vec<Slot>,
    /// The further types that redeclarations on other branches of the lineage ask a slot to have.
    pub further_types: Vec<(Attr, Ty)>,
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

impl Shape {
    /// `positions` says where a record holds each explicit attribute; those it leaves out are `?`.
    pub fn new(dictionary: &Dictionary, parts: &[Ty], positions: &FxHashMap<Attr, u32>) -> Self {
        let mut shape = Self {
            types: dictionary.generalizations(parts),
            ..Self::default()
        };
        let (mut seen, mut order) = (
            TypeSet::default(),
            FxHashMap::<Attr, (usize, Ty)>::default(),
        );
        for &ty in parts
            .iter()
            .flat_map(|&part| dictionary.lineage(part))
            .filter(|&&ty| seen.insert(ty))
        {
            shape.entities.push(ty);
            for own in dictionary
                .entity(ty)
                .into_iter()
                .flat_map(|entity| &entity.attributes)
            {
                let attribute = own.attribute;
                let mut slot = Slot {
                    attribute,
                    ty: own.ty,
                    narrowed: own.ty != dictionary[attribute].ty,
                    position: positions.get(&attribute).copied(),
                    source: match own.kind {
                        AttributeKind::Explicit { optional } => Source::Given { optional },
                        AttributeKind::Derived { body } => Source::Derived { body },
                        AttributeKind::Inverse(inverse) => Source::Inverse(inverse),
                    },
                };
                let named = shape
                    .by_name
                    .entry(own.name_number)
                    .or_insert(Some(attribute));
                *named = named.filter(|&named| named == attribute);

                let (index, declarer) = order.entry(attribute).or_insert((shape.slots.len(), ty));
                let Some(earlier) = shape.slots.get_mut(*index) else {
                    shape.slots.push(slot);
                    continue;
                };
                match (earlier.source, &mut slot.source) {
                    (Source::Derived { .. }, Source::Given { .. }) => continue,
                    (Source::Given { optional: before }, Source::Given { optional }) => {
                        *optional &= before;
                        if !dictionary.lineage(ty).contains(declarer) {
                            shape.further_types.push((attribute, earlier.ty));
                        }
                    }
                    _ => {}
                }
                (*earlier, *declarer) = (slot, ty);
            }
        }
        shape.entities.sort_unstable();
        shape.by_attribute = shape
            .slots
            .iter()
            .map(|slot| (slot.attribute, *slot))
            .collect();
        shape
    }

    #[inline]
    pub fn slot(&self, attribute: Attr) -> Option<Slot> {
        self.by_attribute.get(&attribute).copied()
    }

    /// The one attribute of that name (12.7.3).
    pub fn slot_named(&self, name_number: u32) -> Option<Slot> {
        self.slot((*self.by_name.get(&name_number)?)?)
    }

    /// The entities that none of the others is a subtype of.
    pub fn leaves(&self, dictionary: &Dictionary) -> Vec<Ty> {
        let mut inherited = TypeSet::default();
        for entity in self.entities.iter().filter_map(|&ty| dictionary.entity(ty)) {
            entity
                .supertypes
                .iter()
                .for_each(|&ty| _ = inherited.insert(ty));
        }
        self.entities
            .iter()
            .copied()
            .filter(|&ty| !inherited.contains(ty))
            .collect()
    }
}
