//! Checks the ANCHOR and REFERENCE sections of edition 3, and the values that depend on them.

use super::forward::{self, Target, Targets};
use super::sections::require_level;
use crate::part21::read::outline::Outline;
use crate::part21::read::parse::{Anchor, OccurrenceName, Reference};
use crate::part21::read::site::Site;
use crate::part21::store::{Cell, Constant, Parameter, Store};

pub fn interpret(store: &mut Store, outline: &Outline) {
    let mut targets = Targets::default();
    for (site, reference) in &outline.references {
        define_reference(store, *site, reference, &mut targets);
    }
    for (site, anchor) in &outline.anchors {
        define_anchor(store, *site, anchor, &mut targets);
    }

    let mut leads_into_file = false;
    for (site, Reference { name, uri }) in &outline.references {
        let target = targets.of_uri(store, uri);
        leads_into_file |= target != Target::Elsewhere;
        if let Some(fault) = target_fault(store, *name, target) {
            store
                .findings
                .push(site.departure(store, format!("{name}=<{uri}> {fault}")));
        }
    }
    check_values(store, outline, &targets);
    if leads_into_file {
        forward::resolve_records(store, &targets);
    }
}

fn define_reference<'o>(
    store: &mut Store,
    site: Site,
    reference: &'o Reference,
    targets: &mut Targets<'o>,
) {
    let name = reference.name;
    let is_record = matches!(name, OccurrenceName::Entity(name) if store.find(name).is_some());
    if is_record || targets.references.contains_key(&name) {
        let message = format!("{name} is defined in the REFERENCE section, and also elsewhere");
        store.findings.push(site.error(message));
    }
    targets.references.entry(name).or_insert(&reference.uri);
}

fn define_anchor<'o>(store: &mut Store, site: Site, anchor: &'o Anchor, targets: &mut Targets<'o>) {
    let name = anchor.name.as_str();
    let items = store.as_list(anchor.items).unwrap_or_default();
    let fault = if targets.anchors.contains_key(name) {
        Some("is defined twice; the first counts".to_owned())
    } else if name.bytes().all(|byte| byte.is_ascii_digit()) {
        // A URI would take it for an instance name.
        Some("needs a name that is more than digits".to_owned())
    } else if name.contains('#') {
        Some("has a `#` in its name".to_owned())
    } else {
        item_fault(store, anchor.items, targets)
    };
    targets.anchors.entry(name).or_insert(items[0]);
    if let Some(fault) = fault {
        store
            .findings
            .push(site.departure(store, format!("the anchor <{name}> {fault}")));
    }
}

/// The first thing that is wrong with what an anchor stands for (9.2).
fn item_fault(store: &Store, item: Cell, targets: &Targets) -> Option<String> {
    match store.view(item) {
        Parameter::Dangling(name) => Some(format!("refers to #{name}, which is not in the file")),
        Parameter::Derived => Some("cannot stand for `*`".to_owned()),
        Parameter::Typed(..) => Some("cannot stand for a typed value".to_owned()),
        Parameter::List(list) => {
            let mut elements = store.list(list).iter();
            elements.find_map(|&element| item_fault(store, element, targets))
        }
        Parameter::External(text) => {
            let text = store.text(text);
            if text.starts_with('<') {
                return None;
            }
            let fault = name_fault(text, targets)?;
            Some(format!("stands for `{text}`, but {fault}"))
        }
        _ => None,
    }
}

fn target_fault(store: &Store, name: OccurrenceName, target: Target) -> Option<&'static str> {
    let item = match target {
        Target::Elsewhere => return None,
        Target::Missing => return Some("leads to nothing in this file, and is read as `$`"),
        Target::Here(item) => store.view(item),
    };
    match (name, item) {
        (_, Parameter::Unset | Parameter::External(_) | Parameter::Dangling(_)) => None,
        (OccurrenceName::Entity(_), Parameter::Reference(_)) => None,
        (OccurrenceName::Entity(_), _) => {
            Some("leads to a value, whose name has to start with `@`")
        }
        (OccurrenceName::Value(_), Parameter::Reference(_)) => {
            Some("leads to an instance, whose name has to start with `#`")
        }
        (OccurrenceName::Value(_), _) => None,
    }
}

/// Reports the values of records that look like those of edition 3 and are none, such as `#nan`.
fn check_values(store: &mut Store, outline: &Outline, targets: &Targets) {
    let mut first_sound = None;
    for &(site, text) in &outline.externals {
        let text = store.text(text);
        let fault = if text.starts_with('<') {
            Some("a URI can stand only in the ANCHOR and REFERENCE sections")
        } else if !store.header().is_edition_3() {
            Some(
                "an instance name is `#` and digits, and other names came only with edition 3 \
                 (implementation level '4;3')",
            )
        } else {
            name_fault(text, targets)
        };
        match fault {
            Some(fault) => {
                let message = format!("`{text}` is no value: {fault}");
                store.findings.push(site.error(message));
            }
            None => first_sound = first_sound.or(Some(site)),
        }
    }
    if let Some(site) = first_sound {
        require_level(store, site, "a constant or the name of a value", "4;3");
    }
}

/// Why `text`, which starts with `#` or `@`, is neither a constant nor an entry of the REFERENCE section.
fn name_fault(text: &str, targets: &Targets) -> Option<&'static str> {
    if Constant::parse(text).is_some() {
        return None;
    }
    if !text[1..].starts_with(|first: char| first.is_ascii_digit()) {
        return Some("the name of a constant is in upper case");
    }
    match OccurrenceName::parse(text) {
        Some(name) if targets.references.contains_key(&name) => None,
        _ => Some("no entry of a REFERENCE section defines it"),
    }
}
