//! The informal proposition IP1 of 4.3.3: the relationships among projects form no cycle.
//!
//! The generated code calls these at the end of `validate`. The search itself is in the runtime, where
//! `expressc validate` finds it too.

use expressc_runtime::Report;

use crate::{arm, mim};

pub(crate) fn check_arm(model: &arm::Model, report: &mut Report) {
    model.check_project_cycles(report);
}

pub(crate) fn check_mim(model: &mim::Model, report: &mut Report) {
    model.check_project_cycles(report);
}
