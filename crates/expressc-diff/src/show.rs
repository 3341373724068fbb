//! Pieces of a schema as they appear in messages.

use expressc_resolve::ir::{AggregateKind, Item, Span, Type, Width};
use expressc_syntax::{LexemeClass, lexemes};

use crate::side::Side;

/// Longer text is not quoted.
const QUOTE_LIMIT: usize = 160;
const LIST_LIMIT: usize = 6;

pub(crate) fn noun(side: &Side, item: Item) -> &'static str {
    match item {
        Item::Entity(_) => "entity",
        Item::Type(_) => "type",
        Item::Algorithm(id) if side[id].result.is_some() => "function",
        Item::Algorithm(_) => "procedure",
        Item::Constant(_) => "constant",
        Item::Rule(_) => "global rule",
        Item::SubtypeConstraint(_) => "subtype constraint",
    }
}

pub(crate) fn list(names: impl IntoIterator<Item = String>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    match names.len() {
        0 => "none".to_owned(),
        1..=LIST_LIMIT => names.join(", "),
        count => format!(
            "{} and {} more",
            names[..LIST_LIMIT].join(", "),
            count - LIST_LIMIT
        ),
    }
}

impl Side<'_> {
    /// On one line, without remarks.
    pub fn text(&self, span: Span) -> String {
        let (mut text, mut end) = (String::new(), 0);
        for lexeme in
            lexemes(self.sources.text(span)).filter(|lexeme| lexeme.class != LexemeClass::Remark)
        {
            text.extend((lexeme.offset > end).then_some(' '));
            text.push_str(lexeme.text);
            end = lexeme.offset + lexeme.text.len();
        }
        text
    }

    /// `before` and then the text in backticks, or nothing if the text is long.
    pub fn quote(&self, before: &str, span: Span) -> String {
        let text = self.text(span);
        if text.len() > QUOTE_LIMIT {
            String::new()
        } else {
            format!("{before}`{text}`")
        }
    }

    pub fn show_type(&self, ty: &Type) -> String {
        let sized = |name: &str, width: Option<&Width>| match width {
            Some(Width { width, fixed }) => format!(
                "{name}({}){}",
                self.text(width.span),
                word(*fixed, " FIXED")
            ),
            None => name.to_owned(),
        };
        match ty {
            Type::Boolean => "BOOLEAN".to_owned(),
            Type::Logical => "LOGICAL".to_owned(),
            Type::Integer => "INTEGER".to_owned(),
            Type::Number => "NUMBER".to_owned(),
            Type::Real(None) => "REAL".to_owned(),
            Type::Real(Some(precision)) => format!("REAL({})", self.text(precision.span)),
            Type::String(width) => sized("STRING", width.as_deref()),
            Type::Binary(width) => sized("BINARY", width.as_deref()),
            Type::Entity(entity) => self.name(*entity),
            Type::Defined(defined) => self.name(*defined),
            Type::Generic(_) | Type::GenericEntity(_) if self.catalogue.lacks_imports => {
                "an unknown type".to_owned()
            }
            Type::Generic(_) => "GENERIC".to_owned(),
            Type::GenericEntity(_) => "GENERIC_ENTITY".to_owned(),
            Type::Aggregate(aggregate) => {
                let bounds = aggregate.bounds.as_ref();
                let bounds = bounds.map(|(low, high)| {
                    format!(" [{}:{}]", self.text(low.span), self.text(high.span))
                });
                format!(
                    "{}{} OF {}{}{}",
                    aggregate_keyword(aggregate.kind),
                    bounds.unwrap_or_default(),
                    word(aggregate.optional, "OPTIONAL "),
                    word(aggregate.unique, "UNIQUE "),
                    self.show_type(&aggregate.element)
                )
            }
        }
    }
}

pub(crate) fn aggregate_keyword(kind: AggregateKind) -> &'static str {
    match kind {
        AggregateKind::Array => "ARRAY",
        AggregateKind::Bag => "BAG",
        AggregateKind::List => "LIST",
        AggregateKind::Set => "SET",
        AggregateKind::Any => "AGGREGATE",
    }
}

pub(crate) fn word(is_there: bool, word: &str) -> &str {
    if is_there { word } else { "" }
}
