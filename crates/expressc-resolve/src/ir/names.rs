//! The index from each use of a name to its declaration, for links, "go to definition", references and renaming.

use std::sync::OnceLock;

use super::{AttributeId, Item, Library, SchemaId, Span, TypeId, Underlying, VariableId};

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Schema(SchemaId),
    Item(Item),
    /// The declaration that introduced the name: the first one, or a redeclaration with RENAMED.
    Attribute(AttributeId),
    /// One of several attributes with that name; only the instance can tell which (12.7.3).
    AnyAttribute,
    /// The enumeration that declares the item, and the item's position there.
    EnumerationItem(TypeId, u32),
    /// Also a parameter.
    Variable(VariableId),
}

/// A name in the text, other than the one in its declaration.
///
/// After `USE FROM s (a AS b)`, both `a` and `b` are uses of the same item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameUse {
    /// Of the one name, without qualifiers.
    pub span: Span,
    pub target: Target,
}

/// All uses of names that could be resolved, except for type labels.
///
/// Those in remarks are kept apart, and [`Library::names_in_strings`] finds those in strings.
#[derive(Debug, Default)]
pub struct Names {
    /// The uses that each thread of the checker found.
    recorded: Vec<Vec<NameUse>>,
    /// Made on demand, because most runs never ask.
    in_text_order: OnceLock<Vec<NameUse>>,
    /// The names in remark tags and cross-references. One in a nested remark may be there twice.
    pub in_remarks: Vec<NameUse>,
}

impl Names {
    pub(crate) fn new(recorded: Vec<Vec<NameUse>>) -> Self {
        Names {
            recorded,
            in_text_order: OnceLock::new(),
            in_remarks: Vec::new(),
        }
    }

    /// In the order of the text.
    pub fn uses(&self) -> &[NameUse] {
        self.in_text_order.get_or_init(|| {
            let mut uses = self.recorded.concat();
            uses.sort_by_key(|name| name.span);
            // In `a, b : t;` the one `t` is resolved twice.
            uses.dedup_by_key(|name| name.span);
            uses
        })
    }

    /// The uses that start within `span`, in the order of the text.
    pub fn uses_in(&self, span: Span) -> &[NameUse] {
        let uses = self.uses();
        let from_start = &uses[uses.partition_point(|name| name.span.start < span.start)..];
        &from_start[..from_start.partition_point(|name| name.span.start < span.end)]
    }

    /// The uses of one declaration, in the order of the text.
    pub fn uses_of(&self, target: Target) -> impl Iterator<Item = Span> {
        let matching = self.uses().iter().filter(move |name| name.target == target);
        matching.map(|name| name.span)
    }
}

impl Library {
    /// What a use of the attribute's name stands for: a redeclaration introduces no name, unless it is RENAMED.
    pub fn attribute_target(&self, id: AttributeId) -> Target {
        match self.names.uses_in(self[id].name_span) {
            [inherited] => inherited.target,
            _ => Target::Attribute(id),
        }
    }

    /// Where the name is declared; `None` for [`Target::AnyAttribute`].
    pub fn name_span(&self, target: Target) -> Option<Span> {
        match target {
            Target::Schema(id) => Some(self[id].name_span),
            Target::Item(item) => Some(self.head(item).name_span),
            Target::Attribute(id) => Some(self[id].name_span),
            Target::AnyAttribute => None,
            Target::EnumerationItem(id, position) => match &self[id].underlying {
                Underlying::Enumeration(enumeration) => {
                    Some(enumeration.items.get(position as usize)?.name_span)
                }
                _ => None,
            },
            Target::Variable(id) => Some(self[id].name_span),
        }
    }
}
