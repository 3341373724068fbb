//! Keeps the comments that may have swallowed statements.
//!
//! ```text
//! /* a note that lacks its end
//! #1=POT();
//! /* the next note */
//! ```
//!
//! That is one sound comment, and nothing tells it for certain from a record that was commented out on purpose. Writing
//! drops other comments, but dropping this one would lose `#1`.

use memchr::memmem;

use super::cursor::Cursor;
use super::{Event, Parsed, defined_names};
use crate::part21::store::Mark;

/// The records that stand inside one comment.
#[derive(Debug)]
pub struct HiddenRecords {
    /// There is at least one.
    pub names: Vec<u64>,
    /// Whether the comment holds a second `/*`, which suggests that the first lacks its end.
    pub has_second_start: bool,
}

/// `comment` includes its `/*` and `*/`.
pub fn may_hide_statement(comment: &[u8]) -> bool {
    if memchr::memchr3(b'#', b';', b'/', body(comment)).is_none() {
        return false;
    }
    let ends_statement = |semicolon: usize| comment[..semicolon].trim_ascii_end().ends_with(b")");
    has_second_start(comment)
        || defined_names(comment).next().is_some()
        || memchr::memchr_iter(b';', comment).any(ends_statement)
}

fn has_second_start(comment: &[u8]) -> bool {
    memmem::find(body(comment), b"/*").is_some()
}

fn body(comment: &[u8]) -> &[u8] {
    &comment[2..comment.len() - 2]
}

impl Parsed {
    /// Takes over the comments that the cursor has noted. Those from `kept_from` on lie in text that is kept anyway.
    #[cold]
    pub(super) fn keep_comments(&mut self, cursor: &mut Cursor, kept_from: usize) {
        for comment in cursor.comments.drain(..) {
            let text = &cursor.bytes[comment.start.at..comment.end];
            let line = comment.start.line;
            if comment.start.at < kept_from {
                self.event(line, Event::Mark(Mark::Comment(text.to_vec())));
            }
            let names: Vec<u64> = defined_names(text).collect();
            if !names.is_empty() {
                let hidden = HiddenRecords {
                    names,
                    has_second_start: has_second_start(text),
                };
                self.event(line, Event::HiddenRecords(hidden));
            }
        }
    }
}
