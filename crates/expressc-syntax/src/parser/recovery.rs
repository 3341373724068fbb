//! Finds the place at which parsing can go on after an error.

use super::input::{Input, Parsed, Production};
use crate::Kind as K;
use crate::ast::Name;

impl Input<'_, '_> {
    /// Whether a declaration, an interface or a schema starts here. A keyword misused as a name starts none.
    pub fn starts_declaration(self) -> bool {
        let next = || self.next().kind();
        match self.kind() {
            K::Entity
            | K::Type
            | K::Function
            | K::Procedure
            | K::Rule
            | K::Schema
            | K::Constant => {
                (next() == K::Name || next().is_reserved()) && self.previous().kind != K::Dot
            }
            K::SubtypeConstraint => !self.is_name(),
            K::Use | K::Reference => next() == K::From,
            _ => false,
        }
    }

    /// Whether a declaration starts or ends here.
    pub fn is_outer_boundary(self) -> bool {
        match self.kind() {
            K::EndEntity
            | K::EndType
            | K::EndFunction
            | K::EndProcedure
            | K::EndRule
            | K::EndSubtypeConstraint => true,
            K::EndSchema | K::EndOfFile => true,
            _ => self.starts_declaration(),
        }
    }

    /// Whether the token here ends a list of clauses or of statements.
    pub fn is_boundary(self) -> bool {
        match self.kind() {
            K::Name => false,
            K::EndAlias
            | K::EndCase
            | K::EndConstant
            | K::EndIf
            | K::EndLocal
            | K::EndRepeat
            | K::Else
            | K::Otherwise => true,
            K::End => self.next().kind() == K::Semicolon && self.previous().kind != K::Dot,
            K::Derive | K::Inverse | K::Unique | K::Where | K::Local => {
                !matches!(
                    self.previous().kind,
                    K::Of | K::Optional | K::Dot | K::Colon
                ) && !matches!(
                    self.next().kind(),
                    K::Colon | K::Comma | K::Semicolon | K::RightParen
                )
            }
            _ => self.is_outer_boundary(),
        }
    }

    pub fn skip_until(mut self, stop: impl Fn(Self) -> bool) -> Self {
        while self.kind() != K::EndOfFile && !stop(self) {
            self = self.next();
        }
        self
    }

    /// Past `kind`, if it is here.
    pub fn skip(self, kind: K) -> Self {
        if self.kind() == kind {
            self.next()
        } else {
            self
        }
    }

    /// Starts afresh here.
    pub fn resume(self) -> Self {
        self.state.furthest.set(self.position());
        self.state.expected.take();
        self.state.log.borrow_mut().resumed = Some(self.position());
        self
    }

    /// Reports why the clause that starts here did not parse, and moves to the next.
    pub fn recover(self) -> Self {
        let found = self.report_mismatch();
        found
            .skip_until(|i| i.kind() == K::Semicolon || i.is_boundary())
            .skip(K::Semicolon)
            .resume()
    }

    /// The names from here up to `rest`.
    pub fn names_to(self, rest: Self) -> impl Iterator<Item = Name> {
        let tokens =
            (self.position()..rest.position()).map(move |position| self.at(position).token());
        tokens
            .filter(|token| token.kind == K::Name)
            .map(|token| Name {
                symbol: token.symbol,
                span: token.span,
            })
    }
}

/// `;`. Where the next clause plainly starts, a missing one is reported and parsing goes on.
pub(super) fn semicolon<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, ()> {
    if i.kind() == K::Semicolon {
        return Ok((i.next(), ()));
    }
    let starts_clause = match i.kind() {
        K::If | K::Repeat | K::Return | K::Case => true,
        K::Name => matches!(i.next().kind(), K::Colon | K::Assign),
        _ => false,
    };
    let mismatch = i.mismatch(K::Semicolon);
    if i.state.furthest.get() == i.position()
        && (i.is_boundary() || starts_clause && i.starts_line())
    {
        return Ok((i.report_mismatch(), ()));
    }
    mismatch
}

/// Parses one clause. `None` if it had to be skipped.
pub(super) fn clause<'t, 'a, T>(
    i: Input<'t, 'a>,
    mut production: impl Production<'t, 'a, T>,
) -> (Input<'t, 'a>, Option<T>) {
    match production.parse(i) {
        Ok((rest, parsed)) => (rest, Some(parsed)),
        Err(_) => (i.recover(), None),
    }
}

/// Parses clauses up to the next boundary, and adds the names in those that had to be skipped to `lost`.
pub(super) fn clauses<'t, 'a>(
    mut i: Input<'t, 'a>,
    lost: &mut Lost,
    mut production: impl FnMut(Input<'t, 'a>) -> Parsed<'t, 'a, ()>,
) -> Input<'t, 'a> {
    while !i.is_boundary() {
        let (rest, parsed) = clause(i, &mut production);
        if parsed.is_none() {
            i.state.log.borrow_mut().release_last();
            lost.add(i, rest);
        }
        i = rest;
    }
    i
}

/// What was in the text that had to be skipped.
#[derive(Default)]
pub(super) struct Lost {
    pub names: Vec<Name>,
    pub any: bool,
}

impl Lost {
    pub fn add<'t, 'a>(&mut self, from: Input<'t, 'a>, to: Input<'t, 'a>) {
        self.any = true;
        self.names.extend(from.names_to(to));
    }
}

/// Parses the keyword and the semicolon that end a declaration, skipping what stands before them.
pub(super) fn close<'t, 'a>(i: Input<'t, 'a>, keyword: K, lost: &mut Lost) -> Input<'t, 'a> {
    let mut end = i;
    if i.kind() != keyword {
        i.expect(keyword);
        // The clause that was just skipped may have been the keyword, or a statement that opened a block.
        let is_algorithm = matches!(keyword, K::EndFunction | K::EndProcedure | K::EndRule);
        let follows_error = i.state.log.borrow().resumed == Some(i.position())
            && (is_algorithm || i.is_outer_boundary());
        end = if follows_error {
            i
        } else {
            i.report_mismatch()
        }
        .skip_until(Input::is_outer_boundary);
        lost.add(i, end);
        if end.kind() != keyword || !is_algorithm {
            i.state.log.borrow_mut().release_last();
        }
        if end.kind() != keyword {
            let is_other_end = !end.starts_declaration() && end.kind() != K::EndSchema;
            return if is_other_end {
                end.next().skip(K::Semicolon)
            } else {
                end
            }
            .resume();
        }
    }
    clause(end.next(), semicolon).0
}
