//! The symbol of each declaration and the lines that leave it (D.2 to D.5).

use expressc_resolve::ir::{
    AggregateKind, AttributeId, AttributeKind, EntityId, InterfaceKind, Item, SchemaId, Type,
    Underlying,
};
use expressc_syntax::{LexemeClass, lexemes};

use super::drawing::{End, Line, Shape, Stroke, Symbol};
use super::text::Text;
use crate::site::{Junction, Site, Target, element, named_element};
use crate::source::{bounds, keyword};

/// A select with more members is summarised.
const MOST_MEMBERS: usize = 12;
const QUALIFIER_COLUMNS: usize = 38;

/// The far end of a line.
pub(super) enum Far {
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
    pub fn symbol(self, item: impl Into<Item>) -> Symbol {
        let (library, item) = (self.site.library, item.into());
        let (head, target) = (library.head(item), Some(Target::Item(item)));
        if head.schema != self.schema {
            let import = self.site.scopes.import(self.schema, item);
            let shape = match import.map(|import| import.kind) {
                Some(InterfaceKind::Use) => Shape::Used,
                Some(InterfaceKind::Reference) => Shape::Referenced,
                None => Shape::Elsewhere,
            };
            return Symbol {
                qualifier: Text::within(
                    &format!("{}.", library[head.schema].name),
                    QUALIFIER_COLUMNS,
                ),
                alias: Text::new(
                    import
                        .and_then(|import| import.alias.as_deref())
                        .unwrap_or_default(),
                ),
                ..Symbol::new(shape, &head.name, target)
            };
        }
        let (shape, prefix, is_constrained) = match item {
            Item::Entity(entity) => {
                let has_rule = self
                    .site
                    .usage
                    .constraints
                    .of(item)
                    .iter()
                    .any(|item| matches!(item, Item::Rule(_)));
                (Shape::Entity, self.abstractness(entity), has_rule)
            }
            Item::Type(ty) => {
                let (shape, extensible, generic) = match &library[ty].underlying {
                    Underlying::Type(_) => (Shape::Defined, false, false),
                    Underlying::Enumeration(enumeration) => {
                        (Shape::Enumeration, enumeration.extensible, false)
                    }
                    Underlying::Select(select) => {
                        (Shape::Select, select.extensible, select.generic_entity)
                    }
                };
                (
                    shape,
                    mark(extensible, "(EX) "),
                    generic || !library[ty].where_rules.is_empty(),
                )
            }
            Item::SubtypeConstraint(id) => (
                Shape::Constraint,
                mark(library[id].is_abstract, "(ABS) "),
                library[id].constraint.is_some(),
            ),
            Item::Algorithm(_) | Item::Constant(_) | Item::Rule(_) => (Shape::More, "", false),
        };
        Symbol::new(
            shape,
            &[prefix, mark(is_constrained, "*"), &head.name].concat(),
            target,
        )
    }

    pub fn far(self, far: Far) -> Symbol {
        match far {
            Far::Item(item) => self.symbol(item),
            Far::Leaf(symbol) => symbol,
        }
    }

    /// The IR does not tell an abstract entity from an abstract supertype, but the word after ABSTRACT does.
    fn abstractness(self, entity: EntityId) -> &'static str {
        let library = self.site.library;
        if !library[entity].is_abstract {
            return "";
        }
        let text = library.sources.text(library[entity].head.span);
        let after_abstract = lexemes(text)
            .filter(|lexeme| lexeme.class != LexemeClass::Remark)
            .nth(3);
        if after_abstract.is_some_and(|word| word.text.eq_ignore_ascii_case("supertype")) {
            "(ABS) "
        } else {
            "(AE) "
        }
    }

    /// To its attributes' types, its members, its underlying type, or what it constrains.
    pub fn outgoing(self, item: Item) -> Vec<(Line, Far)> {
        let library = self.site.library;
        match item {
            Item::Entity(entity) => {
                let forward = library[entity]
                    .attributes
                    .iter()
                    .filter(|&&id| self.inverted(id).is_none());
                forward
                    .map(|&id| (self.attribute(id), far(&library[id].ty)))
                    .collect()
            }
            Item::Type(ty) => match &library[ty].underlying {
                Underlying::Type(underlying) => {
                    vec![(self.definition(underlying), far(underlying))]
                }
                Underlying::Select(select) => {
                    let members = select
                        .members
                        .iter()
                        .map(|&member| (Line::default(), Far::Item(member.into())));
                    let more =
                        |count| Far::Leaf(Symbol::more(count, Target::Section(item, "members")));
                    summarised(members, MOST_MEMBERS, |count| {
                        (Line::default(), more(count))
                    })
                }
                Underlying::Enumeration(_) => Vec::new(),
            },
            Item::SubtypeConstraint(id) => {
                let covering = library[id]
                    .total_over
                    .iter()
                    .map(|&subtype| (Stroke::Normal, subtype));
                let all = [(Stroke::Dashed, library[id].entity)]
                    .into_iter()
                    .chain(covering);
                all.map(|(stroke, entity)| {
                    (Line::new(stroke, End::Arrow), Far::Item(entity.into()))
                })
                .collect()
            }
            Item::Algorithm(_) | Item::Constant(_) | Item::Rule(_) => Vec::new(),
        }
    }

    pub fn definition(self, underlying: &Type) -> Line {
        Line {
            above: Text::new(self.cardinality(underlying).trim_start()),
            ..Line::default()
        }
    }

    /// The line of an explicit or a derived attribute, with its direct inverses on the other side.
    pub fn attribute(self, id: AttributeId) -> Line {
        let optional = matches!(
            self.site.library[id].kind,
            AttributeKind::Explicit { optional: true }
        );
        let inverses = self
            .site
            .usage
            .inverses
            .of(id)
            .iter()
            .filter(|&&inverse| self.is_direct(inverse));
        Line {
            stroke: if optional {
                Stroke::Dashed
            } else {
                Stroke::Normal
            },
            end: End::Circle,
            above: self.role(id),
            below: Text(inverses.flat_map(|&inverse| self.role(inverse).0).collect()),
            target: Some(Target::Attribute(id)),
        }
    }

    /// The inverse attributes that need a line of their own, each with the entity where it starts.
    pub fn inverses(
        self,
        entity: EntityId,
        is_drawn: impl Fn(AttributeId) -> bool,
    ) -> Vec<(EntityId, Line)> {
        let library = self.site.library;
        let line = |&id: &AttributeId| {
            let (from, attribute) = self.inverted(id)?;
            let origin = format!(
                "({}.{})",
                self.site.name(library[attribute].owner),
                library[attribute].name
            );
            let line = match self.is_direct(id) {
                true if is_drawn(attribute) => return None,
                true => Line {
                    below: self.role(id),
                    ..self.attribute(attribute)
                },
                false => Line {
                    above: Text::new(&origin),
                    below: self.role(id),
                    ..Line::default()
                },
            };
            Some((
                from,
                Line {
                    target: Some(Target::Attribute(id)),
                    ..line
                },
            ))
        };
        library[entity].attributes.iter().filter_map(line).collect()
    }

    fn inverted(self, id: AttributeId) -> Option<(EntityId, AttributeId)> {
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

    fn role(self, id: AttributeId) -> Text {
        let (library, attribute) = (self.site.library, &self.site.library[id]);
        let former = attribute.redeclares.map(|first| &library[first].name);
        let former = former.filter(|name| !name.eq_ignore_ascii_case(&attribute.name));
        let parts = [
            mark(attribute.redeclares.is_some(), "(RT) "),
            mark(
                matches!(attribute.kind, AttributeKind::Derived(_)),
                "(DER) ",
            ),
            mark(self.inverted(id).is_some(), "(INV) "),
            mark(self.site.usage.constrained.contains(&id), "*"),
            &former.map(|name| format!("{name} > ")).unwrap_or_default(),
            &attribute.name,
            &self.cardinality(&attribute.ty),
        ];
        Text::new(&parts.concat())
    }

    /// Such as ` S[1:?]`, with a space before each aggregate (D.5.2).
    fn cardinality(self, mut ty: &Type) -> String {
        let mut text = String::new();
        while let Type::Aggregate(aggregate) = ty {
            let bounds = bounds(self.site.library, aggregate).unwrap_or_else(|| "[0:?]".to_owned());
            text += &match aggregate.kind {
                AggregateKind::Any => " []".to_owned(),
                _ => format!(
                    " {}{}{bounds}",
                    mark(aggregate.unique, "*"),
                    &keyword(ty)[..1]
                ),
            };
            ty = &aggregate.element;
        }
        text
    }
}

fn mark(applies: bool, text: &'static str) -> &'static str {
    if applies { text } else { "" }
}

pub(super) fn far(ty: &Type) -> Far {
    named_element(ty).map_or_else(
        || Far::Leaf(Symbol::new(Shape::Simple, keyword(element(ty)), None)),
        Far::Item,
    )
}

pub(super) fn junction(junction: Junction) -> Symbol {
    Symbol::new(
        Shape::Junction,
        if junction == Junction::OneOf {
            "1"
        } else {
            "&"
        },
        None,
    )
}

/// All of them if they are no more than `most`. Otherwise the first, and last one that stands for the rest.
pub(super) fn summarised<T>(
    all: impl ExactSizeIterator<Item = T>,
    most: usize,
    more: impl Fn(usize) -> T,
) -> Vec<T> {
    match all.len() {
        count if count <= most => all.collect(),
        count => all
            .take(most - 1)
            .chain([more(count - (most - 1))])
            .collect(),
    }
}
