//! Constants, functions, procedures and global rules (9.4 to 9.6).

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};

use super::data_type::parameter_type;
use super::entity::where_clause;
use super::expression::{confined_expression, expression};
use super::input::{Input, Parsed, bracketed_list, flag, name};
use super::recovery::{Lost, clause, clauses, close, close_list, semicolon};
use super::schema::{Scope, declaration};
use super::statement::statements;
use super::unclosed::{self, starts_statement};
use crate::Kind;
use crate::ast::{
    Algorithm, Body, Constant, Declaration, DeclarationKind, Fault, Rule, Signature, Variable,
};

/// 195 `constant_decl`
pub(super) fn constant_decl<'t, 'a>(start: Input<'t, 'a>, scope: &mut Scope<'a>) -> Input<'t, 'a> {
    let input = clauses(start.next(), &mut scope.lost, starts_statement, |input| {
        let (input, constant) = constant_body(input)?;
        scope.declarations.push(constant);
        Ok((input, ()))
    });
    close_list(input, Kind::EndConstant)
}

/// 194 `constant_body`
fn constant_body<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Declaration<'a>> {
    let (input, name) = name(start)?;
    let (input, ty) = delimited(Kind::Colon, parameter_type, Kind::Assign).parse(input)?;
    let (input, value) = confined_expression(input);
    let declaration = Declaration {
        name,
        kind: DeclarationKind::Constant(input.keep(Constant { ty, value })),
        span: start.span_to(input),
    };
    Ok((input, declaration))
}

/// 220 `function_decl`, after the name.
pub(super) fn function_decl<'t, 'a>(
    start: Input<'t, 'a>,
    strays: &mut Scope<'a>,
) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    algorithm(start, function_head(start), Kind::EndFunction, strays)
}

/// 271 `procedure_decl`, after the name.
pub(super) fn procedure_decl<'t, 'a>(
    start: Input<'t, 'a>,
    strays: &mut Scope<'a>,
) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    algorithm(start, procedure_head(start), Kind::EndProcedure, strays)
}

/// What follows the `head` of a function or a procedure.
fn algorithm<'t, 'a>(
    start: Input<'t, 'a>,
    head: Parsed<'t, 'a, Signature<'a>>,
    closer: Kind,
    strays: &mut Scope<'a>,
) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    let mut scope = Scope::default();
    let (input, signature) = match head {
        Ok((input, signature)) => (input, Ok(signature)),
        Err(_) => {
            let input = skip_head(start);
            scope.lost.add(start, input);
            (input, Err(start.fault(input)))
        }
    };
    let (mut end, mut body) = body(input, closer, &mut scope);

    let is_function = closer == Kind::EndFunction;
    if end.kind() == closer {
        if body.statements.is_empty() && end.follows_error() {
            // The statements may have gone with an inner declaration that lacks its end.
            body.fault = body.fault.or(Some(start.plain_fault(end)));
        } else if body.statements.is_empty() && is_function {
            end.nonstandard("a function without a statement");
        }
    } else if unclosed::has_swallowed_neighbours(end, &body) {
        let parameters = signature.map_or(&[][..], |signature| signature.parameters);
        end = unclosed::report_algorithm(start, end, closer);
        *strays = unclosed::release_neighbours(start, parameters, &mut body);
    }
    let input = close_body(end, closer, &mut body, scope.lost);
    let algorithm = Algorithm {
        is_function,
        signature,
        body,
    };
    (input, DeclarationKind::Algorithm(input.keep(algorithm)))
}

/// Moves past a faulty head, whose parameters are separated by semicolons too.
fn skip_head<'t, 'a>(start: Input<'t, 'a>) -> Input<'t, 'a> {
    fn starts_parameter(input: Input) -> bool {
        input.kind() == Kind::Var || matches!(input.next().kind(), Kind::Colon | Kind::Comma)
    }
    fn ends_head(input: Input) -> bool {
        match input.kind() {
            Kind::Semicolon => !starts_parameter(input.next()),
            _ => input.is_boundary(),
        }
    }
    let found = start.report_mismatch();
    found.skip_until(ends_head).skip(Kind::Semicolon).resume()
}

/// 221 `function_head`, after the name.
fn function_head<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Signature<'a>> {
    let (input, parameters) = formal_parameters(input, formal_parameter)?;
    let (input, result) = delimited(Kind::Colon, parameter_type, semicolon).parse(input)?;
    let result = Some(result);
    Ok((input, Signature { parameters, result }))
}

/// 272 `procedure_head`, after the name.
fn procedure_head<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Signature<'a>> {
    let (input, parameters) = formal_parameters(input, procedure_parameter)?;
    let (input, ()) = semicolon(input)?;
    let result = None;
    Ok((input, Signature { parameters, result }))
}

/// `[ ( group { ; group } ) ]`
fn formal_parameters<'t, 'a>(
    input: Input<'t, 'a>,
    group: fn(Input<'t, 'a>) -> Parsed<'t, 'a, Vec<Variable<'a>>>,
) -> Parsed<'t, 'a, &'a [Variable<'a>]> {
    let groups = separated_list1(Kind::Semicolon, group);
    let (input, groups) = opt(delimited(Kind::LeftParen, groups, Kind::RightParen)).parse(input)?;
    let parameters = groups.unwrap_or_default().concat();
    Ok((input, input.keep_all(&parameters)))
}

/// `[ VAR ] formal_parameter`
fn procedure_parameter<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Vec<Variable<'a>>> {
    let (input, by_reference) = flag(Kind::Var).parse(input)?;
    let (input, mut parameters) = formal_parameter(input)?;
    for parameter in &mut parameters {
        parameter.by_reference = by_reference;
    }
    Ok((input, parameters))
}

/// 218 `formal_parameter`, which may declare several names.
fn formal_parameter<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Vec<Variable<'a>>> {
    let (input, names) = separated_list1(Kind::Comma, name).parse(input)?;
    let (rest, ty) = preceded(Kind::Colon, parameter_type).parse(input)?;
    input.share(rest, names.len())?;
    let variable = |name| Variable {
        name,
        ty,
        by_reference: false,
        initial: None,
    };
    Ok((rest, names.into_iter().map(variable).collect()))
}

/// 291 `rule_decl`, 292 `rule_head`, after the name.
pub(super) fn rule_decl<'t, 'a>(start: Input<'t, 'a>) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    let mut scope = Scope::default();
    let (input, entities) = clause(start, delimited(Kind::For, bracketed_list(name), semicolon));
    if entities.is_none() {
        scope.lost.add(start, input);
    }
    let (mut input, mut body) = body(input, Kind::EndRule, &mut scope);
    if input.kind() != Kind::Where {
        input = skip_to_where(input, &mut body);
    }
    let (input, where_rules) = where_clause(input);
    let input = close_body(input, Kind::EndRule, &mut body, scope.lost);
    let rule = Rule {
        entities: entities.unwrap_or_default(),
        body,
        where_rules,
    };
    (input, DeclarationKind::Rule(input.keep(rule)))
}

/// Reports that the statements of a rule do not end with WHERE, and moves to that or to the end of the rule.
fn skip_to_where<'t, 'a>(start: Input<'t, 'a>, body: &mut Body<'a>) -> Input<'t, 'a> {
    let input = start
        .report_missing(Kind::Where)
        .skip_until(|input| input.kind() == Kind::Where || input.is_outer_boundary())
        .resume();
    if input.kind() == Kind::Where {
        body.fault = Some(start.fault(input));
    } else {
        input.release_last_error();
    }
    input
}

/// 173 `algorithm_head`, and the statements after it, in a declaration that ends with `closer`.
fn body<'t, 'a>(
    mut input: Input<'t, 'a>,
    closer: Kind,
    scope: &mut Scope<'a>,
) -> (Input<'t, 'a>, Body<'a>) {
    input.state.open.enter_algorithm(closer);
    while starts_inner_declaration(input) {
        input = declaration(input, scope);
    }
    let mut locals = Vec::new();
    let (input, fault) = local_decl(input, &mut locals, &mut scope.lost);
    input.state.open.start_statements(input.position());
    let (input, statements) = statements(input);
    input.state.open.leave_algorithm();
    let body = Body {
        declarations: input.keep_all(&scope.declarations),
        locals: input.keep_all(&locals),
        statements,
        lost_names: &[],
        fault,
    };
    (input, body)
}

fn starts_inner_declaration(input: Input) -> bool {
    input.starts_declaration()
        && !matches!(
            input.kind(),
            Kind::Rule | Kind::Schema | Kind::Use | Kind::Reference
        )
}

/// Parses the `closer` that should be at `end`, and completes the body with what was lost.
fn close_body<'t, 'a>(
    end: Input<'t, 'a>,
    closer: Kind,
    body: &mut Body<'a>,
    mut lost: Lost,
) -> Input<'t, 'a> {
    let rest = close(end, closer, &mut lost);
    body.lost_names = rest.keep_all(&lost.names);
    if end.kind() == closer {
        return rest;
    }
    if end.tokens_to(rest).iter().any(|token| token.kind == closer) {
        body.fault = body.fault.or(Some(end.fault(rest)));
        return rest;
    }
    body.fault = body.fault.or(Some(end.plain_fault(rest)));
    if rest.state.open.is_in_algorithm() {
        // Some of them may be those of the algorithm around this one.
        body.statements = &[];
    }
    rest
}

/// 252 `local_decl`, or nothing. Also returns what stands for its errors.
fn local_decl<'t, 'a>(
    start: Input<'t, 'a>,
    locals: &mut Vec<Variable<'a>>,
    lost: &mut Lost,
) -> (Input<'t, 'a>, Option<&'a Fault<'a>>) {
    if start.kind() != Kind::Local {
        return skip_unopened_locals(start, lost);
    }
    let mut input = start.next();
    if input.kind() == Kind::EndLocal {
        start.nonstandard("an empty clause");
    }
    let is_unclosed = input.lacks_list_end();
    while !input.is_boundary() {
        if is_unclosed && starts_statement(input) {
            break;
        }
        let (rest, variables) = clause(input, local_variable);
        match variables {
            Some(variables) => locals.extend(variables),
            None => lost.add(input, rest),
        }
        input = rest;
    }
    let input = close_list(input, Kind::EndLocal);
    (input, start.confine(input))
}

/// If an END_LOCAL follows, then its LOCAL is missing or misspelt, and what lies before it are no statements.
fn skip_unopened_locals<'t, 'a>(
    start: Input<'t, 'a>,
    lost: &mut Lost,
) -> (Input<'t, 'a>, Option<&'a Fault<'a>>) {
    let end = start.skip_until(Input::is_boundary);
    if end.kind() != Kind::EndLocal {
        return (start, None);
    }
    start.resume().expect(Kind::Local);
    start.report_mismatch();
    lost.add(start, end);
    let fault = start.fault(end);
    (end.next().skip(Kind::Semicolon).resume(), Some(fault))
}

/// 253 `local_variable`, which may declare several names.
fn local_variable<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Vec<Variable<'a>>> {
    let (input, mut variables) = formal_parameter(input)?;
    let (rest, initial) = opt(preceded(Kind::Assign, expression)).parse(input)?;
    input.share(rest, variables.len())?;
    let (input, ()) = semicolon(rest)?;
    let initial = initial.map(|value| input.keep(value));
    for variable in &mut variables {
        variable.initial = initial;
    }
    Ok((input, variables))
}
