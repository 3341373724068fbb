//! Between offsets in bytes and the protocol's positions, whose columns count the code units of UTF-16.

use lsp_types::Position;

/// The index of one text. A line ends in LF, CR LF or CR.
#[derive(Debug)]
pub(crate) struct Lines {
    starts: Vec<usize>,
    /// The end of each character outside ASCII, and by how much the bytes up to there outnumber the code units.
    excess: Vec<(usize, usize)>,
}

impl Lines {
    pub fn of(text: &str) -> Lines {
        let bytes = text.as_bytes();
        let mut starts = vec![0];
        for end in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            if !bytes[end..].starts_with(b"\r\n") {
                starts.push(end + 1);
            }
        }
        Lines {
            starts,
            excess: excess_of(text),
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let column = self.units_before(offset) - self.units_before(self.starts[line]);
        Position::new(line as u32, column as u32)
    }

    fn units_before(&self, offset: usize) -> usize {
        let count = self.excess.partition_point(|&(end, _)| end <= offset);
        offset - self.excess[..count].last().map_or(0, |&(_, excess)| excess)
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else {
            return text.len();
        };
        let mut units = 0;
        for (distance, character) in text[start..].char_indices() {
            units += character.len_utf16();
            if units > position.character as usize || matches!(character, '\r' | '\n') {
                return start + distance;
            }
        }
        text.len()
    }
}

fn excess_of(text: &str) -> Vec<(usize, usize)> {
    let mut found = Vec::new();
    if text.is_ascii() {
        return found;
    }
    let mut excess = 0;
    for (offset, character) in text
        .char_indices()
        .filter(|(_, character)| !character.is_ascii())
    {
        excess += character.len_utf8() - character.len_utf16();
        found.push((offset + character.len_utf8(), excess));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_after_any_line_end() {
        let text = "é\r\n😀ж a\rb\n";
        let lines = Lines::of(text);
        for (letter, position) in [('a', Position::new(1, 4)), ('b', Position::new(2, 0))] {
            let offset = text.find(letter).unwrap();
            assert_eq!(lines.position(offset), position);
            assert_eq!(lines.offset(text, position), offset);
        }
        assert_eq!(lines.offset(text, Position::new(0, 9)), "é".len());
        assert_eq!(lines.offset(text, Position::new(1, 1)), "é\r\n".len());
        assert_eq!(lines.offset(text, Position::new(9, 0)), text.len());
    }
}
