//! The header section of an exchange file.

use std::fmt;

use super::calendar::DateTime;

/// The header section of an exchange file.
///
/// A header that was read is written back as it was, faults and further entities included. Changing a field rewrites
/// the one entity that holds it. A field whose value is missing or faulty in the file is empty.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Header {
    /// `FILE_DESCRIPTION`: what the file holds, informally. IFC names its view definition here.
    pub description: Vec<String>,
    /// `FILE_DESCRIPTION`: the edition and conformance class of ISO 10303-21, usually `2;1`.
    pub implementation_level: String,
    /// `FILE_NAME`: the name of the exchange structure.
    pub name: String,
    /// `FILE_NAME`: when it was made, in ISO 8601.
    pub time_stamp: String,
    /// `FILE_NAME`: the name and address of who made it.
    pub author: Vec<String>,
    /// `FILE_NAME`: the author's organization.
    pub organization: Vec<String>,
    /// `FILE_NAME`: the program that wrote the file.
    pub preprocessor_version: String,
    /// `FILE_NAME`: the system that the data comes from.
    pub originating_system: String,
    /// `FILE_NAME`: who approved sending it.
    pub authorization: String,
    /// `FILE_SCHEMA`: the schemas that govern the data, each as written, with its object identifier if it has one.
    pub schemas: Vec<String>,
    pub(crate) as_read: Option<Box<AsRead>>,
}

/// A header as its file had it.
#[derive(Clone)]
pub(crate) struct AsRead {
    /// Shows which fields have been changed since.
    pub fields: Header,
    pub entities: Vec<EntityText>,
}

/// One entity of a header, ready to be written.
#[derive(Clone)]
pub(crate) struct EntityText {
    pub text: Vec<u8>,
    /// The required entity that it stands for. A repetition stands for none.
    pub required: Option<Required>,
    pub is_parsed: bool,
}

// Users who print a header have no use for its bytes.
impl fmt::Debug for AsRead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// The entities that every header has, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Required {
    Description,
    Name,
    Schema,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field<'a> {
    Text(&'a str),
    List(&'a [String]),
}

impl Required {
    pub const ALL: [Self; 3] = [Self::Description, Self::Name, Self::Schema];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Description => "FILE_DESCRIPTION",
            Self::Name => "FILE_NAME",
            Self::Schema => "FILE_SCHEMA",
        }
    }
}

impl Header {
    pub(crate) fn new(schema: &str) -> Self {
        Self {
            description: vec![String::new()],
            implementation_level: "2;1".to_owned(),
            time_stamp: DateTime::now().to_string(),
            author: vec![String::new()],
            organization: vec![String::new()],
            preprocessor_version: concat!("expressc ", env!("CARGO_PKG_VERSION")).to_owned(),
            schemas: vec![schema.to_ascii_uppercase()],
            ..Self::default()
        }
    }

    /// The implementation levels of edition 3 (2016) start with 4.
    pub(crate) fn is_edition_3(&self) -> bool {
        self.implementation_level.starts_with("4;")
    }

    pub(crate) fn entities_as_read(&self) -> &[EntityText] {
        self.as_read.as_ref().map_or(&[], |header| &header.entities)
    }

    /// The text of each entity that was read.
    pub(crate) fn texts_as_read(&self) -> impl Iterator<Item = &[u8]> {
        let entities = self.entities_as_read().iter();
        entities.map(|entity| entity.text.as_slice())
    }

    /// The fields that one entity holds, in the order of its parameters.
    pub(crate) fn fields(&self, entity: Required) -> Vec<Field<'_>> {
        use Field::{List, Text};
        match entity {
            Required::Description => {
                vec![List(&self.description), Text(&self.implementation_level)]
            }
            Required::Name => vec![
                Text(&self.name),
                Text(&self.time_stamp),
                List(&self.author),
                List(&self.organization),
                Text(&self.preprocessor_version),
                Text(&self.originating_system),
                Text(&self.authorization),
            ],
            Required::Schema => vec![List(&self.schemas)],
        }
    }
}

/// Compares the public fields.
impl PartialEq for Header {
    fn eq(&self, other: &Self) -> bool {
        Required::ALL
            .into_iter()
            .all(|entity| self.fields(entity) == other.fields(entity))
    }
}

impl Eq for Header {}
