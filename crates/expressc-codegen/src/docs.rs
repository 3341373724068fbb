//! Doc comments in which a schema's text stays text: no markup, no link and no doctest.

use proc_macro2::TokenStream;
use quote::quote;

const WIDTH: usize = 100;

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

    /// A schema's remark, filled to the width. Its empty lines part paragraphs.
    pub fn remark(mut self, remark: Option<&str>) -> Self {
        let mut is_in_paragraph = false;
        for line in remark.unwrap_or_default().lines() {
            if line.trim().is_empty() {
                is_in_paragraph = false;
                continue;
            }
            if !is_in_paragraph {
                self = self.paragraph("");
                is_in_paragraph = true;
            }
            self.add_words(line);
        }
        self
    }

    /// A rule's remark, if it has one.
    pub fn rule(self, label: &str, remark: Option<&str>) -> Self {
        let Some(remark) = remark else { return self };
        let mut docs = self.paragraph(format!("Rule `{label}`:"));
        docs.add_words(remark);
        docs
    }

    fn add_words(&mut self, text: &str) {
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
    use super::Docs;

    fn written(docs: &Docs) -> String {
        let mut out = String::new();
        docs.write(&mut out);
        out
    }

    #[test]
    fn a_remark_is_no_markup() {
        let docs = Docs::default().remark(Some("# a_b <b> [x]\n\n    ```\n1. _http://x"));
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
