//! Keeps faulty text that is written back from swallowing the records after it.

use memchr::memmem;

use crate::part21::store::Store;

/// On its own it is a comment, and it ends an open string with a syntax error.
const FENCE: &[u8] = b"\n/*'*/";

/// Writes the text that a store keeps as it was read.
#[derive(Clone, Copy, Debug)]
pub struct Fences {
    /// A fence anywhere after an unclosed comment would close it, and so hide the records between them.
    safe: bool,
}

impl Fences {
    pub fn new(store: &Store) -> Self {
        let header = store
            .header()
            .as_read
            .iter()
            .flat_map(|read| &read.entities)
            .map(|(_, text)| text.as_slice());
        Self {
            safe: !store
                .layout
                .opaque_texts()
                .chain(header)
                .any(may_open_comment),
        }
    }

    pub fn push_line(self, text: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(text);
        if self.safe && may_open_string(text) {
            out.extend_from_slice(FENCE);
        }
        out.push(b'\n');
    }
}

fn may_open_string(text: &[u8]) -> bool {
    memchr::memchr_iter(b'\'', text).count() % 2 == 1 || memmem::find(text, b"\\S\\'").is_some()
}

fn may_open_comment(text: &[u8]) -> bool {
    memmem::rfind(text, b"/*").is_some_and(|at| memmem::find(&text[at + 2..], b"*/").is_none())
}

/// Faulty text as it was before it was written.
pub fn unfenced(text: &[u8]) -> &[u8] {
    text.strip_suffix(FENCE).unwrap_or(text)
}
