//! Statements (13).
//!
//! The production of a statement that starts with a keyword starts after that, and none takes the last semicolon.

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::expected::Construct;
use super::expression::{actual_parameter_list, expression, place, simple_expression};
use super::input::{Input, Parsed, bound_variable, name, nested};
use super::recovery::semicolon;
use super::unclosed::BLOCKS;
use crate::Kind;
use crate::ast::{Call, CaseAction, Increment, Repeat, Statement, StatementKind};

/// `{ stmt }`
pub(super) fn statements<'t, 'a>(input: Input<'t, 'a>) -> (Input<'t, 'a>, &'a [Statement<'a>]) {
    statements_until(input, Input::is_boundary)
}

/// `stmt { stmt }`, inside another statement.
fn block<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Statement<'a>]> {
    if input.is_boundary() && input.kind() != Kind::EndOfFile {
        input.nonstandard("a block without a statement");
    }
    Ok(statements_until(input, |input| {
        input.is_boundary() || input.interrupts_block()
    }))
}

fn statements_until<'t, 'a>(
    mut input: Input<'t, 'a>,
    is_end: impl Fn(Input<'t, 'a>) -> bool,
) -> (Input<'t, 'a>, &'a [Statement<'a>]) {
    let mut parsed = Vec::new();
    while !is_end(input) {
        let (rest, statement) = confined_stmt(input);
        parsed.push(statement);
        input = rest;
    }
    (input, input.keep_all(&parsed))
}

/// A statement, or a fault in its place.
fn confined_stmt<'t, 'a>(start: Input<'t, 'a>) -> (Input<'t, 'a>, Statement<'a>) {
    let (input, kind) = match nested(start, stmt) {
        Ok((input, kind)) => match start.confine(input) {
            None => (input, kind),
            Some(fault) => (input, StatementKind::Fault(fault)),
        },
        Err(_) => {
            let input = skip_statement(start);
            (input, StatementKind::Fault(start.fault(input)))
        }
    };
    let span = start.span_to(input);
    (input, Statement { kind, span })
}

/// Reports why the statement at `start` did not parse, and moves past it, with any block that it opens.
fn skip_statement<'t, 'a>(start: Input<'t, 'a>) -> Input<'t, 'a> {
    let keyword = intended_keyword(start);
    let Some((opener, closer)) = BLOCKS.into_iter().find(|&(opener, _)| opener == keyword) else {
        return start.recover();
    };
    let found = start.report_mismatch();
    let is_unclosed = start.state.expected.get().has(closer) && start.lacks_block_end(closer);

    let mut input = start.next();
    let mut open = 1;
    while !input.ends_statements() {
        if input.kind() == opener {
            open += 1;
        } else if input.kind() == closer {
            open -= 1;
        }
        input = input.next();
        if open == 0 && input.position() >= found.position() && !is_unclosed {
            return input.skip(Kind::Semicolon).resume();
        }
    }
    // The block never closes, so the blocks around it cannot be trusted to.
    let end = input.at(input.position().max(found.position()));
    end.blame_last_error();
    end.resume()
}

/// The keyword that a faulty statement starts with. If that is misspelt or missing, the rest of the head tells.
fn intended_keyword(start: Input) -> Kind {
    let opens_block = BLOCKS.iter().any(|&(opener, _)| opener == start.kind());
    // An ELSIF or ELSEIF has a THEN, but belongs to the IF around it.
    let prefix = start.token_text().get(..3);
    let is_elsif = prefix.is_some_and(|prefix| prefix.eq_ignore_ascii_case("els"));
    if opens_block || is_elsif {
        return start.kind();
    }
    let mut input = start;
    loop {
        match input.kind() {
            Kind::Then => return Kind::If,
            Kind::To | Kind::While | Kind::Until => return Kind::Repeat,
            Kind::Of => return Kind::Case,
            Kind::Semicolon | Kind::Colon | Kind::If | Kind::Repeat | Kind::Case => {
                return start.kind();
            }
            _ if input.is_boundary() => return start.kind(),
            _ => input = input.next(),
        }
    }
}

/// 309 `stmt`, 214 `escape_stmt`, 260 `null_stmt`, 308 `skip_stmt`
fn stmt<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let input = start.next();
    let (input, kind) = match start.kind() {
        Kind::Alias => alias_stmt(input)?,
        Kind::Begin => compound_stmt(input)?,
        Kind::Case => case_stmt(input)?,
        Kind::Escape => (input, StatementKind::Escape),
        Kind::If => if_stmt(input)?,
        Kind::Semicolon => (start, StatementKind::Null),
        Kind::Insert => actual_parameter_list
            .map(StatementKind::Insert)
            .parse(input)?,
        Kind::Remove => actual_parameter_list
            .map(StatementKind::Remove)
            .parse(input)?,
        Kind::Repeat => repeat_stmt(input)?,
        Kind::Return => return_stmt(input)?,
        Kind::Skip => (input, StatementKind::Skip),
        _ if !start.is_name() => return start.mismatch(Construct::Statement),
        _ if matches!(input.kind(), Kind::LeftParen | Kind::Semicolon) => {
            procedure_call_stmt(start)?
        }
        _ => assignment_stmt(start)?,
    };
    let (input, ()) = semicolon(input)?;
    Ok((input, kind))
}

/// 174 `alias_stmt`
fn alias_stmt<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (input, variable) = bound_variable(input)?;
    let (input, place) = delimited(Kind::For, place, semicolon).parse(input)?;
    let (input, body) = terminated(block, Kind::EndAlias).parse(input)?;
    let alias = StatementKind::Alias {
        variable,
        place: input.keep(place),
        body,
    };
    Ok((input, alias))
}

/// 176 `assignment_stmt`
fn assignment_stmt<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (input, place) = place(input)?;
    let (input, value) = preceded(Kind::Assign, expression).parse(input)?;
    let assignment = StatementKind::Assign {
        place: input.keep(place),
        value: input.keep(value),
    };
    Ok((input, assignment))
}

/// 191 `case_stmt`
fn case_stmt<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (mut input, selector) = terminated(expression, Kind::Of).parse(input)?;
    let mut actions = Vec::new();
    while !input.is_boundary() {
        match case_action(input) {
            Ok((rest, action)) => {
                actions.push(action);
                input = rest;
            }
            // This is no faulty label, but the statement after the CASE.
            Err(nom::Err::Error(_)) if input.lacks_block_end(Kind::EndCase) => {
                input.forget_mismatches();
                break;
            }
            Err(error) => return Err(error),
        }
    }
    let (mut input, has_otherwise) = opt((Kind::Otherwise, Kind::Colon)).parse(input)?;
    let mut otherwise = None;
    if has_otherwise.is_some() {
        let (rest, statement) = confined_stmt(input);
        otherwise = Some(input.keep(statement));
        input = rest;
    }
    let (input, ()) = Kind::EndCase.parse(input)?;
    let case = StatementKind::Case {
        selector: input.keep(selector),
        actions: input.keep_all(&actions),
        otherwise,
    };
    Ok((input, case))
}

/// 189 `case_action`
fn case_action<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, CaseAction<'a>> {
    let (input, labels) =
        terminated(separated_list1(Kind::Comma, expression), Kind::Colon).parse(input)?;
    let (input, statement) = confined_stmt(input);
    let labels = input.keep_all(&labels);
    Ok((input, CaseAction { labels, statement }))
}

/// 192 `compound_stmt`
fn compound_stmt<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (input, body) = terminated(block, Kind::End).parse(input)?;
    Ok((input, StatementKind::Compound(body)))
}

/// 233 `if_stmt`
fn if_stmt<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (input, condition) = expression(input)?;
    let (input, then) = preceded(Kind::Then, block).parse(input)?;
    let (input, otherwise) = opt(preceded(Kind::Else, block)).parse(input)?;
    let (input, ()) = Kind::EndIf.parse(input)?;
    let statement = StatementKind::If {
        condition: input.keep(condition),
        then,
        otherwise: otherwise.unwrap_or_default(),
    };
    Ok((input, statement))
}

/// 270 `procedure_call_stmt`
fn procedure_call_stmt<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (input, callee) = name(input)?;
    let (input, arguments) = opt(actual_parameter_list).parse(input)?;
    let arguments = arguments.unwrap_or_default();
    Ok((input, StatementKind::Call(Call { callee, arguments })))
}

/// 286 `repeat_stmt`, 285 `repeat_control`, 339 `while_control`, 335 `until_control`
fn repeat_stmt<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (input, increment) = opt(increment_control).parse(input)?;
    let (input, while_condition) = opt(preceded(Kind::While, expression)).parse(input)?;
    let (input, until_condition) = opt(preceded(Kind::Until, expression)).parse(input)?;
    let (input, body) = delimited(semicolon, block, Kind::EndRepeat).parse(input)?;
    let repeat = Repeat {
        increment,
        while_condition,
        until_condition,
        body,
    };
    Ok((input, StatementKind::Repeat(input.keep(repeat))))
}

/// 235 `increment_control`
fn increment_control<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Increment<'a>> {
    let (input, variable) = bound_variable(input)?;
    let (input, from) = preceded(Kind::Assign, simple_expression).parse(input)?;
    let (input, to) = preceded(Kind::To, simple_expression).parse(input)?;
    let (input, by) = opt(preceded(Kind::By, simple_expression)).parse(input)?;
    let increment = Increment {
        variable,
        from,
        to,
        by,
    };
    Ok((input, increment))
}

/// 290 `return_stmt`
fn return_stmt<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (input, value) =
        opt(delimited(Kind::LeftParen, expression, Kind::RightParen)).parse(input)?;
    let value = value.map(|value| input.keep(value));
    Ok((input, StatementKind::Return(value)))
}
