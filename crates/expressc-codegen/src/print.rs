//! From tokens to formatted text.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use proc_macro2::TokenStream;

use crate::docs::Docs;

/// syn and prettyplease recurse on an expression's nesting, with large frames in a debug build.
const STACK_SIZE: usize = 256 << 20;
/// Fewer are not worth starting a thread for.
const JOBS_PER_THREAD: usize = 64;
const MAX_THREADS: usize = 8;

/// Formats items. The docs go to the first.
pub(crate) fn items(docs: &Docs, tokens: TokenStream) -> String {
    let mut text = String::new();
    docs.write(&mut text);
    let file = syn::parse2(tokens).expect("the generator writes well-formed items");
    text + &prettyplease::unparse(&file)
}

/// `#[allow(…)]`, a lint to a line. Checked-in code outlives the names of lints.
pub(crate) fn allow(lints: &[&str]) -> String {
    format!(
        "#[allow(\n    renamed_and_removed_lints,\n    unknown_lints,\n    {}\n)]\n",
        lints.join(",\n    ")
    )
}

/// Runs the jobs on several threads, and gives their results in order.
pub(crate) fn each<J: Sync, R: Send>(jobs: &[J], run: impl Fn(&J) -> R + Sync) -> Vec<R> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let threads = cores.min(MAX_THREADS).min(jobs.len() / JOBS_PER_THREAD);

    let next = AtomicUsize::new(0);
    let work = || {
        let mut done = Vec::new();
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            let Some(job) = jobs.get(number) else {
                return done;
            };
            done.push((number, run(job)));
        }
    };
    let mut results = thread::scope(|scope| {
        let mut helpers = Vec::new();
        for _ in 1..threads {
            // If the system refuses a thread, the others do its share.
            let builder = thread::Builder::new().stack_size(STACK_SIZE);
            helpers.extend(builder.spawn_scoped(scope, work).ok());
        }
        let mut results = work();
        for helper in helpers {
            match helper.join() {
                Ok(done) => results.extend(done),
                Err(panic) => std::panic::resume_unwind(panic),
            }
        }
        results
    });
    results.sort_unstable_by_key(|(number, _)| *number);
    results.into_iter().map(|(_, result)| result).collect()
}
