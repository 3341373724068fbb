//! The messages for what an interface cannot bring.

use expressc_syntax::{Code, Diagnostic, Span, limits};

use super::can_import;
use super::graph::Listed;
use crate::ir::{Item, SchemaId};
use crate::link::scope::{Entry, Hidden};
use crate::link::{Binding, Environment, Via};

impl Environment<'_> {
    /// One name for two items breaks 10.1, but does harm only if the text asks for both.
    pub(super) fn report_clash(&mut self, old: Entry, old_item: Item, new: Entry, new_item: Item) {
        let name = self.text(new.spelling);
        let first = self.schema_name(self.schema_of(old_item));
        let second = self.schema_name(self.schema_of(new_item));
        let message = format!("`{name}` names an item of `{first}` and another of `{second}`");
        let diagnostic = if old.is_explicit && new.is_explicit {
            Diagnostic::error(Code::ImportClash, new.origin, message)
        } else {
            Diagnostic::warning(Code::ImportClash, new.origin, message)
        };
        let diagnostic = diagnostic
            .label(format!("this brings the one of `{second}`"))
            .related(old.origin, format!("the one of `{first}`"))
            .help("list the items to import, and rename one with AS");
        self.diagnostics.push(diagnostic);
    }

    pub(super) fn report_too_many_clashes(&mut self, interface: Span) {
        let message = format!("more than {} imported names clash", limits::IMPORT_CLASHES);
        let error = Diagnostic::error(Code::Limit, interface, message);
        self.diagnostics.push(error);
    }

    pub(super) fn report_too_many_imports(&mut self, interface: Span) {
        let message = format!(
            "the interfaces of whole schemas bring more than {} names in all, \
             or {} if each way that a name takes is counted",
            limits::IMPORTED_NAMES,
            limits::PASSED_NAMES
        );
        let error = Diagnostic::error(Code::Limit, interface, message)
            .help("list the items that each schema needs, as in `USE FROM parts (bolt, nut);`");
        self.diagnostics.push(error);
    }

    pub(super) fn report_listed(&mut self, all_listed: &[Listed]) {
        for listed in all_listed {
            if let Some(exporter) = listed.exporter {
                let fault = self.fault_of(listed, exporter);
                self.diagnostics.extend(fault);
            }
        }
        let could_lose_names = |fault: &Diagnostic| fault.is_error() && !fault.confined;
        if !self.diagnostics.iter().any(could_lose_names) {
            self.report_circles(all_listed);
        }
    }

    /// With no other fault to explain it, a name is broken because its importers have it only from each other.
    fn report_circles(&mut self, all_listed: &[Listed]) {
        for listed in all_listed {
            let names = &self.scopes[listed.importer.index()].names;
            if names[&listed.local_name().symbol].binding != Binding::Broken {
                continue;
            }
            let name = listed.item.name;
            let message = format!(
                "`{}` is imported in a circle, and no schema declares it",
                self.text(name)
            );
            let error = Diagnostic::error(Code::UnknownImport, name.span, message);
            self.diagnostics.push(error);
        }
    }

    fn fault_of(&self, listed: &Listed, exporter: SchemaId) -> Option<Diagnostic> {
        let scope = &self.scopes[exporter.index()];
        let name = listed.item.name;
        let may_offer_more = scope.hidden_offer != Hidden::Nothing;
        let refusal = |code, reason: &str| {
            let item = self.text(name);
            let schema = self.schema_name(exporter);
            let message = format!("cannot import `{item}` from `{schema}`: {reason}");
            Diagnostic::error(code, name.span, message)
        };

        let Some(entry) = scope.names.get(&name.symbol) else {
            if may_offer_more {
                return None;
            }
            let offered = scope.names.values().filter(|entry| entry.is_offered());
            let spellings = offered.map(|entry| self.text(entry.spelling));
            let help = self
                .declared_elsewhere(name, |_| true)
                .or_else(|| self.did_you_mean(self.text(name), spellings));
            return Some(refusal(Code::UnknownImport, "it has no such item").maybe_help(help));
        };

        if !entry.is_offered() && !may_offer_more {
            let label = "what a schema references cannot be imported from it";
            let error = refusal(Code::UnknownImport, "that schema only references it")
                .related(entry.origin, label)
                .maybe_help(self.declared_elsewhere(name, |_| true));
            return Some(error);
        }

        let Binding::Item(item) = entry.binding else {
            return None;
        };
        if can_import(listed.via, entry.binding) {
            return None;
        }
        let reason = format!("it is {}", self.kind_of(item));
        let error = refusal(Code::WrongKind, &reason).related(entry.origin, "declared here");
        if can_import(Via::Reference, entry.binding) {
            return Some(error.help("USE takes entities and types; write REFERENCE FROM"));
        }
        Some(error)
    }
}
