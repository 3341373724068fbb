//! Gives each schema the names that its USE FROM and REFERENCE FROM bring (11).
//!
//! ```text
//! SCHEMA parts;    ENTITY bolt; … FUNCTION mass …
//! SCHEMA assembly; USE FROM parts (bolt AS fastener); REFERENCE FROM parts (mass);
//! SCHEMA plant;    USE FROM assembly;
//! ```
//!
//! A schema *offers* what it declares and what it USEs, but not what it only REFERENCEs. So `plant` gets
//! `fastener`, and not `mass`.
//!
//! Schemas may import from one another in a circle, so there is no order in which to take them. Instead, each
//! name that a schema offers is put in a queue, and is passed from there to the schemas that import it. Where it
//! arrives by USE it is offered anew, and joins the queue again. That ends, because a schema's entry for a name
//! only ever grows stronger: from absent to referenced to used, and from brought along to listed.
//!
//! Names that are still missing after that are entered as [`Binding::Broken`], and passed on in the same way. So
//! only the first schema to miss a name is blamed, and not each that imports it from there.

mod fault;
mod graph;

use std::collections::VecDeque;

use expressc_syntax::{Symbol, ast, limits};

use self::graph::{Graph, Listed};
use super::scope::{Entry, Hidden};
use super::{Binding, Environment, Via};
use crate::ir::{Item, SchemaId};

/// The state of the passing of names.
#[derive(Default)]
struct Flow {
    /// The names that a schema offers and has yet to pass on.
    queue: VecDeque<(SchemaId, Symbol)>,
    /// How many have arrived at a schema in which they mean something else.
    clashes: usize,
}

impl Flow {
    fn offer(&mut self, schema: SchemaId, entry: Entry) {
        if entry.is_offered() {
            self.queue.push_back((schema, entry.spelling.symbol));
        }
    }
}

/// Whether an interface of this kind can bring it: 259 `named_type_or_rename`, 289 `resource_ref`.
fn can_import(via: Via, binding: Binding) -> bool {
    match binding {
        Binding::Item(Item::Entity(_) | Item::Type(_)) | Binding::Broken => true,
        Binding::Item(Item::Algorithm(_) | Item::Constant(_)) => via == Via::Reference,
        Binding::Item(Item::Rule(_) | Item::SubtypeConstraint(_)) | Binding::Variable(_) => false,
    }
}

/// The importer's entry for a listed item, which the exporter spells `exported_as`.
fn listed_entry(listed: &Listed, binding: Binding, exported_as: ast::Name) -> Entry {
    // A USE of a function is reported, and then does what a REFERENCE would.
    let via = if can_import(listed.via, binding) {
        listed.via
    } else {
        Via::Reference
    };
    Entry {
        binding,
        spelling: listed.item.alias.unwrap_or(exported_as),
        origin: listed.local_name().span,
        via,
        is_explicit: true,
        rival: None,
    }
}

impl Environment<'_> {
    pub(super) fn link_interfaces(&mut self) {
        let mut graph = Graph::of(self.units);
        if let Some(interface) = graph.first_past_limit(self.units) {
            self.report_too_many_imports(interface);
            graph.forget_whole_interfaces();
            for scope in &mut self.scopes[..self.units.len()] {
                scope.hidden = Hidden::Anything;
            }
        }
        let mut flow = Flow::default();
        if !graph.is_empty() {
            self.offer_declarations(&mut flow);
        }
        self.pass_on(&graph, &mut flow);
        self.offer_missing_names(&graph, &mut flow);
        self.pass_on(&graph, &mut flow);
        self.hide_what_missing_schemas_offer(&graph);
        self.report_listed(&graph.listed);
    }

    fn offer_declarations(&self, flow: &mut Flow) {
        for (schema, unit) in super::numbered(self.units) {
            for declaration in unit.schema.declarations {
                flow.queue.push_back((schema, declaration.name.symbol));
            }
        }
    }

    fn offer_missing_names(&mut self, graph: &Graph, flow: &mut Flow) {
        for (schema, unit) in super::numbered(self.units) {
            for &name in unit.schema.lost_names {
                self.import(schema, Entry::declared(name, Binding::Broken), flow);
            }
        }
        for listed in &graph.listed {
            let entry = listed_entry(listed, Binding::Broken, listed.item.name);
            self.import(listed.importer, entry, flow);
        }
    }

    fn pass_on(&mut self, graph: &Graph, flow: &mut Flow) {
        while let Some((exporter, name)) = flow.queue.pop_front() {
            let offered = self.scopes[exporter.index()].names[&name];
            for whole in graph.importers_of_all(exporter) {
                if !can_import(whole.via, offered.binding) {
                    continue;
                }
                let entry = Entry {
                    origin: whole.span,
                    via: whole.via,
                    is_explicit: false,
                    ..offered
                };
                self.import(whole.importer, entry, flow);
            }
            if !can_import(Via::Reference, offered.binding) {
                continue;
            }
            for listed in graph.importers_of_item(exporter, name) {
                let entry = listed_entry(listed, offered.binding, offered.spelling);
                self.import(listed.importer, entry, flow);
            }
        }
    }

    fn import(&mut self, importer: SchemaId, new: Entry, flow: &mut Flow) {
        let scope = &mut self.scopes[importer.index()];
        let name = new.spelling.symbol;
        let Some(entry) = scope.names.get_mut(&name) else {
            scope.names.insert(name, new);
            scope.imported.push(name);
            flow.offer(importer, new);
            return;
        };
        let old = *entry;

        // The same item has come by a second way, which may be the stronger.
        if old.binding == new.binding {
            if !old.is_offered() {
                flow.offer(importer, new);
            }
            if new.is_explicit {
                entry.is_explicit = true;
                entry.rival = None;
            }
            entry.via = old.via.max(new.via);
            return;
        }

        // Of two items with one name, one that is declared or listed wins.
        let (Binding::Item(old_item), Binding::Item(new_item)) = (old.binding, new.binding) else {
            return;
        };
        if !old.is_explicit && new.is_explicit {
            *entry = new;
            flow.offer(importer, new);
        } else if !old.is_explicit {
            entry.rival = Some(new_item);
        }
        flow.clashes += 1;
        if flow.clashes <= limits::IMPORT_CLASHES {
            self.report_clash(old, old_item, new, new_item);
        } else if flow.clashes == limits::IMPORT_CLASHES + 1 {
            self.report_too_many_clashes(new.origin);
        }
    }

    /// A missing schema may offer anything. What an importer gets of that, and offers in turn, depends on its
    /// interface just as for the names that are known.
    fn hide_what_missing_schemas_offer(&mut self, graph: &Graph) {
        let mut pending = Vec::new();
        for (schema, unit) in super::numbered(self.units) {
            if unit.schema.is_incomplete {
                pending.push((schema, Via::Declaration, Hidden::Anything));
            }
        }
        for whole in &graph.of_missing_schemas {
            pending.push((whole.importer, whole.via, Hidden::Anything));
        }
        while let Some((schema, via, offered)) = pending.pop() {
            let scope = &mut self.scopes[schema.index()];
            let received = match via {
                Via::Use => offered.min(Hidden::NamedTypes),
                Via::Reference | Via::Declaration => offered,
            };
            scope.hidden = scope.hidden.max(received);
            if via == Via::Reference || received <= scope.hidden_offer {
                continue;
            }
            scope.hidden_offer = received;
            for whole in graph.importers_of_all(schema) {
                pending.push((whole.importer, whole.via, received));
            }
        }
    }
}
