//! ARM to MIM to ARM is the identity, and nothing is dropped in silence from any source.

use iso10303::mapping::{Mapper, Outcome};
use iso10303::runtime::{AnyEntity, Untyped, WriteOptions};
use iso10303::{Ref, arm, mim};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::text::{assert_valid, model, written};

/// Records, each with the kinds that it is. `<kind>` refers to an earlier record of that kind and `<kind?>` may be
/// `$`; `<text>` is any string and `<1-9>` a number.
const RECORDS: &[(&str, &str)] = &[
    ("org", "ORGANIZATION(<text?>,<text>)"),
    ("", "ORGANIZATION_RELATIONSHIP(<text>,<text?>,<org>,<org>)"),
    ("day date when", "CALENDAR_DATE(<1-3000>,<1-12>,<1-28>)"),
    ("zone", "TIME_OFFSET(<0-23>,<0-59?>,.AHEAD.)"),
    ("zone", "TIME_OFFSET(<0-23>,<0-59?>,.BEHIND.)"),
    ("zone", "TIME_OFFSET(0,<0-0?>,.EXACT.)"),
    ("time", "LOCAL_TIME(<0-23>,<0-59?>,$,<zone>)"),
    ("time", "LOCAL_TIME(<0-23>,<0-59>,<0-59>.25,<zone>)"),
    ("date when", "DATE_TIME(<day>,<time>)"),
    ("unit", "TIME_UNIT('second',.T.)"),
    ("unit", "TIME_UNIT('millisecond',.T.)"),
    ("unit", "(CONTEXT_DEPENDENT_UNIT() TIME_UNIT() UNIT(<text>,.F.))"),
    ("duration", "DURATION(<unit>,ANY_NUMBER_VALUE(<0-999>.5))"),
    ("duration", "DURATION(<unit>,ANY_STRING_VALUE(<text>))"),
    ("unit", "(CONVERSION_BASED_UNIT(<duration>) TIME_UNIT() UNIT(<text>,.F.))"),
    ("event when", "EVENT(<text>,<text>,<text?>,<date?>,<date?>)"),
    ("event when", "RELATIVE_EVENT(<text>,<text>,<text?>,<date?>,<date?>,<event>,<duration>)"),
    ("", "EVENT_RELATIONSHIP(<text>,<text?>,<event>,<event>)"),
    ("project early", "PROJECT(<text>,<text>,<text?>,(<org>),<when?>,<when?>,<date?>,<date?>)"),
    ("project late", "PROJECT(<text>,<text>,<text?>,(<org>),<when?>,<when?>,<date?>,<date?>)"),
    ("", "PROJECT_RELATIONSHIP(<text>,<text?>,<early>,<late>)"),
    ("property", "INDEPENDENT_PROPERTY(<text>,<text>,<text?>)"),
    ("property quantity", "PHYSICAL_QUANTITY_INSTANCE(<text>,<text>,<text?>,<text>,<text>,<text?>)"),
    ("property space", "PHYSICAL_QUANTITY_SPACE(<text>,<text>,<text?>,<text>,<text>,<text?>)"),
    ("property space", "PHYSICAL_QUANTITY_RANGE(<text>,<text>,<text?>,<text>,<text>,<text?>)"),
    ("property symmetry", "PHYSICAL_QUANTITY_SYMMETRY(<text>,<text>,<text?>,<text>,<text>,<text?>)"),
    (
        "property symmetry",
        "PHYSICAL_QUANTITY_SYMMETRY_BY_LIBRARY_REFERENCE(<text>,<text>,<text?>,<text>,<text>,<text?>,<text>,<text>)",
    ),
    (
        "property symmetry",
        "STANDARD_PHYSICAL_QUANTITY_SYMMETRY(<text>,<text>,$,<text>,<text>,$,'PS00<1-9>','ISO-TS-10303-1099')",
    ),
    (
        "property quantity symmetry",
        "(CLASS(<text>,<text>,<text?>) CLASS_BY_INTENSION() INDEPENDENT_PROPERTY(<text>,<text>,<text?>)
         PHYSICAL_QUANTITY_INSTANCE() PHYSICAL_QUANTITY_SYMMETRY())",
    ),
    ("", "INDEPENDENT_PROPERTY_RELATIONSHIP(<text>,<text?>,<property>,<property>)"),
    ("", "SPACE_FOR_PHYSICAL_QUANTITY(<text>,<text?>,<space>,<quantity>)"),
    ("", "SYMMETRY_FOR_PHYSICAL_QUANTITY(<text>,<text?>,<symmetry>,<quantity>)"),
    ("", "PROJECT_ASSIGNMENT(<project>,<text>,(<property>,<project>))"),
];

const TEXTS: &[&str] = &[
    "''",
    "'a'",
    "'B'",
    "'it''s'",
    r"'\X2\0416\X0\'",
    "'planned start'",
    "'second'",
    "' a'",
];

/// For each record, which of `RECORDS` it is, and a random number for each of its holes.
type Choices = Vec<(Index, [u16; 12])>;

fn choices() -> impl Strategy<Value = Choices> {
    vec(any::<(Index, [u16; 12])>(), 0..120)
}

/// The first is `#1`, and so on.
struct Record {
    kinds: &'static str,
    text: String,
}

/// A record that needs a kind of which there is none yet is skipped. Later records come first in the file.
fn records(choices: &Choices) -> Vec<String> {
    let mut records = Vec::new();
    for (which, numbers) in choices {
        let &(kinds, template) = which.get(RECORDS);
        if let Some(text) = fill_template(template, numbers, &records) {
            records.push(Record { kinds, text });
        }
    }
    let mut lines = Vec::new();
    for (name, record) in (1..).zip(records) {
        lines.push(format!("#{name}={};", record.text));
    }
    lines.reverse();
    lines
}

fn fill_template(template: &str, numbers: &[u16], earlier: &[Record]) -> Option<String> {
    let mut numbers = numbers.iter().copied().map(usize::from);
    let mut text = String::new();
    let mut rest = template;
    while let Some((before, from_hole)) = rest.split_once('<') {
        let (hole, after) = from_hole.split_once('>').unwrap();
        text += before;
        text += &fill_hole(hole, numbers.next()?, earlier)?;
        rest = after;
    }
    Some(text + rest)
}

/// One optional hole in three stays unset. The rest of the number picks the value.
fn fill_hole(hole: &str, number: usize, earlier: &[Record]) -> Option<String> {
    if hole.ends_with('?') && number.is_multiple_of(3) {
        return Some("$".to_owned());
    }
    let kind = hole.trim_end_matches('?');
    let pick = number / 3;
    if kind == "text" {
        return Some(TEXTS[pick % TEXTS.len()].to_owned());
    }
    if let Some((least, most)) = kind.split_once('-') {
        let least: usize = least.parse().unwrap();
        let most: usize = most.parse().unwrap();
        return Some((least + pick % (most - least + 1)).to_string());
    }
    let mut names = Vec::new();
    for (name, record) in (1..).zip(earlier) {
        if record.kinds.split(' ').any(|other| other == kind) {
            names.push(name);
        }
    }
    if names.is_empty() {
        return None;
    }
    Some(format!("#{}", names[pick % names.len()]))
}

/// The value with the counterpart of each instance in its place.
fn translated(value: Untyped, counterpart: &impl Fn(Ref<AnyEntity>) -> Ref<AnyEntity>) -> Untyped {
    match value {
        Untyped::Instance(id) => Untyped::Instance(counterpart(id)),
        Untyped::List(values) => {
            let values = values
                .into_iter()
                .map(|value| translated(value, counterpart));
            Untyped::List(values.collect())
        }
        other => other,
    }
}

/// Drops records, and changes references, values and roles.
fn damaged(text: &str, damage: &[(Index, u8)]) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let records: Vec<_> = (0..lines.len())
        .filter(|&line| lines[line].starts_with('#'))
        .collect();
    if records.is_empty() {
        return lines.join("\n");
    }
    for (line, how) in damage {
        let line = &mut lines[*line.get(&records)];
        *line = match how % 4 {
            0 => String::new(),
            1 => line.replacen(",#", ",#1", 1),
            2 => line
                .replacen("'a'", "$", 1)
                .replace("planned end", "planned start"),
            _ => line
                .replacen("'planned start'", "'actual start'", 1)
                .replacen(",$", ",'more'", 1),
        };
    }
    lines.join("\n")
}

fn go_there_and_back(choices: &Choices, short_names: bool) {
    let original: arm::Model = model(&records(choices).concat());
    assert_valid(&original);
    let mut file = mim::Model::new();
    let there = Mapper::new().to_mim(&original, &mut file).unwrap();
    assert!(there.is_complete(), "{there}");

    let mut bytes = Vec::new();
    file.write_to(&mut bytes, &WriteOptions::new().short_names(short_names))
        .unwrap();
    let read = mim::Model::from_bytes(bytes).unwrap();
    assert_valid(&read);
    let mut returned = arm::Model::new();
    let back = Mapper::new().to_arm(&read, &mut returned).unwrap();
    assert!(back.is_complete(), "{back}");

    let counterpart = |id| {
        let name = file.name(there.counterpart(id).unwrap()).unwrap();
        back.counterpart(read.find(name).unwrap()).unwrap()
    };
    let mut images: Vec<_> = original.instances().map(counterpart).collect();
    images.sort();
    assert_eq!(images, returned.instances().collect::<Vec<_>>());
    for id in original.instances() {
        let mut expected = Vec::new();
        for part in original.record(id) {
            let parameters = translated(Untyped::List(part.parameters), &counterpart);
            expected.push((part.keyword, parameters));
        }
        let mut found = Vec::new();
        for part in returned.record(counterpart(id)) {
            found.push((part.keyword, Untyped::List(part.parameters)));
        }
        assert_eq!(found, expected);
    }
}

fn is_left_out(outcome: &Outcome, name: Option<u64>) -> bool {
    let mut omissions = outcome.omissions().iter();
    omissions.any(|omission| omission.instance == name && !omission.is_partial)
}

fn map_damaged_arm(original: &arm::Model, damage: &[(Index, u8)]) {
    let source = arm::Model::from_bytes(damaged(&written(original), damage)).unwrap();
    let mut target = mim::Model::new();
    let outcome = Mapper::new().to_mim(&source, &mut target).unwrap();
    assert_valid(&target);
    for id in source.instances() {
        let is_reported = is_left_out(&outcome, source.name(id));
        assert_eq!(is_reported, outcome.counterpart(id).is_none());
    }
}

fn map_damaged_mim(original: &arm::Model, damage: &[(Index, u8)]) {
    let mut file = mim::Model::new();
    let outcome = Mapper::new().to_mim(original, &mut file).unwrap();
    assert!(outcome.is_complete());

    let source = mim::Model::from_bytes(damaged(&written(&file), damage)).unwrap();
    let mut target = arm::Model::new();
    let outcome = Mapper::new().to_arm(&source, &mut target).unwrap();
    assert_valid(&target);
    // Not every instance, since roles and identifiers are carried without a counterpart.
    for id in source.all::<mim::OrganizationalProject>() {
        let is_reported = is_left_out(&outcome, source.name(id));
        assert_eq!(is_reported, outcome.counterpart(id).is_none());
    }
}

proptest! {
    #[test]
    fn there_and_back_is_the_identity(choices in choices(), short_names: bool) {
        go_there_and_back(&choices, short_names);
    }

    #[test]
    fn a_damaged_source_gives_a_valid_target(
        choices in choices(),
        damage in vec(any::<(Index, u8)>(), 1..8),
    ) {
        let original: arm::Model = model(&records(&choices).join("\n"));
        map_damaged_arm(&original, &damage);
        map_damaged_mim(&original, &damage);
    }
}
