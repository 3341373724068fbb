//! Which entities may make up one instance (9.2.5, 9.7, Annex B).

use super::{Dictionary, Ty, TypeSet};

/// A supertype expression.
#[derive(Debug)]
pub(crate) enum Constraint {
    Entity(Ty),
    OneOf(Vec<Constraint>),
    And(Vec<Constraint>),
    AndOr(Vec<Constraint>),
}

/// How an instance stands to a constraint, and which of the entities named there it is.
struct Standing {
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

impl Constraint {
    fn judge(&self, instance: &TypeSet) -> Standing {
        let (Self::OneOf(operands) | Self::And(operands) | Self::AndOr(operands)) = self else {
            let present = if let Self::Entity(ty) = *self {
                Some(ty).filter(|&ty| instance.contains(ty))
            } else {
                None
            };
            return Standing {
                present: present.into_iter().collect(),
                verdict: Verdict::Allowed,
            };
        };
        let touched: Vec<_> = operands
            .iter()
            .map(|o| o.judge(instance))
            .filter(|s| !s.present.is_empty())
            .collect();
        let mut present: Vec<_> = touched
            .iter()
            .flat_map(|standing| &standing.present)
            .copied()
            .collect();
        present.sort_unstable();
        present.dedup();
        let allowed = || {
            touched
                .iter()
                .filter(|standing| standing.verdict == Verdict::Allowed)
        };
        let conflict = touched
            .iter()
            .map(|s| s.verdict)
            .find(|verdict| matches!(verdict, Verdict::Conflict(..)));
        let unless = |complete| {
            conflict.unwrap_or(if complete {
                Verdict::Allowed
            } else {
                Verdict::Incomplete
            })
        };
        let verdict = match self {
            _ if touched.is_empty() => Verdict::Allowed,
            // An entity may stand in several operands, so one operand must account for all that are present.
            Self::OneOf(_) if allowed().any(|standing| standing.present.len() == present.len()) => {
                Verdict::Allowed
            }
            Self::OneOf(_) => match present.iter().find(|ty| !touched[0].present.contains(ty)) {
                Some(&other) => Verdict::Conflict(touched[0].present[0], other),
                None => unless(false),
            },
            Self::And(_) => unless(allowed().count() == operands.len()),
            _ => unless(
                present
                    .iter()
                    .all(|ty| allowed().any(|standing| standing.present.contains(ty))),
            ),
        };
        Standing { present, verdict }
    }
}

impl Dictionary {
    /// Why no instance can be exactly `entities`, which has the supertypes of each. If it is `partial`, the instance
    /// has unknown parts too, which may be what it lacks.
    pub(crate) fn combination_fault(
        &self,
        entities: &[Ty],
        types: &TypeSet,
        partial: bool,
    ) -> Option<String> {
        let list = |types: &[Ty]| {
            types
                .iter()
                .map(|&ty| self.describe(ty))
                .collect::<Vec<_>>()
                .join(", ")
        };
        for (ty, entity) in entities
            .iter()
            .filter_map(|&ty| Some((ty, self.entity(ty)?)))
        {
            let name = || self.describe(ty);
            for standing in entity
                .constraints
                .iter()
                .map(|constraint| constraint.judge(types))
            {
                match standing.verdict {
                    Verdict::Conflict(a, b) => {
                        let (a, b) = (self.describe(a), self.describe(b));
                        return Some(format!(
                            "{a} and {b} exclude each other: they are ONEOF under {}",
                            name()
                        ));
                    }
                    Verdict::Incomplete if !partial => {
                        let present = list(&standing.present);
                        return Some(format!(
                            "{present} needs another subtype of {}, which AND joins it to",
                            name()
                        ));
                    }
                    _ => {}
                }
            }
            if partial {
                continue;
            }
            let is_subtype = |&other: &Ty| {
                self.entity(other)
                    .is_some_and(|other| other.supertypes.contains(&ty))
            };
            if entity.is_abstract && !entities.iter().any(is_subtype) {
                return Some(format!(
                    "{} is abstract: an instance must be one of its subtypes",
                    name()
                ));
            }
            if let Some(cover) = entity
                .total_over
                .iter()
                .find(|cover| !cover.iter().any(|&ty| types.contains(ty)))
            {
                return Some(format!(
                    "every {} must be one of {} (TOTAL_OVER)",
                    name(),
                    list(cover)
                ));
            }
        }
        let stranger = self.unrelated(entities).filter(|_| !partial)?;
        Some(format!(
            "{} and {} have no subtype or supertype in common",
            self.describe(entities[0]),
            self.describe(stranger)
        ))
    }

    /// An entity that no chain of subtypes and supertypes within `entities` connects to the first.
    fn unrelated(&self, entities: &[Ty]) -> Option<Ty> {
        let mut connected = TypeSet::default();
        connected.insert(*entities.first()?);
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for &ty in entities {
                let family = || {
                    self.entity(ty)
                        .into_iter()
                        .flat_map(|e| e.supertypes.iter().copied())
                        .chain([ty])
                };
                if family().any(|member| connected.contains(member)) {
                    family().for_each(|member| grew |= connected.insert(member));
                }
            }
        }
        entities.iter().copied().find(|&ty| !connected.contains(ty))
    }
}
