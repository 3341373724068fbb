//! USEDIN and ROLESOF (15.20, 15.26).

use super::context::Context;
use super::failure::failed_or;
use super::memo::Cached;
use super::value::{Kind, Value};
use crate::dictionary::{Attr, Inverse, Ty};
use crate::population::Use;

/// The users of an instance that has more are sorted out only once.
const FEW: usize = 32;
/// A rule could compute roles without end, so only so many, of at most so many bytes, are kept.
const MAX_ROLES: usize = 10_000;
const MAX_ROLE_LENGTH: usize = 1000;

impl Context<'_> {
    pub fn used_in(&self, value: Value, role: Value) -> Value {
        if !role.is(Kind::String) || value.is(Kind::Failed) {
            return self.unusable("USEDIN", &[value, role], Value::empty(Ty::BAG));
        }
        if self.with_text(role, str::is_empty) {
            return self.used_anywhere(value);
        }
        match self.with_text(role, |role| self.resolve_role(role)) {
            Some((entity, attribute)) => self.used_by(value, entity, attribute),
            None => {
                // A role that the schema lacks finds nothing, though an unknown entity may have it.
                self.doubt_users(value);
                Value::empty(Ty::BAG)
            }
        }
    }

    fn resolve_role(&self, role: &str) -> Option<(Ty, Attr)> {
        self.spend_on_text(role.len());
        let mut roles = self.roles.borrow_mut();
        if let Some(&known) = roles.get(role) {
            return known;
        }
        let resolved = self.dictionary.role(role);
        if roles.len() < MAX_ROLES && role.len() <= MAX_ROLE_LENGTH {
            roles.insert(role.to_owned(), resolved);
        }
        resolved
    }

    /// `USEDIN(value, '')`
    pub fn used_anywhere(&self, value: Value) -> Value {
        let users = self.users(value, Ty::GENERIC, None, false);
        self.with_derived_users(users, value, Ty::GENERIC, None)
    }

    /// `USEDIN(value, 'SCHEMA.ENTITY.ATTRIBUTE')`
    pub fn used_by(&self, value: Value, entity: Ty, attribute: Attr) -> Value {
        let users = self.users(value, entity, Some(attribute), false);
        self.with_derived_users(users, value, entity, Some(attribute))
    }

    #[inline]
    fn doubt_users(&self, value: Value) {
        if self.expects_unknown()
            && let Some(target) = value.as_instance()
            && self.population.has_unknown_user(target)
        {
            self.in_doubt.set(true);
        }
    }

    /// The instances of `entity` that refer to the value in `attribute`, or without one, all that
    /// refer to it. Unless they are to be `distinct`, each is there once for each use.
    pub(super) fn users(
        &self,
        value: Value,
        entity: Ty,
        attribute: Option<Attr>,
        distinct: bool,
    ) -> Value {
        let Some(target) = value.as_instance() else {
            return failed_or(value, Value::empty(Ty::BAG));
        };
        self.has_read_model.set(true);
        if let Some(refusal) = self.wary_users(value) {
            return refusal;
        }
        self.doubt_users(value);
        let uses = self.population.uses_of(target);
        let find = || self.users_among(uses, entity, attribute, distinct);
        if uses.len() <= FEW {
            return find();
        }
        let key = Cached::Users {
            target,
            entity,
            attribute,
            distinct,
        };
        self.cached(key, find)
    }

    #[inline]
    fn users_among(
        &self,
        uses: &[Use],
        entity: Ty,
        attribute: Option<Attr>,
        distinct: bool,
    ) -> Value {
        self.spend(uses.len() / 4);
        let mut found = Value::empty(Ty::BAG);
        let mut latest = None;
        for usage in uses {
            if let Some(attribute) = attribute
                && !self.plays_role(usage, entity, attribute)
            {
                continue;
            }
            // The uses are in the order of their users.
            if distinct && latest == Some(usage.user) {
                continue;
            }
            latest = Some(usage.user);
            found = self.push(found, Value::instance(usage.user));
        }
        found
    }

    /// How many instances [`users`](Self::users) would give, where no doubt matters.
    #[inline]
    pub(crate) fn count_users(&self, target: u32, inverse: Inverse, distinct: bool) -> usize {
        let mut count = 0;
        let mut latest = None;
        for usage in self.population.uses_of(target) {
            let is_repeated = distinct && latest == Some(usage.user);
            if self.plays_role(usage, inverse.entity, inverse.attribute) && !is_repeated {
                latest = Some(usage.user);
                count += 1;
            }
        }
        count
    }

    #[inline]
    pub(super) fn plays_role(&self, usage: &Use, entity: Ty, attribute: Attr) -> bool {
        if usage.attribute != attribute {
            return false;
        }
        let layout = self.population.layout(usage.user);
        layout.shape.types.contains(entity)
    }

    pub fn roles_of(&self, value: Value) -> Value {
        let Some(target) = value.as_instance() else {
            return failed_or(value, Value::empty(Ty::SET));
        };
        self.has_read_model.set(true);
        if let Some(refusal) = self.wary_users(value) {
            return refusal;
        }
        self.doubt_users(value);
        let uses = self.population.uses_of(target);
        self.spend(uses.len() / 4);
        let mut attributes: Vec<_> = uses.iter().filter_map(Use::known_attribute).collect();
        match self.derived_roles_of(target) {
            Ok(derived) => attributes.extend(derived),
            Err(failed) => return failed,
        }
        attributes.sort_unstable();
        attributes.dedup();

        let mut roles = Vec::new();
        for attribute in attributes {
            let attribute = &self.dictionary[attribute];
            let name = attribute.name.to_ascii_uppercase();
            for entity in self.dictionary.type_names(attribute.owner) {
                roles.push(self.string(&format!("{entity}.{name}")));
            }
        }
        self.collect(Ty::SET, &roles)
    }
}
