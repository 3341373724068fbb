//! Pieces of a schema as they appear in messages.

use expressc_resolve::ir::{AggregateKind, AggregateType, Item, Span, Type, Width};
use expressc_syntax::{LexemeClass, lexemes};

use crate::side::Side;

/// Longer text is not quoted.
const QUOTE_LIMIT: usize = 160;
/// A longer list ends with the number of names that it leaves out.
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
    /// The source text on one line, without remarks.
    pub fn text(&self, span: Span) -> String {
        let mut text = String::new();
        let mut previous_end = 0;
        for lexeme in lexemes(self.sources.text(span)) {
            if lexeme.class == LexemeClass::Remark {
                continue;
            }
            if lexeme.offset > previous_end {
                text.push(' ');
            }
            text.push_str(lexeme.text);
            previous_end = lexeme.offset + lexeme.text.len();
        }
        text
    }

    /// `prefix` and then the text in backticks, or nothing if the text is long.
    pub fn quote(&self, prefix: &str, span: Span) -> String {
        let text = self.text(span);
        if text.len() > QUOTE_LIMIT {
            return String::new();
        }
        format!("{prefix}`{text}`")
    }

    pub fn show_type(&self, ty: &Type) -> String {
        match ty {
            Type::Boolean => "BOOLEAN".to_owned(),
            Type::Logical => "LOGICAL".to_owned(),
            Type::Integer => "INTEGER".to_owned(),
            Type::Number => "NUMBER".to_owned(),
            Type::Real(None) => "REAL".to_owned(),
            Type::Real(Some(precision)) => format!("REAL({})", self.text(precision.span)),
            Type::String(width) => self.show_with_width("STRING", width.as_deref()),
            Type::Binary(width) => self.show_with_width("BINARY", width.as_deref()),
            Type::Entity(entity) => self.name(*entity),
            Type::Defined(defined) => self.name(*defined),
            // The IR has GENERIC in place of a type that could not be found.
            Type::Generic(_) | Type::GenericEntity(_) if self.catalogue.lacks_imports => {
                "an unknown type".to_owned()
            }
            Type::Generic(_) => "GENERIC".to_owned(),
            Type::GenericEntity(_) => "GENERIC_ENTITY".to_owned(),
            Type::Aggregate(aggregate) => self.show_aggregate(aggregate),
        }
    }

    fn show_with_width(&self, keyword: &str, width: Option<&Width>) -> String {
        let Some(Width { width, fixed }) = width else {
            return keyword.to_owned();
        };
        let width = self.text(width.span);
        let fixed = word_if(*fixed, " FIXED");
        format!("{keyword}({width}){fixed}")
    }

    fn show_aggregate(&self, aggregate: &AggregateType) -> String {
        let keyword = aggregate_keyword(aggregate.kind);
        let bounds = match &aggregate.bounds {
            Some((low, high)) => format!(" [{}:{}]", self.text(low.span), self.text(high.span)),
            None => String::new(),
        };
        let optional = word_if(aggregate.optional, "OPTIONAL ");
        let unique = word_if(aggregate.unique, "UNIQUE ");
        let element = self.show_type(&aggregate.element);
        format!("{keyword}{bounds} OF {optional}{unique}{element}")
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

pub(crate) fn word_if(is_there: bool, word: &str) -> &str {
    if is_there { word } else { "" }
}
