//! A module of Rust types for each schema.

mod accessor;
mod defined;
mod entity;
mod enumeration;
mod membership;
mod node;
mod reference;
mod select;

use std::collections::BTreeSet;
use std::mem;

use expressc_program::Program;
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{Item, SchemaId, TypeId, Underlying};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::FxHashSet;

use crate::docs::{Docs, Links};
use crate::layout::{Code, Module, Part};
use crate::names::{Names, ident};
use crate::print;
use crate::root::{Options, path};
use crate::rules::{Constants, Number};

/// The lints that a schema's own names, remarks and sizes would set off.
const LINTS: &[&str] = &[
    "dead_code",
    "unreachable_code",
    "unused_imports",
    "clippy::doc_markdown",
    "clippy::enum_variant_names",
    "clippy::large_enum_variant",
    "clippy::module_inception",
    "clippy::new_ret_no_self",
    "clippy::self_named_constructors",
    "clippy::should_implement_trait",
    "clippy::struct_excessive_bools",
    "clippy::struct_field_names",
    "clippy::too_many_lines",
    "clippy::type_complexity",
    "clippy::unsafe_derive_deserialize",
    "clippy::upper_case_acronyms",
    "clippy::wrong_self_convention",
];

/// The traits that any generated struct or enum can derive.
const BASIC_TRAITS: &[&str] = &["Clone", "Debug", "PartialEq"];

/// Those that a type without data, or around an integer, can derive.
const DISCRETE_TRAITS: &[&str] = &[
    "Clone",
    "Copy",
    "Debug",
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "Hash",
];

/// What the types of all modules share.
struct Shared<'s> {
    program: &'s Program<'s>,
    /// The part of the program's closure that has Rust types.
    closure: &'s Closure<'s>,
    names: &'s Names,
    constants: &'s Constants,
    options: &'s Options,
    selects: membership::Memberships,
    methods: node::Methods,
}

/// Writes one declaration.
struct Writer<'s> {
    shared: &'s Shared<'s>,
    item: Item,
    /// The types of other modules that it names.
    imports: BTreeSet<&'s str>,
}

/// The Rust code of one entity or defined type.
struct Declaration<'s> {
    item: Item,
    text: String,
    /// What gives an entity's nodes their methods.
    node_view: Option<String>,
    imports: BTreeSet<&'s str>,
}

/// The numbers of the table that the codecs of SELECTs and the accessors refer to.
pub(crate) fn numbers_to_name(program: &Program<'_>) -> Vec<Number> {
    let closure = program.closure.generated();
    let mut numbers = Vec::new();
    for item in closure.named_types() {
        match item {
            Item::Entity(entity) => {
                for &attribute in &closure.library[entity].attributes {
                    numbers.extend(accessor::numbers(program, attribute).into_iter().flatten());
                }
            }
            Item::Type(ty) if matches!(closure.library[ty].underlying, Underlying::Select(_)) => {
                for member in closure.select_leaves(ty) {
                    numbers.push(Number::Type(program.numbers.ty(member)));
                }
            }
            _ => {}
        }
    }
    numbers
}

/// For each schema that has types, the re-exports of their names and then their module.
pub(crate) fn modules(
    program: &Program<'_>,
    names: &Names,
    constants: &Constants,
    options: &Options,
) -> Vec<Part> {
    let closure = program.closure.generated();
    let shared = Shared {
        program,
        closure,
        names,
        constants,
        options,
        selects: membership::Memberships::new(closure),
        methods: node::Methods::new(closure),
    };
    let items: Vec<_> = closure.named_types().collect();
    let mut declarations = print::each(&items, |&item| shared.declaration(item));

    let schema_of = |declaration: &Declaration<'_>| closure.library.head(declaration.item).schema;
    let mut parts = Vec::new();
    for of_schema in declarations.chunk_by_mut(|a, b| schema_of(a) == schema_of(b)) {
        let schema = schema_of(&of_schema[0]);
        parts.push(Part::Items(vec![shared.exports(schema, of_schema)]));
        parts.push(Part::Module(shared.module(schema, of_schema)));
    }
    parts
}

impl Shared<'_> {
    fn declaration(&self, item: Item) -> Declaration<'_> {
        let mut writer = Writer {
            shared: self,
            item,
            imports: BTreeSet::new(),
        };
        let text = writer.declaration();
        let node_view = match item {
            Item::Entity(entity) => Some(writer.node_view(entity)),
            _ => None,
        };
        Declaration {
            item,
            text,
            node_view,
            imports: writer.imports,
        }
    }

    /// For docs inside a schema's module.
    fn links(&self) -> Links<'_> {
        Links {
            library: self.closure.library,
            names: self.names,
            root: "super",
        }
    }

    fn exports(&self, schema: SchemaId, declarations: &[Declaration<'_>]) -> String {
        let module = ident(self.names.module(schema));
        let exported = declarations
            .iter()
            .filter(|declaration| self.names.is_at_root(declaration.item))
            .map(|declaration| ident(self.names.ty(declaration.item)));
        let tokens = quote! {
            #[rustfmt::skip]
            #[allow(unused_imports)]
            pub use self::#module::{#(#exported),*};
        };
        print::items(&Docs::default(), tokens)
    }

    /// Takes the text out of the declarations.
    fn module(&self, id: SchemaId, declarations: &mut [Declaration<'_>]) -> Module {
        let schema = &self.closure.library[id];
        let mut prefix = String::new();
        // The docs before a `mod` line are read in the module around it.
        let links = Links {
            root: "self",
            ..self.links()
        };
        Docs::default()
            .linked_remark(schema.remark.as_deref(), links)
            .paragraph(format!("The types of `SCHEMA {}`.", schema.name))
            .write(&mut prefix);
        prefix.extend(["#[rustfmt::skip]\n", &print::allow(LINTS), "pub "]);

        let preamble = self.imports(declarations);
        let items = declarations
            .iter_mut()
            .map(|declaration| mem::take(&mut declaration.text))
            .collect();
        let mut parts = vec![Part::Items(items)];
        let views: Vec<_> = declarations
            .iter_mut()
            .filter_map(|declaration| declaration.node_view.take())
            .collect();
        if !views.is_empty() {
            parts.push(Part::Module(node::module(self.names, views)));
        }
        Module {
            prefix,
            name: self.names.module(id).to_owned(),
            code: Code { preamble, parts },
        }
    }

    fn imports(&self, declarations: &[Declaration<'_>]) -> String {
        let from_runtime = reference::RUNTIME_TYPES
            .into_iter()
            .filter(|name| !self.names.is_taken(name))
            .map(ident);
        let mut tokens = quote! {
            use ::expressc_runtime::__private::v2;
            use ::expressc_runtime::{self as runtime, #(#from_runtime),*};
            use super::rules::{self, ty};
        };
        let from_other_schemas: BTreeSet<_> = declarations
            .iter()
            .flat_map(|declaration| &declaration.imports)
            .map(|name| ident(name))
            .collect();
        if !from_other_schemas.is_empty() {
            tokens.extend(quote!(use super::{#(#from_other_schemas),*};));
        }
        print::items(&Docs::default(), tokens)
    }
}

impl Writer<'_> {
    fn declaration(&mut self) -> String {
        let library = self.shared.closure.library;
        let (docs, tokens) = match self.item {
            Item::Entity(entity) => self.entity(entity),
            Item::Type(ty) => match &library[ty].underlying {
                Underlying::Type(underlying) => self.newtype(ty, underlying),
                Underlying::Enumeration(_) => self.enumeration(ty),
                Underlying::Select(_) => self.select(ty),
            },
            _ => return String::new(),
        };
        print::items(&docs, tokens)
    }

    /// The declaration's remark and its name in EXPRESS.
    fn docs(&self, keyword: &str, details: &str) -> Docs {
        let head = self.shared.closure.library.head(self.item);
        Docs::default()
            .linked_remark(head.remark.as_deref(), self.shared.links())
            .paragraph(format!("`{keyword} {}`{details}.", head.name))
            .propositions(head.remark.as_deref(), self.shared.links())
    }

    fn type_docs(&self, id: TypeId, details: &str) -> Docs {
        let mut docs = self.docs("TYPE", details);
        for rule in &self.shared.closure.library[id].where_rules {
            docs = docs.rule(&rule.label, rule.remark.as_deref(), self.shared.links());
        }
        docs
    }

    /// An `impl Display` that shows `value`.
    fn display(&self, value: &TokenStream) -> TokenStream {
        let name = self.own_name();
        quote! {
            impl ::core::fmt::Display for #name {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Display::fmt(&#value, f)
                }
            }
        }
    }

    /// `#[derive(…)]` with the usual traits, and those of the user's that are not among them.
    fn derive(&self, usual: &[&str]) -> TokenStream {
        let mut traits: Vec<_> = usual
            .iter()
            .map(|name| ident(name).into_token_stream())
            .collect();
        let mut seen: FxHashSet<&str> = usual.iter().copied().collect();
        for asked in &self.shared.options.derives {
            let last_segment = asked.rsplit("::").next().unwrap_or(asked);
            if seen.insert(last_segment) {
                traits.push(path(asked));
            }
        }
        quote!(#[derive(#(#traits),*)])
    }

    /// The path of a number that [`numbers_to_name`] lists, from the module of the rules.
    fn constant(&self, number: Number) -> TokenStream {
        path(self.shared.constants.path(number))
    }

    /// The number of an entity or a type in the table.
    fn number(&self, item: impl Into<Item>) -> Literal {
        Literal::u32_unsuffixed(self.shared.program.numbers.ty(item).0)
    }
}
