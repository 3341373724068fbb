//! The parts of a data type as plain text, for tables and diagrams.

use expressc_resolve::ir::{AggregateKind, AggregateType, Expr, Library, Type};
use expressc_syntax::{LexemeClass, lexemes, printable};

/// The word that a type starts with. Empty for a named type.
pub(crate) fn keyword(ty: &Type) -> &'static str {
    match ty {
        Type::Boolean => "BOOLEAN",
        Type::Logical => "LOGICAL",
        Type::Integer => "INTEGER",
        Type::Number => "NUMBER",
        Type::Real(_) => "REAL",
        Type::String(_) => "STRING",
        Type::Binary(_) => "BINARY",
        Type::Generic(_) => "GENERIC",
        Type::GenericEntity(_) => "GENERIC_ENTITY",
        Type::Entity(_) | Type::Defined(_) => "",
        Type::Aggregate(aggregate) => match aggregate.kind {
            AggregateKind::Array => "ARRAY",
            AggregateKind::Bag => "BAG",
            AggregateKind::List => "LIST",
            AggregateKind::Set => "SET",
            AggregateKind::Any => "AGGREGATE",
        },
    }
}

/// Such as `[1:?]`.
pub(crate) fn bounds(library: &Library, aggregate: &AggregateType) -> Option<String> {
    let (lower, upper) = aggregate.bounds.as_ref()?;
    let lower = compact(library, lower);
    let upper = compact(library, upper);
    Some(format!("[{lower}:{upper}]"))
}

/// On one line, without remarks.
pub(crate) fn compact(library: &Library, expr: &Expr) -> String {
    let mut text = String::new();
    let mut previous_end = 0;
    for lexeme in lexemes(library.sources.text(expr.span)) {
        if lexeme.class == LexemeClass::Remark {
            continue;
        }
        if lexeme.offset > previous_end {
            text.push(' ');
        }
        text += lexeme.text;
        previous_end = lexeme.offset + lexeme.text.len();
    }
    printable(&text)
}
