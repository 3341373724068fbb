//! Schemas and their interfaces (9.3, 11).

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};

use super::algorithm::{algorithm_decl, constant_decl, rule_decl};
use super::data_type::type_decl;
use super::entity::{entity_decl, subtype_constraint_decl};
use super::input::{Input, Parsed, bracketed_list, name, nested};
use super::literal::string_literal;
use super::recovery::{Lost, clause, semicolon};
use super::report::Construct;
use crate::Kind as K;
use crate::ast::{Declaration, DeclarationKind, Interface, InterfacedItem, Schema};

fn starts_schema(i: Input) -> bool {
    i.kind() == K::Schema && i.starts_declaration()
}

/// 324 `syntax`
pub(super) fn syntax<'a>(mut i: Input<'_, 'a>) -> &'a [Schema<'a>] {
    let mut schemas = Vec::new();
    loop {
        i = match schema_decl(i) {
            Ok((rest, schema)) => {
                schemas.push(schema);
                rest
            }
            Err(_) => {
                i.report_mismatch();
                i.next().skip_until(starts_schema).resume()
            }
        };
        if i.kind() == K::EndOfFile {
            return i.keep_all(&schemas);
        }
    }
}

/// 296 `schema_decl`, 295 `schema_body`
fn schema_decl<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Schema<'a>> {
    let (i, name) = preceded(K::Schema, name).parse(start)?;
    let (mut i, version) = clause(i, terminated(opt(string_literal), semicolon));
    let (mut interfaces, mut declarations, mut lost) = (Vec::new(), Vec::new(), Lost::default());
    let mut is_incomplete = false;
    while !matches!(i.kind(), K::EndSchema | K::EndOfFile) && !starts_schema(i) {
        if matches!(i.kind(), K::Use | K::Reference | K::Constant) && !declarations.is_empty() {
            i.nonstandard(&format!("{} after a declaration", i.kind().description()));
        }
        if matches!(i.kind(), K::Use | K::Reference) {
            let (rest, interface) = clause(i, interface_specification);
            is_incomplete |= interface.is_none();
            interfaces.extend(interface);
            i = rest;
        } else {
            is_incomplete |= i.next().kind() == K::From;
            i = declaration(i, &mut declarations, &mut lost);
        }
    }
    if i.kind() == K::EndSchema {
        i = clause(i.next(), semicolon).0;
    } else {
        is_incomplete = true;
        i.expect(K::EndSchema);
        if i.state.log.borrow().resumed != Some(i.position()) {
            i.report_mismatch();
        }
        i.state.log.borrow_mut().release_last();
    }
    let schema = Schema {
        name,
        version: version.flatten(),
        interfaces: i.keep_all(&interfaces),
        declarations: i.keep_all(&declarations),
        bound_variables: i.keep_all(&i.state.bound_variables.take()),
        lost_names: i.keep_all(&lost.names),
        is_incomplete,
        span: start.span_to(i),
    };
    Ok((i, schema))
}

/// 242 `interface_specification`: 336 `use_clause` or 281 `reference_clause`.
fn interface_specification<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Interface<'a>> {
    let (i, ((), schema, items, ())) = (
        K::From,
        name,
        opt(bracketed_list(resource_or_rename)),
        semicolon,
    )
        .parse(start.next())?;
    Ok((
        i,
        Interface {
            is_use: start.kind() == K::Use,
            schema,
            items,
            span: start.span_to(i),
        },
    ))
}

/// 288 `resource_or_rename`, 259 `named_type_or_rename`
fn resource_or_rename<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, InterfacedItem> {
    (name, opt(preceded(K::As, name)))
        .map(|(name, alias)| InterfacedItem { name, alias })
        .parse(i)
}

/// 199 `declaration`, 291 `rule_decl` or 195 `constant_decl`. Consumes at least one token.
pub(super) fn declaration<'t, 'a>(
    start: Input<'t, 'a>,
    declarations: &mut Vec<Declaration<'a>>,
    lost: &mut Lost,
) -> Input<'t, 'a> {
    if start.kind() == K::Constant {
        return constant_decl(start, declarations, lost);
    }
    if let Ok((i, declaration)) = nested(start, |i| named_declaration(i, lost)) {
        declarations.push(declaration);
        return i;
    }
    let found = start.report_mismatch();
    start.state.log.borrow_mut().release_last();
    let found = if found.position() == start.position() {
        found.next()
    } else {
        found
    };
    let i = found
        .skip_until(|i| i.starts_declaration() || i.kind() == K::EndSchema)
        .resume();
    lost.add(start, i);
    i
}

fn named_declaration<'t, 'a>(
    start: Input<'t, 'a>,
    lost: &mut Lost,
) -> Parsed<'t, 'a, Declaration<'a>> {
    let rest: fn(Input<'t, 'a>, &mut Lost) -> Parsed<'t, 'a, DeclarationKind<'a>> =
        match start.kind() {
            K::Entity => |i, _| Ok(entity_decl(i)),
            K::Type => |i, lost| Ok(type_decl(i, lost)),
            K::Function => |i, _| Ok(algorithm_decl(i, true)),
            K::Procedure => |i, _| Ok(algorithm_decl(i, false)),
            K::Rule => |i, _| Ok(rule_decl(i)),
            K::SubtypeConstraint => |i, _| subtype_constraint_decl(i),
            _ => {
                start.expect(K::EndSchema);
                return start.mismatch(Construct::Declaration);
            }
        };
    let (i, name) = name(start.next())?;
    let (i, kind) = rest(i, lost)?;
    Ok((
        i,
        Declaration {
            name,
            kind,
            span: start.span_to(i),
        },
    ))
}
