//! Spreads work over threads, while input and output stay on the calling thread and in order.
//!
//! A job goes through three steps. For the reader, `prepare` reads a block, `work` parses it and `finish` adds it to the
//! store. Only `work` runs on the pool, one batch of jobs at a time:
//!
//! ```text
//! calling thread:  prepare 1 2 3  |  prepare 4 5 6, finish 1 2 3  |  finish 4 5 6
//! pool:               work 1 2 3  |     work 4 5 6                |
//! ```
//!
//! A batch is finished only after all its work has ended, and in the order in which it was prepared. `work` sees nothing
//! but its own job. So the result is that of taking each job through all three steps in turn, on one thread.

use crate::error::Error;

/// Whether further jobs follow the one that was just prepared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Then {
    More,
    /// More, and this job holds so much memory that few like it should be under way at once.
    MoreAfterLarge,
    Done,
}

/// Takes each job through `prepare`, `work` and `finish`. Jobs are reused, so that their buffers are.
pub fn run<Job: Default + Send>(
    mut prepare: impl FnMut(&mut Job) -> Result<Then, Error>,
    work: impl Fn(&mut Job) + Sync,
    mut finish: impl FnMut(&mut Job) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut job = Job::default();
    loop {
        let then = prepare(&mut job)?;
        // A file of one job does not pay for starting the pool.
        #[cfg(feature = "parallel")]
        if then != Then::Done && rayon::current_num_threads() > 1 {
            return run_in_batches(job, prepare, work, finish);
        }
        work(&mut job);
        finish(&mut job)?;
        if then == Then::Done {
            return Ok(());
        }
    }
}

/// Finishes one batch while the pool works on the next. Waiting on a scope, unlike waiting on a channel, cannot
/// starve the pool when the caller is one of its threads.
#[cfg(feature = "parallel")]
fn run_in_batches<Job: Default + Send>(
    prepared_job: Job,
    mut prepare: impl FnMut(&mut Job) -> Result<Then, Error>,
    work: impl Fn(&mut Job) + Sync,
    mut finish: impl FnMut(&mut Job) -> Result<(), Error>,
) -> Result<(), Error> {
    let threads = rayon::current_num_threads();
    let batch_size = (threads * 8).min(64);
    let batch_size_if_large = threads * 2;
    let work = &work;

    let mut current = vec![prepared_job];
    let mut previous = Vec::new();
    let mut is_first_job = true;
    let mut then = Then::More;
    while then != Then::Done {
        current.resize_with(batch_size, Job::default);
        let mut started = 0;
        rayon::in_place_scope(|scope| {
            for job in &mut current {
                if !is_first_job {
                    then = prepare(job)?;
                }
                is_first_job = false;
                scope.spawn(move |_| work(job));
                started += 1;
                let is_full = then == Then::MoreAfterLarge && started >= batch_size_if_large;
                if is_full || then == Then::Done {
                    break;
                }
            }
            previous.iter_mut().try_for_each(&mut finish)
        })?;
        current.truncate(started);
        std::mem::swap(&mut current, &mut previous);
    }
    previous.iter_mut().try_for_each(finish)
}

/// Maps the items, with their positions, in parallel.
pub fn map<T: Send, R: Send>(
    items: &mut [T],
    function: impl Fn((usize, &mut T)) -> R + Send + Sync,
) -> Vec<R> {
    // A small file should not pay for starting the pool.
    #[cfg(feature = "parallel")]
    if items.len() > 2 {
        use rayon::prelude::*;
        return items.par_iter_mut().enumerate().map(function).collect();
    }
    items.iter_mut().enumerate().map(function).collect()
}
