//! The account of one mapping: every instance of the source ends up carried or reported.

use std::collections::{HashMap, HashSet};

use expressc_runtime::{AnyEntity, Entity, FindingKind, Model, Schema, Select, Untyped};

use super::omission::Obstacle;
use super::{Omission, OmissionKind, Outcome};
use crate::Ref;

pub(super) struct Run<'m, S, T> {
    pub source: &'m Model<S>,
    pub target: &'m mut Model<T>,
    counterparts: HashMap<Ref<AnyEntity>, Ref<AnyEntity>>,
    supplied: HashSet<Ref<AnyEntity>>,
    /// The instances that became attribute values, and have no counterpart.
    absorbed: HashSet<Ref<AnyEntity>>,
    left_out: HashSet<Ref<AnyEntity>>,
    omissions: Vec<Omission>,
}

impl<'m, S: Schema, T: Schema> Run<'m, S, T> {
    /// Leaves out what the source's validation blames, so that no fault is copied.
    pub fn new(
        source: &'m Model<S>,
        target: &'m mut Model<T>,
        counterparts: HashMap<Ref<AnyEntity>, Ref<AnyEntity>>,
    ) -> Self {
        let supplied = counterparts.keys().copied().collect();
        let (absorbed, left_out) = Default::default();
        let mut run = Self {
            source,
            target,
            counterparts,
            supplied,
            absorbed,
            left_out,
            omissions: Vec::new(),
        };
        for finding in source.validate().errors() {
            let message = match (&finding.rule, finding.line) {
                (Some(rule), _) => format!("{rule}: {}", finding.message),
                (None, Some(line)) => format!("line {line}: {}", finding.message),
                (None, None) => finding.message.clone(),
            };
            let fault = Obstacle::of_instance(OmissionKind::Faulty, message);
            match finding.instance.and_then(|name| source.find(name)) {
                Some(id) if !run.supplied.contains(&id) => run.leave_out(id, fault),
                None if finding.kind == FindingKind::Syntax => {
                    run.omissions.push(fault.omits(finding.instance, false))
                }
                _ => {}
            }
        }
        run
    }

    /// The values of an instance, unless it has been supplied or left out.
    pub fn read<E: Entity<Schema = S>>(&mut self, id: Ref<E>) -> Option<E> {
        if self.supplied.contains(&id.erase()) || self.left_out.contains(&id.erase()) {
            return None;
        }
        self.source
            .get(id)
            .map_err(|error| self.leave_out(id, error.into()))
            .ok()
    }

    /// The values of an instance as an `E`, if it is one.
    pub fn part<E: Entity<Schema = S>>(&self, id: Ref<impl Sized>) -> Result<Option<E>, Obstacle> {
        Ok(self
            .source
            .downcast(id)
            .map(|id| self.source.get(id))
            .transpose()?)
    }

    /// Has `add` add the counterpart of an instance, once. It must add nothing if it fails.
    pub fn carry<E: Entity<Schema = S>, C>(
        &mut self,
        id: Ref<E>,
        add: impl FnOnce(&mut Self, Ref<E>, E) -> Result<Ref<C>, Obstacle>,
    ) {
        if self.has_counterpart(id) {
            return;
        }
        match self.read(id).map(|entity| add(self, id, entity)) {
            Some(Ok(counterpart)) => {
                self.counterparts.insert(id.erase(), counterpart.erase());
            }
            Some(Err(obstacle)) => self.leave_out(id, obstacle),
            None => {}
        }
    }

    pub fn carry_all<E: Entity<Schema = S>, C>(
        &mut self,
        mut add: impl FnMut(&mut Self, Ref<E>, E) -> Result<Ref<C>, Obstacle>,
    ) {
        self.source.all().for_each(|id| self.carry(id, &mut add));
    }

    /// The counterpart of the instance that an attribute refers to.
    pub fn counterpart<C: Entity<Schema = T>>(
        &self,
        attribute: &'static str,
        id: Ref<impl Sized>,
    ) -> Result<Ref<C>, Obstacle> {
        let counterpart = self
            .counterparts
            .get(&id.erase())
            .and_then(|&id| self.target.downcast(id));
        counterpart.ok_or_else(|| self.no_counterpart(attribute, id))
    }

    /// [`counterpart`](Self::counterpart), in a SELECT of the target.
    pub fn selected<C: Select<Schema = T>>(
        &self,
        attribute: &'static str,
        id: Ref<impl Sized>,
    ) -> Result<C, Obstacle> {
        let counterpart = self
            .counterparts
            .get(&id.erase())
            .and_then(|&id| self.target.select(id));
        counterpart.ok_or_else(|| self.no_counterpart(attribute, id))
    }

    /// The counterparts of a SET's members. Those without one are reported against `owner`, unless `needs_one` and
    /// none has one.
    pub fn members(
        &mut self,
        owner: Ref<impl Sized>,
        attribute: &'static str,
        members: impl IntoIterator<Item = Result<Ref<AnyEntity>, Obstacle>>,
        needs_one: bool,
    ) -> Result<Vec<Ref<AnyEntity>>, Obstacle> {
        let (mut found, mut seen, mut obstacles) = (Vec::new(), HashSet::new(), Vec::new());
        for member in members {
            let counterpart = |id| {
                self.counterparts
                    .get(&id)
                    .copied()
                    .ok_or_else(|| self.no_counterpart(attribute, id))
            };
            match member.and_then(counterpart) {
                Ok(counterpart) => found.extend(seen.insert(counterpart).then_some(counterpart)),
                Err(obstacle) => obstacles.push(obstacle),
            }
        }
        if needs_one && found.is_empty() {
            let causes: Vec<_> = obstacles
                .into_iter()
                .map(|obstacle| obstacle.message)
                .collect();
            return Err(Obstacle::new(
                OmissionKind::Dependent,
                attribute,
                causes.join("; "),
            ));
        }
        obstacles
            .into_iter()
            .for_each(|obstacle| self.carry_in_part(owner.erase(), obstacle));
        Ok(found)
    }

    pub fn has_counterpart(&self, id: Ref<impl Sized>) -> bool {
        self.counterparts.contains_key(&id.erase())
    }

    pub fn no_counterpart(&self, attribute: &'static str, id: Ref<impl Sized>) -> Obstacle {
        Obstacle::new(
            OmissionKind::Dependent,
            attribute,
            format!("{} has no counterpart", self.describe(id)),
        )
    }

    /// The values of an instance that becomes the value of `attribute`. Follow it with [`absorb`](Self::absorb).
    pub fn value<E: Entity<Schema = S>>(
        &mut self,
        attribute: &'static str,
        id: Ref<E>,
    ) -> Result<E, Obstacle> {
        let value = self.source.downcast::<E>(id).and_then(|id| self.read(id));
        value.ok_or_else(|| {
            Obstacle::new(
                OmissionKind::Dependent,
                attribute,
                format!("{} is left out", self.describe(id)),
            )
        })
    }

    /// Notes that an instance has become an attribute's value, and says whether that is new.
    pub fn absorb(&mut self, id: Ref<impl Sized>) -> bool {
        self.absorbed.insert(id.erase())
    }

    pub fn is_absorbed(&self, id: Ref<impl Sized>) -> bool {
        self.absorbed.contains(&id.erase())
    }

    pub fn leave_out(&mut self, id: Ref<impl Sized>, obstacle: Obstacle) {
        self.left_out.insert(id.erase());
        self.omissions
            .push(obstacle.omits(self.source.name(id), false));
    }

    pub fn carry_in_part(&mut self, id: Ref<impl Sized>, obstacle: Obstacle) {
        self.omissions
            .push(obstacle.omits(self.source.name(id), true));
    }

    /// An optional part of `id`, or else the report of why it is missing.
    pub fn or_report<V>(&mut self, id: Ref<impl Sized>, part: Result<V, Obstacle>) -> Option<V> {
        part.map_err(|obstacle| self.carry_in_part(id, obstacle))
            .ok()
    }

    pub fn describe(&self, id: Ref<impl Sized>) -> String {
        format!("#{}", self.source.name(id).unwrap_or_default())
    }

    /// Reports all that no row took up. Of a complex instance, only the parts in `carried_keywords` were.
    pub fn finish(mut self, carried_keywords: &str) -> Outcome {
        let carried_keywords: HashSet<_> = carried_keywords.split_whitespace().collect();
        let (source, callers) = (self.source, self.reached_from_supplied());
        for id in source.instances() {
            if self.left_out.contains(&id) || self.supplied.contains(&id) {
                continue;
            }
            let is_carried = self.counterparts.contains_key(&id) || self.absorbed.contains(&id);
            let mut keywords: Vec<_> = source
                .record(id)
                .into_iter()
                .map(|part| part.keyword)
                .collect();
            if is_carried && keywords.len() == 1 || !is_carried && callers.contains(&id) {
                continue;
            }
            keywords.retain(|keyword| !is_carried || !carried_keywords.contains(keyword));
            if !keywords.is_empty() {
                let message = format!("no row of the mapping takes this {}", keywords.join(" & "));
                let obstacle = Obstacle::of_instance(OmissionKind::Unmapped, message);
                self.omissions
                    .push(obstacle.omits(source.name(id), is_carried));
            }
        }
        self.omissions.sort_by_key(|omission| omission.instance);
        Outcome {
            counterparts: self.counterparts,
            omissions: self.omissions,
        }
    }

    fn reached_from_supplied(&self) -> HashSet<Ref<AnyEntity>> {
        let mut reached = HashSet::new();
        let mut pending: Vec<_> = self
            .supplied
            .iter()
            .copied()
            .map(Untyped::Instance)
            .collect();
        while let Some(value) = pending.pop() {
            match value {
                Untyped::Instance(id) if reached.insert(id) => {
                    pending.extend(
                        self.source
                            .record(id)
                            .into_iter()
                            .flat_map(|part| part.parameters),
                    );
                }
                Untyped::List(elements) => pending.extend(elements),
                Untyped::Typed(_, value) => pending.push(*value),
                _ => {}
            }
        }
        reached
    }
}

/// The instance that a SELECT holds.
pub(super) fn instance_in(
    attribute: &'static str,
    value: &impl Select,
) -> Result<Ref<AnyEntity>, Obstacle> {
    value
        .instance()
        .ok_or_else(|| Obstacle::new(OmissionKind::Unmapped, attribute, "a value is no instance"))
}
