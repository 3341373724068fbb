//! The methods of nodes: a view for each entity, in a module inside its schema's.
//!
//! There they add no name beside `Model`, where the user's own items may stand. The code is so regular that it is
//! written as text, which takes a build script much less time than formatting tokens does.

mod methods;

use expressc_resolve::ir::{AttributeKind, EntityId, Item};

pub(super) use methods::Methods;
use methods::{Method, View};

use super::Writer;
use crate::docs::{Docs, Links};
use crate::layout::{Code, Module, Part};
use crate::names::Names;
use crate::print;

const MODULE: &str = "node_methods";

/// The module imports these, unless a generated type has the name.
const RUNTIME_TYPES: [&str; 3] = ["AggregateView", "Node", "ValueView"];

/// Beside those of the schema's module.
const LINTS: &[&str] = &[
    "non_camel_case_types",
    "clippy::elidable_lifetime_names",
    "clippy::iter_not_returning_iterator",
    "clippy::len_without_is_empty",
    "clippy::missing_errors_doc",
    "clippy::needless_lifetimes",
    "clippy::wildcard_imports",
];

/// The module of a schema whose entities have these views.
pub(super) fn module(names: &Names, views: Vec<String>) -> Module {
    let mut prefix = String::new();
    Docs::default()
        .paragraph(
            "What a [`Node`](runtime::Node) of each entity dereferences to, for its methods.",
        )
        .write(&mut prefix);
    prefix.extend([&print::allow(LINTS), "pub "]);

    let mut imports = RUNTIME_TYPES.to_vec();
    imports.retain(|name| !names.is_taken(name));
    let imports = imports.join(", ");
    Module {
        prefix,
        name: MODULE.to_owned(),
        code: Code {
            preamble: format!("use super::*;\nuse ::expressc_runtime::{{{imports}}};\n"),
            parts: vec![Part::Items(views)],
        },
    }
}

impl Writer<'_> {
    /// The entity's view, unless it uses a supertype's, and what ties the entity to it.
    pub(super) fn node_view(&mut self, entity: EntityId) -> String {
        let owner = self.view_owner(entity);
        let mut text = String::new();
        if owner == entity {
            text += &self.view_struct(entity);
            text += &self.view_methods(entity);
        }
        let name = self.shared.names.ty(self.item);
        let view = self.view_path(owner, "super::super::", "");
        text + &format!("impl<'m> v2::Viewed<'m> for {name} {{\n    type View = {view}<'m>;\n}}\n")
    }

    /// For the page of the entity's struct: all that a node can read, since rustdoc shows the views on other pages.
    pub(super) fn node_docs(&self, entity: EntityId, docs: Docs) -> Docs {
        let methods = self.shared.methods.all(entity);
        if methods.is_empty() {
            return docs;
        }
        let mut table = vec![
            "| method | gives a `Result` of | attribute |".to_owned(),
            "|---|---|---|".to_owned(),
        ];
        for method in methods {
            let view = self.view_in_docs(&method.view);
            let attribute = self.attribute_in_docs(method);
            table.push(format!("| `{}()` | `{view}` | {attribute} |", method.name));
        }
        let path = self.view_path(self.view_owner(entity), "super::", &format!("{MODULE}::"));
        let path = path.replace("r#", "");
        docs.paragraph(format!(
            "A [`Node`](runtime::Node) of it has [these methods]({path}):"
        ))
        .lines(table)
    }

    fn view_owner(&self, entity: EntityId) -> EntityId {
        let library = self.shared.closure.library;
        self.shared.methods.view_owner(library, entity)
    }

    fn view_struct(&mut self, entity: EntityId) -> String {
        let library = self.shared.closure.library;
        let name = self.shared.names.ty(self.item);
        let mut declaration = String::new();
        Docs::default()
            .paragraph(format!(
                "The methods of a [`Node`](runtime::Node) of [`{name}`](type@super::{name})."
            ))
            .write(&mut declaration);
        declaration += &self.view_name(entity);
        if let Some(parent) = self.shared.methods.parent(library, entity) {
            let parent = self.view_path(self.view_owner(parent), "super::super::", "");
            declaration += &format!(": {parent}");
        }
        format!("v2::entity_view! {{\n{}}}\n", indented(&declaration))
    }

    /// An `impl` block, unless it would be empty.
    fn view_methods(&mut self, entity: EntityId) -> String {
        let shared = self.shared;
        let mut methods = String::new();
        for method in shared.methods.own(shared.closure.library, entity) {
            methods += &self.method(method);
        }
        if methods.is_empty() {
            return methods;
        }
        let view = self.view_name(entity);
        format!("impl<'m> {view}<'m> {{\n{}}}\n", indented(&methods))
    }

    fn method(&mut self, method: &Method) -> String {
        let library = self.shared.closure.library;
        let numbers = &self.shared.program.numbers;
        let attribute = numbers
            .attribute(method.first)
            .expect("a closure has the supertypes of its entities")
            .0;
        let ty = numbers.attribute_types[&method.declaration].0;
        let own_remark = library[method.declaration].remark.as_deref();
        let remark = own_remark.or(library[method.first].remark.as_deref());
        let links = Links {
            root: "super::super",
            ..self.shared.links()
        };

        let mut text = String::new();
        Docs::default()
            .linked_remark(remark, links)
            .paragraph(self.attribute_in_docs(method))
            .write(&mut text);
        let name = &method.name;
        let result = self.foreign_text("Result");
        let view = self.view_type(&method.view);
        let error = self.foreign_text("Error");
        text += "#[inline]\n";
        text += &format!("pub fn {name}(&self) -> {result}<{view}, {error}> {{\n");
        text += &format!("    self.0.read({attribute}, {ty})\n");
        text + "}\n"
    }

    fn attribute_in_docs(&self, method: &Method) -> String {
        let library = self.shared.closure.library;
        let declaration = &library[method.declaration];
        let owner = &library[declaration.owner].head.name;
        let kind = match declaration.kind {
            AttributeKind::Explicit { .. } => "",
            AttributeKind::Derived(_) => ", derived",
            AttributeKind::Inverse { .. } => ", inverse",
        };
        format!("`{owner}.{}`{kind}", declaration.name)
    }

    /// A name that hides no generated type, and none of the runtime.
    fn view_name(&self, owner: EntityId) -> String {
        let names = self.shared.names;
        let mut name = format!("{}View", names.ty(owner.into()));
        while names.is_taken(&name) || RUNTIME_TYPES.contains(&name.as_str()) {
            name.push('_');
        }
        name
    }

    /// The prefixes lead to the generated module, and to the views of the schema that is being written.
    fn view_path(&self, owner: EntityId, to_root: &str, to_own_views: &str) -> String {
        let library = self.shared.closure.library;
        let schema = library[owner].head.schema;
        let name = self.view_name(owner);
        if schema == library.head(self.item).schema {
            return format!("{to_own_views}{name}");
        }
        let module = self.shared.names.module(schema);
        format!("{to_root}{module}::{MODULE}::{name}")
    }

    fn view_type(&mut self, view: &View) -> String {
        let (wrapper, inner) = match view {
            View::Boolean => return "bool".to_owned(),
            View::Logical => return self.foreign_text("Logical"),
            View::Integer => return "i64".to_owned(),
            View::Real => return "f64".to_owned(),
            View::String => return "&'m str".to_owned(),
            View::Binary => return self.foreign_text("Binary"),
            View::Enumeration(ty) => return self.path_from_views(*ty),
            View::Optional(inner) => {
                let inner = self.view_type(inner);
                return format!("{}<{inner}>", self.foreign_text("Option"));
            }
            View::Select(ty) => ("ValueView", self.path_from_views(*ty)),
            View::AnyValue => ("ValueView", self.foreign_text("Untyped")),
            View::Entity(entity) => ("Node", self.path_from_views(*entity)),
            View::AnyEntity => ("Node", self.foreign_text("AnyEntity")),
            View::Aggregate(element) => ("AggregateView", self.view_type(element)),
        };
        format!("{}<'m, {inner}>", self.foreign_text(wrapper))
    }

    /// Without lifetimes and paths.
    fn view_in_docs(&self, view: &View) -> String {
        let names = self.shared.names;
        match view {
            View::Boolean => "bool".to_owned(),
            View::Logical => "Logical".to_owned(),
            View::Integer => "i64".to_owned(),
            View::Real => "f64".to_owned(),
            View::String => "&str".to_owned(),
            View::Binary => "Binary".to_owned(),
            View::Enumeration(ty) => names.ty((*ty).into()).to_owned(),
            View::Optional(inner) => format!("Option<{}>", self.view_in_docs(inner)),
            View::Select(ty) => format!("ValueView<{}>", names.ty((*ty).into())),
            View::AnyValue => "ValueView".to_owned(),
            View::Entity(entity) => format!("Node<{}>", names.ty((*entity).into())),
            View::AnyEntity => "Node<AnyEntity>".to_owned(),
            View::Aggregate(element) => format!("AggregateView<{}>", self.view_in_docs(element)),
        }
    }

    /// The views see all that their schema's module does, from one level further down.
    fn path_from_views(&mut self, item: impl Into<Item>) -> String {
        let path = self.named(item).to_string().replace(' ', "");
        if path.starts_with("super::") {
            return format!("super::{path}");
        }
        path
    }

    fn foreign_text(&self, name: &str) -> String {
        if !self.shared.names.is_taken(name) {
            return name.to_owned();
        }
        self.foreign(name).to_string().replace(' ', "")
    }
}

fn indented(text: &str) -> String {
    let mut indented = String::with_capacity(text.len() * 2);
    for line in text.lines() {
        indented.extend(["    ", line, "\n"]);
    }
    indented
}
