//! Wraps and measures the text of diagrams. It is set in a monospace font, so its size is known
//! without the font.

/// Longer names are wrapped.
const COLUMNS: usize = 26;
pub(super) const LINE_HEIGHT: i32 = 14;

/// The font sizes of `diagram.css`, in pixels.
#[derive(Clone, Copy)]
pub(super) enum Font {
    Name = 12,
    Label = 11,
    Qualifier = 10,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Text {
    pub lines: Vec<String>,
}

impl Text {
    /// Breaks between words where it can, into lines of about one length.
    pub fn new(text: &str) -> Self {
        Self::within(text, COLUMNS)
    }

    /// Likewise, with at most `most` columns on a line.
    pub fn within(text: &str, most: usize) -> Self {
        if text.is_empty() {
            return Self::default();
        }
        if text.len() <= most {
            return Self {
                lines: vec![text.to_owned()],
            };
        }
        // Full lines are the fewest. The narrowest width that needs no more of them is the most
        // even.
        let full = wrap(text, most, most);
        for width in columns(text) / full.len()..most {
            let lines = wrap(text, width, most);
            if lines.len() == full.len() {
                return Self { lines };
            }
        }
        Self { lines: full }
    }

    /// Adds the lines of `other` below its own.
    pub fn append(&mut self, other: Text) {
        self.lines.extend(other.lines);
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// No common monospace font is wider than 0.61 em.
    pub fn width(&self, font: Font) -> i32 {
        let widths = self.lines.iter().map(|line| columns(line.trim_end()));
        let widest = widths.max().unwrap_or(0);
        (widest * font as usize * 61).div_ceil(100) as i32
    }

    pub fn height(&self) -> i32 {
        self.lines.len() as i32 * LINE_HEIGHT
    }
}

/// A character outside ASCII may come from a fallback font that is twice as wide.
fn columns(text: &str) -> usize {
    text.chars().map(|c| if c.is_ascii() { 1 } else { 2 }).sum()
}

/// Fills lines up to `width`, and cuts only a word that is longer than `most`.
fn wrap(text: &str, width: usize, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words(text) {
        let is_long = columns(word) > most;
        // A long word comes character by character, and any other whole.
        for piece in word.split_inclusive(|_| is_long) {
            match lines.last_mut() {
                Some(line) if columns(line) + columns(piece.trim_end()) <= width => *line += piece,
                _ => lines.push(piece.to_owned()),
            }
        }
    }
    lines
}

/// The pieces between which a name may be broken: `date_` and `time`, or `Ifc` and `Wall`.
pub(crate) fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    for (position, pair) in text.as_bytes().windows(2).enumerate() {
        let ends_with_separator = b"_ .".contains(&pair[0]);
        let capital_follows = pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase();
        if ends_with_separator || capital_follows {
            words.push(&text[start..=position]);
            start = position + 1;
        }
    }
    if start < text.len() {
        words.push(&text[start..]);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wraps_evenly_and_loses_nothing() {
        assert_eq!(
            Text::new("product_definition_formation").lines,
            ["product_definition_", "formation"]
        );
        assert_eq!(
            Text::new("an_entity_with_a_rather_long_name").lines,
            ["an_entity_with_a_", "rather_long_name"]
        );
        assert_eq!(
            Text::new("IfcRelContainedInSpatialStructure").lines,
            ["IfcRelContainedIn", "SpatialStructure"]
        );
        let word = "ifc".repeat(40);
        let lines = Text::new(&word).lines;
        assert_eq!(lines.concat(), word);
        assert!(lines.iter().all(|line| line.len() <= COLUMNS));
    }
}
