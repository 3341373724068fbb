//! The token stream as nom sees it, and the parsers of single tokens.

use std::cell::{Cell, RefCell};
use std::iter::{Copied, Enumerate};
use std::slice::Iter;

use nom::multi::separated_list1;
use nom::sequence::delimited;
use nom::{Mode, OutputMode, PResult, Parser};

use super::expected::Expected;
use super::report::Log;
use super::unclosed::Open;
use crate::ast::{BoundVariable, Name};
use crate::token::Token;
use crate::{Arena, Kind, Span, limits};

/// The rest of the input, and the node. `'t` is the life of the tokens, and `'a` that of the tree.
pub(super) type Parsed<'t, 'a, T> = nom::IResult<Input<'t, 'a>, T, Mismatch>;

/// A parser of `T`. This is only a short name for its bound.
pub(super) trait Production<'t, 'a: 't, T>:
    Parser<Input<'t, 'a>, Output = T, Error = Mismatch>
{
}

impl<'t, 'a: 't, T, P: Parser<Input<'t, 'a>, Output = T, Error = Mismatch>> Production<'t, 'a, T>
    for P
{
}

/// That a production failed. Where and why is in the [`State`].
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

/// What all copies of the [`Input`] share. Backtracking does not undo it.
pub(super) struct State<'t, 'a> {
    text: &'t str,
    /// Where `text` starts, as spans count.
    base: u32,
    tokens: &'t [Token],
    arena: &'a Arena,
    /// The position of the furthest token that did not fit.
    pub furthest: Cell<usize>,
    /// What would have fitted there.
    pub expected: Cell<Expected>,
    /// How deep in the tree the parser is.
    pub depth: Cell<u32>,
    /// The greatest depth since the start of the innermost operand.
    pub deepest: Cell<u32>,
    pub log: RefCell<Log>,
    pub open: Open,
    /// How many tokens later stages will read again, because several names share them.
    pub repeated_tokens: Cell<usize>,
    /// Those of the current schema so far.
    pub bound_variables: RefCell<Vec<Name>>,
}

impl<'t, 'a> State<'t, 'a> {
    pub fn new(text: &'t str, base: u32, tokens: &'t [Token], arena: &'a Arena, log: Log) -> Self {
        State {
            text,
            base,
            tokens,
            arena,
            furthest: Cell::new(0),
            expected: Cell::default(),
            depth: Cell::new(0),
            deepest: Cell::new(0),
            log: RefCell::new(log),
            open: Open::default(),
            repeated_tokens: Cell::new(0),
            bound_variables: RefCell::default(),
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
        match self.rest {
            [] | [_] => self,
            [_, rest @ ..] => Input { rest, ..self },
        }
    }

    pub fn position(self) -> usize {
        self.state.tokens.len() - self.rest.len()
    }

    pub fn at(self, position: usize) -> Self {
        let tokens = self.state.tokens;
        let rest = &tokens[position.min(tokens.len() - 1)..];
        Input { rest, ..self }
    }

    pub fn at_end(self) -> Self {
        self.at(self.state.tokens.len())
    }

    pub fn tokens_to(self, rest: Self) -> &'t [Token] {
        &self.rest[..rest.position().saturating_sub(self.position())]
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
        let start = span.start - self.state.base;
        let end = span.end - self.state.base;
        &self.state.text[start as usize..end as usize]
    }

    pub fn token_text(self) -> &'t str {
        self.text(self.token().span)
    }

    /// The whole file up to `span`.
    pub fn text_before(self, span: Span) -> &'t str {
        &self.state.text[..(span.start - self.state.base) as usize]
    }

    /// Whether a line break lies between the previous token and this one.
    pub fn starts_line(self) -> bool {
        let gap = Span {
            start: self.previous().span.end,
            end: self.token().span.start,
        };
        !gap.is_empty() && self.text(gap).contains('\n')
    }

    pub fn arena(self) -> &'a Arena {
        self.state.arena
    }

    /// Moves a node into the tree's arena.
    pub fn keep<T: Copy>(self, node: T) -> &'a T {
        self.state.arena.alloc(node)
    }

    pub fn keep_all<T: Copy>(self, nodes: &[T]) -> &'a [T] {
        self.state.arena.alloc_slice_copy(nodes)
    }

    /// Notes that `expected` would have fitted here.
    pub fn expect(self, expected: impl Into<Expected>) {
        let state = self.state;
        let position = self.position();
        if position > state.furthest.get() {
            state.furthest.set(position);
            state.expected.set(expected.into());
        } else if position == state.furthest.get() {
            state.expected.set(state.expected.get().or(expected));
        }
    }

    /// Forgets what did not fit so far, so that the next error is blamed on this token or a later one.
    pub fn forget_mismatches(self) {
        self.state.furthest.set(self.position());
        self.state.expected.set(Expected::default());
    }

    /// Fails, because `expected` is not here.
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
            let levels = limits::NESTING;
            return Err(self.give_up(format!(
                "expressions, statements, types and declarations nest more than {levels} deep"
            )));
        }
        Ok(())
    }

    /// Counts the text from here up to `rest` once more for each name but the first, as in `a, b, c : text`.
    ///
    /// Each name gets its own copy of that in the IR, which could otherwise grow as the square of the file.
    pub fn share(self, rest: Self, names: usize) -> Result<(), nom::Err<Mismatch>> {
        /// A long string counts as a token for each so many bytes.
        const BYTES_PER_TOKEN: usize = 64;
        if names == 1 {
            return Ok(());
        }
        let bytes = self.text(self.span_to(rest)).len();
        let tokens = self.tokens_to(rest).len() + bytes / BYTES_PER_TOKEN;
        let repeated = self.state.repeated_tokens.get();
        let repeated = repeated.saturating_add(tokens.saturating_mul(names - 1));
        if repeated > limits::TOKENS + 1 - self.state.tokens.len() {
            return Err(self.give_up(format!(
                "the file has more than {} tokens, if this text counts for each of its {names} names",
                limits::TOKENS
            )));
        }
        self.state.repeated_tokens.set(repeated);
        Ok(())
    }
}

/// Runs a production that may contain itself.
pub(super) fn nested<'t, 'a, T>(
    input: Input<'t, 'a>,
    production: impl FnOnce(Input<'t, 'a>) -> Parsed<'t, 'a, T>,
) -> Parsed<'t, 'a, T> {
    let depth = input.state.depth.get();
    let result = input.descend().and_then(|()| production(input));
    input.state.depth.set(depth);
    result
}

/// 143 `simple_id`, and all the productions that only rename it.
pub(super) fn name<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Name> {
    if !input.is_name() {
        return input.mismatch(Kind::Name);
    }
    Ok((input.next(), input.token().name()))
}

/// 337 `variable_id`, where a QUERY, REPEAT or ALIAS declares it.
pub(super) fn bound_variable<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, BoundVariable> {
    let (input, name) = name(input)?;
    let mut variables = input.state.bound_variables.borrow_mut();
    let position = variables.len() as u32;
    variables.push(name);
    Ok((input, BoundVariable { name, position }))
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
    move |input: Input<'t, 'a>| {
        let (input, items) = list.parse(input)?;
        Ok((input, input.keep_all(&items)))
    }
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
        input: Input<'t, 'a>,
    ) -> PResult<OM, Input<'t, 'a>, (), Mismatch> {
        if input.kind() == *self {
            return Ok((input.next(), OM::Output::bind(|| ())));
        }
        input.expect(*self);
        Err(nom::Err::Error(OM::Error::bind(|| Mismatch)))
    }
}

/// nom's combinators require this, though those in use call only `input_len`.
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
