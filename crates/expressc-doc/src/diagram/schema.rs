//! The entity level diagram of a whole schema (D.5).

use expressc_resolve::ir::{AttributeId, EntityId, Item, SchemaId};
use rustc_hash::FxHashMap;

use super::drawing::{Drawing, Line};
use super::graph::Graph;
use super::notation::{FarEnd, Notation, junction};
use super::sheet::fitted;
use crate::site::{Site, SubtypeGroup, based_on, subtype_groups};

/// A diagram with more lines, or with more declarations, cannot be read as one picture.
const MOST_LINES: usize = 120;

/// `None` if the schema is too large, or has nothing to draw.
pub(crate) fn entity_level(site: &Site<'_>, schema: SchemaId) -> Option<Drawing> {
    let mut items = site.library[schema].declarations.clone();
    items.retain(|item| {
        matches!(
            item,
            Item::Entity(_) | Item::Type(_) | Item::SubtypeConstraint(_)
        )
    });
    if items.is_empty() || items.len() > MOST_LINES {
        return None;
    }
    let mut builder = Builder {
        notation: Notation { site, schema },
        graph: Graph::default(),
        shared: FxHashMap::default(),
    };
    for item in items {
        builder.add_declaration(item);
    }
    if builder.graph.edges.len() > MOST_LINES {
        return None;
    }
    Some(fitted(builder.graph))
}

struct Builder<'s> {
    notation: Notation<'s>,
    graph: Graph,
    /// The symbols that all lines to an item share.
    shared: FxHashMap<Item, usize>,
}

impl Builder<'_> {
    fn shared_symbol(&mut self, item: impl Into<Item>) -> usize {
        let item = item.into();
        let add = || self.graph.add(self.notation.symbol(item));
        *self.shared.entry(item).or_insert_with(add)
    }

    /// Stands in for an item at the other end of a line that would be a loop.
    fn add_reference(&mut self, item: Item) -> usize {
        self.graph.add(self.notation.symbol(item).elsewhere())
    }

    fn add_declaration(&mut self, item: Item) {
        let number = self.shared_symbol(item);
        self.add_outgoing(item, number);
        match item {
            Item::Entity(entity) => {
                self.add_foreign_supertypes(entity, number);
                self.add_subtypes(entity, number);
                self.add_inverses(entity, number);
            }
            Item::Type(ty) => {
                if let Some(base) = based_on(self.notation.site.library, ty) {
                    let base = self.shared_symbol(base);
                    self.graph.connect(base, number, Line::inheritance());
                }
            }
            _ => {}
        }
    }

    fn add_outgoing(&mut self, item: Item, number: usize) {
        let is_constraint = matches!(item, Item::SubtypeConstraint(_));
        // Each user has its own copy of another schema's item, or all lines would run to a few of
        // them.
        let mut copies = FxHashMap::default();
        for (line, end) in self.notation.outgoing(item) {
            let target = match end {
                FarEnd::Item(other) if other == item => self.add_reference(item),
                FarEnd::Item(other) if is_constraint || self.notation.is_own(other) => {
                    self.shared_symbol(other)
                }
                FarEnd::Item(other) => {
                    let add = || self.graph.add(self.notation.symbol(other));
                    *copies.entry(other).or_insert_with(add)
                }
                FarEnd::Leaf(symbol) => self.graph.add(symbol),
            };
            self.graph.connect(number, target, line);
        }
    }

    /// The schema's own supertypes draw their lines themselves.
    fn add_foreign_supertypes(&mut self, entity: EntityId, number: usize) {
        for &supertype in &self.notation.site.library[entity].supertypes {
            if !self.notation.is_own(supertype) {
                let supertype = self.graph.add(self.notation.symbol(supertype));
                self.graph.connect(supertype, number, Line::inheritance());
            }
        }
    }

    fn add_subtypes(&mut self, entity: EntityId, number: usize) {
        for SubtypeGroup {
            junction: kind,
            mut members,
        } in subtype_groups(self.notation.site, entity)
        {
            members.retain(|&member| self.notation.is_own(member));
            let mut source = number;
            if let Some(kind) = kind
                && members.len() > 1
            {
                source = self.graph.add(junction(kind));
                self.graph.connect(number, source, Line::trunk());
            }
            for member in members {
                let subtype = self.shared_symbol(member);
                self.graph.connect(source, subtype, Line::inheritance());
            }
        }
    }

    fn add_inverses(&mut self, entity: EntityId, number: usize) {
        let notation = self.notation;
        let is_drawn = |role: AttributeId| notation.is_own(notation.site.library[role].owner);
        for (referrer, line) in notation.inverses(entity, is_drawn) {
            let source = if referrer == entity {
                self.add_reference(referrer.into())
            } else {
                self.shared_symbol(referrer)
            };
            self.graph.connect(source, number, line);
        }
    }
}
