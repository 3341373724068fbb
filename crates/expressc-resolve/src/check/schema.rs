//! Lowers a schema's own entry: its declarations, interfaces and imports.

use expressc_syntax::{Symbol, ast};

use super::{Checker, Context};
use crate::ir::{Import, Interface, InterfaceKind, Schema, SchemaId, Target};
use crate::link::{Binding, Via};

impl Checker<'_, '_> {
    pub(super) fn schema(&mut self, id: SchemaId) -> Schema {
        let env = self.env;
        let unit = &env.units[id.index()];
        let scope = env.scope(id.into());
        self.enter(id.into(), Context::Schema);

        let mut interfaces = Vec::new();
        for (written, &exporter) in unit.schema.interfaces.iter().zip(&unit.interfaced) {
            if let Some(exporter) = exporter {
                interfaces.push(self.interface(written, exporter));
            }
        }
        let imports = scope.imported.iter().filter_map(|&name| self.import(name));
        Schema {
            name: env.schema_name(id).to_owned(),
            name_span: unit.schema.name.span,
            version: unit.schema.version.map(str::to_owned),
            span: unit.schema.span,
            remark: None,
            declarations: scope.declarations.clone(),
            interfaces,
            imports: imports.collect(),
        }
    }

    fn interface(&mut self, written: &ast::Interface, exporter: SchemaId) -> Interface {
        self.record(written.schema, Target::Schema(exporter));
        let kind = if written.is_use {
            InterfaceKind::Use
        } else {
            InterfaceKind::Reference
        };
        Interface {
            kind,
            schema: exporter,
            items: written.items.map(|items| self.listed_items(items, kind)),
            span: written.span,
        }
    }

    fn listed_items(&mut self, items: &[ast::InterfacedItem], kind: InterfaceKind) -> Vec<Import> {
        let mut imports = Vec::with_capacity(items.len());
        for listed in items {
            let local_name = listed.alias.unwrap_or(listed.name);
            let Some(import) = self.import(local_name.symbol) else {
                continue;
            };
            self.record(listed.name, Target::Item(import.item));
            if let Some(alias) = listed.alias {
                self.record(alias, Target::Item(import.item));
            }
            imports.push(Import { kind, ..import });
        }
        imports
    }

    /// What an interface has brought under that name; `None` if the interface is faulty.
    fn import(&self, name: Symbol) -> Option<Import> {
        let env = self.env;
        let entry = env.scope(self.scope).names.get(&name)?;
        let Binding::Item(item) = entry.binding else {
            return None;
        };
        let alias = if env.site(item).name.symbol == name {
            None
        } else {
            Some(env.text(entry.spelling).to_owned())
        };
        let kind = match entry.via {
            Via::Use => InterfaceKind::Use,
            _ => InterfaceKind::Reference,
        };
        Some(Import { item, alias, kind })
    }
}
