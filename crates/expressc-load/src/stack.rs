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
    let mut work = Some(work);
    let mut run = || work.take().map(|work| work());
    let on_thread = thread::scope(|scope| {
        let builder = Some(thread::Builder::new().stack_size(STACK_SIZE))
            .filter(|_| !HAS_LARGE_STACK.get())?;
        let thread = builder.spawn_scoped(scope, || {
            HAS_LARGE_STACK.set(true);
            run()
        });
        thread
            .ok()?
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload))
    });
    // Where no thread can be had, the caller's stack is still enough for any real schema.
    on_thread
        .or_else(run)
        .expect("the work runs once, on the thread or here")
}
