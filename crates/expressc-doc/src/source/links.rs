//! The links in a declaration's text.
//!
//! Those of names come from the IR's index. A string such as `'MILL.COIL.WIDTH'` is no name to the
//! checker, but TYPEOF and USEDIN read it as one, so it is looked up here.

use expressc_resolve::closure::{Mention, mentions};
use expressc_resolve::ir::{self, AlgorithmId, BinaryOp, Expr, ExprKind, Item, Library, SchemaId};

use crate::site::{Scopes, Target, outermost};

#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// Where its lexeme ends in the sources.
    pub end: u32,
    pub target: Target,
    /// Whether it stands in an expression or an algorithm, rather than in the structure of an
    /// entity or a type.
    pub is_mention: bool,
}

/// For a schema-level declaration, in the order of the text.
pub(crate) fn links(library: &Library, scopes: &Scopes, item: Item) -> Vec<Link> {
    let head = library.head(item);
    let expressions = expressions(library, item);
    let is_all_code = matches!(item, Item::Algorithm(_) | Item::Rule(_) | Item::Constant(_));

    let mut links = Vec::new();
    for name in library.names.uses_in(head.span) {
        let Some(target) = page_target(name.target) else {
            continue;
        };
        let is_mention =
            is_all_code || expressions.iter().any(|expr| expr.span.contains(name.span));
        links.push(Link {
            end: name.span.end,
            target,
            is_mention,
        });
    }
    for expr in expressions {
        if let Some(text) = constant_string(expr)
            && let Some(target) = named_by_string(library, scopes, head.schema, &text)
        {
            links.push(Link {
                end: end_of_last_literal(library, expr),
                target,
                is_mention: true,
            });
        }
    }
    // A sum of strings ends where its last string does. It was found first, and so it is kept.
    links.sort_by_key(|link| link.end);
    links.dedup_by_key(|link| link.end);
    links
}

pub(crate) fn page_target(target: ir::Target) -> Option<Target> {
    match target {
        ir::Target::Schema(schema) => Some(Target::Schema(schema)),
        ir::Target::Item(item) => Some(Target::Item(item)),
        ir::Target::Attribute(attribute) => Some(Target::Attribute(attribute)),
        ir::Target::EnumerationItem(ty, _) => Some(Target::Item(ty.into())),
        ir::Target::AnyAttribute | ir::Target::Variable(_) => None,
    }
}

/// Every expression in the declaration and in the algorithms inside it, each before its operands.
fn expressions(library: &Library, item: Item) -> Vec<&Expr> {
    let mut found = Vec::new();
    let mut collect = |mention| {
        if let Mention::Expression(expr) = mention {
            found.push(expr);
        }
    };
    mentions(library, item, &mut collect);
    if matches!(item, Item::Algorithm(_) | Item::Rule(_)) {
        for number in 0..library.algorithms.len() as u32 {
            let inner = Item::Algorithm(AlgorithmId(number));
            if inner != item && outermost(library, inner) == item {
                mentions(library, inner, &mut collect);
            }
        }
    }
    found
}

/// The value of a string, or of a sum of strings.
fn constant_string(expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::String(text) => Some(text.clone()),
        ExprKind::Chain(first, rest) => {
            let mut text = constant_string(first)?;
            for (operator, operand) in rest {
                if *operator != BinaryOp::Add {
                    return None;
                }
                text += &constant_string(operand)?;
            }
            Some(text)
        }
        _ => None,
    }
}

/// The span of an expression includes the brackets round it.
fn end_of_last_literal(library: &Library, expr: &Expr) -> u32 {
    let text = library.sources.text(expr.span);
    let unbracketed = text.trim_end_matches(|last: char| last == ')' || last.is_whitespace());
    expr.span.start + unbracketed.len() as u32
}

/// What `'SCHEMA.NAME'` or `'SCHEMA.ENTITY.ATTRIBUTE'` means in the text of `own_schema` (15.25,
/// 15.26).
fn named_by_string(
    library: &Library,
    scopes: &Scopes,
    own_schema: SchemaId,
    text: &str,
) -> Option<Target> {
    let mut parts = text.splitn(3, '.');
    let schema_name = parts.next()?;
    let item_name = parts.next()?;
    // Several loaded schemas may have one name.
    let schema = if library[own_schema].name.eq_ignore_ascii_case(schema_name) {
        own_schema
    } else {
        scopes.schema(schema_name)?
    };
    let item = scopes.item(schema, item_name)?;
    match (item, parts.next()) {
        (Item::Entity(entity), Some(name)) => {
            library.attribute_named(entity, name).map(Target::Attribute)
        }
        (Item::Entity(_) | Item::Type(_), None) => Some(Target::Item(item)),
        _ => None,
    }
}
