//! Who imports what from whom, looked up by the exporter.

use expressc_syntax::{Span, Symbol, ast, limits};
use rustc_hash::FxHashMap;

use crate::Unit;
use crate::ir::SchemaId;
use crate::link::{Via, numbered};

/// An interface without a list, which takes all that a schema offers.
#[derive(Clone, Copy)]
pub(super) struct Whole {
    pub importer: SchemaId,
    pub via: Via,
    /// The exporter's name in the interface.
    pub span: Span,
}

/// One item in the list of an interface.
#[derive(Clone, Copy)]
pub(super) struct Listed {
    pub importer: SchemaId,
    /// `None` if that schema is missing.
    pub exporter: Option<SchemaId>,
    pub via: Via,
    pub item: ast::InterfacedItem,
}

impl Listed {
    /// What the importer calls it.
    pub fn local_name(&self) -> ast::Name {
        self.item.alias.unwrap_or(self.item.name)
    }
}

#[derive(Default)]
pub(super) struct Graph {
    whole_by_exporter: Vec<Vec<Whole>>,
    pub of_missing_schemas: Vec<Whole>,
    /// In the order of the text.
    pub listed: Vec<Listed>,
    listed_by_export: FxHashMap<(SchemaId, Symbol), Vec<Listed>>,
}

impl Graph {
    pub fn of(units: &[Unit]) -> Graph {
        let mut graph = Graph {
            whole_by_exporter: vec![Vec::new(); units.len()],
            ..Graph::default()
        };
        for (importer, unit) in numbered(units) {
            for (interface, &exporter) in unit.schema.interfaces.iter().zip(&unit.interfaced) {
                graph.add(importer, interface, exporter);
            }
        }
        graph
    }

    fn add(&mut self, importer: SchemaId, interface: &ast::Interface, exporter: Option<SchemaId>) {
        let via = if interface.is_use {
            Via::Use
        } else {
            Via::Reference
        };
        let Some(items) = interface.items else {
            let whole = Whole {
                importer,
                via,
                span: interface.schema.span,
            };
            match exporter {
                Some(exporter) => self.add_whole(exporter, whole),
                None => self.of_missing_schemas.push(whole),
            }
            return;
        };
        for &item in items {
            let listed = Listed {
                importer,
                exporter,
                via,
                item,
            };
            self.listed.push(listed);
            if let Some(exporter) = exporter {
                let export = (exporter, item.name.symbol);
                self.listed_by_export
                    .entry(export)
                    .or_default()
                    .push(listed);
            }
        }
    }

    fn add_whole(&mut self, exporter: SchemaId, whole: Whole) {
        let importers = &mut self.whole_by_exporter[exporter.index()];
        // An importer's interfaces are added together, and at most two are kept: a USE and a REFERENCE.
        let mut latest = importers.iter().rev().take(2);
        let is_repeated =
            latest.any(|other| other.importer == whole.importer && other.via == whole.via);
        if !is_repeated {
            importers.push(whole);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty() && self.whole_by_exporter.iter().all(Vec::is_empty)
    }

    pub fn importers_of_all(&self, exporter: SchemaId) -> &[Whole] {
        &self.whole_by_exporter[exporter.index()]
    }

    pub fn importers_of_item(&self, exporter: SchemaId, name: Symbol) -> &[Listed] {
        self.listed_by_export
            .get(&(exporter, name))
            .map_or(&[], Vec::as_slice)
    }

    pub fn forget_whole_interfaces(&mut self) {
        self.whole_by_exporter.fill(Vec::new());
    }

    /// The interface at which the names that whole interfaces bring exceed their limit.
    ///
    /// Counting is much cheaper than importing, because all the names of one schema go the same ways: they are
    /// counted at once for each schema that those ways reach.
    pub fn first_past_limit(&self, units: &[Unit]) -> Option<Span> {
        let mut imported = 0;
        let mut passed = 0;
        let mut received_from = vec![None; units.len()];
        let mut offered_from = vec![None; units.len()];
        for (origin, unit) in numbered(units) {
            let names = count_own_names(unit.schema);
            if names == 0 {
                continue;
            }
            offered_from[origin.index()] = Some(origin);
            let mut pending = vec![origin];
            while let Some(exporter) = pending.pop() {
                for whole in self.importers_of_all(exporter) {
                    let importer = whole.importer.index();
                    passed += names;
                    if received_from[importer] != Some(origin) {
                        received_from[importer] = Some(origin);
                        imported += names;
                    }
                    if imported > limits::IMPORTED_NAMES || passed > limits::PASSED_NAMES {
                        return Some(whole.span);
                    }
                    if whole.via == Via::Use && offered_from[importer] != Some(origin) {
                        offered_from[importer] = Some(origin);
                        pending.push(whole.importer);
                    }
                }
            }
        }
        None
    }
}

/// How many names a schema may offer that no whole interface has brought it.
fn count_own_names(schema: &ast::Schema) -> usize {
    let mut names = schema.declarations.len() + schema.lost_names.len();
    for interface in schema.interfaces {
        if interface.is_use {
            names += interface.items.map_or(0, <[_]>::len);
        }
    }
    names
}
