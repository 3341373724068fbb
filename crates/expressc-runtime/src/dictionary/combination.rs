//! Which entities may make up one instance (9.2.5, 9.7, Annex B).
//!
//! `SUPERTYPE OF (ONEOF (male, female) AND ONEOF (citizen, alien))` allows a `male` `citizen`, and an instance that is
//! none of the four. Annex B lists all the allowed combinations, of which there can be exponentially many. Here one
//! instance is held against the expression instead, from the leaves up: each operand says which of its entities the
//! instance is, and whether it allows just those. An operand that names none of them has no say, except under AND.

use super::{Dictionary, Entity, Ty, TypeSet};

/// A supertype expression.
#[derive(Debug)]
pub(crate) enum Constraint {
    Entity(Ty),
    OneOf(Vec<Constraint>),
    And(Vec<Constraint>),
    AndOr(Vec<Constraint>),
}

/// What a constraint makes of one instance.
struct Judgement {
    /// The entities that the constraint names and that the instance is, in order.
    present: Vec<Ty>,
    verdict: Verdict,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Allowed,
    /// An AND lacks an operand.
    Incomplete,
    /// A ONEOF has both.
    Conflict(Ty, Ty),
}

/// The judgements of those operands of a constraint that name any of the instance's entities.
struct Operands {
    judgements: Vec<Judgement>,
    present: Vec<Ty>,
}

impl Constraint {
    fn judge(&self, instance: &TypeSet) -> Judgement {
        let all_operands = match self {
            Self::Entity(entity) if instance.contains(*entity) => return allow(vec![*entity]),
            Self::Entity(_) => return allow(Vec::new()),
            Self::OneOf(operands) | Self::And(operands) | Self::AndOr(operands) => operands,
        };
        let operands = Operands::judge(all_operands, instance);
        if operands.present.is_empty() {
            return allow(Vec::new());
        }
        let verdict = match self {
            Self::OneOf(_) => operands.one_of(),
            Self::And(_) => operands.and(all_operands.len()),
            _ => operands.and_or(),
        };
        Judgement {
            present: operands.present,
            verdict,
        }
    }
}

fn allow(present: Vec<Ty>) -> Judgement {
    Judgement {
        present,
        verdict: Verdict::Allowed,
    }
}

impl Operands {
    fn judge(operands: &[Constraint], instance: &TypeSet) -> Self {
        let mut judgements = Vec::new();
        let mut present = Vec::new();
        for operand in operands {
            let judgement = operand.judge(instance);
            if !judgement.present.is_empty() {
                present.extend(&judgement.present);
                judgements.push(judgement);
            }
        }
        present.sort_unstable();
        present.dedup();
        Self {
            judgements,
            present,
        }
    }

    fn allowing(&self) -> impl Iterator<Item = &Judgement> {
        self.judgements
            .iter()
            .filter(|judgement| judgement.verdict == Verdict::Allowed)
    }

    fn conflict(&self) -> Option<Verdict> {
        let mut verdicts = self.judgements.iter().map(|judgement| judgement.verdict);
        verdicts.find(|verdict| matches!(verdict, Verdict::Conflict(..)))
    }

    /// An entity may stand in several operands, so it is enough that one operand accounts for all that are present.
    fn one_of(&self) -> Verdict {
        let has_all = |judgement: &Judgement| judgement.present.len() == self.present.len();
        if self.allowing().any(has_all) {
            return Verdict::Allowed;
        }
        let first = &self.judgements[0].present;
        match self.present.iter().find(|entity| !first.contains(entity)) {
            Some(&other) => Verdict::Conflict(first[0], other),
            None => self.conflict().unwrap_or(Verdict::Incomplete),
        }
    }

    fn and(&self, operand_count: usize) -> Verdict {
        match self.conflict() {
            Some(conflict) => conflict,
            None if self.allowing().count() == operand_count => Verdict::Allowed,
            None => Verdict::Incomplete,
        }
    }

    fn and_or(&self) -> Verdict {
        let is_allowed = |entity: &Ty| {
            self.allowing()
                .any(|judgement| judgement.present.contains(entity))
        };
        match self.conflict() {
            Some(conflict) => conflict,
            None if self.present.iter().all(is_allowed) => Verdict::Allowed,
            None => Verdict::Incomplete,
        }
    }
}

/// The entities of one instance.
pub(crate) struct Combination<'d> {
    pub dictionary: &'d Dictionary,
    /// With the supertypes of each.
    pub entities: &'d [Ty],
    pub types: &'d TypeSet,
    /// Unknown parts may be what the instance seems to lack, so then only a ONEOF can be broken.
    pub has_unknown_parts: bool,
}

impl Combination<'_> {
    /// Why the schema allows no such instance.
    pub fn fault(&self) -> Option<String> {
        for &ty in self.entities {
            let Some(entity) = self.dictionary.entity(ty) else {
                continue;
            };
            let fault = self
                .broken_constraint(ty, entity)
                .or_else(|| self.missing_subtype(ty, entity));
            if fault.is_some() {
                return fault;
            }
        }
        if self.has_unknown_parts {
            return None;
        }
        let stranger = self.name(self.unconnected_entity()?);
        let first = self.name(self.entities[0]);
        Some(format!(
            "{first} and {stranger} have no subtype or supertype in common"
        ))
    }

    fn broken_constraint(&self, ty: Ty, entity: &Entity) -> Option<String> {
        for constraint in &entity.constraints {
            let judgement = constraint.judge(self.types);
            match judgement.verdict {
                Verdict::Conflict(one, other) => {
                    return Some(format!(
                        "{} and {} exclude each other: they are ONEOF under {}",
                        self.name(one),
                        self.name(other),
                        self.name(ty)
                    ));
                }
                Verdict::Incomplete if !self.has_unknown_parts => {
                    return Some(format!(
                        "{} needs another subtype of {}, which AND joins it to",
                        self.names(&judgement.present),
                        self.name(ty)
                    ));
                }
                _ => {}
            }
        }
        None
    }

    /// What ABSTRACT and TOTAL_OVER ask.
    fn missing_subtype(&self, ty: Ty, entity: &Entity) -> Option<String> {
        if self.has_unknown_parts {
            return None;
        }
        let is_subtype = |&other: &Ty| self.dictionary.supertypes(other).contains(&ty);
        if entity.is_abstract && !self.entities.iter().any(is_subtype) {
            return Some(format!(
                "{} is abstract: an instance must be one of its subtypes",
                self.name(ty)
            ));
        }
        let is_any = |subtypes: &[Ty]| subtypes.iter().any(|&one| self.types.contains(one));
        let unmet = entity.total_over.iter().find(|list| !is_any(list))?;
        Some(format!(
            "every {} must be one of {} (TOTAL_OVER)",
            self.name(ty),
            self.names(unmet)
        ))
    }

    /// An entity that no chain of subtypes and supertypes within the instance connects to the first.
    fn unconnected_entity(&self) -> Option<Ty> {
        let mut connected = TypeSet::default();
        connected.insert(*self.entities.first()?);
        while self.connect_neighbours(&mut connected) {}
        let mut entities = self.entities.iter().copied();
        entities.find(|&entity| !connected.contains(entity))
    }

    /// Returns whether `connected` grew.
    fn connect_neighbours(&self, connected: &mut TypeSet) -> bool {
        let mut grew = false;
        for &entity in self.entities {
            for &supertype in self.dictionary.supertypes(entity) {
                if connected.contains(entity) != connected.contains(supertype) {
                    connected.insert(entity);
                    connected.insert(supertype);
                    grew = true;
                }
            }
        }
        grew
    }

    fn name(&self, ty: Ty) -> String {
        self.dictionary.describe(ty)
    }

    fn names(&self, types: &[Ty]) -> String {
        let names: Vec<String> = types.iter().map(|&ty| self.name(ty)).collect();
        names.join(", ")
    }
}
