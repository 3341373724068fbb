//! The uses of an instance through an explicit attribute that a subtype redeclares as DERIVE (15.26).
//!
//! ```text
//! ENTITY edge; start : vertex; END_ENTITY;
//! ENTITY reversed_edge SUBTYPE OF (edge); of : edge; DERIVE SELF\edge.start : vertex := …; END_ENTITY;
//! ```
//!
//! A `reversed_edge` has `*` in its record, but it uses a vertex as `edge.start` all the same. So when USEDIN or ROLESOF
//! first asks about an instance that could play that role, the attribute is derived for all instances that derive it.
//! That runs in a context of its own, so the result is the same whichever rule or thread comes first.
//!
//! A derivation may itself call USEDIN, even for its own role. It then gets an answer that is worked out one level
//! deeper, and at [`MAX_ROLE_DEPTH`] only the records count. Each level waits only for deeper ones, so none for itself.

use super::context::Context;
use super::limit::{Limit, PATIENCE};
use super::memo::Cached;
use super::value::{Kind, Value};
use super::view::View;
use crate::dictionary::{Attr, Slot, Source, Ty};
use crate::population::{DerivedUse, MAX_ROLE_DEPTH, RoleUses};

/// The result for an instance that has more derived uses is kept.
const FEW: usize = 32;

impl<'p> Context<'p> {
    /// Adds the derived uses of `value` to `users`: those by an `entity` in `attribute`, or all without an attribute.
    #[inline]
    pub(super) fn with_derived_users(
        &self,
        mut users: Value,
        value: Value,
        entity: Ty,
        attribute: Option<Attr>,
    ) -> Value {
        let Some(target) = value.as_instance() else {
            return users;
        };
        for &role in self.possible_roles(target) {
            let own = self.dictionary.derived_roles[role].attribute;
            if users.is(Kind::Failed) || attribute.is_some_and(|wanted| wanted != own) {
                continue;
            }
            let uses = match self.uses_in_role(target, role) {
                Ok(uses) => uses,
                Err(failed) => return failed,
            };
            let wanted_entity = attribute.map(|_| entity);
            let add = || self.add_users(users, uses, wanted_entity);
            users = if uses.len() <= FEW {
                add()
            } else {
                let key = Cached::DerivedUsers {
                    target,
                    role,
                    entity: wanted_entity,
                };
                self.cached(key, add)
            };
        }
        users
    }

    fn add_users(&self, mut users: Value, uses: &[DerivedUse], entity: Option<Ty>) -> Value {
        self.spend(uses.len() / 4);
        for usage in uses {
            let counts = match entity {
                Some(entity) => self
                    .population
                    .layout(usage.user)
                    .shape
                    .types
                    .contains(entity),
                // Rules climb from an instance to all its users, and would never get past one that derives SELF.
                None => usage.user != usage.target,
            };
            if counts {
                users = self.push(users, Value::instance(usage.user));
            }
        }
        users
    }

    /// The attributes through which a derivation uses the instance, or a run-time error.
    pub(super) fn derived_roles_of(&self, target: u32) -> Result<Vec<Attr>, Value> {
        let mut attributes = Vec::new();
        for &role in self.possible_roles(target) {
            if !self.uses_in_role(target, role)?.is_empty() {
                attributes.push(self.dictionary.derived_roles[role].attribute);
            }
        }
        Ok(attributes)
    }

    #[inline]
    pub(super) fn possible_roles(&self, target: u32) -> &'p [usize] {
        if self.view.role_depth == MAX_ROLE_DEPTH {
            return &[];
        }
        &self.population.layout(target).derived_roles
    }

    pub(super) fn uses_in_role(&self, target: u32, role: usize) -> Result<&'p [DerivedUse], Value> {
        let depth = self.view.role_depth;
        let find = || {
            let view = View {
                role_depth: depth + 1,
                ..View::default()
            };
            let attribute = self.dictionary.derived_roles[role].attribute;
            Context::with_view(self.environment, view).derive_all(attribute)
        };
        let all = match self.population.derived_uses(role, depth, find) {
            Ok(all) => all,
            Err(cause) => return Err(self.fail(cause)),
        };
        let rest = &all[all.partition_point(|usage| usage.target < target)..];
        let count = rest
            .iter()
            .take_while(|usage| usage.target == target)
            .count();
        Ok(&rest[..count])
    }

    /// A derivation that fails uses nothing. The rules that read the attribute report that.
    fn derive_all(&self, attribute: Attr) -> RoleUses {
        let mut uses = Vec::new();
        let mut cost = 0;
        for user in self.population.extent(self.dictionary[attribute].owner) {
            let Some(slot) = self.derived_slot(user, attribute) else {
                continue;
            };
            let derive = || {
                let value = self.read(Value::instance(user), slot);
                self.note_uses(user, value, &mut uses);
                Value::UNSET
            };
            if let Err(failure) = self.scoped(|| self.evaluate(0, derive)) {
                cost += failure.limit.map_or(0, Limit::cost);
                if cost >= PATIENCE {
                    let name = self.dictionary.attribute_name(attribute);
                    return Err(format!("{name} cannot be derived: {}", failure.cause));
                }
            }
        }
        uses.sort_unstable();
        Ok(uses)
    }

    /// A faulty record may have a reference in place of its `*`. That counts as a use already.
    fn derived_slot(&self, user: u32, attribute: Attr) -> Option<Slot> {
        let slot = self.population.layout(user).shape.slot(attribute)?;
        let Source::Derived { .. } = slot.source else {
            return None;
        };
        let mut has_reference = false;
        if let Some(position) = slot.position {
            let cell = self.store.cells(user)[position as usize];
            self.store
                .for_each_reference(cell, &mut |_| has_reference = true);
        }
        (!has_reference).then_some(slot)
    }

    fn note_uses(&self, user: u32, value: Value, uses: &mut Vec<DerivedUse>) {
        if let Some(target) = value.as_instance() {
            uses.push(DerivedUse { target, user });
        } else if value.is(Kind::Aggregate) && self.afford(value.len()) {
            self.deeper((), || {
                for element in self.elements(value) {
                    self.note_uses(user, element, uses);
                }
            });
        }
    }
}
