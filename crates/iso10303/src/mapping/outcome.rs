//! The result of a mapping.

use std::collections::HashMap;
use std::fmt;

use expressc_runtime::AnyEntity;

use super::Omission;
use crate::Ref;

/// What a mapping carried, and what it did not. It displays as one line for each omission, and a count.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "it lists what was not carried"]
pub struct Outcome {
    pub(super) counterparts: HashMap<Ref<AnyEntity>, Ref<AnyEntity>>,
    pub(super) omissions: Vec<Omission>,
}

impl Outcome {
    /// Whether everything was carried.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.omissions.is_empty()
    }

    /// What was not carried, in the order of the instances' names.
    #[must_use]
    pub fn omissions(&self) -> &[Omission] {
        &self.omissions
    }

    /// The instance of the target that stands for one of the source. The target's `downcast` gives it a type.
    ///
    /// There is none for what was left out, or for what became an attribute's value, as a MIM's roles do.
    #[must_use]
    pub fn counterpart(&self, source: Ref<impl Sized>) -> Option<Ref<AnyEntity>> {
        self.counterparts.get(&source.erase()).copied()
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for omission in &self.omissions {
            writeln!(f, "{omission}")?;
        }
        match self.omissions.len() {
            0 => f.write_str("everything was carried"),
            1 => f.write_str("1 omission"),
            count => write!(f, "{count} omissions"),
        }
    }
}
