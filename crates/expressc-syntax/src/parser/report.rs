//! Collects the syntax errors, and keeps out those that merely follow from another.
//!
//! It also decides which errors a lenient run may pass over. An error inside a rule or a statement is *confined* to
//! that: the tree has a [`Fault`] in its place, and the data model is whole. If recovery later has to skip more than
//! that rule or statement, the error is *released* again.

use std::collections::BTreeMap;

use super::input::{Input, Mismatch};
use crate::ast::Fault;
use crate::{Code, Diagnostic, Kind, Span};

/// Orders errors by their place. One that is found just before a token comes before one in that token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    token_start: u32,
    is_within: bool,
}

impl Place {
    fn before(token: Span) -> Place {
        Place {
            token_start: token.start,
            is_within: false,
        }
    }

    fn within(token: Span) -> Place {
        Place {
            token_start: token.start,
            is_within: true,
        }
    }
}

#[derive(Clone, Copy)]
struct LastMismatch {
    /// Of the token that did not fit.
    position: usize,
    error: usize,
}

/// An error is known by its index in `diagnostics`.
#[derive(Default)]
pub(super) struct Log {
    diagnostics: Vec<Diagnostic>,
    /// The errors that no rule or statement has confined yet.
    unconfined: BTreeMap<Place, usize>,
    last_mismatch: Option<LastMismatch>,
    last_confined: Option<usize>,
    released: Vec<usize>,
    /// The position at which parsing resumed after the last error.
    resumed: Option<usize>,
    /// The tokens end early, for a reason that has been reported.
    is_cut_short: bool,
    /// A limit was hit, so nothing more is read.
    has_given_up: bool,
}

impl Log {
    /// Starts with the errors of the lexer. One that cut the tokens short is the last, and nothing confines it.
    pub fn new(diagnostics: Vec<Diagnostic>, is_cut_short: bool) -> Self {
        let confinable = diagnostics.len() - usize::from(is_cut_short);
        let mut unconfined = BTreeMap::new();
        for (index, error) in diagnostics[..confinable].iter().enumerate() {
            unconfined.insert(Place::within(error.span), index);
        }
        Log {
            diagnostics,
            unconfined,
            is_cut_short,
            ..Log::default()
        }
    }

    /// All diagnostics, in the order of the text.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        for index in self.released {
            self.diagnostics[index].confined = false;
        }
        self.diagnostics
            .sort_by_key(|diagnostic| diagnostic.span.start);
        self.diagnostics
    }

    fn push(&mut self, place: Place, diagnostic: Diagnostic) -> usize {
        let index = self.diagnostics.len();
        self.unconfined.insert(place, index);
        self.diagnostics.push(diagnostic);
        index
    }

    /// Whether an error that has been reported accounts for a mismatch at `found`.
    fn explains(&self, found: Input) -> bool {
        let is_repeated = self
            .last_mismatch
            .is_some_and(|last| last.position == found.position());
        match found.kind() {
            _ if self.has_given_up || is_repeated => true,
            Kind::Invalid => true,
            Kind::EndOfFile => self.is_cut_short,
            _ => false,
        }
    }
}

impl<'a> Input<'_, 'a> {
    /// Reports the furthest mismatch of the construct that starts here, and returns its place.
    #[cold]
    pub fn report_mismatch(self) -> Self {
        if self.state.log.borrow().has_given_up {
            return self.at_end();
        }
        let found = self.at(self.state.furthest.get().max(self.position()));
        found.report_unless_explained(|| self.describe_mismatch(found));
        found
    }

    /// Reports that the token here does not fit.
    pub fn report_unless_explained(self, describe: impl FnOnce() -> Diagnostic) {
        let mut log = self.state.log.borrow_mut();
        if log.explains(self) {
            return;
        }
        let error = log.push(Place::before(self.token().span), describe());
        log.last_mismatch = Some(LastMismatch {
            position: self.position(),
            error,
        });
    }

    /// Reports that `keyword` should be here, unless it may have been in the text that was just skipped.
    pub fn report_missing(self, keyword: Kind) -> Self {
        self.expect(keyword);
        if self.follows_error() {
            return self;
        }
        self.report_mismatch()
    }

    /// Reports a fault of the token here, which parsing can go past.
    #[cold]
    pub fn report(self, diagnostic: Diagnostic) {
        let place = Place::within(self.token().span);
        self.state.log.borrow_mut().push(place, diagnostic);
    }

    /// Warns of something that the grammar lacks, but whose meaning is clear.
    #[cold]
    pub fn nonstandard(self, what: &str) {
        let message = format!("ISO 10303-11 does not allow {what}");
        let warning = Diagnostic::warning(Code::NonstandardSyntax, self.token().span, message);
        self.state.log.borrow_mut().diagnostics.push(warning);
    }

    /// Reports that a limit is exceeded, and returns the failure. Recovery then skips the rest of the file.
    #[cold]
    pub fn give_up(self, message: String) -> nom::Err<Mismatch> {
        let mut log = self.state.log.borrow_mut();
        if !log.has_given_up {
            log.has_given_up = true;
            let error = Diagnostic::error(Code::Limit, self.token().span, message)
                .label("the file is not read past here");
            log.diagnostics.push(error);
        }
        nom::Err::Failure(Mismatch)
    }

    /// Starts afresh here, after an error.
    pub fn resume(self) -> Self {
        self.forget_mismatches();
        self.state.log.borrow_mut().resumed = Some(self.position());
        self
    }

    /// Whether the text is not read past here, for a reason that has been reported.
    pub fn is_cut_off(self) -> bool {
        let log = self.state.log.borrow();
        self.kind() == Kind::EndOfFile && (log.is_cut_short || log.has_given_up)
    }

    /// Whether parsing has just resumed here.
    pub fn follows_error(self) -> bool {
        self.state.log.borrow().resumed == Some(self.position())
    }

    /// Blames the last error for any mismatch here too.
    pub fn blame_last_error(self) {
        if let Some(last) = &mut self.state.log.borrow_mut().last_mismatch {
            last.position = self.position();
        }
    }

    /// Keeps the last error an error in a lenient run too, since more than a rule was lost to it.
    pub fn release_last_error(self) {
        let log = &mut *self.state.log.borrow_mut();
        let last_mismatch = log.last_mismatch.map(|last| last.error);
        let last = [last_mismatch, log.last_confined]
            .into_iter()
            .flatten()
            .max_by_key(|&error| log.diagnostics[error].span.start);
        log.released.extend(last);
    }

    /// Confines the errors from here up to `rest` to that text, and returns the first as what stands for it.
    pub fn confine(self, rest: Self) -> Option<&'a Fault<'a>> {
        let log = &mut *self.state.log.borrow_mut();
        if log.unconfined.is_empty() {
            return None;
        }
        let from = Place::before(self.token().span);
        let to = Place::before(rest.token().span).max(from);
        let mut first = None;
        for (_, error) in log.unconfined.extract_if(from..=to, |_, _| true) {
            log.diagnostics[error].confined = true;
            log.last_confined = Some(error);
            first.get_or_insert(error);
        }
        let first = &log.diagnostics[first?];
        Some(self.keep(Fault {
            span: first.span,
            message: self.arena().alloc_str(&first.message),
        }))
    }

    /// What stands for the text from here up to `rest`, which could not be parsed. Confines its errors.
    pub fn fault(self, rest: Self) -> &'a Fault<'a> {
        self.confine(rest).unwrap_or_else(|| self.plain_fault(rest))
    }

    /// The same, without confining any error.
    pub fn plain_fault(self, rest: Self) -> &'a Fault<'a> {
        self.keep(Fault {
            span: self.span_to(rest),
            message: "syntax error",
        })
    }
}
