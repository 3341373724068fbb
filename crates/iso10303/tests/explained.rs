//! The feature `explain`.

#![cfg(feature = "explain")]

use iso10303::{arm, mim};

#[test]
fn a_violation_in_an_interpreted_model_is_explained() {
    let mut model = mim::Model::new();
    model.add(mim::CalendarDate {
        year_component: 2001.into(),
        day_component: 1.into(),
        month_component: 13.into(),
    });
    let report = model.validate().to_string();
    assert!(report.contains("`SELF` is 13"), "{report}");
}

#[test]
fn a_violation_in_a_reference_model_is_explained() {
    let file =
        "ISO-10303-21;HEADER;ENDSEC;DATA;#1=CALENDAR_DATE(2001,13,1);ENDSEC;END-ISO-10303-21;";
    let model = arm::Model::from_bytes(file).unwrap();
    let report = model.validate().to_string();
    assert!(report.contains("`SELF` is 13"), "{report}");
}
