//! Gives recursive work a stack that is deep enough, whatever thread asks for it.

use std::cell::Cell;
use std::{panic, thread};

use expressc_syntax::limits::STACK_SIZE;

thread_local! {
    static HAS_LARGE_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` on a stack that holds anything within the limits of the front end, in a debug build too.
///
/// Calls may nest: only the outermost starts a thread.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if HAS_LARGE_STACK.get() {
        return work();
    }
    // The thread only borrows the work, which would be lost with a thread that fails to start.
    let mut work = Some(work);
    let mut run = || {
        let work = work.take().expect("the work runs only once");
        work()
    };
    match on_new_thread(&mut run) {
        Some(result) => result,
        // The caller's stack is still enough for any real schema.
        None => run(),
    }
}

/// `None` if no thread can be had.
fn on_new_thread<T: Send>(run: &mut (impl FnMut() -> T + Send)) -> Option<T> {
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_SIZE);
        let spawned = builder.spawn_scoped(scope, || {
            HAS_LARGE_STACK.set(true);
            run()
        });
        match spawned.ok()?.join() {
            Ok(result) => Some(result),
            Err(payload) => panic::resume_unwind(payload),
        }
    })
}
