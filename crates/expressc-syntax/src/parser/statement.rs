//! Statements (13).

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::expression::{actual_parameter_list, expression, place, simple_expression};
use super::input::{Input, Parsed, bound_variable, name, nested};
use super::recovery::semicolon;
use super::report::Construct;
use crate::Kind as K;
use crate::ast::{Call, CaseAction, Increment, Repeat, Statement, StatementKind};

/// `{ stmt }`
pub(super) fn statements<'t, 'a>(mut i: Input<'t, 'a>) -> (Input<'t, 'a>, &'a [Statement<'a>]) {
    let mut parsed = Vec::new();
    while !i.is_boundary() {
        let (rest, statement) = confined_stmt(i);
        parsed.push(statement);
        i = rest;
    }
    (i, i.keep_all(&parsed))
}

/// `stmt { stmt }`
fn block<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Statement<'a>]> {
    if i.is_boundary() && i.kind() != K::EndOfFile {
        i.nonstandard("a block without a statement");
    }
    Ok(statements(i))
}

/// A statement, or a fault in its place.
fn confined_stmt<'t, 'a>(start: Input<'t, 'a>) -> (Input<'t, 'a>, Statement<'a>) {
    let (i, kind) = match nested(start, stmt) {
        Ok((i, kind)) => (i, start.confine(i).map_or(kind, StatementKind::Fault)),
        Err(_) => {
            let i = skip_statement(start);
            (i, StatementKind::Fault(start.fault(i)))
        }
    };
    (
        i,
        Statement {
            kind,
            span: start.span_to(i),
        },
    )
}

/// Reports why the statement at `start` did not parse, and moves past it, with any block that it opens.
fn skip_statement<'t, 'a>(start: Input<'t, 'a>) -> Input<'t, 'a> {
    let (opener, closer) = match opener(start) {
        K::Alias => (K::Alias, K::EndAlias),
        K::Begin => (K::Begin, K::End),
        K::Case => (K::Case, K::EndCase),
        K::If => (K::If, K::EndIf),
        K::Repeat => (K::Repeat, K::EndRepeat),
        _ => return start.recover(),
    };
    let found = start.report_mismatch();
    let (mut i, mut open) = (start.next(), 1);
    while !i.is_outer_boundary() && i.kind() != K::Where {
        open += i32::from(i.kind() == opener) - i32::from(i.kind() == closer);
        i = i.next();
        if open == 0 && i.position() >= found.position() {
            return i.skip(K::Semicolon).resume();
        }
    }
    // The block never closes, so the blocks around it cannot be trusted to.
    let end = i.at(i.position().max(found.position()));
    end.state.log.borrow_mut().explain(end.position());
    end.resume()
}

/// The keyword that a faulty statement starts with. If that is misspelt or missing, the rest of the head tells.
fn opener(start: Input) -> K {
    // An ELSIF belongs to the IF around it.
    let is_elsif = start
        .text(start.token().span)
        .get(..3)
        .is_some_and(|word| word.eq_ignore_ascii_case("els"));
    if is_elsif
        || matches!(
            start.kind(),
            K::Alias | K::Begin | K::Case | K::If | K::Repeat
        )
    {
        return start.kind();
    }
    let is_telling = |i: Input| matches!(i.kind(), K::Then | K::To | K::While | K::Until | K::Of);
    let is_elsewhere = |i: Input| {
        matches!(
            i.kind(),
            K::Semicolon | K::Colon | K::If | K::Repeat | K::Case
        ) || i.is_boundary()
    };
    match start
        .skip_until(|i| is_telling(i) || is_elsewhere(i))
        .kind()
    {
        K::Then => K::If,
        K::To | K::While | K::Until => K::Repeat,
        K::Of => K::Case,
        _ => start.kind(),
    }
}

/// 309 `stmt`, 192 `compound_stmt`, 214 `escape_stmt`, 260 `null_stmt`, 308 `skip_stmt`
fn stmt<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let i = start.next();
    let (i, kind) = match start.kind() {
        K::Alias => alias_stmt(i)?,
        K::Begin => terminated(block, K::End)
            .map(StatementKind::Compound)
            .parse(i)?,
        K::Case => case_stmt(i)?,
        K::Escape => (i, StatementKind::Escape),
        K::If => if_stmt(i)?,
        K::Semicolon => (start, StatementKind::Null),
        K::Insert => actual_parameter_list.map(StatementKind::Insert).parse(i)?,
        K::Remove => actual_parameter_list.map(StatementKind::Remove).parse(i)?,
        K::Repeat => repeat_stmt(i)?,
        K::Return => return_stmt(i)?,
        K::Skip => (i, StatementKind::Skip),
        _ if !start.is_name() => return start.mismatch(Construct::Statement),
        _ if matches!(i.kind(), K::LeftParen | K::Semicolon) => procedure_call_stmt(start)?,
        _ => assignment_stmt(start)?,
    };
    semicolon.map(|()| kind).parse(i)
}

/// 174 `alias_stmt`
fn alias_stmt<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (i, (variable, place, body, ())) = (
        bound_variable,
        delimited(K::For, place, semicolon),
        block,
        K::EndAlias,
    )
        .parse(i)?;
    Ok((
        i,
        StatementKind::Alias {
            variable,
            place: i.keep(place),
            body,
        },
    ))
}

/// 176 `assignment_stmt`
fn assignment_stmt<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (i, (place, (), value)) = (place, K::Assign, expression).parse(i)?;
    Ok((
        i,
        StatementKind::Assign {
            place: i.keep(place),
            value: i.keep(value),
        },
    ))
}

/// 191 `case_stmt`
fn case_stmt<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (mut i, selector) = terminated(expression, K::Of).parse(i)?;
    let mut actions = Vec::new();
    while !i.is_boundary() {
        let (rest, action) = case_action(i)?;
        actions.push(action);
        i = rest;
    }
    let otherwise = preceded((K::Otherwise, K::Colon), |i| Ok(confined_stmt(i)))
        .map(|statement| i.keep(statement));
    let (i, otherwise) = terminated(opt(otherwise), K::EndCase).parse(i)?;
    Ok((
        i,
        StatementKind::Case {
            selector: i.keep(selector),
            actions: i.keep_all(&actions),
            otherwise,
        },
    ))
}

/// 189 `case_action`
fn case_action<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, CaseAction<'a>> {
    let (i, labels) = terminated(separated_list1(K::Comma, expression), K::Colon).parse(i)?;
    let (i, statement) = confined_stmt(i);
    Ok((
        i,
        CaseAction {
            labels: i.keep_all(&labels),
            statement,
        },
    ))
}

/// 233 `if_stmt`
fn if_stmt<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (i, (condition, (), then, otherwise, ())) = (
        expression,
        K::Then,
        block,
        opt(preceded(K::Else, block)),
        K::EndIf,
    )
        .parse(i)?;
    Ok((
        i,
        StatementKind::If {
            condition: i.keep(condition),
            then,
            otherwise: otherwise.unwrap_or_default(),
        },
    ))
}

/// 270 `procedure_call_stmt`
fn procedure_call_stmt<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let (i, (callee, arguments)) = (name, opt(actual_parameter_list)).parse(i)?;
    Ok((
        i,
        StatementKind::Call(Call {
            callee,
            arguments: arguments.unwrap_or_default(),
        }),
    ))
}

/// 286 `repeat_stmt`, 285 `repeat_control`, 339 `while_control`, 335 `until_control`
fn repeat_stmt<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let control = (
        opt(increment_control),
        opt(preceded(K::While, expression)),
        opt(preceded(K::Until, expression)),
    );
    let (i, ((increment, while_condition, until_condition), body)) =
        (control, delimited(semicolon, block, K::EndRepeat)).parse(i)?;
    Ok((
        i,
        StatementKind::Repeat(i.keep(Repeat {
            increment,
            while_condition,
            until_condition,
            body,
        })),
    ))
}

/// 235 `increment_control`
fn increment_control<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Increment<'a>> {
    let bound = |keyword: K| preceded(keyword, simple_expression);
    let (i, (variable, from, to, by)) = (
        bound_variable,
        bound(K::Assign),
        bound(K::To),
        opt(bound(K::By)),
    )
        .parse(i)?;
    Ok((
        i,
        Increment {
            variable,
            from,
            to,
            by,
        },
    ))
}

/// 290 `return_stmt`
fn return_stmt<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, StatementKind<'a>> {
    let value = delimited(K::LeftParen, expression, K::RightParen).map(|value| i.keep(value));
    opt(value).map(StatementKind::Return).parse(i)
}
