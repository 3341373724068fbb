//! Keeps faulty text that is written back from swallowing the records after it.
//!
//! ```text
//! #1=A('no end
//! /*'*/
//! #2=B(');');
//! ```
//!
//! Without the line between them, the string of `#1` would end inside `#2`, and the two would read as one sound record.
//! That line, the fence, is a comment where no string is open. Where one is open, it ends the string with a syntax
//! error, from which the reader recovers at `#2`.

use memchr::memmem;

use super::store::Store;

const FENCE: &[u8] = b"\n/*'*/";

/// Writes the text that a store keeps as it was read.
#[derive(Clone, Copy, Debug)]
pub struct Fences {
    /// A fence anywhere after an unclosed comment would close it, and so hide the records between them.
    are_safe: bool,
}

impl Fences {
    pub fn new(store: &Store) -> Self {
        let header = store.header().texts_as_read();
        let mut kept_texts = store.layout.opaque_texts().chain(header);
        Self {
            are_safe: !kept_texts.any(may_open_comment),
        }
    }

    pub fn push_line(self, text: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(text);
        if self.are_safe && may_open_string(text) {
            out.extend_from_slice(FENCE);
        }
        out.push(b'\n');
    }
}

fn may_open_string(text: &[u8]) -> bool {
    let apostrophes = memchr::memchr_iter(b'\'', text).count();
    // The apostrophe of `\S\'` spoils the count.
    apostrophes % 2 == 1 || memmem::find(text, b"\\S\\'").is_some()
}

fn may_open_comment(text: &[u8]) -> bool {
    let Some(last_start) = memmem::rfind(text, b"/*") else {
        return false;
    };
    memmem::find(&text[last_start + 2..], b"*/").is_none()
}

/// Faulty text as it was before it was written.
pub fn unfenced(text: &[u8]) -> &[u8] {
    text.strip_suffix(FENCE).unwrap_or(text)
}
