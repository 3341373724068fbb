//! Reads the year that a STEP file gives for its application protocol, before any schema is known.

use expressc_runtime::__private::internal::{Parameter, Store};

/// The entity's name, and its short name in ISO 10303-41.
const KEYWORDS: [&str; 2] = ["APPLICATION_PROTOCOL_DEFINITION", "APPRDF"];
/// `APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2003,#2)`
const POSITION_OF_YEAR: usize = 2;

pub fn protocol_year(store: &Store) -> Option<i64> {
    let is_keyword = |text: &str| {
        KEYWORDS
            .iter()
            .any(|keyword| keyword.eq_ignore_ascii_case(text))
    };
    let mut is_definition = Vec::new();
    for form in store.forms() {
        is_definition
            .push(matches!(form.parts(), [only] if is_keyword(store.symbol_text(only.keyword))));
    }
    (0..store.len())
        .filter(|&record| is_definition[store.form_of(record).0 as usize])
        .find_map(|record| year_in(store, record))
}

fn year_in(store: &Store, record: u32) -> Option<i64> {
    let cell = *store.cells(record).get(POSITION_OF_YEAR)?;
    match store.view(cell) {
        // Some exporters write 0 for a year that they do not know.
        Parameter::Integer(year @ 1980..) => Some(year),
        _ => None,
    }
}
