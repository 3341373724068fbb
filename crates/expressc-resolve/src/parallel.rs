//! Runs the two halves of a pass, the data model and the algorithms, on a thread each.

use std::{panic, thread};

use expressc_syntax::limits;

use crate::link::Environment;

/// With fewer algorithms and rules, a thread costs more than it saves.
const WORTH_A_THREAD: usize = 40;

/// Returns `None`, having run neither, if the schemas are small or no thread is to be had.
pub(crate) fn side_by_side<T: Send>(
    env: &Environment,
    here: impl FnOnce() -> T,
    there: impl FnOnce() -> T + Send,
) -> Option<(T, T)> {
    if env.algorithms.len() + env.rules.len() < WORTH_A_THREAD {
        return None;
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(limits::STACK_SIZE);
        let other_thread = builder.spawn_scoped(scope, there).ok()?;
        let first = here();
        match other_thread.join() {
            Ok(second) => Some((first, second)),
            Err(payload) => panic::resume_unwind(payload),
        }
    })
}
