//! Collects what the blocks hold besides sound records: text for the store to keep, and facts for the final checks.

use super::oddity::Oddities;
use super::parse::{
    Anchor, Event, HeaderEntity, HiddenRecords, Keyword, Notes, RawString, Reference,
};
use super::site::Site;
use crate::finding::FindingKind;
use crate::part21::store::{Cell, EntrySection, Mark, PlacedMark, Store, Symbol, TextId};

/// Sites count from the start of the file.
#[derive(Default)]
pub struct Outline {
    /// For each segment, the store's symbol for each of its own.
    pub symbols: Vec<Vec<Symbol>>,
    pub oddities: Oddities,
    pub raw_strings: Vec<(Site, RawString)>,
    /// The values of records that start with `#`, `@` or `<`, and are no instance names.
    pub externals: Vec<(Site, TextId)>,
    pub header: Vec<(Site, HeaderEntity)>,
    pub anchors: Vec<(Site, Anchor)>,
    pub references: Vec<(Site, Reference)>,
    /// The keyword of each ANCHOR, REFERENCE and SIGNATURE section.
    pub edition_3_sections: Vec<(Site, &'static str)>,
    pub data_sections: Vec<(Site, DataOpening)>,
    pub hidden_records: Vec<(Site, HiddenRecords)>,
    /// Where the text after the end starts.
    pub trailer: Option<Site>,
    /// The positions among the store's marks of the scopes that are open.
    open_scopes: Vec<usize>,
}

pub struct DataOpening {
    pub first_record: u32,
    /// A list.
    pub parameters: Option<Cell>,
}

/// How many line ends and records stand before a block.
#[derive(Clone, Copy)]
pub struct BlockStart {
    pub lines: u64,
    pub record: u32,
}

impl Outline {
    pub fn add_block(
        &mut self,
        store: &mut Store,
        notes: Notes,
        start: BlockStart,
        symbols: Vec<Symbol>,
    ) {
        for placed in notes.events {
            let site = placed.site.after(start.lines);
            let next_record = start.record + placed.next_record;
            self.add_event(store, placed.event, site, next_record, &symbols);
        }
        self.oddities.merge(notes.oddities, start.lines);
        for (site, string) in notes.raw_strings {
            self.raw_strings.push((site.after(start.lines), string));
        }
        for (site, text) in notes.externals {
            self.externals.push((site.after(start.lines), text));
        }
        self.symbols.push(symbols);
    }

    fn add_event(
        &mut self,
        store: &mut Store,
        event: Event,
        site: Site,
        next_record: u32,
        symbols: &[Symbol],
    ) {
        store.origin.has_unparsed_text |= event.holds_unparsed_text();
        match event {
            Event::Fault(message) => store.findings.push(site.error(message)),
            Event::HeaderFault(message) => {
                let severity = store.origin.tolerated();
                store
                    .findings
                    .push(site.finding(severity, FindingKind::Header, message));
            }
            Event::HeaderEntity(mut entity) => {
                if let HeaderEntity::Parsed { keyword, .. } = &mut entity {
                    *keyword = symbols[keyword.0 as usize];
                }
                self.header.push((site, entity));
            }
            Event::EntrySection(keyword) => self.open_entry_section(store, keyword, site),
            Event::Anchor(anchor, text) => {
                self.anchors.push((site, anchor));
                keep_entry(store, text);
            }
            Event::Reference(reference, text) => {
                self.references.push((site, reference));
                keep_entry(store, text);
            }
            Event::UnparsedEntry(text) => keep_entry(store, text),
            Event::DataSection(parameters) => {
                let opening = DataOpening {
                    first_record: next_record,
                    parameters,
                };
                self.data_sections.push((site, opening));
            }
            Event::Mark(mark) => self.place_mark(store, mark, next_record),
            Event::HiddenRecords(hidden) => self.hidden_records.push((site, hidden)),
            Event::Stray { text, message } => keep_stray(store, text, message, site, next_record),
            Event::UnparsedRecord(text) => {
                store.layout.unparsed.insert(next_record, text);
            }
            Event::Signature(text) => {
                self.edition_3_sections.push((site, "SIGNATURE"));
                store.layout.signatures.push(text);
            }
            Event::Trailer(text) => {
                self.trailer.get_or_insert(site);
                store.layout.trailer.extend(text);
            }
        }
    }

    fn open_entry_section(&mut self, store: &mut Store, keyword: Keyword, site: Site) {
        let may_follow = match store.layout.entry_sections.last() {
            None => true,
            Some(last) => last.keyword == Keyword::Anchor.text() && keyword == Keyword::Reference,
        };
        if !may_follow || !self.data_sections.is_empty() {
            let message =
                "a file has at most one ANCHOR and then one REFERENCE section, before its data";
            store.findings.push(site.error(message));
        }
        self.edition_3_sections.push((site, keyword.text()));
        store.layout.entry_sections.push(EntrySection {
            keyword: keyword.text(),
            entries: Vec::new(),
        });
    }

    fn place_mark(&mut self, store: &mut Store, mark: Mark, before: u32) {
        let marks = &mut store.layout.marks;
        match mark {
            Mark::ScopeStart { .. } => self.open_scopes.push(marks.len()),
            Mark::ScopeEnd(_) => {
                if let Some(start) = self.open_scopes.pop()
                    && let Mark::ScopeStart { owner, .. } = &mut marks[start].mark
                {
                    *owner = Some(before);
                }
            }
            _ => {}
        }
        marks.push(PlacedMark { before, mark });
    }
}

fn keep_entry(store: &mut Store, text: Vec<u8>) {
    if let Some(section) = store.layout.entry_sections.last_mut() {
        section.entries.push(text);
    }
}

fn keep_stray(store: &mut Store, text: Vec<u8>, message: String, site: Site, before: u32) {
    // A stretch that goes on from the block before has been reported there.
    if let Some(last) = store.layout.marks.last_mut()
        && last.before == before
        && let Mark::Stray(stretch) = &mut last.mark
    {
        stretch.push(b'\n');
        stretch.extend(text);
        return;
    }
    let mark = Mark::Stray(text);
    store.layout.marks.push(PlacedMark { before, mark });
    store.findings.push(site.error(message));
}
