//! The context of the rule that this thread is running.
//!
//! `a + b` has no place for a context. A value could carry one, but then rustc would have a lifetime to check and half
//! as much again to move for each value of each rule. So the context is lent to the thread while a rule runs.

use std::cell::Cell;
use std::ptr;

use crate::express::Context;

thread_local! {
    /// Null, or the context of the innermost [`enter`] that has not yet ended on this thread.
    static CURRENT: Cell<*const ()> = const { Cell::new(ptr::null()) };
}

/// Puts the outer context back, also when a rule panics.
struct Restore(*const ());

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        CURRENT.set(self.0);
    }
}

/// Lends the context to all that `run` calls.
#[inline]
pub(super) fn enter<T>(cx: &Context<'_>, run: impl FnOnce() -> T) -> T {
    let _restore = Restore(CURRENT.replace(ptr::from_ref(cx).cast()));
    run()
}

/// # Panics
/// Outside [`enter`]. Generated rules are private, so only the runtime can start one.
#[inline]
#[expect(unsafe_code, reason = "the head of this file says why")]
pub(super) fn with<T>(work: impl FnOnce(&Context<'_>) -> T) -> T {
    // SAFETY: a pointer that is not null comes from the reference that an `enter` further up this thread's stack
    // still holds. `work` must accept any lifetimes, so it cannot keep the reference or put a shorter one into it.
    let cx = unsafe { CURRENT.get().cast::<Context<'_>>().as_ref() };
    work(cx.expect("a rule is running"))
}

#[cfg(test)]
mod tests {
    #[test]
    #[should_panic = "a rule is running"]
    fn there_is_no_context_outside_a_rule() {
        super::with(|_| ());
    }
}
