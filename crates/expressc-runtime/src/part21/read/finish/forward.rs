//! Gives records the values of the references that lead back into their own file (ISO 10303-21:2016, 10.2).
//!
//! ```text
//! ANCHOR;     <here>=#3;     ENDSEC;
//! REFERENCE;  #2=<#here>;    ENDSEC;
//! DATA;       #1=HOLDER(#2); #3=POINT();
//! ```
//!
//! Here `#1` gets a second set of cells that refers to `#3`, so that nothing above the store need know about anchors. Its
//! first set is still the one that is written.

use std::collections::HashMap;

use crate::finding::{Finding, FindingKind, Severity};
use crate::part21::read::parse::OccurrenceName;
use crate::part21::store::{Cell, MAX_NESTING, Parameter, Store, TextId};

/// Anchors whose lists hold one another twice over double at each step. So all references together may stand for only
/// this many values, and `VALUES_PER_RECORD` more for each record.
const BASE_VALUES: usize = 1 << 20;
const VALUES_PER_RECORD: usize = 64;

#[derive(Default)]
pub struct Targets<'o> {
    /// The item of each anchor.
    pub anchors: HashMap<&'o str, Cell>,
    /// The URI of each entry of the REFERENCE section.
    pub references: HashMap<OccurrenceName, &'o str>,
}

/// Where a URI leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Here(Cell),
    /// Into this file, which has no such anchor.
    Missing,
    /// To another file, which is not opened.
    Elsewhere,
}

impl Targets<'_> {
    pub fn of_uri(&self, store: &Store, uri: &str) -> Target {
        let Some(fragment) = uri.strip_prefix('#') else {
            return Target::Elsewhere;
        };
        if let Some(&item) = self.anchors.get(fragment) {
            return Target::Here(item);
        }
        if let Ok(name) = fragment.parse()
            && let Some(record) = store.find(name)
        {
            return Target::Here(Cell::reference(record));
        }
        // A UUID names an anchor in whichever file has it.
        if is_uuid(fragment) {
            return Target::Elsewhere;
        }
        Target::Missing
    }

    /// Where `#2`, `@2` or `<uri>` leads.
    fn of_external(&self, store: &Store, text: TextId) -> Target {
        let text = store.text(text);
        if let Some(rest) = text.strip_prefix('<') {
            return self.of_uri(store, rest.trim_end_matches('>'));
        }
        match OccurrenceName::parse(text).and_then(|name| self.references.get(&name)) {
            Some(uri) => self.of_uri(store, uri),
            None => Target::Elsewhere,
        }
    }
}

fn is_uuid(text: &str) -> bool {
    let is_hex = text.chars().all(|c| c.is_ascii_hexdigit() || c == '-');
    is_hex && text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
}

pub fn resolve_records(store: &mut Store, targets: &Targets) {
    let mut resolver = Resolver {
        values_left: BASE_VALUES + VALUES_PER_RECORD * store.record_count(),
        store,
        targets,
    };
    for record in 0..resolver.store.len() {
        let cells = resolver.store.cells(record).to_vec();
        match resolver.resolve_all(&cells, Depth::default()) {
            Ok(resolved) if resolved == cells => {}
            Ok(resolved) => resolver.store.resolve(record, &resolved),
            Err(excess) => report(resolver.store, record, excess),
        }
    }
}

fn report(store: &mut Store, record: u32, excess: Excess) {
    let message = match excess {
        Excess::Depth => format!(
            "its references into the file go round in a circle, or through more than {MAX_NESTING} anchors and lists"
        ),
        Excess::Size => {
            "the references into the file stand for too many values to be followed".to_owned()
        }
    };
    let mut finding = Finding::new(Severity::Error, FindingKind::Syntax, message);
    finding.instance = Some(store.name(record));
    finding.line = store.line(record);
    store.findings.push(finding);
}

enum Excess {
    Depth,
    Size,
}

#[derive(Clone, Copy, Default)]
struct Depth {
    /// The lists, typed values and anchors around a cell.
    levels: usize,
    is_in_anchor: bool,
}

impl Depth {
    fn deeper(self) -> Self {
        Self {
            levels: self.levels + 1,
            ..self
        }
    }
}

struct Resolver<'a> {
    store: &'a mut Store,
    targets: &'a Targets<'a>,
    values_left: usize,
}

impl Resolver<'_> {
    fn resolve_all(&mut self, cells: &[Cell], depth: Depth) -> Result<Vec<Cell>, Excess> {
        cells
            .iter()
            .map(|&cell| self.resolve(cell, depth))
            .collect()
    }

    /// It returns the same cell if nothing in it leads into the file.
    fn resolve(&mut self, cell: Cell, depth: Depth) -> Result<Cell, Excess> {
        if depth.levels > MAX_NESTING {
            return Err(Excess::Depth);
        }
        match self.store.view(cell) {
            Parameter::External(text) => self.follow(cell, text, depth),
            Parameter::List(list) => {
                self.charge(self.store.list(list).len(), depth)?;
                let elements = self.store.list(list).to_vec();
                let resolved = self.resolve_all(&elements, depth.deeper())?;
                if resolved == elements {
                    return Ok(cell);
                }
                Ok(self.store.new_list(&resolved))
            }
            Parameter::Typed(keyword, value) => {
                self.charge(1, depth)?;
                let resolved = self.resolve(value, depth.deeper())?;
                if resolved == value {
                    return Ok(cell);
                }
                Ok(self.store.typed(keyword, resolved))
            }
            _ => Ok(cell),
        }
    }

    fn follow(&mut self, cell: Cell, text: TextId, depth: Depth) -> Result<Cell, Excess> {
        self.charge(1, depth)?;
        match self.targets.of_external(self.store, text) {
            Target::Elsewhere => Ok(cell),
            Target::Missing => Ok(Cell::UNSET),
            Target::Here(item) => {
                let in_anchor = Depth {
                    is_in_anchor: true,
                    ..depth.deeper()
                };
                self.resolve(item, in_anchor)
            }
        }
    }

    /// A record's own values are free.
    fn charge(&mut self, values: usize, depth: Depth) -> Result<(), Excess> {
        if depth.is_in_anchor {
            self.values_left = self.values_left.checked_sub(values).ok_or(Excess::Size)?;
        }
        Ok(())
    }
}
