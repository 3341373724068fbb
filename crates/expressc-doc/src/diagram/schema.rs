//! The entity level diagram of a whole schema (D.5).

use expressc_resolve::ir::{EntityId, Item, SchemaId};
use rustc_hash::FxHashMap;

use super::drawing::{Drawing, End, Line, Shape, Stroke, Symbol};
use super::layered::Graph;
use super::notation::{Far, Notation, junction};
use super::sheet::fitted;
use crate::site::{Site, based_on, subtype_groups};

/// A diagram with more lines, or with more declarations, cannot be read as one picture.
const MOST_LINES: usize = 120;

/// `None` if the schema is too large, or has nothing to draw.
pub(crate) fn entity_level(site: &Site<'_>, schema: SchemaId) -> Option<Drawing> {
    let library = site.library;
    let is_drawn = |item: &Item| {
        matches!(
            item,
            Item::Entity(_) | Item::Type(_) | Item::SubtypeConstraint(_)
        )
    };
    let items: Vec<_> = library[schema]
        .declarations
        .iter()
        .copied()
        .filter(is_drawn)
        .collect();
    if items.is_empty() || items.len() > MOST_LINES {
        return None;
    }
    let notation = Notation { site, schema };
    let mut builder = Builder {
        notation,
        graph: Graph::default(),
        numbers: FxHashMap::default(),
    };
    for item in items {
        builder.add_declaration(item);
    }
    (builder.graph.lines.len() <= MOST_LINES).then(|| fitted(builder.graph))
}

struct Builder<'s> {
    notation: Notation<'s>,
    graph: Graph,
    numbers: FxHashMap<Item, usize>,
}

impl Builder<'_> {
    fn number(&mut self, item: impl Into<Item>) -> usize {
        let item = item.into();
        *self
            .numbers
            .entry(item)
            .or_insert_with(|| self.graph.add(self.notation.symbol(item)))
    }

    /// Stands in for an item at the other end of a line that would be a loop.
    fn reference(&mut self, item: Item) -> usize {
        self.graph.add(Symbol {
            shape: Shape::Elsewhere,
            ..self.notation.symbol(item)
        })
    }

    fn is_own(&self, item: impl Into<Item>) -> bool {
        self.notation.site.library.head(item.into()).schema == self.notation.schema
    }

    fn add_declaration(&mut self, item: Item) {
        let (from, mut copies) = (self.number(item), FxHashMap::default());
        for (line, far) in self.notation.outgoing(item) {
            let to = match far {
                Far::Item(other) if other == item => self.reference(item),
                Far::Item(other)
                    if self.is_own(other) || matches!(item, Item::SubtypeConstraint(_)) =>
                {
                    self.number(other)
                }
                // Each user has its own copy of another schema's item, or all lines would run to a few of them.
                Far::Item(other) => *copies
                    .entry(other)
                    .or_insert_with(|| self.graph.add(self.notation.symbol(other))),
                Far::Leaf(symbol) => self.graph.add(symbol),
            };
            self.graph.lines.push((from, to, line));
        }
        match item {
            Item::Entity(entity) => self.add_entity(entity, from),
            Item::Type(ty) => {
                if let Some(base) = based_on(self.notation.site.library, ty) {
                    let base = self.number(base);
                    self.graph
                        .lines
                        .push((base, from, Line::new(Stroke::Thick, End::Circle)));
                }
            }
            _ => {}
        }
    }

    fn add_entity(&mut self, entity: EntityId, number: usize) {
        let (site, library) = (self.notation.site, self.notation.site.library);
        let thick = |end| Line::new(Stroke::Thick, end);
        for &supertype in &library[entity].supertypes {
            if !self.is_own(supertype) {
                let supertype = self.graph.add(self.notation.symbol(supertype));
                self.graph
                    .lines
                    .push((supertype, number, thick(End::Circle)));
            }
        }
        for (kind, mut members) in subtype_groups(site, entity) {
            members.retain(|&member| self.is_own(member));
            let mut from = number;
            if let Some(kind) = kind.filter(|_| members.len() > 1) {
                from = self.graph.add(junction(kind));
                self.graph.lines.push((number, from, thick(End::Plain)));
            }
            for member in members {
                let to = self.number(member);
                self.graph.lines.push((from, to, thick(End::Circle)));
            }
        }
        for (other, line) in self
            .notation
            .inverses(entity, |attribute| self.is_own(library[attribute].owner))
        {
            let from = if other == entity {
                self.reference(other.into())
            } else {
                self.number(other)
            };
            self.graph.lines.push((from, number, line));
        }
    }
}
