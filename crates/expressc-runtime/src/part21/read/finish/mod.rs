//! The steps of reading that take the whole file.

mod comments;
mod end;
mod entries;
mod forward;
mod header;
mod link;
mod sections;
mod strings;

use encoding_rs::Encoding;
pub use end::End;

use super::outline::Outline;
use crate::part21::store::Store;

pub fn finish(
    store: &mut Store,
    mut outline: Outline,
    end: End,
    chosen_encoding: Option<&'static Encoding>,
) {
    store.origin.form_count = store.forms().len();
    end::check(store, end, outline.trailer);
    end::close_last_section(store, end);
    strings::decode(
        store,
        &outline.raw_strings,
        chosen_encoding,
        &mut outline.oddities,
    );
    link::link(store, &outline);

    // From here on, the header says which edition the file claims.
    header::interpret(store, &outline.header);
    sections::interpret(store, &outline);
    entries::interpret(store, &outline);
    comments::check(store, &outline.hidden_records);
    if store.header().is_edition_3() {
        outline.oddities.allow_utf_8();
    }

    let oddities = outline.oddities.findings(store.origin.tolerated());
    store.findings.extend(oddities);
    store
        .findings
        .sort_by_key(|finding| finding.line.unwrap_or(u32::MAX));
}
