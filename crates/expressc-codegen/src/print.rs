//! From tokens to formatted text.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use proc_macro2::TokenStream;

use crate::docs::Docs;

/// syn and prettyplease recurse on an expression's nesting, with large frames in a debug build.
const STACK_SIZE: usize = 256 << 20;
const JOBS_PER_THREAD: usize = 64;
const MAX_THREADS: usize = 8;

/// Formats items. The docs go to the first.
pub(crate) fn items(docs: &Docs, tokens: TokenStream) -> String {
    let mut text = String::new();
    docs.write(&mut text);
    text += &prettyplease::unparse(
        &syn::parse2(tokens).expect("the generator writes well-formed items"),
    );
    text
}

/// prettyplease puts a long call's `.method(` on a line of its own and indents its arguments again. With `cx` as the
/// receiver of nearly every call, that would double the depth of a rule. No literal has a raw line break.
pub(crate) fn join_receivers(text: &str) -> String {
    let (mut joined, mut open_calls) = (String::with_capacity(text.len()), Vec::new());
    for line in text.lines() {
        let (code, indentation) = (line.trim_start(), line.len() - line.trim_start().len());
        let continues = code.starts_with('.') && joined.ends_with("cx\n");
        if continues {
            joined.pop();
            open_calls.extend(code.ends_with(['(', '{']).then_some(indentation));
            joined += code;
        } else {
            joined += &line[indentation.min(4 * open_calls.len())..];
            open_calls.pop_if(|opened| *opened == indentation);
        }
        joined.push('\n');
    }
    joined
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
    let threads = thread::available_parallelism()
        .map_or(1, NonZero::get)
        .min(MAX_THREADS)
        .min(jobs.len() / JOBS_PER_THREAD);
    let next = AtomicUsize::new(0);
    let work = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        numbers
            .map_while(|number| Some((number, run(jobs.get(number)?))))
            .collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        let spawn = |_| {
            thread::Builder::new()
                .stack_size(STACK_SIZE)
                .spawn_scoped(scope, work)
                .ok()
        };
        let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut results = work();
        for helper in helpers {
            results.extend(
                helper
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            );
        }
        results
    });
    results.sort_unstable_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
