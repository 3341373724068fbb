//! Checks how the file ends, and closes what it leaves open.

use crate::part21::read::conflict;
use crate::part21::read::parse::{count_line_ends, defined_names};
use crate::part21::read::site::Site;
use crate::part21::state::Section;
use crate::part21::store::{Mark, PlacedMark, Store};

/// Where the input ran out.
#[derive(Clone, Copy)]
pub struct End {
    pub section: Section,
    pub site: Site,
}

/// `trailer` is where the text after `END-ISO-10303-21;` starts.
pub fn check(store: &mut Store, end: End, trailer: Option<Site>) {
    if !matches!(end.section, Section::End | Section::Trailer) {
        let message = "the file is cut short: it ends before `END-ISO-10303-21;`";
        store.findings.push(end.site.error(message));
        return;
    }
    if let Some(site) = trailer {
        check_trailer(store, site);
    }
}

fn check_trailer(store: &mut Store, site: Site) {
    let trailer = &store.layout.trailer;
    if trailer.is_empty() {
        return;
    }
    let is_padding = |byte: &u8| matches!(byte, 0 | 0x1A) || byte.is_ascii_whitespace();
    let finding = if trailer.iter().all(is_padding) {
        store.layout.trailer.clear();
        site.departure(store, "padding follows `END-ISO-10303-21;`")
    } else if let Some(marker) = conflict::first_marker(trailer) {
        let lines = count_line_ends(&trailer[..marker]);
        site.after(lines.into()).error(conflict::MESSAGE)
    } else if defined_names(trailer).next().is_some() {
        site.error("instances follow `END-ISO-10303-21;`; they are kept as text, and not read")
    } else {
        site.departure(store, "text follows `END-ISO-10303-21;`")
    };
    store.findings.push(finding);
}

/// Makes sure that there is a last DATA section, and that its end is written after any new records.
pub fn close_last_section(store: &mut Store, end: End) {
    let marks = &mut store.layout.marks;
    let has_section = marks
        .iter()
        .any(|placed| matches!(placed.mark, Mark::Section(_)));
    if !has_section {
        marks.push(PlacedMark {
            before: 0,
            mark: Mark::Section(b"DATA;".to_vec()),
        });
    }
    if !has_section || end.section == Section::Data {
        marks.push(PlacedMark {
            before: PlacedMark::AFTER_ALL,
            mark: Mark::SectionEnd,
        });
    }
    // The last section's end, and the marks after it, stand behind records that do not exist yet.
    for placed in marks.iter_mut().rev() {
        placed.before = PlacedMark::AFTER_ALL;
        if placed.mark == Mark::SectionEnd {
            break;
        }
    }
}
