//! Wraps and measures the text of diagrams. It is set in a monospace font, so its size is known without the font.

/// Longer names are wrapped.
const COLUMNS: usize = 26;
pub(super) const LINE_HEIGHT: i32 = 14;

/// The font sizes of `diagram.css`, in pixels.
#[derive(Clone, Copy)]
pub(super) enum Size {
    Name = 12,
    Label = 11,
    Qualifier = 10,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Text(pub Vec<String>);

impl Text {
    /// Breaks between words where it can, into lines of about one length.
    pub fn new(text: &str) -> Self {
        Self::within(text, COLUMNS)
    }

    pub fn within(text: &str, most: usize) -> Self {
        if text.len() <= most {
            return Self(Vec::from_iter((!text.is_empty()).then(|| text.to_owned())));
        }
        let fewest = wrap(text, most);
        let mut narrower =
            (columns(text) / fewest.len()..most).map(|width| wrap_at(text, width, most));
        Self(
            narrower
                .find(|lines| lines.len() == fewest.len())
                .unwrap_or(fewest),
        )
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// No common monospace font is wider than 0.61 em.
    pub fn width(&self, size: Size) -> i32 {
        let widest = self
            .0
            .iter()
            .map(|line| columns(line.trim_end()))
            .max()
            .unwrap_or(0);
        (widest * size as usize * 61).div_ceil(100) as i32
    }

    pub fn height(&self) -> i32 {
        self.0.len() as i32 * LINE_HEIGHT
    }
}

/// A character outside ASCII may come from a fallback font that is twice as wide.
fn columns(text: &str) -> usize {
    text.chars().map(|c| if c.is_ascii() { 1 } else { 2 }).sum()
}

fn wrap(text: &str, most: usize) -> Vec<String> {
    wrap_at(text, most, most)
}

/// Fills lines up to `width`, and cuts only a word that is longer than `most`.
fn wrap_at(text: &str, width: usize, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words(text) {
        let is_long = columns(word) > most;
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
pub(crate) fn words(mut text: &str) -> impl Iterator<Item = &str> {
    let breaks = |pair: &[u8]| {
        b"_ .".contains(&pair[0]) || pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase()
    };
    std::iter::from_fn(move || {
        let word;
        (word, text) = text.split_at(
            text.as_bytes()
                .windows(2)
                .position(breaks)
                .map_or(text.len(), |last| last + 1),
        );
        (!word.is_empty()).then_some(word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wraps_evenly_and_loses_nothing() {
        assert_eq!(
            Text::new("product_definition_formation").0,
            ["product_definition_", "formation"]
        );
        assert_eq!(
            Text::new("an_entity_with_a_rather_long_name").0,
            ["an_entity_with_a_", "rather_long_name"]
        );
        assert_eq!(
            Text::new("IfcRelContainedInSpatialStructure").0,
            ["IfcRelContainedIn", "SpatialStructure"]
        );
        let word = "ifc".repeat(40);
        let lines = Text::new(&word).0;
        assert_eq!(lines.concat(), word);
        assert!(lines.iter().all(|line| line.len() <= COLUMNS));
    }
}
