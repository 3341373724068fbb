//! Keeps a deep recursion from overflowing the stack.
//!
//! Data steers how deep a rule recurses: a walk along a chain of 20,000 instances makes 20,000 nested calls. With the
//! feature `grow-stack`, the stack grows as needed. That takes a C compiler, so there is a second way without it:
//! validation runs on a thread with a large stack, and a recursion is stopped before it has used up the stack that it
//! is on.

/// The size of each further piece of stack.
pub(crate) const SEGMENT: usize = 8 << 20;

pub(crate) use implementation::{grow_if_low, is_exhausted, is_low, on_large_stack, with_room};

#[cfg(feature = "grow-stack")]
mod implementation {
    /// More than any one level of a recursion takes.
    const MARGIN: usize = 512 << 10;
    const LARGE_STACK: usize = 64 << 20;

    /// Runs one level of a recursion, on a further piece of stack if this one is nearly full.
    #[inline]
    pub fn grow_if_low<T>(work: impl FnOnce() -> T) -> T {
        stacker::maybe_grow(MARGIN, super::SEGMENT, work)
    }

    /// Whether `grow_if_low` would take a further piece.
    #[inline]
    pub fn is_low() -> bool {
        stacker::remaining_stack().is_none_or(|left| left < MARGIN)
    }

    /// Runs many deep recursions on one large stack, which spares each of them mapping its own.
    pub fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
        stacker::grow(LARGE_STACK, work)
    }

    /// Runs `work` where it has room for the deepest recursion that is allowed.
    pub fn with_room<T: Send>(work: impl FnOnce() -> T + Send) -> T {
        work()
    }

    /// Whether a recursion that is `depth` levels deep must stop for lack of stack.
    #[inline]
    pub fn is_exhausted(_depth: u32) -> bool {
        false
    }
}

#[cfg(not(feature = "grow-stack"))]
mod implementation {
    use std::cell::Cell;
    use std::{panic, ptr, thread};

    /// Half of the smallest usual stack, which is that of Windows and of WebAssembly.
    const ROOM_ON_ANY_THREAD: usize = 512 << 10;
    /// It takes address space, and memory only as far as it is used.
    const LARGE_STACK: usize = 512 << 20;
    /// For what runs outside the recursion, and inside its last level.
    const MARGIN: usize = 32 << 20;

    thread_local! {
        /// Where the stack stood when the running recursion began.
        static START: Cell<usize> = const { Cell::new(0) };
        /// How many bytes a recursion may use on this thread.
        static ROOM: Cell<usize> = const { Cell::new(ROOM_ON_ANY_THREAD) };
    }

    #[inline]
    pub fn grow_if_low<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline]
    pub fn is_low() -> bool {
        false
    }

    pub fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    pub fn with_room<T: Send>(work: impl FnOnce() -> T + Send) -> T {
        let mut waiting = Some(work);
        let mut run = || waiting.take().map(|work| work());
        let on_own_thread = thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(LARGE_STACK);
            let spawned = builder.spawn_scoped(scope, || {
                ROOM.set(LARGE_STACK - MARGIN);
                run()
            });
            match spawned.ok()?.join() {
                Ok(result) => result,
                Err(payload) => panic::resume_unwind(payload),
            }
        });
        // WebAssembly has no threads.
        on_own_thread
            .or_else(run)
            .expect("the work runs on one thread or the other")
    }

    #[inline]
    pub fn is_exhausted(depth: u32) -> bool {
        let local = 0u8;
        let position = ptr::from_ref(&local).addr();
        if depth == 0 {
            START.set(position);
        }
        START.get().abs_diff(position) > ROOM.get()
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    /// How deep a recursion of large frames gets, up to `wanted`.
    fn descend(depth: u32, wanted: u32) -> u32 {
        if depth == wanted || is_exhausted(depth) {
            return depth;
        }
        let frame = black_box([0u8; 1024]);
        let reached = grow_if_low(|| descend(depth + 1, wanted));
        black_box(frame);
        reached
    }

    #[test]
    fn a_deep_recursion_finishes_where_it_has_room() {
        let reached = with_room(|| on_large_stack(|| descend(0, 30_000)));
        assert_eq!(reached, 30_000);
    }

    #[test]
    fn elsewhere_the_stack_grows_or_the_recursion_stops() {
        let has_finished = descend(0, 30_000) == 30_000;
        assert_eq!(has_finished, cfg!(feature = "grow-stack"));
    }
}
