//! The tokens of a text, and the remarks between them.

use expressc_syntax::{Kind, lexemes};

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    start: u32,
    end: u32,
    /// How many remarks the text has before it.
    remarks_before: u32,
}

/// Where a remark stands. It stands in the same way after formatting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// After a token, at the end of the line.
    Trailing,
    OwnLine,
    /// Before a token, on its line.
    Inline,
}

pub struct Remark<'t> {
    pub text: &'t str,
    pub placement: Placement,
    pub has_blank_line_before: bool,
    pub has_blank_line_after: bool,
}

pub struct Tokens<'t> {
    text: &'t str,
    /// The last is `EndOfFile`.
    pub list: Vec<Token>,
    remarks: Vec<Remark<'t>>,
}

impl<'t> Tokens<'t> {
    pub fn of(text: &'t str) -> Self {
        let mut tokens = Tokens {
            text,
            list: Vec::with_capacity(text.len() / 4),
            remarks: Vec::new(),
        };
        // The remarks since the last token, by their start and end.
        let mut pending = Vec::new();
        for lexeme in lexemes(text) {
            let end = lexeme.offset + lexeme.text.len();
            if lexeme.kind == Kind::Remark {
                pending.push((lexeme.offset, end));
                continue;
            }
            tokens.push(lexeme.kind, lexeme.offset, end, &pending);
            pending.clear();
        }
        tokens.push(Kind::EndOfFile, text.len(), text.len(), &pending);
        tokens
    }

    fn push(&mut self, kind: Kind, start: usize, end: usize, remarks: &[(usize, usize)]) {
        if !remarks.is_empty() {
            self.place(remarks, start);
        }
        self.list.push(Token {
            kind,
            start: start as u32,
            end: end as u32,
            remarks_before: self.remarks.len() as u32,
        });
    }

    /// Adds the remarks between the last token and the one at `next_start`.
    fn place(&mut self, remarks: &[(usize, usize)], next_start: usize) {
        let count_line_ends = |from: usize, to: usize| self.text[from..to].matches('\n').count();
        // How many line ends stand before each remark, and then before the next token.
        let mut line_ends = Vec::with_capacity(remarks.len() + 1);
        let mut from = self.list.last().map_or(0, |token| token.end as usize);
        for &(start, end) in remarks {
            line_ends.push(count_line_ends(from, start));
            from = end;
        }
        line_ends.push(count_line_ends(from, next_start));

        // The start and the end of the file count as line ends.
        if self.list.is_empty() {
            line_ends[0] = 1;
        }
        if next_start == self.text.len() {
            line_ends[remarks.len()] = 1;
        }
        let first_line_end = line_ends.iter().position(|&count| count > 0).unwrap_or(0);
        let last_line_end = line_ends.iter().rposition(|&count| count > 0).unwrap_or(0);

        for (index, &(start, end)) in remarks.iter().enumerate() {
            let placement = if index >= last_line_end {
                Placement::Inline
            } else if index < first_line_end {
                Placement::Trailing
            } else {
                Placement::OwnLine
            };
            self.remarks.push(Remark {
                text: self.text[start..end].trim_ascii_end(),
                placement,
                has_blank_line_before: line_ends[index] > 1,
                has_blank_line_after: line_ends[index + 1] > 1,
            });
        }
    }

    pub fn text(&self, index: usize) -> &'t str {
        let token = self.list[index];
        &self.text[token.start as usize..token.end as usize]
    }

    /// In bytes.
    pub fn length(&self, index: usize) -> usize {
        let token = self.list[index];
        (token.end - token.start) as usize
    }

    /// Those between the token and the one before it.
    pub fn remarks_before(&self, index: usize) -> &[Remark<'t>] {
        let first = match index {
            0 => 0,
            _ => self.list[index - 1].remarks_before,
        };
        &self.remarks[first as usize..self.list[index].remarks_before as usize]
    }

    pub fn source_length(&self) -> usize {
        self.text.len()
    }
}
