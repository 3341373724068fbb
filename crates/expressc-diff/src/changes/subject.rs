//! What a change is about, and where that is written.

use expressc_resolve::ir::{AttributeId, Item, Library, Span};

use crate::side::Side;
use crate::{Change, Kind};

#[derive(Clone)]
pub(super) struct Subject {
    schema: String,
    pub item: String,
    file: String,
    line: u32,
}

impl Subject {
    pub fn new(library: &Library, schema: &str, item: String, span: Span) -> Self {
        let location = library.sources.location(span);
        Self {
            schema: schema.to_owned(),
            item,
            file: location.file.to_owned(),
            line: location.line,
        }
    }

    pub fn into_change(self, kind: Kind, description: String, breakage: Option<String>) -> Change {
        Change {
            kind,
            schema: self.schema,
            item: self.item,
            description,
            breakage,
            file: self.file,
            line: self.line,
        }
    }
}

impl Side<'_> {
    /// A declaration, in the schema that declares it.
    pub(super) fn subject(&self, item: impl Into<Item>) -> Subject {
        let item = item.into();
        Subject::new(
            self,
            self.schema_name_of(item),
            self.name(item),
            self.head(item).span,
        )
    }

    /// A rule, a member or an enumeration item of a declaration.
    pub(super) fn part_subject(&self, item: impl Into<Item>, part: &str, span: Span) -> Subject {
        let item = item.into();
        Subject::new(
            self,
            self.schema_name_of(item),
            self.part_name(item, part),
            span,
        )
    }

    pub(super) fn attribute_subject(&self, id: AttributeId) -> Subject {
        self.part_subject(self[id].owner, &self[id].name, self[id].span)
    }

    /// Something that has changed for the root alone.
    pub(super) fn root_subject(&self, item: String, span: Span) -> Subject {
        let root = self.catalogue.schema_name(self.closure.root);
        Subject::new(self, root, item, span)
    }

    /// A declaration of which only the way into the root has changed.
    pub(super) fn interfaced_subject(&self, item: Item) -> Subject {
        self.root_subject(self.name(item), self.head(item).span)
    }
}
