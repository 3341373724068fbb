//! Schemas, their interfaces and their declarations (9.3, 11).

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};

use super::algorithm::{constant_decl, function_decl, procedure_decl, rule_decl};
use super::data_type::type_decl;
use super::entity::entity_decl;
use super::expected::Construct;
use super::input::{Input, Parsed, bracketed_list, name, nested};
use super::literal::string_literal;
use super::recovery::{Lost, clause, semicolon};
use super::supertype::subtype_constraint_decl;
use crate::Kind;
use crate::ast::{Declaration, Interface, InterfacedItem, Schema};

/// What has been read so far of the declarations in a schema, an algorithm or a global rule.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub declarations: Vec<Declaration<'a>>,
    pub lost: Lost,
}

#[derive(Default)]
struct SchemaBody<'a> {
    interfaces: Vec<Interface<'a>>,
    has_lost_interface: bool,
    scope: Scope<'a>,
}

fn starts_schema(input: Input) -> bool {
    input.kind() == Kind::Schema && input.starts_declaration()
}

/// 324 `syntax`
pub(super) fn syntax<'a>(mut input: Input<'_, 'a>) -> &'a [Schema<'a>] {
    let mut schemas = Vec::new();
    loop {
        match schema_decl(input) {
            Ok((rest, schema)) => {
                schemas.push(schema);
                input = rest;
            }
            Err(_) => {
                input.report_mismatch();
                input = input.next().skip_until(starts_schema).resume();
            }
        }
        if input.kind() == Kind::EndOfFile {
            return input.keep_all(&schemas);
        }
    }
}

/// 296 `schema_decl`
fn schema_decl<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Schema<'a>> {
    let (input, name) = preceded(Kind::Schema, name).parse(start)?;
    let (input, version) = clause(input, terminated(opt(string_literal), semicolon));
    let (mut input, body) = schema_body(input);
    let is_closed = input.kind() == Kind::EndSchema;
    if is_closed {
        input = input.next().end_clause();
    } else {
        input.report_missing(Kind::EndSchema);
        input.release_last_error();
    }
    let schema = Schema {
        name,
        version: version.flatten(),
        interfaces: input.keep_all(&body.interfaces),
        declarations: input.keep_all(&body.scope.declarations),
        bound_variables: input.keep_all(&input.state.bound_variables.take()),
        lost_names: input.keep_all(&body.scope.lost.names),
        is_incomplete: body.has_lost_interface || !is_closed,
        span: start.span_to(input),
    };
    Ok((input, schema))
}

/// 295 `schema_body`
fn schema_body<'t, 'a>(mut input: Input<'t, 'a>) -> (Input<'t, 'a>, SchemaBody<'a>) {
    let mut body = SchemaBody::default();
    while !matches!(input.kind(), Kind::EndSchema | Kind::EndOfFile) && !starts_schema(input) {
        let is_interface = matches!(input.kind(), Kind::Use | Kind::Reference);
        let belongs_first = is_interface || input.kind() == Kind::Constant;
        if belongs_first && !body.scope.declarations.is_empty() {
            input.nonstandard(&format!(
                "{} after a declaration",
                input.kind().description()
            ));
        }
        if is_interface {
            let (rest, interface) = clause(input, interface_specification);
            body.has_lost_interface |= interface.is_none();
            body.interfaces.extend(interface);
            input = rest;
        } else {
            // What stands before a FROM is a misspelt USE or REFERENCE.
            body.has_lost_interface |= input.next().kind() == Kind::From;
            input = declaration(input, &mut body.scope);
        }
    }
    (input, body)
}

/// 242 `interface_specification`: 336 `use_clause` or 281 `reference_clause`.
fn interface_specification<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Interface<'a>> {
    let (input, schema) = preceded(Kind::From, name).parse(start.next())?;
    let (input, items) = opt(bracketed_list(resource_or_rename)).parse(input)?;
    let (input, ()) = semicolon(input)?;
    let interface = Interface {
        is_use: start.kind() == Kind::Use,
        schema,
        items,
        span: start.span_to(input),
    };
    Ok((input, interface))
}

/// 288 `resource_or_rename`, 259 `named_type_or_rename`
fn resource_or_rename<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, InterfacedItem> {
    let (input, item) = name(input)?;
    let (input, alias) = opt(preceded(Kind::As, name)).parse(input)?;
    Ok((input, InterfacedItem { name: item, alias }))
}

/// 199 `declaration`, 291 `rule_decl` or 195 `constant_decl`. Consumes at least one token.
pub(super) fn declaration<'t, 'a>(start: Input<'t, 'a>, scope: &mut Scope<'a>) -> Input<'t, 'a> {
    if start.kind() == Kind::Constant {
        return constant_decl(start, scope);
    }
    match nested(start, |input| named_declaration(input, scope)) {
        Ok((rest, ())) => rest,
        Err(_) => {
            let rest = skip_declaration(start);
            scope.lost.add(start, rest);
            rest
        }
    }
}

/// The keyword and the name, which all declarations start with, and then the production of that keyword.
fn named_declaration<'t, 'a>(start: Input<'t, 'a>, scope: &mut Scope<'a>) -> Parsed<'t, 'a, ()> {
    if !matches!(
        start.kind(),
        Kind::Entity
            | Kind::Type
            | Kind::Function
            | Kind::Procedure
            | Kind::Rule
            | Kind::SubtypeConstraint
    ) {
        start.expect(Kind::EndSchema);
        return start.mismatch(Construct::Declaration);
    }
    let (input, name) = name(start.next())?;
    // Declarations that only seem to be inside an algorithm, because its end is missing.
    let mut strays = Scope::default();
    let (input, kind) = match start.kind() {
        Kind::Entity => entity_decl(input),
        Kind::Type => type_decl(input, &mut scope.lost),
        Kind::Function => function_decl(input, &mut strays),
        Kind::Procedure => procedure_decl(input, &mut strays),
        Kind::Rule => rule_decl(input),
        _ => subtype_constraint_decl(input, &mut scope.lost)?,
    };
    let mut span = start.span_to(input);
    if let Some(first) = strays.declarations.first() {
        span.end = first.span.start;
    }
    scope.declarations.push(Declaration { name, kind, span });
    scope.declarations.append(&mut strays.declarations);
    scope.lost.names.append(&mut strays.lost.names);
    Ok((input, ()))
}

/// Reports why no declaration could be read here, and moves to the next.
fn skip_declaration<'t, 'a>(start: Input<'t, 'a>) -> Input<'t, 'a> {
    let mut found = start.report_mismatch();
    start.release_last_error();
    if found.position() == start.position() {
        found = found.next();
    }
    found
        .skip_until(|input| input.starts_declaration() || input.kind() == Kind::EndSchema)
        .resume()
}
