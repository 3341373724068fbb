//! ARM to MIM to ARM is the identity, and nothing is dropped in silence from any source.

use iso10303::mapping::Mapper;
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

type Choices = Vec<(Index, [u16; 12])>;

fn choices() -> impl Strategy<Value = Choices> {
    vec(any::<(Index, [u16; 12])>(), 0..120)
}

/// A record that needs a kind of which there is none yet is skipped. Later records come first in the file.
fn records(choices: &Choices) -> Vec<String> {
    let mut made: Vec<(&str, String)> = Vec::new();
    for (record, numbers) in choices {
        let &(kinds, template) = record.get(RECORDS);
        let mut numbers = numbers.iter().map(|&number| usize::from(number));
        let mut fill = |hole: &str| {
            let number = numbers.next()?;
            if hole.ends_with('?') && number % 3 == 0 {
                return Some("$".to_owned());
            }
            let (kind, number) = (hole.trim_end_matches('?'), number / 3);
            let options: Vec<String> = match kind.split_once('-') {
                Some((least, most)) => {
                    let (least, most): (usize, usize) =
                        (least.parse().unwrap(), most.parse().unwrap());
                    return Some((least + number % (most - least + 1)).to_string());
                }
                None if kind == "text" => TEXTS.iter().map(ToString::to_string).collect(),
                None => (made.iter().enumerate())
                    .filter(|(_, (kinds, _))| kinds.split(' ').any(|other| other == kind))
                    .map(|(name, _)| format!("#{}", name + 1))
                    .collect(),
            };
            options.get(number % options.len().max(1)).cloned()
        };
        let pieces = template.split(['<', '>']).enumerate();
        let text: Option<String> = pieces
            .map(|(n, piece)| {
                if n % 2 == 0 {
                    Some(piece.into())
                } else {
                    fill(piece)
                }
            })
            .collect();
        made.extend(text.map(|text| (kinds, text)));
    }
    made.iter()
        .enumerate()
        .rev()
        .map(|(name, (_, text))| format!("#{}={text};", name + 1))
        .collect()
}

fn translated(value: Untyped, counterpart: &impl Fn(Ref<AnyEntity>) -> Ref<AnyEntity>) -> Untyped {
    match value {
        Untyped::Instance(id) => Untyped::Instance(counterpart(id)),
        Untyped::List(values) => Untyped::List(
            values
                .into_iter()
                .map(|value| translated(value, counterpart))
                .collect(),
        ),
        other => other,
    }
}

/// Drops records, and changes references, values and roles.
fn damaged(text: &str, damage: &[(Index, u8)]) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let records: Vec<_> = (0..lines.len())
        .filter(|&line| lines[line].starts_with('#'))
        .collect();
    for (line, how) in damage.iter().filter(|_| !records.is_empty()) {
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
        let translate = |values: Vec<Untyped>| {
            values
                .into_iter()
                .map(|value| translated(value, &counterpart))
                .collect()
        };
        let expected: Vec<_> = original
            .record(id)
            .into_iter()
            .map(|part| (part.keyword, translate(part.parameters)))
            .collect();
        let found = returned
            .record(counterpart(id))
            .into_iter()
            .map(|part| (part.keyword, part.parameters));
        assert_eq!(Vec::from_iter(found), expected);
    }
}

fn map_damaged(choices: &Choices, damage: &[(Index, u8)]) {
    let original: arm::Model = model(&records(choices).join("\n"));
    let (source, mut target) = (
        arm::Model::from_bytes(damaged(&written(&original), damage)).unwrap(),
        mim::Model::new(),
    );
    let outcome = Mapper::new().to_mim(&source, &mut target).unwrap();
    assert_valid(&target);
    for id in source.instances() {
        let is_left_out = outcome
            .omissions()
            .iter()
            .any(|o| o.instance == source.name(id) && !o.is_partial);
        assert_eq!(is_left_out, outcome.counterpart(id).is_none());
    }

    let mut file = mim::Model::new();
    assert!(
        Mapper::new()
            .to_mim(&original, &mut file)
            .unwrap()
            .is_complete()
    );
    let (source, mut target) = (
        mim::Model::from_bytes(damaged(&written(&file), damage)).unwrap(),
        arm::Model::new(),
    );
    let outcome = Mapper::new().to_arm(&source, &mut target).unwrap();
    assert_valid(&target);
    for id in source.all::<mim::OrganizationalProject>() {
        let is_left_out = outcome
            .omissions()
            .iter()
            .any(|o| o.instance == source.name(id) && !o.is_partial);
        assert_eq!(is_left_out, outcome.counterpart(id).is_none());
    }
}

proptest! {
    #[test]
    fn there_and_back_is_the_identity(choices in choices(), short_names: bool) {
        go_there_and_back(&choices, short_names);
    }

    #[test]
    fn a_damaged_source_gives_a_valid_target(choices in choices(), damage in vec(any::<(Index, u8)>(), 1..8)) {
        map_damaged(&choices, &damage);
    }
}
