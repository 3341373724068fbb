//! Finds the place at which parsing can go on after an error.
//!
//! ```text
//! ENTITY coil;
//!   width : LIST [1:2] REAL;    -- OF is missing
//!   mass  : REAL;
//! WHERE
//!   wr1 : SIZEOF(width) > 0;
//! END_ENTITY;
//! ```
//!
//! The text is cut into *clauses*, each of which ends with a semicolon. A faulty clause is reported and skipped, up
//! to that semicolon or to a *boundary*: a keyword such as WHERE, which ends a list of clauses. So `mass` and `wr1`
//! are read as usual. The names in the skipped text are kept as [`Lost`], and nothing is said of any use of them:
//! `wr1` gets no error for `width`.
//!
//! Each loop over clauses ends, because it stops at a boundary, and anywhere else skipping consumes a token.
//! [`unclosed`](super::unclosed) deals with missing END_ keywords, and [`report`](super::report) keeps out the errors
//! that follow from another.

use super::input::{Input, Parsed, Production};
use crate::Kind;
use crate::ast::Name;

impl Input<'_, '_> {
    /// Whether a declaration, an interface or a schema starts here. A keyword misused as a name starts none.
    pub fn starts_declaration(self) -> bool {
        match self.kind() {
            Kind::Constant
            | Kind::Entity
            | Kind::Function
            | Kind::Procedure
            | Kind::Rule
            | Kind::Schema
            | Kind::Type => {
                let next = self.next().kind();
                let has_name = next == Kind::Name || next.is_reserved();
                has_name && self.previous().kind != Kind::Dot
            }
            Kind::SubtypeConstraint => !self.is_name(),
            Kind::Use | Kind::Reference => self.next().kind() == Kind::From,
            _ => false,
        }
    }

    /// Whether a declaration starts or ends here.
    pub fn is_outer_boundary(self) -> bool {
        match self.kind() {
            Kind::EndEntity | Kind::EndType | Kind::EndSubtypeConstraint => true,
            Kind::EndFunction | Kind::EndProcedure | Kind::EndRule => true,
            Kind::EndSchema | Kind::EndOfFile => true,
            _ => self.starts_declaration(),
        }
    }

    /// Whether the token here ends a list of clauses or of statements.
    pub fn is_boundary(self) -> bool {
        match self.kind() {
            Kind::Name => false,
            Kind::EndConstant | Kind::EndLocal => true,
            Kind::EndAlias | Kind::EndCase | Kind::EndIf | Kind::EndRepeat => true,
            Kind::Else | Kind::Otherwise => true,
            Kind::End => self.next().kind() == Kind::Semicolon && self.previous().kind != Kind::Dot,
            Kind::Derive | Kind::Inverse | Kind::Unique | Kind::Where | Kind::Local => {
                self.opens_section()
            }
            _ => self.is_outer_boundary(),
        }
    }

    /// Whether the keyword here heads a list, and is neither misused as a name nor the UNIQUE of `LIST OF UNIQUE`.
    fn opens_section(self) -> bool {
        let previous = self.previous().kind;
        let next = self.next().kind();
        let continues_clause = matches!(
            previous,
            Kind::Of | Kind::Optional | Kind::Dot | Kind::Colon
        );
        let is_used_as_name = matches!(
            next,
            Kind::Colon | Kind::Comma | Kind::Semicolon | Kind::RightParen
        );
        !continues_clause && !is_used_as_name
    }

    pub fn skip_until(mut self, stop: impl Fn(Self) -> bool) -> Self {
        while self.kind() != Kind::EndOfFile && !stop(self) {
            self = self.next();
        }
        self
    }

    /// Past `kind`, if it is here.
    pub fn skip(self, kind: Kind) -> Self {
        if self.kind() == kind {
            self.next()
        } else {
            self
        }
    }

    /// Reports why the clause that starts here did not parse, and moves to the next.
    pub fn recover(self) -> Self {
        self.report_mismatch()
            .skip_until(|input| input.kind() == Kind::Semicolon || input.is_boundary())
            .skip(Kind::Semicolon)
            .resume()
    }

    /// Past the semicolon that should be here.
    pub fn end_clause(self) -> Self {
        let (rest, _) = clause(self, semicolon);
        rest
    }
}

/// `;`. Where the next clause plainly starts, a missing one is reported and parsing goes on.
pub(super) fn semicolon<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, ()> {
    if input.kind() == Kind::Semicolon {
        return Ok((input.next(), ()));
    }
    let mismatch = input.mismatch(Kind::Semicolon);
    // If an attempt got further, then the fault is there, and not here.
    if input.state.furthest.get() != input.position() {
        return mismatch;
    }
    if input.is_boundary() || (starts_clause(input) && input.starts_line()) {
        return Ok((input.report_mismatch(), ()));
    }
    mismatch
}

fn starts_clause(input: Input) -> bool {
    match input.kind() {
        Kind::If | Kind::Repeat | Kind::Return | Kind::Case => true,
        Kind::Name => matches!(input.next().kind(), Kind::Colon | Kind::Assign),
        _ => false,
    }
}

/// Parses one clause. `None` if it had to be skipped.
pub(super) fn clause<'t, 'a, T>(
    input: Input<'t, 'a>,
    mut production: impl Production<'t, 'a, T>,
) -> (Input<'t, 'a>, Option<T>) {
    match production.parse(input) {
        Ok((rest, parsed)) => (rest, Some(parsed)),
        Err(_) => (input.recover(), None),
    }
}

/// Parses clauses up to the next boundary, and adds the names in those that had to be skipped to `lost`.
///
/// Inside an algorithm, a list that lacks its end also stops where `starts_statement` says.
pub(super) fn clauses<'t, 'a>(
    mut input: Input<'t, 'a>,
    lost: &mut Lost,
    starts_statement: fn(Input) -> bool,
    mut production: impl FnMut(Input<'t, 'a>) -> Parsed<'t, 'a, ()>,
) -> Input<'t, 'a> {
    let runs_into_statements = input.state.open.is_in_algorithm() && input.lacks_list_end();
    while !input.is_boundary() {
        if runs_into_statements && starts_statement(input) {
            break;
        }
        let (rest, parsed) = clause(input, &mut production);
        if parsed.is_none() {
            input.release_last_error();
            lost.add(input, rest);
        }
        input = rest;
    }
    input
}

/// What was in the text that had to be skipped.
#[derive(Default)]
pub(super) struct Lost {
    pub names: Vec<Name>,
    pub has_skipped: bool,
}

impl Lost {
    pub fn add<'t, 'a>(&mut self, from: Input<'t, 'a>, to: Input<'t, 'a>) {
        self.has_skipped = true;
        for token in from.tokens_to(to) {
            if token.kind == Kind::Name {
                self.names.push(token.name());
            }
        }
    }
}

/// Parses the keyword and the semicolon that end a list of constants or of local variables.
pub(super) fn close_list<'t, 'a>(input: Input<'t, 'a>, closer: Kind) -> Input<'t, 'a> {
    if input.kind() == closer {
        return input.next().end_clause();
    }
    input.report_missing(closer).resume()
}

/// Parses the keyword and the semicolon that end a declaration, skipping what stands before them.
pub(super) fn close<'t, 'a>(input: Input<'t, 'a>, closer: Kind, lost: &mut Lost) -> Input<'t, 'a> {
    if input.kind() == closer {
        return input.next().end_clause();
    }

    // The clause that was just skipped may have been the keyword, or a statement that opened a block.
    let has_statements = matches!(
        closer,
        Kind::EndFunction | Kind::EndProcedure | Kind::EndRule
    );
    let is_explained = input.follows_error() && (has_statements || input.is_outer_boundary());
    input.expect(closer);
    let found = if is_explained {
        input
    } else {
        input.report_mismatch()
    };

    if input.continues_algorithm(closer) {
        input.release_last_error();
        return input.resume();
    }
    let end = found.skip_until(Input::is_outer_boundary);
    lost.add(input, end);
    // Only statements that were skipped inside an algorithm leave the data model whole.
    if end.kind() != closer || !has_statements {
        input.release_last_error();
    }
    if end.kind() == closer {
        return end.next().end_clause();
    }
    let belongs_outside = end.starts_declaration()
        || end.kind() == Kind::EndSchema
        || end.state.open.awaits(end.kind());
    if belongs_outside {
        return end.resume();
    }
    // This is the wrong END_ keyword, which stands for the right one.
    end.next().skip(Kind::Semicolon).resume()
}
