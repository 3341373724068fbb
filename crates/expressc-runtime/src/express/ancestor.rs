//! The users in one role of an instance and of all its ancestors.
//!
//! ```text
//! representation ── items ──▶ solid ──▶ shell ──▶ face ──▶ loop ──▶ point
//! ```
//!
//! To find the representations of the point, a published function first collects all items above it, and then asks each
//! for its representations. That is much work for each point, and the answer is that of the loop. So here the answer for
//! an instance is put together from its own users and the answers for its *parents*, and each is worked out once. Most
//! instances share the very set of a parent.
//!
//! The elements come in the order of a depth-first walk, as they do in the function. Where the walk meets a cycle, or
//! anything else that is out of the ordinary, there is no answer, and the function runs as it is written.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::keep::Entities;
use super::value::Value;
use crate::dictionary::{Attr, Ty};

/// One question, and its answer for each instance so far.
pub(super) struct Ancestry {
    /// A parent is a user of one of these types.
    through: Vec<Ty>,
    entity: Ty,
    attribute: Attr,
    answers: FxHashMap<u32, Answer>,
    /// The instances under way, each a parent of the one before it.
    path: Vec<Visit>,
    /// Their parents that are still to be asked, with the next one last.
    waiting: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Answer {
    /// A SET outside scratch memory, or `?` if there is no answer.
    users: Value,
    in_doubt: bool,
}

impl Answer {
    const NONE: Self = Self {
        users: Value::UNSET,
        in_doubt: false,
    };
}

struct Visit {
    record: u32,
    /// Where its parents start in `Ancestry::waiting`.
    first_waiting: usize,
    so_far: Answer,
}

impl Context<'_> {
    /// The instances of `entity` that have in `attribute` the value, or an instance that leads to the value by way of
    /// instances of the types `through`. It gives `?` where it cannot tell.
    pub fn users_of_ancestors(
        &self,
        value: Value,
        entity: Ty,
        attribute: Attr,
        through: &[Ty],
    ) -> Value {
        self.users_of_ancestors_in(value, entity, attribute, through.iter().copied())
    }

    /// [`users_of_ancestors`](Self::users_of_ancestors), for types that are in no slice.
    pub fn users_of_ancestors_in(
        &self,
        value: Value,
        entity: Ty,
        attribute: Attr,
        through: impl Iterator<Item = Ty> + Clone,
    ) -> Value {
        let Some(record) = value.as_instance() else {
            return Value::UNSET;
        };
        if self.view.is_wary {
            return Value::UNSET;
        }
        self.has_read_model.set(true);

        let mut ancestries = self.ancestries.borrow_mut();
        let is_wanted = |known: &Ancestry| {
            known.entity == entity
                && known.attribute == attribute
                && through.clone().eq(known.through.iter().copied())
        };
        let position = ancestries.iter().position(is_wanted).unwrap_or_else(|| {
            ancestries.push(Ancestry {
                through: through.clone().collect(),
                entity,
                attribute,
                answers: FxHashMap::default(),
                path: Vec::new(),
                waiting: Vec::new(),
            });
            ancestries.len() - 1
        });
        let ancestry = &mut ancestries[position];
        let answer = match ancestry.answers.get(&record) {
            Some(&known) => known,
            None => self.climb(ancestry, record),
        };
        self.inherit_doubt(answer.in_doubt);
        answer.users
    }

    /// A depth-first walk with a stack of its own, since the data decides its depth. An instance has no answer while it
    /// is under way, so a cycle leaves all that lies on the path without one.
    fn climb(&self, ancestry: &mut Ancestry, record: u32) -> Answer {
        let mark = self.mark();
        let answer = self.walk(ancestry, record).unwrap_or(Answer::NONE);
        self.release(mark, Value::UNSET);
        ancestry.path.clear();
        ancestry.waiting.clear();
        answer
    }

    fn walk(&self, ancestry: &mut Ancestry, record: u32) -> Option<Answer> {
        self.start_visit(ancestry, record)?;
        loop {
            let first_waiting = ancestry.path.last()?.first_waiting;
            let answer = if ancestry.waiting.len() == first_waiting {
                self.finish_visit(ancestry)?
            } else {
                let parent = ancestry.waiting.pop()?;
                let Some(&known) = ancestry.answers.get(&parent) else {
                    self.start_visit(ancestry, parent)?;
                    continue;
                };
                known
            };
            match ancestry.path.last_mut() {
                Some(child) => child.so_far = self.joined(child.so_far, answer)?,
                None => return Some(answer),
            }
        }
    }

    /// Finds the instance's own users and its parents.
    fn start_visit(&self, ancestry: &mut Ancestry, record: u32) -> Option<()> {
        let uses = self.population.uses_of(record);
        if !self.spend(uses.len() / 4) {
            return None;
        }
        ancestry.answers.insert(record, Answer::NONE);
        let mut visit = Visit {
            record,
            first_waiting: ancestry.waiting.len(),
            so_far: Answer {
                users: Value::empty(Ty::SET),
                in_doubt: false,
            },
        };
        for usage in uses {
            self.meet_user(ancestry, &mut visit, usage.user, usage.attribute);
        }
        for &role in self.possible_roles(record) {
            let attribute = self.dictionary.derived_roles[role].attribute;
            for usage in self.uses_in_role(record, role).ok()? {
                self.meet_user(ancestry, &mut visit, usage.user, attribute);
            }
        }
        ancestry.waiting[visit.first_waiting..].reverse();
        ancestry.path.push(visit);
        Some(())
    }

    #[inline]
    fn meet_user(&self, ancestry: &mut Ancestry, visit: &mut Visit, user: u32, attribute: Attr) {
        let layout = self.population.layout(user);
        let types = &layout.shape.types;
        visit.so_far.in_doubt |= layout.has_unknown_parts;
        if attribute == ancestry.attribute && types.contains(ancestry.entity) {
            visit.so_far.users = self.add_element(visit.so_far.users, Value::instance(user));
        }
        if user != visit.record && ancestry.through.iter().any(|&ty| types.contains(ty)) {
            ancestry.waiting.push(user);
        }
    }

    fn finish_visit(&self, ancestry: &mut Ancestry) -> Option<Answer> {
        let visit = ancestry.path.pop()?;
        if !self.is_sound(visit.so_far.users) || !self.may_remember() {
            return None;
        }
        let answer = Answer {
            users: self.keep(visit.so_far.users, Entities::Refuse)?,
            ..visit.so_far
        };
        ancestry.answers.insert(visit.record, answer);
        Some(answer)
    }

    /// Adds a parent's answer. A set to which nothing is added stays the same value, and needs no copy.
    #[inline]
    fn joined(&self, mut so_far: Answer, parents: Answer) -> Option<Answer> {
        if parents.users == Value::UNSET {
            return None;
        }
        so_far.in_doubt |= parents.in_doubt;
        if so_far.users.len() == 0 {
            so_far.users = parents.users;
        } else if so_far.users != parents.users {
            if !self.afford(parents.users.len()) {
                return None;
            }
            for user in self.elements(parents.users) {
                so_far.users = self.add_element(so_far.users, user);
            }
        }
        Some(so_far)
    }
}
