//! Lays out a long form in pieces, on all cores. That is most of the work, and one declaration's layout is its own.

use std::{panic, thread};

use expressc_fmt::lay_out;
use expressc_syntax::limits::STACK_SIZE;

/// In bytes. The tokens of such a piece fit in the processor's cache.
const PIECE_SIZE: usize = 16 << 10;

/// The text of a schema, with places where it can be cut.
pub struct Draft {
    pub text: String,
    /// In order. Each lies between two declarations that have no remark between them.
    pub cuts: Vec<usize>,
}

impl Draft {
    pub fn lay_out(&self) -> String {
        let pieces = self.pieces();
        let threads = thread::available_parallelism().map_or(1, usize::from);
        let mut shares = pieces.chunks(pieces.len().div_ceil(threads));
        let own_share = shares.next().unwrap_or_default();
        thread::scope(|scope| {
            let mut others = Vec::new();
            for share in shares {
                let builder = thread::Builder::new().stack_size(STACK_SIZE);
                others.push((
                    share,
                    builder.spawn_scoped(scope, move || lay_out_all(share)),
                ));
            }
            let mut laid_out = lay_out_all(own_share);
            for (share, thread) in others {
                laid_out.extend(match thread {
                    Ok(thread) => thread
                        .join()
                        .unwrap_or_else(|cause| panic::resume_unwind(cause)),
                    Err(_) => lay_out_all(share),
                });
            }
            laid_out.join("\n")
        })
    }

    fn pieces(&self) -> Vec<&str> {
        let mut pieces = Vec::new();
        let mut start = 0;
        for &cut in &self.cuts {
            if cut - start >= PIECE_SIZE {
                pieces.push(&self.text[start..cut]);
                start = cut;
            }
        }
        pieces.push(&self.text[start..]);
        pieces
    }
}

fn lay_out_all(pieces: &[&str]) -> Vec<String> {
    pieces.iter().map(|piece| lay_out(piece)).collect()
}
