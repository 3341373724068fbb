//! The token stream as nom sees it, and the parsers of single tokens.

use std::cell::{Cell, RefCell};
use std::iter::{Copied, Enumerate};
use std::slice::Iter;

use nom::multi::separated_list1;
use nom::sequence::delimited;
use nom::{Mode, OutputMode, PResult, Parser};

use super::report::{Expected, Log};
use crate::ast::{BoundVariable, Name};
use crate::token::Token;
use crate::{Arena, Kind, Span, limits};

pub(super) type Parsed<'t, 'a, T> = nom::IResult<Input<'t, 'a>, T, Mismatch>;

/// A parser of `T`.
pub(super) trait Production<'t, 'a: 't, T>:
    Parser<Input<'t, 'a>, Output = T, Error = Mismatch>
{
}
impl<'t, 'a: 't, T, P: Parser<Input<'t, 'a>, Output = T, Error = Mismatch>> Production<'t, 'a, T>
    for P
{
}

#[derive(Debug)]
pub(super) struct Mismatch;

impl<I> nom::error::ParseError<I> for Mismatch {
    fn from_error_kind(_: I, _: nom::error::ErrorKind) -> Self {
        Mismatch
    }

    fn append(_: I, _: nom::error::ErrorKind, _: Self) -> Self {
        Mismatch
    }
}

pub(super) struct State<'t, 'a> {
    text: &'t str,
    base: u32,
    tokens: &'t [Token],
    arena: &'a Arena,
    /// The position of the furthest token that did not fit, and what would have.
    pub furthest: Cell<usize>,
    pub expected: Cell<Expected>,
    pub depth: Cell<u32>,
    /// The greatest depth since the start of the innermost operand.
    pub deepest: Cell<u32>,
    pub log: RefCell<Log>,
    pub bound_variables: RefCell<Vec<Name>>,
}

impl<'t, 'a> State<'t, 'a> {
    pub fn new(text: &'t str, base: u32, tokens: &'t [Token], arena: &'a Arena, log: Log) -> Self {
        let (furthest, expected, depth, deepest, bound_variables) = Default::default();
        State {
            text,
            base,
            tokens,
            arena,
            furthest,
            expected,
            depth,
            deepest,
            log: RefCell::new(log),
            bound_variables,
        }
    }

    pub fn input(&'t self) -> Input<'t, 'a> {
        Input {
            rest: self.tokens,
            state: self,
        }
    }
}

/// The tokens still to be read. The last, `EndOfFile`, is never consumed.
#[derive(Clone, Copy)]
pub(super) struct Input<'t, 'a> {
    rest: &'t [Token],
    pub state: &'t State<'t, 'a>,
}

impl<'t, 'a> Input<'t, 'a> {
    pub fn token(self) -> Token {
        self.rest[0]
    }

    pub fn kind(self) -> Kind {
        self.rest[0].kind
    }

    pub fn next(self) -> Self {
        if self.rest.len() > 1 {
            Input {
                rest: &self.rest[1..],
                ..self
            }
        } else {
            self
        }
    }

    pub fn position(self) -> usize {
        self.state.tokens.len() - self.rest.len()
    }

    pub fn at(self, position: usize) -> Self {
        Input {
            rest: &self.state.tokens[position.min(self.state.tokens.len() - 1)..],
            ..self
        }
    }

    /// The token before this one; at the start, the first.
    pub fn previous(self) -> Token {
        self.state.tokens[self.position().saturating_sub(1)]
    }

    /// Of the tokens from here up to `rest`.
    pub fn span_to(self, rest: Self) -> Span {
        self.token().span.to(rest.previous().span)
    }

    pub fn text(self, span: Span) -> &'t str {
        &self.state.text
            [(span.start - self.state.base) as usize..(span.end - self.state.base) as usize]
    }

    pub fn arena(self) -> &'a Arena {
        self.state.arena
    }

    pub fn keep<T: Copy>(self, node: T) -> &'a T {
        self.state.arena.alloc(node)
    }

    pub fn keep_all<T: Copy>(self, nodes: &[T]) -> &'a [T] {
        self.state.arena.alloc_slice_copy(nodes)
    }

    /// Notes that `expected` would have fitted here.
    pub fn expect(self, expected: impl Into<Expected>) {
        let (state, position) = (self.state, self.position());
        if position > state.furthest.get() {
            state.furthest.set(position);
            state.expected.set(expected.into());
        } else if position == state.furthest.get() {
            state.expected.set(state.expected.get().or(expected.into()));
        }
    }

    pub fn mismatch<T>(self, expected: impl Into<Expected>) -> Parsed<'t, 'a, T> {
        self.expect(expected);
        Err(nom::Err::Error(Mismatch))
    }

    /// Schemas of the first edition may use the reserved words of the second as names.
    pub fn is_name(self) -> bool {
        match self.kind() {
            Kind::Name => true,
            Kind::SubtypeConstraint => self.next().next().kind() != Kind::For,
            kind => kind.is_new_in_edition_2(),
        }
    }

    /// Goes one level deeper. Whoever calls this restores `depth` afterwards.
    pub fn descend(self) -> Result<(), nom::Err<Mismatch>> {
        let depth = self.state.depth.get() + 1;
        self.state.depth.set(depth);
        self.state.deepest.set(self.state.deepest.get().max(depth));
        if depth > limits::NESTING {
            self.give_up();
            return Err(nom::Err::Failure(Mismatch));
        }
        Ok(())
    }
}

/// Runs a production that may contain itself.
pub(super) fn nested<'t, 'a, T>(
    i: Input<'t, 'a>,
    production: impl FnOnce(Input<'t, 'a>) -> Parsed<'t, 'a, T>,
) -> Parsed<'t, 'a, T> {
    let depth = i.state.depth.get();
    let result = i.descend().and_then(|()| production(i));
    i.state.depth.set(depth);
    result
}

/// 143 `simple_id`, and all the productions that only rename it.
pub(super) fn name<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Name> {
    if i.is_name() {
        Ok((
            i.next(),
            Name {
                symbol: i.token().symbol,
                span: i.token().span,
            },
        ))
    } else {
        i.mismatch(Kind::Name)
    }
}

/// 337 `variable_id`, where a QUERY, REPEAT or ALIAS declares it.
pub(super) fn bound_variable<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, BoundVariable> {
    let (i, name) = name(i)?;
    let mut variables = i.state.bound_variables.borrow_mut();
    variables.push(name);
    Ok((
        i,
        BoundVariable {
            name,
            position: variables.len() as u32 - 1,
        },
    ))
}

/// `( item { , item } )`
pub(super) fn bracketed_list<'t, 'a: 't, T: Copy + 'a>(
    item: impl Production<'t, 'a, T>,
) -> impl Production<'t, 'a, &'a [T]> {
    let mut list = delimited(
        Kind::LeftParen,
        separated_list1(Kind::Comma, item),
        Kind::RightParen,
    );
    move |i| list.parse(i).map(|(i, items)| (i, i.keep_all(&items)))
}

/// Whether an optional keyword is there.
pub(super) fn flag<'t, 'a: 't>(keyword: Kind) -> impl Production<'t, 'a, bool> {
    nom::combinator::opt(keyword).map(|found| found.is_some())
}

/// A kind of token is the parser of one such token.
impl<'t, 'a> Parser<Input<'t, 'a>> for Kind {
    type Output = ();
    type Error = Mismatch;

    fn process<OM: OutputMode>(
        &mut self,
        i: Input<'t, 'a>,
    ) -> PResult<OM, Input<'t, 'a>, (), Mismatch> {
        if i.kind() == *self {
            return Ok((i.next(), OM::Output::bind(|| ())));
        }
        i.expect(*self);
        Err(nom::Err::Error(OM::Error::bind(|| Mismatch)))
    }
}

impl<'t> nom::Input for Input<'t, '_> {
    type Item = Token;
    type Iter = Copied<Iter<'t, Token>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.rest.len()
    }

    fn take(&self, count: usize) -> Self {
        Input {
            rest: &self.rest[..count],
            ..*self
        }
    }

    fn take_from(&self, count: usize) -> Self {
        Input {
            rest: &self.rest[count..],
            ..*self
        }
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Token) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.rest.iter().copied()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, nom::Needed> {
        if count <= self.rest.len() {
            Ok(count)
        } else {
            Err(nom::Needed::new(count - self.rest.len()))
        }
    }
}
