//! Changes to the text of the short forms, which are made as that is copied.

use std::cmp::Reverse;

use expressc_syntax::{Diagnostic, Sources, Span};

/// In the order in which they apply at one place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    /// Puts other text in the place of a whole statement or declaration.
    Cut,
    Insert,
    Replace,
}

struct Edit {
    span: Span,
    action: Action,
    text: String,
}

/// An edit inside the span of another is not made. Of two with the same span, the earlier is.
#[derive(Default)]
pub struct Edits {
    edits: Vec<Edit>,
    /// Declarations that the short forms do not have.
    pub added: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Edits {
    pub fn cut(&mut self, span: Span, text: &str) {
        self.add(span, Action::Cut, text.to_owned());
    }

    pub fn insert(&mut self, place: u32, text: impl Into<String>) {
        let span = Span {
            start: place,
            end: place,
        };
        self.add(span, Action::Insert, text.into());
    }

    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.add(span, Action::Replace, text.into());
    }

    fn add(&mut self, span: Span, action: Action, text: String) {
        self.edits.push(Edit { span, action, text });
    }

    pub fn sort(&mut self) {
        let order = |edit: &Edit| (edit.span.start, edit.action, Reverse(edit.span.end));
        self.edits.sort_by_key(order);
    }

    /// Appends the text of `span`, edited. The edits must have been sorted.
    pub fn copy(&self, sources: &Sources, span: Span, output: &mut String) {
        let text = sources.text(span);
        let offset = |place: u32| (place - span.start) as usize;
        let first = self
            .edits
            .partition_point(|edit| edit.span.start < span.start);
        let mut done = span.start;
        for edit in &self.edits[first..] {
            if edit.span.start >= span.end {
                break;
            }
            if edit.span.start >= done {
                *output += &text[offset(done)..offset(edit.span.start)];
                *output += &edit.text;
                done = edit.span.end;
            }
        }
        *output += &text[offset(done)..];
    }
}
