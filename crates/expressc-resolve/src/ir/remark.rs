//! What the tagged remarks (7.1.6.3) say about one item.

use std::ops::Range;

use super::Target;

/// ISO's module library gives a remark a role, as in `(*"kiln.firing.__note" … *)`. Without one it is a description.
#[derive(Debug, Default)]
pub struct Remark {
    /// `__title`
    pub title: Prose,
    pub description: Prose,
    /// In the order of the text.
    pub asides: Vec<Aside>,
    /// In the order of the text.
    pub propositions: Vec<Proposition>,
}

/// A note, an example, a remark with any other role, or one on a parameter or a variable.
#[derive(Debug)]
pub struct Aside {
    /// Such as `Note`, or `Published in` for `__published_in`.
    pub heading: String,
    pub prose: Prose,
}

/// An informal proposition: a rule that is stated only in words, so that nothing can check it.
#[derive(Debug)]
pub struct Proposition {
    /// As spelled.
    pub label: String,
    pub remark: Remark,
}

/// Plain text, in which an empty line starts a paragraph. Each cross-reference has given way to its label.
#[derive(Debug, Default)]
pub struct Prose {
    pub text: String,
    /// The labels of the cross-references that name something, in the order of the text. None has a line break.
    pub(crate) links: Vec<(Range<usize>, Target)>,
}

/// A run of a paragraph's text. Its white space means no more than a blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece<'r> {
    pub text: &'r str,
    pub link: Option<Target>,
}

impl Remark {
    /// All but the propositions, in the order for reading, each with its heading if it has one.
    pub fn passages(&self) -> impl Iterator<Item = (Option<&str>, &Prose)> {
        let asides = self.asides.iter();
        [(None, &self.title), (None, &self.description)]
            .into_iter()
            .chain(asides.map(|aside| (Some(aside.heading.as_str()), &aside.prose)))
            .filter(|(_, prose)| !prose.text.is_empty())
    }

    /// The description, or else the title; `None` if there is neither.
    pub fn gist(&self) -> Option<&str> {
        let texts = [&self.description.text, &self.title.text];
        texts
            .into_iter()
            .map(|text| text.trim())
            .find(|text| !text.is_empty())
    }

    pub fn gist_on_one_line(&self) -> Option<String> {
        let words: Vec<&str> = self.gist()?.split_whitespace().collect();
        Some(words.join(" "))
    }
}

impl Prose {
    pub fn paragraphs(&self) -> Vec<Vec<Piece<'_>>> {
        let mut paragraphs = Vec::new();
        let mut start = 0;
        for paragraph in self.text.split("\n\n") {
            let content = paragraph.trim();
            if !content.is_empty() {
                let content_start = start + paragraph.len() - paragraph.trim_start().len();
                paragraphs.push(self.pieces(content_start..content_start + content.len()));
            }
            start += paragraph.len() + "\n\n".len();
        }
        paragraphs
    }

    fn pieces(&self, paragraph: Range<usize>) -> Vec<Piece<'_>> {
        let piece = |range: Range<usize>, link| Piece {
            text: &self.text[range],
            link,
        };
        let earlier = self
            .links
            .partition_point(|(label, _)| label.start < paragraph.start);
        let mut pieces = Vec::new();
        let mut done = paragraph.start;
        for (label, target) in &self.links[earlier..] {
            if label.end > paragraph.end {
                break;
            }
            pieces.push(piece(done..label.start, None));
            pieces.push(piece(label.clone(), Some(*target)));
            done = label.end;
        }
        pieces.push(piece(done..paragraph.end, None));
        pieces.retain(|piece| !piece.text.is_empty());
        pieces
    }
}
