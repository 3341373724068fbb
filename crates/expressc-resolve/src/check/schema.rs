//! Lowers a schema's own entry: its declarations, interfaces and imports.

use expressc_syntax::ast;

use crate::ir::{Import, Interface, InterfaceKind, Schema, SchemaId};
use crate::link::{Binding, Environment, Via};

pub(super) fn lower(env: &Environment, id: SchemaId) -> Schema {
    let (unit, scope) = (&env.units[id.index()], env.scope(id.into()));
    let import = |name, kind: Option<InterfaceKind>| {
        let entry = scope.names.get(&name)?;
        let Binding::Item(item) = entry.binding else {
            return None;
        };
        let alias =
            (env.site(item).name.symbol != name).then(|| env.text(entry.spelling).to_owned());
        Some(Import {
            item,
            alias,
            kind: kind.unwrap_or(kind_of(entry.via == Via::Use)),
        })
    };
    let interface = |(interface, schema): (&ast::Interface, &Option<SchemaId>)| {
        let kind = kind_of(interface.is_use);
        let listed =
            |item: &ast::InterfacedItem| import(item.alias.unwrap_or(item.name).symbol, Some(kind));
        let items = interface
            .items
            .map(|items| items.iter().filter_map(listed).collect());
        Some(Interface {
            kind,
            schema: (*schema)?,
            items,
            span: interface.span,
        })
    };
    Schema {
        name: env.schema_name(id).to_owned(),
        version: unit.schema.version.map(str::to_owned),
        span: unit.schema.span,
        remark: None,
        declarations: scope.declarations.clone(),
        interfaces: unit
            .schema
            .interfaces
            .iter()
            .zip(&unit.interfaced)
            .filter_map(interface)
            .collect(),
        imports: scope
            .imported
            .iter()
            .filter_map(|&name| import(name, None))
            .collect(),
    }
}

fn kind_of(is_use: bool) -> InterfaceKind {
    if is_use {
        InterfaceKind::Use
    } else {
        InterfaceKind::Reference
    }
}
