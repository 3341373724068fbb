//! The entry to the mappings, with the counterparts that the caller supplies.

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, FindingKind, Model, Schema, Select};

use super::run::Run;
use super::{Outcome, to_arm, to_mim};
use crate::{Error, Ref, arm, mim};

/// Maps a model of one tree into a model of the other. See the [module](super) for an example.
///
/// The target may hold other data, such as material properties. Instances are added to it, and none is changed.
#[derive(Clone, Debug, Default)]
pub struct Mapper {
    items: Vec<(arm::ProjectItem, mim::ProjectItem)>,
}

impl Mapper {
    /// A mapper that has been given no counterparts.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Says that two project items, one in each model, are the same thing. The pair serves in both directions.
    ///
    /// Projects and independent properties need no pair. Products, activities and other items do, because other parts
    /// of ISO 10303 map them. An item of a pair is not mapped, and neither it nor what it refers to is reported as
    /// [`Unmapped`](super::OmissionKind::Unmapped).
    ///
    /// ```
    /// use iso10303::mapping::Mapper;
    /// use iso10303::project::{self, Project};
    /// use iso10303::{arm, mim};
    ///
    /// let mut plan = arm::Model::new();
    /// let lab = plan.add(arm::Organization { id: None, name: "Test laboratory".into() });
    /// let trials = Project::new("P-1", "Rolling trials").organization(lab).add_to(&mut plan)?;
    /// let sheet = plan.add(arm::Product { id: "S-1".into(), name: None, description: None });
    /// project::assign(&mut plan, trials, "deliverable", [sheet])?;
    ///
    /// let mut file = mim::Model::new();
    /// let same_sheet = file.add(mim::CharacterizedObject { name: "S-1".into(), description: None });
    /// let outcome = Mapper::new().item(sheet, same_sheet).to_mim(&plan, &mut file)?;
    /// assert!(outcome.is_complete());
    /// # Ok::<(), iso10303::Error>(())
    /// ```
    #[must_use]
    pub fn item(
        mut self,
        arm: impl Into<arm::ProjectItem>,
        mim: impl Into<mim::ProjectItem>,
    ) -> Self {
        self.items.push((arm.into(), mim.into()));
        self
    }

    /// Adds to `target` what the MIM can hold of `source`.
    ///
    /// # Errors
    /// Names `item` if an item of a pair is no project item of its model, or one of `source` has two counterparts.
    /// What cannot be carried is no error, but in the outcome.
    pub fn to_mim(&self, source: &arm::Model, target: &mut mim::Model) -> Result<Outcome, Error> {
        let pairs = self.pairs(source, target)?;
        let supplied = counterparts(source, pairs.iter().map(|pair| (pair.arm, pair.mim)))?;
        let mut run = Run::new(source, target, supplied);
        to_mim::carry(&mut run);
        Ok(run.finish(to_mim::KEYWORDS))
    }

    /// Adds to `target` what the ARM can hold of `source`.
    ///
    /// # Errors
    /// As [`to_mim`](Self::to_mim).
    pub fn to_arm(&self, source: &mim::Model, target: &mut arm::Model) -> Result<Outcome, Error> {
        let pairs = self.pairs(target, source)?;
        let supplied = counterparts(source, pairs.iter().map(|pair| (pair.mim, pair.arm)))?;
        let mut run = Run::new(source, target, supplied);
        to_arm::carry(&mut run);
        Ok(run.finish(to_arm::KEYWORDS))
    }

    fn pairs(&self, arm: &arm::Model, mim: &mim::Model) -> Result<Vec<Pair>, Error> {
        let mut pairs = Vec::new();
        for (number, (arm_item, mim_item)) in (1..).zip(&self.items) {
            pairs.push(Pair {
                arm: instance(arm, arm_item).ok_or_else(|| no_item(number, "ARM"))?,
                mim: instance(mim, mim_item).ok_or_else(|| no_item(number, "MIM"))?,
            });
        }
        Ok(pairs)
    }
}

/// One project item, as an instance of each model.
struct Pair {
    arm: Ref<AnyEntity>,
    mim: Ref<AnyEntity>,
}

fn no_item(pair_number: usize, model: &str) -> Error {
    let problem = format!("pair {pair_number} has no project item of the {model} model");
    Error::invalid("item", problem)
}

/// The instance of an item, if the model has it and allows it there. An entity of a larger schema may be one.
fn instance<I: Select>(model: &Model<I::Schema>, item: &I) -> Option<Ref<AnyEntity>> {
    let id = item.instance()?;
    let is_in_model = model.name(id).is_some();
    if is_in_model && (model.select::<I>(id).is_some() || is_of_unknown_entity(model, id)) {
        return Some(id);
    }
    None
}

fn is_of_unknown_entity<S: Schema>(model: &Model<S>, id: Ref<AnyEntity>) -> bool {
    let Ok(report) = model.validate_instance(id) else {
        return false;
    };
    let mut findings = report.findings().iter();
    findings.any(|finding| finding.kind == FindingKind::Entity)
}

/// The counterpart of each item of the source. An item may have only one.
fn counterparts<S: Schema>(
    source: &Model<S>,
    pairs: impl IntoIterator<Item = (Ref<AnyEntity>, Ref<AnyEntity>)>,
) -> Result<HashMap<Ref<AnyEntity>, Ref<AnyEntity>>, Error> {
    let mut counterparts = HashMap::new();
    for (item, counterpart) in pairs {
        let earlier = counterparts.insert(item, counterpart);
        if earlier.is_some_and(|earlier| earlier != counterpart) {
            let name = source.name(item).unwrap_or_default();
            let problem = format!("#{name} of the source is given two counterparts");
            return Err(Error::invalid("item", problem));
        }
    }
    Ok(counterparts)
}
