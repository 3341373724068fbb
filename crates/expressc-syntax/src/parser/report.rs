//! Words the syntax errors, and keeps the ones that merely follow from another out.

use std::collections::BTreeMap;

use super::input::Input;
use crate::ast::Fault;
use crate::{Code, Diagnostic, Kind, Span, closest, limits};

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
        Expected(std::array::from_fn(|word| if word == bit / 64 { 1 << (bit % 64) } else { 0 }))
    }

    pub fn or(self, other: Self) -> Self {
        Expected(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    fn has(self, member: impl Into<Expected>) -> bool {
        self.or(member.into()).0 == self.0
    }

    fn description(self) -> String {
        let constructs = CONSTRUCTS.iter().zip(Kind::ALL.len()..).filter(|&(_, bit)| self.has(Expected::only(bit)));
        let kinds = Kind::ALL.iter().filter(|&&kind| self.has(kind)).map(|kind| kind.description());
        let mut choices: Vec<_> = constructs.map(|(&name, _)| name.to_owned()).chain(kinds).collect();
        let last = choices.pop().unwrap_or_default();
        if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) }
    }
}

pub(super) struct Log {
    diagnostics: Vec<Diagnostic>,
    /// The errors that no rule or statement has confined yet, by [`before`] or [`within`].
    unconfined: BTreeMap<u64, usize>,
    /// The position of the token at which the last error was found, and that error.
    last: Option<(usize, usize)>,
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
        let unconfined = local.iter().enumerate().map(|(index, error)| (within(error.span), index)).collect();
        Log { diagnostics, unconfined, last: None, resumed: None, is_cut_short, has_given_up: false }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.diagnostics
    }

    /// Keeps the last error an error in a lenient run too.
    pub fn release_last(&mut self) {
        if let Some((_, index)) = self.last {
            self.diagnostics[index].confined = false;
        }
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
        let is_explained = found.kind() == Kind::Invalid || found.kind() == Kind::EndOfFile && log.is_cut_short;
        let is_repeated = log.last.is_some_and(|(position, _)| position == found.position());
        if !is_explained && !is_repeated {
            let index = log.push(before(found.token().span), self.describe_mismatch(found));
            log.last = Some((found.position(), index));
        }
        found
    }

    fn describe_mismatch(self, found: Self) -> Diagnostic {
        let (expected, token) = (self.state.expected.get(), found.token());
        let what = match token.kind {
            Kind::Name => format!("`{}`", self.text(token.span).chars().take(80).collect::<String>()),
            kind => kind.description(),
        };
        if expected.has(Kind::Semicolon) && (found.starts_line() || found.is_boundary()) {
            let end = found.previous().span.end;
            return Diagnostic::error(Code::Syntax, Span { start: end, end }, format!("expected `;`, found {what}"))
                .label("add `;` here");
        }
        let message = format!("expected {}, found {what}", expected.description());
        Diagnostic::error(Code::Syntax, token.span, message).maybe_help(self.advice(found, expected))
    }

    fn advice(self, found: Self, expected: Expected) -> Option<String> {
        let (kind, previous) = (found.kind(), found.previous().kind);
        let misspelt = |word: Self, keywords: &dyn Fn(Kind) -> bool| {
            let keywords = Kind::RESERVED.iter().zip(Kind::ALL).filter(|&(_, &kind)| keywords(kind));
            let keyword = closest(self.text(word.token().span), keywords.map(|(&keyword, _)| keyword));
            keyword
                .filter(|_| word.kind() == Kind::Name)
                .map(|word| format!("did you mean {}?", word.to_ascii_uppercase()))
        };
        let follows_like_a_name =
            matches!(found.next().kind(), Kind::Colon | Kind::Comma | Kind::RightParen | Kind::Equal)
                || found.next().kind() == Kind::Semicolon && !found.is_boundary();
        Some(match kind {
            _ if kind.is_reserved() && follows_like_a_name || previous.is_built_in_function() => {
                let word = if kind.is_reserved() { kind } else { previous };
                format!("{} is a reserved word, so it cannot be a name", word.description())
            }
            Kind::Equal if previous == Kind::Equal => "the test for equality is `=`".to_owned(),
            Kind::Equal if expected.has(Kind::Assign) => "assignment is `:=`".to_owned(),
            Kind::RightBracket if previous == Kind::Colon => "an open upper bound is written `?`".to_owned(),
            Kind::Not | Kind::Minus | Kind::Plus if expected.has(Construct::Expression) => {
                "a unary operator cannot follow another: add brackets".to_owned()
            }
            Kind::Power => "`**` does not chain: add brackets".to_owned(),
            _ if kind.is_relational() && expected.has(Kind::Semicolon) => {
                "comparisons do not chain, and AND and OR bind tighter than they do: add brackets".to_owned()
            }
            _ => {
                let is_declaration = |kind| matches!(kind, Kind::Entity | Kind::Type | Kind::Function | Kind::Rule);
                let fits = |kind| expected.has(kind) || expected.has(Construct::Declaration) && is_declaration(kind);
                let is_second = found.position() == self.position() + 1;
                return misspelt(found, &fits)
                    .or_else(|| misspelt(self, &|kind| is_second && !kind.is_built_in_function()));
            }
        })
    }

    pub fn starts_line(self) -> bool {
        let gap = Span { start: self.previous().span.end, end: self.token().span.start };
        !gap.is_empty() && self.text(gap).contains('\n')
    }

    /// Reports a fault of the token here, which parsing can go past.
    #[cold]
    pub fn report(self, diagnostic: Diagnostic) {
        self.state.log.borrow_mut().push(within(self.token().span), diagnostic);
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
            let message =
                format!("expressions, statements, types and declarations nest more than {} deep", limits::NESTING);
            log.diagnostics.push(
                Diagnostic::error(Code::Limit, self.token().span, message).label("the file is not read past here"),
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
        let errors: Vec<usize> = log.unconfined.extract_if(range, |_, _| true).map(|(_, index)| index).collect();
        errors.iter().for_each(|&index| log.diagnostics[index].confined = true);
        let error = &log.diagnostics[*errors.first()?];
        Some(self.keep(Fault { span: error.span, message: self.arena().alloc_str(&error.message) }))
    }

    /// What stands for the text from here up to `rest`, which could not be parsed.
    pub fn fault(self, rest: Self) -> &'a Fault<'a> {
        self.confine(rest).unwrap_or_else(|| self.keep(Fault { span: self.span_to(rest), message: "syntax error" }))
    }
}
