//! Makes one error of a missing END_ keyword, at any depth.
//!
//! The trouble with a missing end is that what follows can often be read as part of the unclosed construct, and
//! the error shows much later. There are three cases.
//!
//! **A list of clauses**, such as a LOCAL block, runs into the statements after it. If no END_ keyword closes the
//! list before the algorithm ends, the first statement ends it.
//!
//! **A block of statements** takes the end of a block around it:
//!
//! ```text
//! IF a THEN
//!   IF b THEN x := 1; ELSE x := 2;    -- END_IF is missing
//! ELSE                                -- the error is here
//!   x := 3;
//! END_IF;                             -- this must not pass for the end of the inner IF
//! ```
//!
//! Counting shows that the algorithm has more IFs than END_IFs. No end of a block can then be trusted, so the
//! rest of its statements is skipped.
//!
//! **An algorithm** takes the declarations after it for its own, since algorithms may nest:
//!
//! ```text
//! FUNCTION outer : REAL;
//!   FUNCTION inner : REAL; RETURN (1);    -- END_FUNCTION is missing
//!   RETURN (inner);
//! END_FUNCTION;                           -- this closes `inner`
//! FUNCTION next : REAL; …                 -- and this seems to be inside `outer`
//! ```
//!
//! When `outer` turns out to have no end, it gives those declarations back to the scope around it, so that the
//! rest of the schema finds them.

use std::cell::{Cell, RefCell};

use super::expected::Expected;
use super::input::Input;
use super::schema::Scope;
use crate::ast::{Algorithm, Body, Declaration, DeclarationKind, Name, Variable};
use crate::{Code, Diagnostic, Kind, Span};

/// The keywords that open and close each block of statements.
pub(super) const BLOCKS: [(Kind, Kind); 5] = [
    (Kind::Alias, Kind::EndAlias),
    (Kind::Begin, Kind::End),
    (Kind::Case, Kind::EndCase),
    (Kind::If, Kind::EndIf),
    (Kind::Repeat, Kind::EndRepeat),
];

/// How many parameters of an unclosed algorithm are kept in mind for each algorithm that it gives back.
const KEPT_PARAMETERS: usize = 32;

/// The algorithms and global rules that the parser is in.
#[derive(Default)]
pub(super) struct Open {
    /// Their END_ keywords, from the outside in.
    closers: RefCell<Vec<Kind>>,
    /// The position of the first statement of the innermost.
    first_statement: Cell<usize>,
    /// The closers of blocks that its statements have too few of. They are counted only after an error.
    missing_closers: Cell<Option<Expected>>,
}

impl Open {
    pub fn enter_algorithm(&self, closer: Kind) {
        self.closers.borrow_mut().push(closer);
    }

    pub fn leave_algorithm(&self) {
        self.closers.borrow_mut().pop();
    }

    pub fn start_statements(&self, position: usize) {
        self.first_statement.set(position);
        self.missing_closers.set(None);
    }

    pub fn is_in_algorithm(&self) -> bool {
        !self.closers.borrow().is_empty()
    }

    pub fn awaits(&self, closer: Kind) -> bool {
        self.closers.borrow().contains(&closer)
    }
}

impl Input<'_, '_> {
    /// Whether nothing closes the list of clauses that goes on here, before its algorithm does or a block starts.
    pub fn lacks_list_end(self) -> bool {
        let closes_list = |kind| {
            matches!(
                kind,
                Kind::EndConstant
                    | Kind::EndEntity
                    | Kind::EndLocal
                    | Kind::EndSubtypeConstraint
                    | Kind::EndType
            )
        };
        let end = self.skip_until(|input| closes_list(input.kind()) || input.is_outer_boundary());
        !closes_list(end.kind())
    }

    /// Whether the algorithm around a declaration goes on here, where that should end with `closer`.
    pub fn continues_algorithm(self, closer: Kind) -> bool {
        if !self.state.open.is_in_algorithm() {
            return false;
        }
        let closes_algorithm = matches!(closer, Kind::EndFunction | Kind::EndProcedure);
        match self.kind() {
            Kind::Local => true,
            Kind::Where => closes_algorithm && self.state.open.awaits(Kind::EndRule),
            _ => !closes_algorithm && starts_statement(self) && self.lacks_list_end(),
        }
    }

    /// Whether the statements of the algorithm have fewer of this keyword than blocks that need it.
    pub fn lacks_block_end(self, closer: Kind) -> bool {
        self.missing_closers().has(closer)
    }

    /// Whether the next action of a CASE starts here, in a block whose end may be missing.
    pub fn interrupts_block(self) -> bool {
        starts_case_label(self) && !self.missing_closers().is_empty()
    }

    pub fn ends_statements(self) -> bool {
        self.is_outer_boundary() || self.kind() == Kind::Where
    }

    #[cold]
    fn missing_closers(self) -> Expected {
        let open = &self.state.open;
        if let Some(counted) = open.missing_closers.get() {
            return counted;
        }
        let first = self.at(open.first_statement.get());
        let tokens = first.tokens_to(first.skip_until(Input::ends_statements));
        let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
        let mut missing = Expected::default();
        for (opener, closer) in BLOCKS {
            if count(opener) > count(closer) {
                missing = missing.or(closer);
            }
        }
        open.missing_closers.set(Some(missing));
        missing
    }
}

fn starts_case_label(input: Input) -> bool {
    match input.kind() {
        Kind::Name => {
            let mut after = input.next();
            // An enumeration item may follow the name of its type.
            if after.kind() == Kind::Dot {
                after = after.next().next();
            }
            matches!(after.kind(), Kind::Colon | Kind::Comma)
        }
        Kind::IntegerLiteral | Kind::RealLiteral | Kind::BinaryLiteral => true,
        Kind::StringLiteral | Kind::EncodedLiteral => true,
        Kind::True | Kind::False | Kind::Unknown => true,
        Kind::LeftParen | Kind::LeftBracket | Kind::Minus | Kind::Plus => true,
        _ => false,
    }
}

/// Whether a statement starts here, and no attribute, constant or variable.
pub(super) fn starts_statement(input: Input) -> bool {
    let is_call =
        input.is_name() && matches!(input.next().kind(), Kind::LeftParen | Kind::Semicolon);
    is_call || starts_statement_not_rule(input)
}

/// Whether a statement starts here, and no domain rule. A call could be either.
pub(super) fn starts_statement_not_rule(input: Input) -> bool {
    match input.kind() {
        Kind::Semicolon => true,
        Kind::Alias | Kind::Begin | Kind::Case | Kind::Escape | Kind::If => {
            input.next().kind() != Kind::Colon
        }
        Kind::Insert | Kind::Remove | Kind::Repeat | Kind::Return | Kind::Skip => {
            input.next().kind() != Kind::Colon
        }
        _ if input.is_name() => {
            let is_telling = |input: Input| {
                matches!(input.kind(), Kind::Assign | Kind::Colon | Kind::Semicolon)
                    || input.is_boundary()
            };
            input.skip_until(is_telling).kind() == Kind::Assign
        }
        _ => false,
    }
}

/// Whether an algorithm that lacks its end here has nothing but declarations, which may then not be its own.
pub(super) fn has_swallowed_neighbours(end: Input, body: &Body) -> bool {
    end.is_outer_boundary()
        && !end.is_cut_off()
        && !body.declarations.is_empty()
        && body.locals.is_empty()
        && body.statements.is_empty()
}

/// Reports such an algorithm at its name, since `end` may be the other end of the schema.
pub(super) fn report_algorithm<'t, 'a>(
    after_name: Input<'t, 'a>,
    end: Input<'t, 'a>,
    closer: Kind,
) -> Input<'t, 'a> {
    if !end.follows_error() {
        end.report_unless_explained(|| {
            let name = after_name.previous().span;
            let message = format!("`{}` has no {}", end.text(name), closer.description());
            Diagnostic::error(Code::Syntax, name, message)
                .related(end.token().span, "it is still open here")
                .help("if this one has its end, then an algorithm inside it lacks one")
        });
    }
    end.resume()
}

/// Takes the declarations that follow an unclosed algorithm out of its body.
///
/// Only the layout can tell where they start: those that are indented further than the algorithm stay. In case
/// that is wrong, neither side is blamed for a name that the other declares.
pub(super) fn release_neighbours<'a>(
    after_name: Input<'_, 'a>,
    parameters: &[Variable],
    body: &mut Body<'a>,
) -> Scope<'a> {
    let keyword = after_name.at(after_name.position() - 2);
    let own_indentation = indentation(keyword, keyword.token().span);
    let inner_count = body
        .declarations
        .iter()
        .take_while(|inner| indentation(keyword, inner.span) > own_indentation)
        .count();
    let (inner, neighbours) = body.declarations.split_at(inner_count);

    let mut strays = Scope::default();
    let parameters = parameters.iter().take(KEPT_PARAMETERS);
    let parameter_names: Vec<Name> = parameters.map(|parameter| parameter.name).collect();
    for &neighbour in neighbours {
        strays
            .declarations
            .push(edit_body(keyword, neighbour, |body| {
                body.lost_names = keyword.keep_all(&[body.lost_names, &parameter_names].concat());
            }));
    }
    strays.lost.names = inner.iter().map(|inner| inner.name).collect();

    // The last inner algorithm may have taken the statements of this one, with its end.
    let mut inner = inner.to_vec();
    if let Some(last) = inner.last_mut() {
        *last = edit_body(keyword, *last, |body| {
            body.statements = &[];
            body.fault = Some(keyword.plain_fault(after_name));
        });
    }
    body.declarations = keyword.keep_all(&inner);
    strays
}

/// A copy of the declaration, with its body changed if it is an algorithm.
fn edit_body<'a>(
    input: Input<'_, 'a>,
    mut declaration: Declaration<'a>,
    edit: impl FnOnce(&mut Body<'a>),
) -> Declaration<'a> {
    if let DeclarationKind::Algorithm(algorithm) = declaration.kind {
        let mut algorithm: Algorithm = *algorithm;
        edit(&mut algorithm.body);
        declaration.kind = DeclarationKind::Algorithm(input.keep(algorithm));
    }
    declaration
}

/// How many blanks stand before `span`, if it is the first thing on its line; else none.
fn indentation(input: Input, span: Span) -> usize {
    let before = input.text_before(span);
    let unindented = before.trim_end_matches([' ', '\t']);
    if unindented.ends_with('\n') {
        before.len() - unindented.len()
    } else {
        0
    }
}
