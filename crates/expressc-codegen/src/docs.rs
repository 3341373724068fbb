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

    pub fn remark(mut self, remark: Option<&str>) -> Self {
        let mut is_fresh = true;
        for line in remark.unwrap_or_default().lines() {
            is_fresh |= line.trim().is_empty();
            for word in line.split_whitespace() {
                if std::mem::take(&mut is_fresh) {
                    self.start_paragraph();
                    self.0.push(String::new());
                }
                self.add_word(word);
            }
        }
        self
    }

    /// A rule's remark, if it has one.
    pub fn rule(self, label: &str, remark: Option<&str>) -> Self {
        let Some(remark) = remark else { return self };
        let mut docs = self.paragraph(format!("Rule `{label}`:"));
        remark
            .split_whitespace()
            .for_each(|word| docs.add_word(word));
        docs
    }

    fn add_word(&mut self, word: &str) {
        match self.0.last_mut() {
            Some(line) if line.is_empty() => *line = escaped(word, true),
            Some(line) if line.len() + word.len() < WIDTH => {
                *line += &format!(" {}", escaped(word, false))
            }
            _ => self.0.push(escaped(word, true)),
        }
    }

    /// EXPRESS, inside a fence that it cannot close.
    pub fn source(mut self, source: &str) -> Self {
        let longest_run = if source.contains('`') {
            source.split(|c| c != '`').map(str::len).max()
        } else {
            None
        };
        let fence = "`".repeat(longest_run.unwrap_or(0).max(2) + 1);
        self.start_paragraph();
        self.0.push(format!("{fence}text"));
        self.0
            .extend(source.lines().map(|line| printable(line.trim_end())));
        self.0.push(fence);
        self
    }

    /// For what stands inside an item.
    pub fn attributes(&self) -> TokenStream {
        let lines = self.0.iter().map(|line| {
            if line.is_empty() {
                String::new()
            } else {
                format!(" {line}")
            }
        });
        quote!(#(#[doc = #lines])*)
    }

    /// For an item. Its docs need no formatting, which saves much of the generator's time.
    pub fn write(&self, out: &mut String) {
        for line in &self.0 {
            out.extend(["///", if line.is_empty() { "" } else { " " }, line, "\n"]);
        }
    }
}

fn escaped(word: &str, starts_line: bool) -> String {
    let (word, mut text) = (printable(word), String::new());
    for (at, c) in word.char_indices() {
        let starts_block = starts_line
            && word[..at].bytes().all(|byte| byte.is_ascii_digit())
            && "#+-=.):".contains(c);
        let is_inner_underscore = c == '_'
            && word[..at].ends_with(char::is_alphanumeric)
            && word[at + 1..].starts_with(char::is_alphanumeric);
        if starts_block
            || word[at..].starts_with("://")
            || ("\\`*_[]<>|~&".contains(c) && !is_inner_underscore)
        {
            text.push('\\');
        }
        text.push(c);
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
