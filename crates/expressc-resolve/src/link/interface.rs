//! USE FROM and REFERENCE FROM (11). Names flow along the interfaces until nothing changes, so cycles need no care.

use std::collections::VecDeque;

use expressc_syntax::{Code, Diagnostic, Symbol, ast};
use rustc_hash::FxHashMap;

use super::scope::Entry;
use super::{Binding, Environment, Via};
use crate::ir::{Item, SchemaId};

/// Who imports from whom, and the names that have yet to be passed on.
struct Flow<'a> {
    whole: Vec<Vec<(SchemaId, &'a ast::Interface<'a>)>>,
    listed: FxHashMap<(SchemaId, Symbol), Vec<Listed>>,
    pending: VecDeque<(SchemaId, Symbol)>,
}

#[derive(Clone, Copy)]
struct Listed {
    importer: SchemaId,
    exporter: Option<SchemaId>,
    via: Via,
    item: ast::InterfacedItem,
}

impl Listed {
    fn entry(self, binding: Binding, exported_as: ast::Name) -> Entry {
        let (spelling, origin) = (
            self.item.alias.unwrap_or(exported_as),
            self.item.alias.unwrap_or(self.item.name).span,
        );
        let via = if allows(self.via, binding) {
            self.via
        } else {
            Via::Reference
        };
        Entry {
            binding,
            spelling,
            origin,
            via,
            is_explicit: true,
            rival: None,
        }
    }
}

fn via(interface: &ast::Interface) -> Via {
    if interface.is_use {
        Via::Use
    } else {
        Via::Reference
    }
}

/// 259 `named_type_or_rename`, 289 `resource_ref`
fn allows(via: Via, binding: Binding) -> bool {
    match binding {
        Binding::Item(Item::Entity(_) | Item::Type(_)) | Binding::Broken => true,
        Binding::Item(Item::Algorithm(_) | Item::Constant(_)) => via == Via::Reference,
        _ => false,
    }
}

impl<'a> Environment<'a> {
    pub(super) fn link_interfaces(&mut self) {
        let schemas = self.units.iter().zip((0..).map(SchemaId));
        let mut flow = Flow {
            whole: vec![Vec::new(); self.units.len()],
            listed: FxHashMap::default(),
            pending: VecDeque::new(),
        };
        let mut all_listed = Vec::new();
        for (unit, importer) in schemas.clone() {
            for (interface, &exporter) in unit.schema.interfaces.iter().zip(&unit.interfaced) {
                match (interface.items, exporter) {
                    (None, Some(exporter)) => {
                        flow.whole[exporter.index()].push((importer, interface))
                    }
                    (None, None) => self.scopes[importer.index()].is_open = true,
                    (Some(items), _) => all_listed.extend(items.iter().map(|&item| Listed {
                        importer,
                        exporter,
                        via: via(interface),
                        item,
                    })),
                }
            }
        }
        for &listed in &all_listed {
            if let Some(exporter) = listed.exporter {
                flow.listed
                    .entry((exporter, listed.item.name.symbol))
                    .or_default()
                    .push(listed);
            }
        }
        if self.units.iter().any(|unit| !unit.interfaced.is_empty()) {
            for (unit, id) in schemas.clone() {
                flow.pending.extend(
                    unit.schema
                        .declarations
                        .iter()
                        .map(|declaration| (id, declaration.name.symbol)),
                );
            }
        }
        self.propagate(&mut flow);

        // What is still missing flows too, so that only the first schema to miss it is blamed.
        for (unit, id) in schemas {
            for &name in unit.schema.lost_names {
                self.import(
                    id,
                    Entry::declared(name, Binding::Broken),
                    &mut flow.pending,
                );
            }
        }
        for listed in &all_listed {
            self.import(
                listed.importer,
                listed.entry(Binding::Broken, listed.item.name),
                &mut flow.pending,
            );
        }
        self.propagate(&mut flow);
        self.propagate_openness(&flow);
        self.report_listed(&all_listed);
    }

    fn propagate(&mut self, flow: &mut Flow) {
        while let Some((exporter, name)) = flow.pending.pop_front() {
            let entry = self.scopes[exporter.index()].names[&name];
            for &(importer, interface) in &flow.whole[exporter.index()] {
                let via = via(interface);
                if allows(via, entry.binding) {
                    let entry = Entry {
                        origin: interface.schema.span,
                        via,
                        is_explicit: false,
                        ..entry
                    };
                    self.import(importer, entry, &mut flow.pending);
                }
            }
            for listed in flow.listed.get(&(exporter, name)).into_iter().flatten() {
                if allows(Via::Reference, entry.binding) {
                    self.import(
                        listed.importer,
                        listed.entry(entry.binding, entry.spelling),
                        &mut flow.pending,
                    );
                }
            }
        }
    }

    fn import(
        &mut self,
        importer: SchemaId,
        new: Entry,
        pending: &mut VecDeque<(SchemaId, Symbol)>,
    ) {
        let (scope, name) = (&mut self.scopes[importer.index()], new.spelling.symbol);
        let Some(old) = scope.names.get_mut(&name) else {
            scope.names.insert(name, new);
            scope.imported.push(name);
            pending.extend((new.via > Via::Reference).then_some((importer, name)));
            return;
        };
        if old.binding == new.binding {
            pending.extend(
                (old.via == Via::Reference && new.via > Via::Reference).then_some((importer, name)),
            );
            if new.is_explicit {
                (old.is_explicit, old.rival) = (true, None);
            }
            old.via = old.via.max(new.via);
        } else if let (Binding::Item(old_item), Binding::Item(new_item)) =
            (old.binding, new.binding)
        {
            let clash = (*old, old_item, new, new_item);
            match (old.is_explicit, new.is_explicit) {
                (false, true) => {
                    *old = new;
                    pending.extend((new.via > Via::Reference).then_some((importer, name)));
                }
                (false, false) => old.rival = Some(new_item),
                (true, _) => {}
            }
            self.report_clash(clash);
        }
    }

    /// One name for two items breaks 10.1, but does harm only if the text asks for both.
    fn report_clash(&mut self, (old, old_item, new, new_item): (Entry, Item, Entry, Item)) {
        let [first, second] = [old_item, new_item]
            .map(|item| self.schema_name(self.scope(self.site(item).scope).schema));
        let message = format!(
            "`{}` names an item of `{first}` and another of `{second}`",
            self.text(new.spelling)
        );
        let report = if old.is_explicit && new.is_explicit {
            Diagnostic::error
        } else {
            Diagnostic::warning
        };
        let diagnostic = report(Code::ImportClash, new.origin, message)
            .label(format!("this brings the one of `{second}`"))
            .related(old.origin, format!("the one of `{first}`"))
            .help("list the items to import, and rename one with AS");
        self.diagnostics.push(diagnostic);
    }

    fn propagate_openness(&mut self, flow: &Flow) {
        let mut open: Vec<_> = (0..self.units.len())
            .filter(|&schema| self.scopes[schema].is_open)
            .collect();
        while let Some(exporter) = open.pop() {
            for &(importer, _) in &flow.whole[exporter] {
                if !std::mem::replace(&mut self.scopes[importer.index()].is_open, true) {
                    open.push(importer.index());
                }
            }
        }
    }

    fn report_listed(&mut self, all_listed: &[Listed]) {
        let faults: Vec<_> = all_listed
            .iter()
            .filter_map(|&listed| self.fault_of(listed, listed.exporter?))
            .collect();
        self.diagnostics.extend(faults);
        if self
            .diagnostics
            .iter()
            .any(|diagnostic| diagnostic.is_error() && !diagnostic.confined)
        {
            return;
        }
        // With no other fault to explain it, a name is broken because its importers only have it from each other.
        for listed in all_listed {
            let name = listed.item.name;
            if self.scopes[listed.importer.index()].names[&listed.item.alias.unwrap_or(name).symbol]
                .binding
                == Binding::Broken
            {
                let message = format!(
                    "`{}` is imported in a circle, and no schema declares it",
                    self.text(name)
                );
                self.diagnostics
                    .push(Diagnostic::error(Code::UnknownImport, name.span, message));
            }
        }
    }

    fn fault_of(&self, listed: Listed, exporter: SchemaId) -> Option<Diagnostic> {
        let (scope, name) = (&self.scopes[exporter.index()], listed.item.name);
        let error = |code, what: &str| {
            let message = format!(
                "cannot import `{}` from `{}`: {what}",
                self.text(name),
                self.schema_name(exporter)
            );
            Diagnostic::error(code, name.span, message)
        };
        let Some(entry) = scope.names.get(&name.symbol) else {
            let names = scope
                .names
                .values()
                .filter(|entry| entry.via > Via::Reference)
                .map(|entry| self.text(entry.spelling));
            let help = || {
                self.declared_elsewhere(name, |_| true)
                    .or_else(|| self.did_you_mean(self.text(name), names))
            };
            return (!scope.is_open)
                .then(|| error(Code::UnknownImport, "it has no such item").maybe_help(help()));
        };
        Some(match entry.binding {
            _ if entry.via == Via::Reference && !scope.is_open => {
                error(Code::UnknownImport, "that schema only references it")
                    .related(
                        entry.origin,
                        "what a schema references cannot be imported from it",
                    )
                    .maybe_help(self.declared_elsewhere(name, |_| true))
            }
            Binding::Item(item) if !allows(listed.via, entry.binding) => {
                let help = allows(Via::Reference, entry.binding)
                    .then(|| "USE takes entities and types; write REFERENCE FROM".to_owned());
                error(Code::WrongKind, &format!("it is {}", self.kind_of(item)))
                    .related(entry.origin, "declared here")
                    .maybe_help(help)
            }
            _ => return None,
        })
    }
}
