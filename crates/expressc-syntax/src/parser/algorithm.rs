//! Constants, functions, procedures and global rules (9.4 to 9.6).

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::data_type::parameter_type;
use super::entity::where_clause;
use super::expression::{confined_expression, expression};
use super::input::{Input, Parsed, bracketed_list, flag, name};
use super::recovery::{Lost, clause, clauses, close, semicolon};
use super::schema::declaration;
use super::statement::statements;
use crate::Kind as K;
use crate::ast::{
    Algorithm, Body, Constant, Declaration, DeclarationKind, Rule, Signature, Variable,
};

/// 195 `constant_decl`
pub(super) fn constant_decl<'t, 'a>(
    i: Input<'t, 'a>,
    declarations: &mut Vec<Declaration<'a>>,
    lost: &mut Lost,
) -> Input<'t, 'a> {
    let i = clauses(i.next(), lost, |i| {
        constant_body
            .map(|constant| declarations.push(constant))
            .parse(i)
    });
    clause(i, (K::EndConstant, semicolon)).0
}

/// 194 `constant_body`
fn constant_body<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Declaration<'a>> {
    let (i, (name, ty)) = (name, delimited(K::Colon, parameter_type, K::Assign)).parse(start)?;
    let (i, value) = confined_expression(i);
    Ok((
        i,
        Declaration {
            name,
            kind: DeclarationKind::Constant(i.keep(Constant { ty, value })),
            span: start.span_to(i),
        },
    ))
}

/// 220 `function_decl` or 271 `procedure_decl`, after the name.
pub(super) fn algorithm_decl<'t, 'a>(
    start: Input<'t, 'a>,
    is_function: bool,
) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    let mut lost = Lost::default();
    let (i, signature) = match if is_function {
        function_head(start)
    } else {
        procedure_head(start)
    } {
        Ok((i, signature)) => (i, Ok(signature)),
        Err(_) => {
            let i = skip_head(start);
            lost.add(start, i);
            (i, Err(start.fault(i)))
        }
    };
    let (end, mut body) = body(i, &mut lost);
    if is_function && body.statements.is_empty() && end.kind() == K::EndFunction {
        end.nonstandard("a function without a statement");
    }
    let closer = if is_function {
        K::EndFunction
    } else {
        K::EndProcedure
    };
    let i = close_body(end, closer, &mut body, lost);
    (
        i,
        DeclarationKind::Algorithm(i.keep(Algorithm {
            is_function,
            signature,
            body,
        })),
    )
}

/// Moves past a faulty head, whose parameters are separated by semicolons too.
fn skip_head<'t, 'a>(start: Input<'t, 'a>) -> Input<'t, 'a> {
    let is_parameter =
        |i: Input| i.kind() == K::Var || matches!(i.next().kind(), K::Colon | K::Comma);
    let ends_head =
        |i: Input| i.kind() == K::Semicolon && !is_parameter(i.next()) || i.is_boundary();
    start
        .report_mismatch()
        .skip_until(ends_head)
        .skip(K::Semicolon)
        .resume()
}

/// 221 `function_head`
fn function_head<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Signature<'a>> {
    let (i, parameters) = formal_parameters(i, false)?;
    delimited(K::Colon, parameter_type, semicolon)
        .map(|result| Signature {
            parameters,
            result: Some(result),
        })
        .parse(i)
}

/// 272 `procedure_head`
fn procedure_head<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Signature<'a>> {
    let (i, parameters) = formal_parameters(i, true)?;
    semicolon
        .map(|()| Signature {
            parameters,
            result: None,
        })
        .parse(i)
}

/// Each 218 `formal_parameter` of a head, with the brackets, or nothing.
fn formal_parameters<'t, 'a>(
    i: Input<'t, 'a>,
    allows_var: bool,
) -> Parsed<'t, 'a, &'a [Variable<'a>]> {
    let var = |i| {
        if allows_var {
            flag(K::Var).parse(i)
        } else {
            Ok((i, false))
        }
    };
    let group = (
        var,
        separated_list1(K::Comma, name),
        preceded(K::Colon, parameter_type),
    );
    let (i, groups) = opt(delimited(
        K::LeftParen,
        separated_list1(K::Semicolon, group),
        K::RightParen,
    ))
    .parse(i)?;
    let parameters = groups
        .into_iter()
        .flatten()
        .flat_map(|(by_reference, names, ty)| {
            names.into_iter().map(move |name| Variable {
                name,
                ty,
                by_reference,
                initial: None,
            })
        });
    Ok((i, i.keep_all(&parameters.collect::<Vec<_>>())))
}

/// 291 `rule_decl`, 292 `rule_head`, after the name.
pub(super) fn rule_decl<'t, 'a>(start: Input<'t, 'a>) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    let mut lost = Lost::default();
    let (i, entities) = clause(start, delimited(K::For, bracketed_list(name), semicolon));
    if entities.is_none() {
        lost.add(start, i);
    }
    let (mut i, mut body) = body(i, &mut lost);
    if i.kind() != K::Where {
        let (from, follows_error) = (i, i.state.log.borrow().resumed == Some(i.position()));
        i.expect(K::Where);
        i = if follows_error {
            i
        } else {
            i.report_mismatch()
        };
        i = i
            .skip_until(|i| i.kind() == K::Where || i.is_outer_boundary())
            .resume();
        if i.kind() == K::Where {
            body.fault = Some(from.fault(i));
        } else {
            i.state.log.borrow_mut().release_last();
        }
    }
    let (i, where_rules) = where_clause(i);
    let i = close_body(i, K::EndRule, &mut body, lost);
    (
        i,
        DeclarationKind::Rule(i.keep(Rule {
            entities: entities.unwrap_or_default(),
            body,
            where_rules,
        })),
    )
}

/// 173 `algorithm_head`, and the statements after it.
fn body<'t, 'a>(mut i: Input<'t, 'a>, lost: &mut Lost) -> (Input<'t, 'a>, Body<'a>) {
    let (mut declarations, mut locals, mut fault) = (Vec::new(), Vec::new(), None);
    while i.starts_declaration() && !matches!(i.kind(), K::Rule | K::Schema | K::Use | K::Reference)
    {
        i = declaration(i, &mut declarations, lost);
    }
    if i.kind() == K::Local {
        let start = i;
        if i.next().kind() == K::EndLocal {
            i.nonstandard("an empty clause");
        }
        i = local_decl(i, &mut locals, lost);
        fault = start.confine(i);
    } else if let end = i.skip_until(Input::is_boundary)
        && end.kind() == K::EndLocal
    {
        i.resume().expect(K::Local);
        i.report_mismatch();
        lost.add(i, end);
        fault = Some(i.fault(end));
        i = end.next().skip(K::Semicolon).resume();
    }
    let (i, statements) = statements(i);
    (
        i,
        Body {
            declarations: i.keep_all(&declarations),
            locals: i.keep_all(&locals),
            statements,
            lost_names: &[],
            fault,
        },
    )
}

fn close_body<'t, 'a>(
    end: Input<'t, 'a>,
    closer: K,
    body: &mut Body<'a>,
    mut lost: Lost,
) -> Input<'t, 'a> {
    let i = close(end, closer, &mut lost);
    if end.kind() != closer
        && (end.position()..i.position()).any(|position| i.at(position).kind() == closer)
    {
        body.fault = body.fault.or(Some(end.fault(i)));
    }
    body.lost_names = i.keep_all(&lost.names);
    i
}

/// 252 `local_decl`
fn local_decl<'t, 'a>(
    i: Input<'t, 'a>,
    locals: &mut Vec<Variable<'a>>,
    lost: &mut Lost,
) -> Input<'t, 'a> {
    let mut i = i.next();
    // Without END_LOCAL, the first statement ends the block.
    let starts_statement = |i: Input| {
        matches!(i.kind(), K::If | K::Repeat | K::Return | K::Case) || i.next().kind() == K::Assign
    };
    let lacks_end = i
        .skip_until(|i| i.kind() == K::EndLocal || i.is_outer_boundary())
        .kind()
        != K::EndLocal;
    while !(i.is_boundary() || lacks_end && starts_statement(i)) {
        let (rest, parsed) = clause(i, |i| local_variable(i, locals));
        if parsed.is_none() {
            lost.add(i, rest);
        }
        i = rest;
    }
    match K::EndLocal.parse(i) {
        Ok((i, ())) => clause(i, semicolon).0,
        Err(_) => i.report_mismatch().resume(),
    }
}

/// 253 `local_variable`
fn local_variable<'t, 'a>(i: Input<'t, 'a>, locals: &mut Vec<Variable<'a>>) -> Parsed<'t, 'a, ()> {
    let initial = opt(preceded(K::Assign, expression.map(|value| i.keep(value))));
    let (i, (names, (), ty, initial)) = terminated(
        (
            separated_list1(K::Comma, name),
            K::Colon,
            parameter_type,
            initial,
        ),
        semicolon,
    )
    .parse(i)?;
    locals.extend(names.into_iter().map(|name| Variable {
        name,
        ty,
        by_reference: false,
        initial,
    }));
    Ok((i, ()))
}
