//! The account of one mapping: every instance of the source ends up carried or reported.
//!
//! Take a project of the MIM with a planned start, on its way to the ARM. Each instance meets one of these ends:
//!
//! - The `organizational_project` and its `calendar_date` are *carried*: each gets a counterpart in the target.
//! - The `id_attribute`, the `applied_date_assignment` and its `date_role` are *absorbed*: they become the values of the
//!   project's attributes, and have no counterpart.
//! - An instance that is faulty, or that the target cannot hold, is *left out*, with an omission that says why.
//! - A product that the project covers is *supplied*: the caller names its counterpart.
//!
//! [`Run::finish`] reports each instance that met none of them, so nothing can be dropped in silence.

use std::collections::{HashMap, HashSet};

use expressc_runtime::{AnyEntity, Entity, FindingKind, Model, Schema, Select, Untyped};

use super::omission::{Extent, Obstacle};
use super::{Omission, OmissionKind, Outcome};
use crate::Ref;
use crate::downcast::Downcast;

/// How many members the target's SET needs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Needs {
    AnyNumber,
    AtLeastOne,
}

pub(super) struct Run<'m, S, T> {
    pub source: &'m Model<S>,
    pub target: &'m mut Model<T>,
    /// From the source's instances to the target's, with those that are supplied.
    counterparts: HashMap<Ref<AnyEntity>, Ref<AnyEntity>>,
    supplied: HashSet<Ref<AnyEntity>>,
    absorbed: HashSet<Ref<AnyEntity>>,
    left_out: HashSet<Ref<AnyEntity>>,
    omissions: Vec<Omission>,
}

impl<'m, S: Schema, T: Schema> Run<'m, S, T> {
    pub fn new(
        source: &'m Model<S>,
        target: &'m mut Model<T>,
        counterparts: HashMap<Ref<AnyEntity>, Ref<AnyEntity>>,
    ) -> Self {
        let supplied = counterparts.keys().copied().collect();
        let mut run = Self {
            source,
            target,
            counterparts,
            supplied,
            absorbed: HashSet::new(),
            left_out: HashSet::new(),
            omissions: Vec::new(),
        };
        run.leave_out_faults();
        run
    }

    /// Leaves out what the source's validation blames, so that no fault is copied.
    fn leave_out_faults(&mut self) {
        let source = self.source;
        for finding in source.validate().errors() {
            let message = match (&finding.rule, finding.line) {
                (Some(rule), _) => format!("{rule}: {}", finding.message),
                (None, Some(line)) => format!("line {line}: {}", finding.message),
                (None, None) => finding.message.clone(),
            };
            let fault = Obstacle::of_instance(OmissionKind::Faulty, message);
            match finding.instance.and_then(|name| source.find(name)) {
                Some(id) if !self.supplied.contains(&id) => self.leave_out(id, fault),
                // Text that could not be read is lost to the mapping, though it is no instance.
                None if finding.kind == FindingKind::Syntax => {
                    let omission = fault.omits(finding.instance, Extent::Whole);
                    self.omissions.push(omission);
                }
                _ => {}
            }
        }
    }

    /// The values of an instance, unless it has been supplied or left out.
    pub fn read<E: Entity<Schema = S>>(&mut self, id: Ref<E>) -> Option<E> {
        if self.supplied.contains(&id.erase()) || self.left_out.contains(&id.erase()) {
            return None;
        }
        match self.source.get(id) {
            Ok(entity) => Some(entity),
            Err(error) => {
                self.leave_out(id, error.into());
                None
            }
        }
    }

    /// The values of an instance as an `E`, if it is one.
    pub fn part<E: Entity<Schema = S>>(&self, id: Ref<impl Sized>) -> Result<Option<E>, Obstacle> {
        let Some(id) = self.source.downcast(id) else {
            return Ok(None);
        };
        Ok(Some(self.source.get(id)?))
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
        let Some(entity) = self.read(id) else {
            return;
        };
        match add(self, id, entity) {
            Ok(counterpart) => {
                self.counterparts.insert(id.erase(), counterpart.erase());
            }
            Err(obstacle) => self.leave_out(id, obstacle),
        }
    }

    /// Carries every instance of `E`.
    pub fn carry_all<E: Entity<Schema = S>, C>(
        &mut self,
        mut add: impl FnMut(&mut Self, Ref<E>, E) -> Result<Ref<C>, Obstacle>,
    ) {
        for id in self.source.all() {
            self.carry(id, &mut add);
        }
    }

    /// The counterpart of the instance that an attribute refers to.
    pub fn counterpart<C: Entity<Schema = T>>(
        &self,
        attribute: &'static str,
        id: Ref<impl Sized>,
    ) -> Result<Ref<C>, Obstacle> {
        let counterpart = self.any_counterpart(attribute, id.erase())?;
        self.target
            .downcast(counterpart)
            .ok_or_else(|| self.no_counterpart(attribute, id))
    }

    /// [`counterpart`](Self::counterpart), in a SELECT of the target.
    pub fn selected<C: Select<Schema = T>>(
        &self,
        attribute: &'static str,
        id: Ref<impl Sized>,
    ) -> Result<C, Obstacle> {
        let counterpart = self.any_counterpart(attribute, id.erase())?;
        self.target
            .select(counterpart)
            .ok_or_else(|| self.no_counterpart(attribute, id))
    }

    fn any_counterpart(
        &self,
        attribute: &'static str,
        id: Ref<AnyEntity>,
    ) -> Result<Ref<AnyEntity>, Obstacle> {
        match self.counterparts.get(&id) {
            Some(&counterpart) => Ok(counterpart),
            None => Err(self.no_counterpart(attribute, id)),
        }
    }

    /// The counterparts of a SET's members, each once. Those without one are reported against `owner`.
    ///
    /// It fails, and reports nothing, if that leaves the SET with fewer members than it needs.
    pub fn members(
        &mut self,
        owner: Ref<impl Sized>,
        attribute: &'static str,
        members: impl IntoIterator<Item = Result<Ref<AnyEntity>, Obstacle>>,
        needs: Needs,
    ) -> Result<Vec<Ref<AnyEntity>>, Obstacle> {
        let mut found = Vec::new();
        let mut obstacles = Vec::new();
        let mut seen = HashSet::new();
        for member in members {
            match member.and_then(|id| self.any_counterpart(attribute, id)) {
                Ok(counterpart) => {
                    if seen.insert(counterpart) {
                        found.push(counterpart);
                    }
                }
                Err(obstacle) => obstacles.push(obstacle),
            }
        }
        if needs == Needs::AtLeastOne && found.is_empty() {
            let causes: Vec<_> = obstacles.into_iter().map(|cause| cause.message).collect();
            let message = causes.join("; ");
            return Err(Obstacle::new(OmissionKind::Dependent, attribute, message));
        }
        for obstacle in obstacles {
            self.carry_in_part(owner.erase(), obstacle);
        }
        Ok(found)
    }

    pub fn has_counterpart(&self, id: Ref<impl Sized>) -> bool {
        self.counterparts.contains_key(&id.erase())
    }

    pub fn no_counterpart(&self, attribute: &'static str, id: Ref<impl Sized>) -> Obstacle {
        let message = format!("{} has no counterpart", self.describe(id));
        Obstacle::new(OmissionKind::Dependent, attribute, message)
    }

    /// The values of an instance that becomes the value of `attribute`. Follow it with [`absorb`](Self::absorb).
    pub fn value<E: Entity<Schema = S>>(
        &mut self,
        attribute: &'static str,
        id: Ref<E>,
    ) -> Result<E, Obstacle> {
        if self.source.is_a::<E>(id)
            && let Some(value) = self.read(id)
        {
            return Ok(value);
        }
        let message = format!("{} is left out", self.describe(id));
        Err(Obstacle::new(OmissionKind::Dependent, attribute, message))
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
        self.report(id.erase(), Extent::Whole, obstacle);
    }

    pub fn carry_in_part(&mut self, id: Ref<impl Sized>, obstacle: Obstacle) {
        self.report(id.erase(), Extent::Part, obstacle);
    }

    fn report(&mut self, id: Ref<AnyEntity>, extent: Extent, obstacle: Obstacle) {
        let omission = obstacle.omits(self.source.name(id), extent);
        self.omissions.push(omission);
    }

    /// An optional part of `id`, or else the report of why it is missing.
    pub fn or_report<V>(&mut self, id: Ref<impl Sized>, part: Result<V, Obstacle>) -> Option<V> {
        match part {
            Ok(value) => Some(value),
            Err(obstacle) => {
                self.carry_in_part(id, obstacle);
                None
            }
        }
    }

    pub fn describe(&self, id: Ref<impl Sized>) -> String {
        format!("#{}", self.source.name(id).unwrap_or_default())
    }

    /// Reports all that no row of the mapping took up. Of a complex instance that was carried, only the parts with
    /// `carried_keywords` were.
    pub fn finish(mut self, carried_keywords: &str) -> Outcome {
        let carried_keywords: HashSet<_> = carried_keywords.split_whitespace().collect();
        let mapped_by_caller = self.reached_from_supplied();
        let source = self.source;
        for id in source.instances() {
            if self.left_out.contains(&id) || self.supplied.contains(&id) {
                continue;
            }
            let parts = source.record(id);
            let mut keywords: Vec<_> = parts.iter().map(|part| part.keyword).collect();
            let is_carried = self.has_counterpart(id) || self.is_absorbed(id);
            if is_carried && keywords.len() > 1 {
                keywords.retain(|keyword| !carried_keywords.contains(keyword));
                self.report_unmapped(id, Extent::Part, &keywords);
            } else if !is_carried && !mapped_by_caller.contains(&id) {
                self.report_unmapped(id, Extent::Whole, &keywords);
            }
        }
        self.omissions.sort_by_key(|omission| omission.instance);
        Outcome {
            counterparts: self.counterparts,
            omissions: self.omissions,
        }
    }

    fn report_unmapped(&mut self, id: Ref<AnyEntity>, extent: Extent, keywords: &[&str]) {
        if keywords.is_empty() {
            return;
        }
        let message = format!("no row of the mapping takes this {}", keywords.join(" & "));
        let obstacle = Obstacle::of_instance(OmissionKind::Unmapped, message);
        self.report(id, extent, obstacle);
    }

    /// The supplied instances, and all that they refer to.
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
                    for part in self.source.record(id) {
                        pending.extend(part.parameters);
                    }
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
