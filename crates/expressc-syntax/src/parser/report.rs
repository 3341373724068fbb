//! Collects the syntax errors, and keeps out those that merely follow from another.

use std::collections::BTreeMap;

use super::input::Input;
use crate::ast::Fault;
use crate::{Code, Diagnostic, Kind, Span, limits};

/// A set of token kinds and of the constructs in [`Construct`].
#[derive(Clone, Copy, Default)]
pub(super) struct Expected([u64; 3]);

/// What a message names in place of the many tokens that can start it.
#[derive(Clone, Copy)]
pub(super) enum Construct {
    Expression,
    Type,
    Statement,
    Declaration,
}

const CONSTRUCTS: [&str; 4] = ["an expression", "a type", "a statement", "a declaration"];

impl From<Kind> for Expected {
    fn from(kind: Kind) -> Self {
        Expected::only(kind as usize)
    }
}

impl From<Construct> for Expected {
    fn from(construct: Construct) -> Self {
        Expected::only(Kind::ALL.len() + construct as usize)
    }
}

impl Expected {
    fn only(bit: usize) -> Self {
        Expected(std::array::from_fn(|word| {
            if word == bit / 64 { 1 << (bit % 64) } else { 0 }
        }))
    }

    pub fn or(self, other: Self) -> Self {
        Expected(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn has(self, member: impl Into<Expected>) -> bool {
        self.or(member.into()).0 == self.0
    }

    pub fn description(self) -> String {
        let constructs = CONSTRUCTS
            .iter()
            .zip(Kind::ALL.len()..)
            .filter(|&(_, bit)| self.has(Expected::only(bit)));
        let kinds = Kind::ALL
            .iter()
            .filter(|&&kind| self.has(kind))
            .map(|kind| kind.description());
        let mut choices: Vec<_> = constructs
            .map(|(&name, _)| name.to_owned())
            .chain(kinds)
            .collect();
        let last = choices.pop().unwrap_or_default();
        if choices.is_empty() {
            last
        } else {
            format!("{} or {last}", choices.join(", "))
        }
    }
}

pub(super) struct Log {
    diagnostics: Vec<Diagnostic>,
    /// The errors that no rule or statement has confined yet, by [`before`] or [`within`].
    unconfined: BTreeMap<u64, usize>,
    /// The position of the token at which the last error was found, and that error.
    last: Option<(usize, usize)>,
    /// The last error in the text that has been confined.
    last_confined: Option<usize>,
    /// The errors that no declaration confines after all.
    released: Vec<usize>,
    /// Where parsing resumed after the last error.
    pub resumed: Option<usize>,
    /// The tokens end early, for a reason that has been reported.
    pub is_cut_short: bool,
    /// A limit was hit, so nothing more is read.
    pub has_given_up: bool,
}

fn before(token: Span) -> u64 {
    2 * u64::from(token.start)
}

fn within(token: Span) -> u64 {
    before(token) + 1
}

impl Log {
    pub fn new(diagnostics: Vec<Diagnostic>, is_cut_short: bool) -> Self {
        let local = &diagnostics[..diagnostics.len() - usize::from(is_cut_short)];
        let unconfined = local
            .iter()
            .enumerate()
            .map(|(index, error)| (within(error.span), index))
            .collect();
        Log {
            diagnostics,
            unconfined,
            last: None,
            last_confined: None,
            released: Vec::new(),
            resumed: None,
            is_cut_short,
            has_given_up: false,
        }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.released
            .iter()
            .for_each(|&index| self.diagnostics[index].confined = false);
        self.diagnostics
            .sort_by_key(|diagnostic| diagnostic.span.start);
        self.diagnostics
    }

    /// Keeps the last error an error in a lenient run too, since more than a rule was lost to it.
    pub fn release_last(&mut self) {
        let recent = self
            .last
            .map(|(_, index)| index)
            .into_iter()
            .chain(self.last_confined);
        self.released
            .extend(recent.max_by_key(|&index| self.diagnostics[index].span.start));
    }

    /// Blames the last error for any mismatch at this position too.
    pub fn explain(&mut self, position: usize) {
        if let Some((last, _)) = &mut self.last {
            *last = position;
        }
    }

    fn push(&mut self, key: u64, diagnostic: Diagnostic) -> usize {
        self.unconfined.insert(key, self.diagnostics.len());
        self.diagnostics.push(diagnostic);
        self.diagnostics.len() - 1
    }
}

impl<'a> Input<'_, 'a> {
    /// Reports the furthest mismatch of the construct that starts here, and returns its place.
    #[cold]
    pub fn report_mismatch(self) -> Self {
        let found = self.at(self.state.furthest.get().max(self.position()));
        let mut log = self.state.log.borrow_mut();
        if log.has_given_up {
            return self.at(usize::MAX);
        }
        let is_explained =
            found.kind() == Kind::Invalid || found.kind() == Kind::EndOfFile && log.is_cut_short;
        let is_repeated = log
            .last
            .is_some_and(|(position, _)| position == found.position());
        if !is_explained && !is_repeated {
            let index = log.push(before(found.token().span), self.describe_mismatch(found));
            log.last = Some((found.position(), index));
        }
        found
    }

    pub fn starts_line(self) -> bool {
        let gap = Span {
            start: self.previous().span.end,
            end: self.token().span.start,
        };
        !gap.is_empty() && self.text(gap).contains('\n')
    }

    /// Reports a fault of the token here, which parsing can go past.
    #[cold]
    pub fn report(self, diagnostic: Diagnostic) {
        self.state
            .log
            .borrow_mut()
            .push(within(self.token().span), diagnostic);
    }

    /// Warns of something that the grammar lacks, but whose meaning is clear.
    #[cold]
    pub fn nonstandard(self, what: &str) {
        let warning = Diagnostic::warning(
            Code::NonstandardSyntax,
            self.token().span,
            format!("ISO 10303-11 does not allow {what}"),
        );
        self.state.log.borrow_mut().diagnostics.push(warning);
    }

    #[cold]
    pub fn give_up(self) {
        let mut log = self.state.log.borrow_mut();
        if !std::mem::replace(&mut log.has_given_up, true) {
            let message = format!(
                "expressions, statements, types and declarations nest more than {} deep",
                limits::NESTING
            );
            log.diagnostics.push(
                Diagnostic::error(Code::Limit, self.token().span, message)
                    .label("the file is not read past here"),
            );
        }
    }

    /// Confines the errors from here up to `rest` to that text, and returns the first as what stands for it.
    pub fn confine(self, rest: Self) -> Option<&'a Fault<'a>> {
        let log = &mut *self.state.log.borrow_mut();
        if log.unconfined.is_empty() {
            return None;
        }
        let first = self.token().span;
        let range = before(first)..=before(rest.token().span).max(before(first));
        let errors: Vec<usize> = log
            .unconfined
            .extract_if(range, |_, _| true)
            .map(|(_, index)| index)
            .collect();
        errors
            .iter()
            .for_each(|&index| log.diagnostics[index].confined = true);
        log.last_confined = errors.last().copied().or(log.last_confined);
        let error = &log.diagnostics[*errors.first()?];
        Some(self.keep(Fault {
            span: error.span,
            message: self.arena().alloc_str(&error.message),
        }))
    }

    /// What stands for the text from here up to `rest`, which could not be parsed.
    pub fn fault(self, rest: Self) -> &'a Fault<'a> {
        self.confine(rest).unwrap_or_else(|| {
            self.keep(Fault {
                span: self.span_to(rest),
                message: "syntax error",
            })
        })
    }
}
