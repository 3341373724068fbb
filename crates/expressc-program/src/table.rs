//! Writes the table that the runtime reads. `docs/generated-code.md` specifies the format.

use std::fmt::{Display, Write};

use rustc_hash::FxHashMap;

use super::lower::Lowering;
use super::{Options, Ty, TypeOrigin};
use expressc_resolve::closure::{Closure, Field};
use expressc_resolve::ir::{
    AttributeId, AttributeKind, DomainRule, EntityId, Item, RuleId, SupertypeExpr, TypeId,
    Underlying,
};

/// Of a rule's text or remark, in messages.
const CHARACTERS_KEPT: usize = 240;

macro_rules! line {
    ($writer:expr, $($argument:tt)*) => {{
        let text = format_args!($($argument)*);
        _ = writeln!($writer.text, "{text}");
    }};
}

struct Writer<'w, 'c, 'l> {
    text: String,
    lowering: &'w mut Lowering<'c, 'l>,
    closure: &'c Closure<'l>,
    options: &'w Options,
}

pub(super) fn write(
    lowering: &mut Lowering<'_, '_>,
    fields: &FxHashMap<EntityId, Vec<Field>>,
    options: &Options,
) -> String {
    let closure = lowering.closure;
    let mut writer = Writer {
        text: String::new(),
        lowering,
        closure,
        options,
    };
    line!(
        writer,
        "format 1\nroot {}{}",
        closure.library[closure.root].name,
        flag(options.open, " open")
    );
    for &schema in &closure.schemas {
        line!(writer, "schema {}", closure.library[schema].name);
    }
    writer.named_types(fields);
    for &item in &closure.items {
        if let Item::Rule(rule) = item {
            writer.global_rule(rule);
        }
    }
    writer.lowering.lower_functions();
    writer.rest();
    writer.text
}

fn flag(on: bool, word: &str) -> &str {
    if on { word } else { "" }
}

fn spaced<T: Display>(words: impl IntoIterator<Item = T>) -> String {
    words.into_iter().fold(String::new(), |mut text, word| {
        _ = write!(text, " {word}");
        text
    })
}

impl Writer<'_, '_, '_> {
    fn numbers<I: Into<Item>>(&self, items: impl IntoIterator<Item = I>) -> String {
        spaced(
            items
                .into_iter()
                .map(|item| self.lowering.numbers.ty(item).0),
        )
    }

    fn named_types(&mut self, fields: &FxHashMap<EntityId, Vec<Field>>) {
        let (closure, library) = (self.closure, self.closure.library);
        let schema_numbers: FxHashMap<_, _> = closure.schemas.iter().copied().zip(0u32..).collect();
        let mut importers = FxHashMap::<Item, Vec<String>>::default();
        for (number, &schema) in closure.schemas.iter().enumerate() {
            for import in library[schema]
                .imports
                .iter()
                .filter(|import| closure.contains(import.item))
            {
                let importer = import
                    .alias
                    .as_ref()
                    .map_or(number.to_string(), |alias| format!("{number}={alias}"));
                let known = importers.entry(import.item).or_default();
                if known.last() != Some(&importer)
                    && (import.alias.is_some() || library.head(import.item).schema != schema)
                {
                    known.push(importer);
                }
            }
        }
        let short_names: FxHashMap<_, _> = self
            .options
            .short_names
            .iter()
            .map(|(long, short)| (long.to_ascii_lowercase(), short.to_ascii_uppercase()))
            .collect();
        // Fields refer to the types of supertypes' attributes, which may come later.
        closure
            .entities()
            .for_each(|entity| self.lowering.number_attribute_types(entity));

        for item in closure.named_types() {
            let (head, keyword) = (library.head(item), closure.keyword(item));
            let kind = match item {
                Item::Entity(entity) => format!(
                    "entity{}",
                    self.numbers(library[entity].supertypes.iter().copied())
                ),
                Item::Type(ty) => self.underlying(ty),
                _ => continue,
            };
            line!(self, "type {} {kind}", self.lowering.numbers.ty(item).0);
            line!(
                self,
                " named {} {}{}",
                head.name,
                schema_numbers[&head.schema],
                spaced((keyword != head.name).then_some(keyword))
            );
            if let Some(importers) = importers
                .get(&item)
                .filter(|importers| !importers.is_empty())
            {
                line!(self, " in{}", spaced(importers));
            }
            match item {
                Item::Entity(entity) => {
                    if let Some(short) = short_names.get(&keyword.to_ascii_lowercase()) {
                        line!(self, " short {short}");
                    }
                    self.entity(entity, fields.get(&entity).map_or(&[], Vec::as_slice));
                }
                Item::Type(ty) => self.defined_type(ty),
                _ => {}
            }
        }
    }

    fn underlying(&mut self, ty: TypeId) -> String {
        let closure = self.closure;
        match &closure.library[ty].underlying {
            Underlying::Type(underlying) => format!(
                "renames {}",
                self.lowering.stored_type(underlying, ty.into()).0
            ),
            Underlying::Enumeration(_) => {
                let items = closure
                    .enumeration_items(ty)
                    .into_iter()
                    .map(|item| self.lowering.numbers.item(&item.name));
                format!("enumeration{}", spaced(items))
            }
            Underlying::Select(_) => {
                let has_other = self.options.structs && closure.has_other(ty, self.options.open);
                format!(
                    "select{}{}",
                    flag(has_other, "+"),
                    self.numbers(closure.select_members(ty))
                )
            }
        }
    }

    fn defined_type(&mut self, ty: TypeId) {
        let declaration = &self.closure.library[ty];
        let relatives = self.closure.family(ty);
        if matches!(declaration.underlying, Underlying::Enumeration(_)) && relatives.len() > 1 {
            line!(
                self,
                " relatives{}",
                self.numbers(relatives.into_iter().filter(|&relative| relative != ty))
            );
        }
        self.where_rules(ty.into(), &declaration.where_rules);
    }

    fn entity(&mut self, id: EntityId, fields: &[Field]) {
        let (closure, library) = (self.closure, self.closure.library);
        let constraints = || {
            closure
                .subtype_constraints(id)
                .iter()
                .map(|&constraint| &library[constraint])
        };
        if library[id].is_abstract || constraints().any(|constraint| constraint.is_abstract) {
            line!(self, " abstract");
        }
        for expression in closure.supertype_expressions(id) {
            line!(self, " subtypes {}", self.supertype_expression(expression));
        }
        for constraint in constraints().filter(|constraint| !constraint.total_over.is_empty()) {
            line!(
                self,
                " total{}",
                self.numbers(
                    constraint
                        .total_over
                        .iter()
                        .copied()
                        .filter(|&e| closure.contains(e))
                )
            );
        }
        library[id]
            .attributes
            .iter()
            .for_each(|&attribute| self.attribute(attribute));
        for rule in &library[id].unique_rules {
            let attributes = rule
                .attributes
                .iter()
                .filter_map(|&attribute| self.lowering.numbers.attribute(attribute));
            line!(
                self,
                " unique {}{}",
                rule.label,
                spaced(attributes.map(|attribute| attribute.0))
            );
        }
        self.where_rules(id.into(), &library[id].where_rules);
        if !fields.is_empty() {
            let numbers = &self.lowering.numbers;
            let field = |field: &Field| {
                let (attribute, ty) = (
                    numbers.attribute(field.first)?.0,
                    numbers.attribute_types[&field.declaration].0,
                );
                Some(format!(
                    "{attribute}:{ty}{}{}",
                    flag(field.optional, "?"),
                    flag(field.derivable, "*")
                ))
            };
            line!(self, " fields{}", spaced(fields.iter().filter_map(field)));
        }
    }

    /// An entity outside the closure becomes `GENERIC`, which no instance is.
    fn supertype_expression(&self, expression: &SupertypeExpr) -> String {
        let (word, operands) = match expression {
            SupertypeExpr::Entity(entity) => {
                return self.lowering.numbers.ty(*entity).0.to_string();
            }
            SupertypeExpr::OneOf(operands) => ("oneof", operands),
            SupertypeExpr::And(operands) => ("and", operands),
            SupertypeExpr::AndOr(operands) => ("andor", operands),
        };
        format!(
            "{word} {}{}",
            operands.len(),
            spaced(
                operands
                    .iter()
                    .map(|operand| self.supertype_expression(operand))
            )
        )
    }

    fn attribute(&mut self, id: AttributeId) {
        let attribute = &self.closure.library[id];
        let number = |lowering: &Lowering<'_, '_>, id| {
            lowering
                .numbers
                .attribute(id)
                .map_or(0, |attribute| attribute.0)
        };
        let (word, details) = match &attribute.kind {
            AttributeKind::Explicit { optional } => {
                ("explicit", flag(*optional, " optional").to_owned())
            }
            AttributeKind::Derived(value) => {
                ("derived", format!(" {}", self.lowering.derived(id, value)))
            }
            AttributeKind::Inverse { entity, attribute } => (
                "inverse",
                format!(
                    "{} {}",
                    self.numbers([*entity]),
                    number(self.lowering, *attribute)
                ),
            ),
        };
        let (first, Ty(ty)) = (
            number(self.lowering, attribute.redeclares.unwrap_or(id)),
            self.lowering.numbers.attribute_types[&id],
        );
        line!(
            self,
            " {word} {first} {} {ty}{details}{}",
            attribute.name,
            flag(attribute.redeclares.is_some(), " redeclared")
        );
    }

    fn where_rules(&mut self, item: Item, rules: &[DomainRule]) {
        for (position, rule) in rules.iter().enumerate() {
            let body = self.lowering.where_rule(item, position, rule);
            line!(
                self,
                " where {} {body} : {}",
                rule.label,
                self.message(rule)
            );
        }
    }

    fn global_rule(&mut self, id: RuleId) {
        let declaration = &self.closure.library[id];
        for (position, (rule, (body, each))) in declaration
            .where_rules
            .iter()
            .zip(self.lowering.global_rule(id))
            .enumerate()
        {
            let scope = each.map_or(position.to_string(), |entity| format!("each {}", entity.0));
            line!(
                self,
                "global {}.{} {body} {scope} : {}",
                declaration.head.name,
                rule.label,
                self.message(rule)
            );
        }
    }

    fn rest(&mut self) {
        for (number, origin) in self.lowering.numbers.types.iter().enumerate() {
            if let TypeOrigin::Anonymous { line, .. } = origin {
                line!(self, "type {number} {line}");
            }
        }
        for items in self.lowering.numbers.items.chunks(8) {
            line!(self, "items{}", spaced(items));
        }
        for function in &self.lowering.functions {
            line!(
                self,
                "function {}",
                self.closure.library[function.algorithm].head.name
            );
        }
    }

    /// A remark says what the rule asks better than its text does.
    fn message(&self, rule: &DomainRule) -> String {
        match rule
            .remark
            .as_deref()
            .filter(|remark| !remark.trim().is_empty())
        {
            Some(remark) => format!("the rule says: {}", excerpt(remark)),
            None => format!(
                "`{}` is FALSE",
                excerpt(self.closure.library.sources.text(rule.condition.span))
            ),
        }
    }
}

/// On one line, and without the characters that Rust source may not hold as they are.
fn excerpt(text: &str) -> String {
    let mut excerpt = String::new();
    for word in text.split_ascii_whitespace() {
        if excerpt.len() + word.len() > CHARACTERS_KEPT {
            return excerpt + "...";
        }
        for c in word.chars() {
            if c.is_ascii_graphic() || c.is_alphanumeric() {
                excerpt.push(c)
            } else {
                excerpt.extend(c.escape_unicode())
            }
        }
        excerpt.push(' ');
    }
    excerpt.pop();
    excerpt
}
