//! The command's allocator: small blocks come from one region, and all else from the system's allocator.
//!
//! Compiling a schema makes and frees small things by the hundred thousand. With the system's allocator, that and the
//! first touch of each page take much of the time of a short run. Here a block has no header and needs no lock, and on
//! Linux the region has huge pages:
//!
//! ```text
//! region   | slice of thread 1 | slice of thread 2 | slice of thread 1 | not yet claimed … |
//! slice    | 16 | 48 | 16 | 96 | not yet used … |
//! ```
//!
//! A freed block goes on a list for its size, in the thread that frees it. Blocks can get stranded there, as when that
//! thread ends. But the region is small and never grows, so that bounds the waste in a run of any length.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, UnsafeCell};
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Each block's size and address are multiples of this.
const UNIT: usize = 16;
const LARGEST_BLOCK: usize = 1024;
const SLICE: usize = 32 << 10;
const SLICES: usize = 1024;
const HUGE_PAGE: usize = 2 << 20;

#[derive(Debug)]
pub struct Allocator;

/// It takes memory only as far as it is used. The slices start at its first huge page.
struct Region(UnsafeCell<[u8; SLICES * SLICE + HUGE_PAGE]>);

// SAFETY: No reference to the bytes is ever made. Each belongs to one thread or one block at a time.
unsafe impl Sync for Region {}

static REGION: Region = Region(UnsafeCell::new([0; _]));
static CLAIMED_SLICES: AtomicUsize = AtomicUsize::new(0);

/// What one thread has to give out.
struct Stock {
    /// For each size in units, the first free block or null. A free block starts with the address of the next.
    free: [Cell<*mut u8>; LARGEST_BLOCK / UNIT + 1],
    /// The rest of its slice.
    unused: Cell<*mut u8>,
    unused_size: Cell<usize>,
}

thread_local! {
    // It has no destructor, so it is there for as long as the thread allocates.
    static STOCK: Stock = const {
        Stock {
            free: [const { Cell::new(ptr::null_mut()) }; _],
            unused: Cell::new(ptr::null_mut()),
            unused_size: Cell::new(0),
        }
    };
}

impl Region {
    #[inline]
    fn start(&self) -> *mut u8 {
        self.0.get().cast()
    }

    #[inline]
    fn contains(&self, block: *mut u8) -> bool {
        block.addr().wrapping_sub(self.start().addr()) < size_of::<Self>()
    }

    /// A slice that no other call has got.
    #[cold]
    fn claim_slice(&self) -> Option<*mut u8> {
        let count_one = |claimed| (claimed < SLICES).then_some(claimed + 1);
        let number = CLAIMED_SLICES
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, count_one)
            .ok()?;
        let first_slice = self
            .start()
            .map_addr(|address| address.next_multiple_of(HUGE_PAGE));
        if number == 0 {
            ask_for_huge_pages(first_slice, SLICES * SLICE);
        }
        Some(first_slice.wrapping_add(number * SLICE))
    }
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages(start: *mut u8, size: usize) {
    // SAFETY: The range lies in the region, and this advice changes no content. A refusal does no harm.
    unsafe { libc::madvise(start.cast(), size, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_start: *mut u8, _size: usize) {}

impl Stock {
    /// `None` once the region is used up.
    #[inline]
    fn take(&self, units: usize) -> Option<*mut u8> {
        let first = self.free[units].get();
        if !first.is_null() {
            // SAFETY: `put_back` has written an address there, and nobody has had the block since.
            self.free[units].set(unsafe { first.cast::<*mut u8>().read() });
            return Some(first);
        }
        let size = units * UNIT;
        if self.unused_size.get() < size {
            self.unused.set(REGION.claim_slice()?);
            self.unused_size.set(SLICE);
        }
        let block = self.unused.get();
        self.unused.set(block.wrapping_add(size));
        self.unused_size.set(self.unused_size.get() - size);
        Some(block)
    }

    /// # Safety
    /// Some thread's `take` must have given the block for as many units, and it must be out of use.
    #[inline]
    unsafe fn put_back(&self, block: *mut u8, units: usize) {
        let block = REGION.start().with_addr(block.addr());
        // SAFETY: The block is ours again, and has the size and the alignment of at least one unit.
        unsafe { block.cast::<*mut u8>().write(self.free[units].get()) };
        self.free[units].set(block);
    }
}

#[inline]
fn is_small(layout: Layout) -> bool {
    layout.size() <= LARGEST_BLOCK && layout.align() <= UNIT
}

#[inline]
fn units(size: usize) -> usize {
    size.div_ceil(UNIT)
}

// SAFETY: Slices do not overlap, nor do the blocks of one, and a block is either in use or on one list. Its address tells
// who has given it out, and callers must name the layout that it was given for, which tells its list.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_small(layout)
            && let Some(block) = STOCK.with(|stock| stock.take(units(layout.size())))
        {
            return block;
        }
        // SAFETY: The caller's promises are those that the system asks for, here and below.
        unsafe { System.alloc(layout) }
    }

    /// The system may have pages that need no clearing.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if REGION.contains(block) {
            STOCK.with(|stock| unsafe { stock.put_back(block, units(layout.size())) });
        } else {
            unsafe { System.dealloc(block, layout) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        if !REGION.contains(block) {
            return unsafe { System.realloc(block, layout, new_size) };
        }
        if units(new_size) == units(layout.size()) {
            return REGION.start().with_addr(block.addr());
        }
        // SAFETY: The caller promises that the new size suits the alignment. Both blocks hold the bytes that are copied.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, layout.size().min(new_size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    fn filled(size: usize) -> Vec<u8> {
        let mut block = Vec::with_capacity(size);
        block.resize(size, size as u8);
        block
    }

    fn is_intact(block: &[u8]) -> bool {
        block.iter().all(|&byte| byte == block.len() as u8)
    }

    /// One test, since it uses up the region that the whole process shares.
    #[test]
    fn blocks_keep_their_content() {
        let sizes = || (1..=LARGEST_BLOCK + 2 * UNIT).cycle();
        let from_other_thread: Vec<_> =
            thread::spawn(move || sizes().take(5000).map(filled).collect())
                .join()
                .unwrap();
        assert!(REGION.contains(from_other_thread[0].as_ptr().cast_mut()));

        // Half of them are freed here, and used again.
        let mut blocks: Vec<_> = from_other_thread.into_iter().step_by(2).collect();
        let enough_to_fill_region = 3 * SLICES * SLICE / LARGEST_BLOCK;
        blocks.extend(sizes().take(enough_to_fill_region).map(filled));
        assert_eq!(CLAIMED_SLICES.load(Ordering::Relaxed), SLICES);

        for (block, more) in blocks
            .iter_mut()
            .zip([1, UNIT, LARGEST_BLOCK].into_iter().cycle())
        {
            block.reserve_exact(more);
            block.shrink_to_fit();
        }
        assert!(blocks.iter().all(|block| is_intact(block)));

        #[repr(align(64))]
        struct Aligned(#[expect(dead_code)] u8);
        let aligned: Vec<_> = (0..8).map(|byte| Box::new(Aligned(byte))).collect();
        assert!(aligned.iter().all(|one| ptr::from_ref(&**one).is_aligned()));
    }
}
