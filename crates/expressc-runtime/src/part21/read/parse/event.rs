//! What a block holds besides records that could be parsed.

use super::{Anchor, HiddenRecords, Keyword, RawString, Reference};
use crate::part21::read::oddity::Oddities;
use crate::part21::read::site::Site;
use crate::part21::store::{Cell, Mark, Symbol, TextId};

#[derive(Debug, Default)]
pub struct Notes {
    pub events: Vec<PlacedEvent>,
    pub oddities: Oddities,
    pub raw_strings: Vec<(Site, RawString)>,
    pub externals: Vec<(Site, TextId)>,
}

#[derive(Debug)]
pub struct PlacedEvent {
    pub site: Site,
    /// The index in the block of the record that follows it.
    pub next_record: u32,
    pub event: Event,
}

/// The bytes in an event are text of the file that is to be written back.
#[derive(Debug)]
pub enum Event {
    Fault(String),
    HeaderFault(String),
    HeaderEntity(HeaderEntity),
    /// An ANCHOR or a REFERENCE section starts.
    EntrySection(Keyword),
    Anchor(Anchor, Vec<u8>),
    Reference(Reference, Vec<u8>),
    UnparsedEntry(Vec<u8>),
    /// A DATA section starts, perhaps with a list of parameters.
    DataSection(Option<Cell>),
    Mark(Mark),
    HiddenRecords(HiddenRecords),
    /// Text without a legible name, and what is wrong with it.
    Stray {
        text: Vec<u8>,
        message: String,
    },
    /// The text of the next record.
    UnparsedRecord(Vec<u8>),
    Signature(Vec<u8>),
    Trailer(Vec<u8>),
}

#[derive(Debug)]
pub enum HeaderEntity {
    Parsed { keyword: Symbol, parameters: Cell },
    Unparsed(Vec<u8>),
}

impl Event {
    /// Whether it keeps faulty text before the end of the exchange structure.
    pub fn holds_unparsed_text(&self) -> bool {
        matches!(
            self,
            Self::HeaderEntity(HeaderEntity::Unparsed(_))
                | Self::UnparsedEntry(_)
                | Self::Stray { .. }
                | Self::UnparsedRecord(_)
        )
    }
}
