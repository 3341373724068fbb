//! USEDIN and ROLESOF (15.20, 15.26).

use super::context::{Cached, Context};
use super::value::{Kind, Value};
use crate::dictionary::{Attr, Ty};

/// The users of an instance that has more are sorted out only once.
const FEW: usize = 32;

impl Context<'_> {
    pub fn used_in(&self, value: Value, role: Value) -> Value {
        if !role.is(Kind::String) || value.is(Kind::Failed) {
            return self.unusable("USEDIN", &[value, role], Value::empty(Ty::BAG));
        }
        let role = self.with_text(role, |role| {
            if role.is_empty() {
                return None;
            }
            let known = self.roles.borrow().get(role).copied();
            Some(known.unwrap_or_else(|| {
                *self
                    .roles
                    .borrow_mut()
                    .entry(role.to_owned())
                    .or_insert(self.dictionary.role(role))
            }))
        });
        match role {
            None => self.used_anywhere(value),
            Some(Some((entity, attribute))) => self.used_by(value, entity, attribute),
            Some(None) => self.used_unknowably(value),
        }
    }

    /// `USEDIN(value, '')`
    pub fn used_anywhere(&self, value: Value) -> Value {
        self.users(value, Ty::GENERIC, None, false)
    }

    /// `USEDIN(value, 'SCHEMA.ENTITY.ATTRIBUTE')`
    pub fn used_by(&self, value: Value, entity: Ty, attribute: Attr) -> Value {
        self.users(value, entity, Some(attribute), false)
    }

    /// A role that the schema lacks finds nothing, though an unknown entity may have it.
    fn used_unknowably(&self, value: Value) -> Value {
        self.doubt_users(value);
        Value::empty(Ty::BAG)
    }

    #[inline]
    fn doubt_users(&self, value: Value) {
        if self.dictionary.open
            && value
                .as_instance()
                .is_some_and(|target| self.population.has_unknown_user(target))
        {
            self.in_doubt.set(true);
        }
    }

    pub(super) fn users(
        &self,
        value: Value,
        entity: Ty,
        attribute: Option<Attr>,
        distinct: bool,
    ) -> Value {
        let Some(target) = value.as_instance() else {
            return if value.is(Kind::Failed) {
                value
            } else {
                Value::empty(Ty::BAG)
            };
        };
        self.doubt_users(value);
        let uses = self.population.uses_of(target);
        let find = || {
            self.spend(uses.len() / 4);
            let (mut found, mut latest) = (Value::empty(Ty::BAG), None);
            for usage in uses {
                let plays_role = attribute.is_none_or(|attribute| {
                    usage.attribute == attribute
                        && self
                            .population
                            .layout(usage.user)
                            .shape
                            .types
                            .contains(entity)
                });
                if plays_role && !(distinct && latest.replace(usage.user) == Some(usage.user)) {
                    found = self.push(found, Value::instance(usage.user));
                }
            }
            found
        };
        if uses.len() <= FEW {
            find()
        } else {
            self.cached(Cached::Users(target, entity, attribute, distinct), find)
        }
    }

    pub fn roles_of(&self, value: Value) -> Value {
        let Some(target) = value.as_instance() else {
            return if value.is(Kind::Failed) {
                value
            } else {
                Value::empty(Ty::SET)
            };
        };
        self.doubt_users(value);
        let uses = self.population.uses_of(target);
        self.spend(uses.len() / 4);
        let mut attributes: Vec<_> = uses
            .iter()
            .filter_map(|usage| usage.known_attribute())
            .collect();
        attributes.sort_unstable();
        attributes.dedup();
        let mut roles = Vec::new();
        for attribute in attributes
            .into_iter()
            .map(|attribute| &self.dictionary[attribute])
        {
            for entity in self.dictionary.type_names(attribute.owner) {
                roles.push(
                    self.string(&format!("{entity}.{}", attribute.name.to_ascii_uppercase())),
                );
            }
        }
        self.collect(Ty::SET, &roles)
    }
}
