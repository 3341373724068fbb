//! Doc comments in which a schema's text stays text: no markup and no doctest. Only a cross-reference becomes a link.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{Item, Library, Piece, Remark, Target};
use proc_macro2::TokenStream;
use quote::quote;

use crate::names::Names;

const WIDTH: usize = 100;

/// Finds what generated code has for the target of a cross-reference.
#[derive(Clone, Copy)]
pub(crate) struct Links<'n> {
    pub library: &'n Library,
    pub names: &'n Names,
    /// The way from where the docs stand to the generated module, such as `super`.
    pub root: &'static str,
}

impl Links<'_> {
    /// An attribute or an enumeration item leads to the type that has it.
    fn destination(self, target: Target) -> Option<String> {
        let (kind, path) = match target {
            Target::Schema(schema) => ("mod", self.names.module_of_types(schema)?.to_owned()),
            Target::Item(item) => ("type", self.names.path(item)?),
            Target::Attribute(id) => ("type", self.names.path(self.library[id].owner.into())?),
            Target::EnumerationItem(ty, _) => ("type", self.names.path(Item::Type(ty))?),
            Target::AnyAttribute | Target::Variable(_) => return None,
        };
        Some(format!("{kind}@{}::{}", self.root, path.replace("r#", "")))
    }
}

/// The copyright notices of the schemas, as comments. Their terms require them in what is derived from a schema.
pub(crate) fn notices(closure: &Closure<'_>) -> String {
    let mut comments = String::new();
    for notice in closure.library.notices(&closure.schemas) {
        // The blank after the slashes keeps a line that starts with `/` or `!` from being a doc comment.
        for line in notice.lines() {
            comments.extend(["//", margin(line), &printable(line), "\n"]);
        }
        comments.push('\n');
    }
    comments
}

/// Lines of Markdown.
#[derive(Debug, Default)]
pub(crate) struct Docs(Vec<String>);

impl Docs {
    fn start_paragraph(&mut self) {
        if !self.0.is_empty() {
            self.0.push(String::new());
        }
    }

    /// Markdown of our own.
    pub fn paragraph(mut self, markdown: impl Into<String>) -> Self {
        self.start_paragraph();
        self.0.push(markdown.into());
        self
    }

    /// A schema's remark, filled to the width. Its cross-references are just their labels.
    pub fn remark(self, remark: Option<&Remark>) -> Self {
        self.with_remark(None, remark, None)
    }

    /// As [`remark`](Self::remark), with links.
    pub fn linked_remark(self, remark: Option<&Remark>, links: Links<'_>) -> Self {
        self.with_remark(None, remark, Some(links))
    }

    /// A rule's remark, if it has one.
    pub fn rule(self, label: &str, remark: Option<&Remark>, links: Links<'_>) -> Self {
        if remark.is_none() {
            return self;
        }
        self.with_remark(Some(format!("Rule `{label}`:")), remark, Some(links))
    }

    /// The informal propositions in a declaration's remark.
    pub fn propositions(mut self, remark: Option<&Remark>, links: Links<'_>) -> Self {
        for proposition in remark.into_iter().flat_map(|remark| &remark.propositions) {
            let label = &proposition.label;
            let lead = format!("Informal proposition `{label}`, which is not checked:");
            self = self
                .paragraph(lead)
                .linked_remark(Some(&proposition.remark), links);
        }
        self
    }

    /// `lead` is Markdown that opens the first paragraph.
    fn with_remark(
        mut self,
        mut lead: Option<String>,
        remark: Option<&Remark>,
        links: Option<Links<'_>>,
    ) -> Self {
        for (heading, prose) in remark.into_iter().flat_map(Remark::passages) {
            if let Some(heading) = heading {
                let words: Vec<_> = heading
                    .split_whitespace()
                    .map(|word| escaped(word, Place::InLine))
                    .collect();
                let opening = lead.map(|lead| lead + " ").unwrap_or_default();
                lead = Some(format!("{opening}**{}:**", words.join(" ")));
            }
            for pieces in prose.paragraphs() {
                self = self.paragraph(lead.take().unwrap_or_default());
                self.add_pieces(&pieces, links);
            }
        }
        match lead {
            Some(lead) => self.paragraph(lead),
            None => self,
        }
    }

    fn add_pieces(&mut self, pieces: &[Piece<'_>], links: Option<Links<'_>>) {
        // The text since the last link, which is escaped as a whole.
        let mut text = String::new();
        let mut follows_link = false;
        for piece in pieces {
            let destination = piece.link.and_then(|target| links?.destination(target));
            let Some(destination) = destination else {
                text += piece.text;
                continue;
            };
            self.add_words(&text, follows_link);
            let is_attached = match text.chars().next_back() {
                Some(last) => !last.is_whitespace(),
                None => follows_link,
            };
            let link = format!("[{}]({destination})", escaped(piece.text, Place::InLine));
            self.add_link(&link, is_attached);
            text.clear();
            follows_link = true;
        }
        self.add_words(&text, follows_link);
    }

    /// Punctuation that `follows_link` stays with that.
    fn add_words(&mut self, mut text: &str, follows_link: bool) {
        if follows_link && let Some(line) = self.0.last_mut() {
            let end = text.find(char::is_whitespace).unwrap_or(text.len());
            line.push_str(&escaped(&text[..end], Place::InLine));
            text = &text[end..];
        }
        for word in text.split_whitespace() {
            self.add_word(word);
        }
    }

    fn add_word(&mut self, word: &str) {
        match self.0.last_mut() {
            Some(line) if line.is_empty() => *line = escaped(word, Place::StartOfLine),
            Some(line) if line.len() + word.len() < WIDTH => {
                line.push(' ');
                line.push_str(&escaped(word, Place::InLine));
            }
            _ => self.0.push(escaped(word, Place::StartOfLine)),
        }
    }

    fn add_link(&mut self, link: &str, is_attached: bool) {
        match self.0.last_mut() {
            Some(line) if line.is_empty() || is_attached => {
                // `![` would start an image.
                if line.ends_with('!') {
                    line.insert(line.len() - 1, '\\');
                }
                line.push_str(link);
            }
            Some(line) if line.len() + link.len() < WIDTH => line.extend([" ", link]),
            _ => self.0.push(link.to_owned()),
        }
    }

    /// Markdown of our own that takes several lines, such as a table.
    pub fn lines(mut self, lines: Vec<String>) -> Self {
        self.start_paragraph();
        self.0.extend(lines);
        self
    }

    /// EXPRESS, inside a fence that it cannot close.
    pub fn source(mut self, source: &str) -> Self {
        let fence = "`".repeat(longest_run_of_backticks(source).max(2) + 1);
        self.start_paragraph();
        self.0.push(format!("{fence}text"));
        for line in source.lines() {
            self.0.push(printable(line.trim_end()));
        }
        self.0.push(fence);
        self
    }

    /// For what stands inside an item.
    pub fn attributes(&self) -> TokenStream {
        let lines = self.0.iter().map(|line| [margin(line), line].concat());
        quote!(#(#[doc = #lines])*)
    }

    /// For an item. Its docs need no formatting, which saves much of the generator's time.
    pub fn write(&self, out: &mut String) {
        for line in &self.0 {
            out.extend(["///", margin(line), line, "\n"]);
        }
    }
}

fn longest_run_of_backticks(text: &str) -> usize {
    // Nearly all EXPRESS has none, and this search is much the faster.
    if !text.contains('`') {
        return 0;
    }
    text.split(|character| character != '`')
        .map(str::len)
        .max()
        .unwrap_or(0)
}

fn margin(line: &str) -> &'static str {
    if line.is_empty() { "" } else { " " }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    StartOfLine,
    InLine,
}

/// The word, with a backslash before each character that Markdown would act on.
fn escaped(word: &str, place: Place) -> String {
    let word = printable(word);
    let mut text = String::with_capacity(word.len());
    for (offset, character) in word.char_indices() {
        let before = &word[..offset];
        let after = &word[offset + character.len_utf8()..];
        // As in `# heading`, `- item` and `1. item`.
        let may_start_block =
            || place == Place::StartOfLine && before.bytes().all(|byte| byte.is_ascii_digit());
        let is_markup = match character {
            '_' => {
                !before.ends_with(char::is_alphanumeric)
                    || !after.starts_with(char::is_alphanumeric)
            }
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '~' | '&' => true,
            // rustdoc warns of a bare address.
            ':' if after.starts_with("//") => true,
            '#' | '+' | '-' | '=' | '.' | ')' | ':' => may_start_block(),
            _ => false,
        };
        if is_markup {
            text.push('\\');
        }
        text.push(character);
    }
    text
}

/// rustc refuses a bare carriage return and direction changes in comments, and clippy a tab.
fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\t' => printable.push_str("    "),
            '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}' => printable.extend(c.escape_unicode()),
            _ if c.is_control() => printable.extend(c.escape_unicode()),
            _ => printable.push(c),
        }
    }
    printable
}

#[cfg(test)]
mod tests {
    use super::{Docs, Remark};

    fn written(docs: &Docs) -> String {
        let mut out = String::new();
        docs.write(&mut out);
        out
    }

    #[test]
    fn a_remark_is_no_markup() {
        let mut remark = Remark::default();
        remark.description.text = "# a_b <b> [x]\n\n    ```\n1. _http://x".to_owned();
        let docs = Docs::default().remark(Some(&remark));
        assert_eq!(
            written(&docs),
            "/// \\# a_b \\<b\\> \\[x\\]\n///\n/// \\`\\`\\` 1. \\_http\\://x\n"
        );
    }

    #[test]
    fn source_cannot_close_its_fence() {
        let docs = Docs::default().source("a\n```\n\u{202e}\tb");
        assert_eq!(
            written(&docs),
            "/// ````text\n/// a\n/// ```\n/// \\u{202e}    b\n/// ````\n"
        );
    }
}
