//! Follows a routine to the statement that decided its result.

use std::collections::HashMap;

use expressc_program::{Node, Routine, Slot, Step};
use expressc_runtime::__private::v2::Value;

use crate::interpret::{Frame, Observer};

/// A RETURN or an assignment, as it was reached.
pub(super) struct Moment<'r> {
    pub node: &'r Node,
    /// The conditions that led there, from the innermost.
    pub guards: Vec<&'r Node>,
    /// The values that the variables had.
    pub slots: Vec<Value>,
}

#[derive(Default)]
pub(super) struct Trace<'r> {
    /// The condition that chose each block that is running. For an ELSE, that is the last one that failed.
    guards: Vec<Option<&'r Node>>,
    /// The latest change of each variable that holds a logical.
    pub changes: HashMap<Slot, Moment<'r>>,
}

impl<'r> Trace<'r> {
    /// Runs the routine, and gives its RETURN.
    pub fn run(&mut self, frame: Frame<'_>, routine: &'r Routine) -> Option<Moment<'r>> {
        let node = frame.result(routine, self)?;
        Some(self.moment(frame, node))
    }

    fn moment(&self, frame: Frame<'_>, node: &'r Node) -> Moment<'r> {
        let guards = self.guards.iter().rev().flatten().copied().collect();
        Moment {
            node,
            guards,
            slots: frame.slots.iter().map(std::cell::Cell::get).collect(),
        }
    }
}

impl<'r> Observer<'r> for Trace<'r> {
    fn branch(&mut self, arms: &'r [(Node, Vec<Step>)], taken: Option<usize>) {
        let deciding_arm = match taken {
            Some(position) => arms.get(position),
            None => arms.last(),
        };
        self.guards
            .push(deciding_arm.map(|(condition, _)| condition));
    }

    fn merge(&mut self) {
        self.guards.pop();
    }

    fn assign(&mut self, frame: Frame<'_>, slot: Slot, node: &'r Node, value: Value) {
        let before = frame.slots[slot.0 as usize].get();
        if truth(value).is_none() {
            self.changes.remove(&slot);
        } else if truth(value) != truth(before) {
            self.changes.insert(slot, self.moment(frame, node));
        }
    }
}

/// `None` for UNKNOWN, and for what is no logical.
fn truth(value: Value) -> Option<bool> {
    (value.is_true() || value.is_false()).then_some(value.is_true())
}
