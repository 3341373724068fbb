//! The symbol of each declaration and the lines that leave it (D.2 to D.5).

use expressc_resolve::ir::{
    AggregateKind, AttributeId, AttributeKind, EntityId, InterfaceKind, Item, NamedType, SchemaId,
    SubtypeConstraint, Type, Underlying,
};
use expressc_syntax::{LexemeClass, lexemes};

use super::drawing::{End, Line, Shape, Stroke, Symbol};
use super::star::Row;
use super::text::Text;
use crate::site::{Junction, Site, Target, element, named_element};
use crate::source::{bounds, keyword};

/// A select with more members is summarised.
const MOST_MEMBERS: usize = 12;
const QUALIFIER_COLUMNS: usize = 38;

/// What a line leads to.
pub(super) enum FarEnd {
    Item(Item),
    /// A simple type or a summary, which no other line shares.
    Leaf(Symbol),
}

/// The notation as one schema's diagrams use it.
#[derive(Clone, Copy)]
pub(super) struct Notation<'s> {
    pub site: &'s Site<'s>,
    pub schema: SchemaId,
}

impl Notation<'_> {
    pub fn is_own(self, item: impl Into<Item>) -> bool {
        self.site.library.head(item.into()).schema == self.schema
    }

    pub fn symbol(self, item: impl Into<Item>) -> Symbol {
        let item = item.into();
        if !self.is_own(item) {
            return self.foreign_symbol(item);
        }
        let name = format!(
            "{}{}{}",
            self.prefix(item),
            mark(self.is_constrained(item), "*"),
            self.site.name(item)
        );
        Symbol::new(self.shape(item), &name, Some(Target::Item(item)))
    }

    /// For another schema's item (D.4.2).
    fn foreign_symbol(self, item: Item) -> Symbol {
        let library = self.site.library;
        let head = library.head(item);
        let import = self.site.scopes.import(self.schema, item);
        let shape = match import.map(|import| import.kind) {
            Some(InterfaceKind::Use) => Shape::Used,
            Some(InterfaceKind::Reference) => Shape::Referenced,
            None => Shape::Elsewhere,
        };
        let mut symbol = Symbol::new(shape, &head.name, Some(Target::Item(item)));
        let qualifier = format!("{}.", library[head.schema].name);
        symbol.qualifier = Text::within(&qualifier, QUALIFIER_COLUMNS);
        if let Some(alias) = import.and_then(|import| import.alias.as_deref()) {
            symbol.alias = Text::new(alias);
        }
        symbol
    }

    fn shape(self, item: Item) -> Shape {
        match item {
            Item::Entity(_) => Shape::Entity,
            Item::Type(ty) => match self.site.library[ty].underlying {
                Underlying::Type(_) => Shape::Defined,
                Underlying::Enumeration(_) => Shape::Enumeration,
                Underlying::Select(_) => Shape::Select,
            },
            Item::SubtypeConstraint(_) => Shape::Constraint,
            // EXPRESS-G has no symbol for these, and no line leads to one.
            Item::Algorithm(_) | Item::Constant(_) | Item::Rule(_) => Shape::More,
        }
    }

    fn prefix(self, item: Item) -> &'static str {
        let library = self.site.library;
        match item {
            Item::Entity(entity) => self.abstractness(entity),
            Item::Type(ty) => match &library[ty].underlying {
                Underlying::Type(_) => "",
                Underlying::Enumeration(enumeration) => mark(enumeration.extensible, "(EX) "),
                Underlying::Select(select) => mark(select.extensible, "(EX) "),
            },
            Item::SubtypeConstraint(id) => mark(library[id].is_abstract, "(ABS) "),
            Item::Algorithm(_) | Item::Constant(_) | Item::Rule(_) => "",
        }
    }

    /// Whether its name gets an asterisk.
    fn is_constrained(self, item: Item) -> bool {
        let library = self.site.library;
        match item {
            Item::Entity(_) => {
                let constraints = self.site.usage.constraints.of(item);
                constraints.iter().any(|item| matches!(item, Item::Rule(_)))
            }
            Item::Type(ty) => match &library[ty].underlying {
                Underlying::Select(select) if select.generic_entity => true,
                _ => !library[ty].where_rules.is_empty(),
            },
            Item::SubtypeConstraint(id) => library[id].constraint.is_some(),
            Item::Algorithm(_) | Item::Constant(_) | Item::Rule(_) => false,
        }
    }

    pub fn far_symbol(self, end: FarEnd) -> Symbol {
        match end {
            FarEnd::Item(item) => self.symbol(item),
            FarEnd::Leaf(symbol) => symbol,
        }
    }

    /// The IR does not tell an abstract entity from an abstract supertype, but the word after
    /// ABSTRACT does.
    fn abstractness(self, entity: EntityId) -> &'static str {
        let library = self.site.library;
        if !library[entity].is_abstract {
            return "";
        }
        let text = library.sources.text(library[entity].head.span);
        let mut words = lexemes(text).filter(|lexeme| lexeme.class != LexemeClass::Remark);
        // It follows `ENTITY name ABSTRACT`.
        let after_abstract = words.nth(3);
        if after_abstract.is_some_and(|word| word.text.eq_ignore_ascii_case("supertype")) {
            "(ABS) "
        } else {
            "(AE) "
        }
    }

    /// To its attributes' types, its members, its underlying type, or what it constrains.
    pub fn outgoing(self, item: Item) -> Vec<(Line, FarEnd)> {
        let library = self.site.library;
        match item {
            Item::Entity(entity) => self.attribute_lines(entity),
            Item::Type(ty) => match &library[ty].underlying {
                Underlying::Type(underlying) => {
                    vec![(self.definition(underlying), far_end(underlying))]
                }
                Underlying::Select(select) => member_lines(item, &select.members),
                Underlying::Enumeration(_) => Vec::new(),
            },
            Item::SubtypeConstraint(id) => constraint_lines(&library[id]),
            Item::Algorithm(_) | Item::Constant(_) | Item::Rule(_) => Vec::new(),
        }
    }

    fn attribute_lines(self, entity: EntityId) -> Vec<(Line, FarEnd)> {
        let library = self.site.library;
        let mut lines = Vec::new();
        for &id in &library[entity].attributes {
            if self.inverted(id).is_none() {
                lines.push((self.attribute(id), far_end(&library[id].ty)));
            }
        }
        lines
    }

    pub fn definition(self, underlying: &Type) -> Line {
        Line {
            above: Text::new(self.cardinality(underlying).trim_start()),
            ..Line::default()
        }
    }

    /// The line of an explicit or a derived attribute, with its direct inverses on the other side.
    pub fn attribute(self, id: AttributeId) -> Line {
        let stroke = match self.site.library[id].kind {
            AttributeKind::Explicit { optional: true } => Stroke::Dashed,
            _ => Stroke::Normal,
        };
        let mut line = Line::new(stroke, End::Circle);
        line.target = Some(Target::Attribute(id));
        line.above = self.label(id);
        for &inverse in self.site.usage.inverses.of(id) {
            if self.is_direct(inverse) {
                line.below.append(self.label(inverse));
            }
        }
        line
    }

    /// The inverse attributes that need a line of their own, each with the entity where it starts.
    ///
    /// A direct one needs none if the attribute that it inverts `is_drawn`.
    pub fn inverses(
        self,
        entity: EntityId,
        is_drawn: impl Fn(AttributeId) -> bool,
    ) -> Vec<(EntityId, Line)> {
        let library = self.site.library;
        let mut lines = Vec::new();
        for &id in &library[entity].attributes {
            let Some((referrer, role)) = self.inverted(id) else {
                continue;
            };
            let mut line = Line::default();
            if !self.is_direct(id) {
                let owner = self.site.name(library[role].owner);
                line.above = Text::new(&format!("({owner}.{})", library[role].name));
            } else if is_drawn(role) {
                continue;
            } else {
                line = self.attribute(role);
            }
            line.below = self.label(id);
            line.target = Some(Target::Attribute(id));
            lines.push((referrer, line));
        }
        lines
    }

    /// For an inverse attribute, the entity that refers and the attribute through which it does.
    pub fn inverted(self, id: AttributeId) -> Option<(EntityId, AttributeId)> {
        let AttributeKind::Inverse { entity, attribute } = self.site.library[id].kind else {
            return None;
        };
        Some((entity, attribute))
    }

    /// Whether an inverse attribute joins the same two entities as the attribute that it inverts.
    fn is_direct(self, inverse: AttributeId) -> bool {
        let library = self.site.library;
        self.inverted(inverse).is_some_and(|(entity, attribute)| {
            library[attribute].owner == entity
                && named_element(&library[attribute].ty) == Some(library[inverse].owner.into())
        })
    }

    /// Such as `(RT) *items S[1:?]`.
    fn label(self, id: AttributeId) -> Text {
        let library = self.site.library;
        let attribute = &library[id];
        let mut text = String::new();
        text += mark(attribute.redeclares.is_some(), "(RT) ");
        text += match attribute.kind {
            AttributeKind::Explicit { .. } => "",
            AttributeKind::Derived(_) => "(DER) ",
            AttributeKind::Inverse { .. } => "(INV) ",
        };
        text += mark(self.site.usage.constrained.contains(&id), "*");
        if let Some(first) = attribute.redeclares
            && !library[first].name.eq_ignore_ascii_case(&attribute.name)
        {
            text += &library[first].name;
            text += " > ";
        }
        text += &attribute.name;
        text += &self.cardinality(&attribute.ty);
        Text::new(&text)
    }

    /// Such as ` S[1:?]`, with a space before each aggregate (D.5.2).
    fn cardinality(self, mut ty: &Type) -> String {
        let mut text = String::new();
        while let Type::Aggregate(aggregate) = ty {
            if aggregate.kind == AggregateKind::Any {
                text += " []";
            } else {
                let unique = mark(aggregate.unique, "*");
                let initial = &keyword(ty)[..1];
                let bounds = bounds(self.site.library, aggregate);
                let bounds = bounds.as_deref().unwrap_or("[0:?]");
                text += &format!(" {unique}{initial}{bounds}");
            }
            ty = &aggregate.element;
        }
        text
    }
}

fn mark(applies: bool, text: &'static str) -> &'static str {
    if applies { text } else { "" }
}

fn member_lines(select: Item, members: &[NamedType]) -> Vec<(Line, FarEnd)> {
    let ends = members.iter().map(|&member| FarEnd::Item(member.into()));
    let more = |count| FarEnd::Leaf(Symbol::more(count, Target::Section(select, "members")));
    let shown = summarised(ends, MOST_MEMBERS, more);
    shown
        .into_iter()
        .map(|end| (Line::default(), end))
        .collect()
}

fn constraint_lines(constraint: &SubtypeConstraint) -> Vec<(Line, FarEnd)> {
    let arrow =
        |stroke, entity: EntityId| (Line::new(stroke, End::Arrow), FarEnd::Item(entity.into()));
    let mut lines = vec![arrow(Stroke::Dashed, constraint.entity)];
    for &subtype in &constraint.total_over {
        lines.push(arrow(Stroke::Normal, subtype));
    }
    lines
}

/// Where the line to a value of this type ends.
pub(super) fn far_end(ty: &Type) -> FarEnd {
    match named_element(ty) {
        Some(item) => FarEnd::Item(item),
        None => FarEnd::Leaf(Symbol::new(Shape::Simple, keyword(element(ty)), None)),
    }
}

pub(super) fn junction(junction: Junction) -> Symbol {
    let name = match junction {
        Junction::OneOf => "1",
        Junction::And => "&",
    };
    Symbol::new(Shape::Junction, name, None)
}

/// All of them if they are no more than `most`. Otherwise the first, and last one that stands for
/// the rest.
pub(super) fn summarised<T>(
    all: impl ExactSizeIterator<Item = T>,
    most: usize,
    more: impl Fn(usize) -> T,
) -> Vec<T> {
    let count = all.len();
    if count <= most {
        return all.collect();
    }
    let mut shown: Vec<_> = all.take(most - 1).collect();
    shown.push(more(count - shown.len()));
    shown
}

/// The row that stands for the rest links to `section`.
pub(super) fn summarised_rows(
    all: impl ExactSizeIterator<Item = Row>,
    most: usize,
    section: &'static str,
) -> Vec<Row> {
    summarised(all, most, |count| {
        Row::new(Line::default(), Symbol::more(count, Target::Here(section)))
    })
}
