//! A module of Rust types for each schema.

mod defined;
mod entity;
mod enumeration;
mod reference;
mod select;

use std::collections::BTreeSet;

use expressc_program::Program;
use expressc_resolve::ir::{Item, SchemaId, Underlying};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rustc_hash::FxHashSet;

use crate::docs::Docs;
use crate::names::{Names, ident};
use crate::print;
use crate::root::{Options, path};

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

/// What the types of all modules share.
struct Shared<'s> {
    program: &'s Program<'s>,
    names: &'s Names,
    options: &'s Options,
    selects: select::Memberships,
}

/// Writes one declaration.
struct Writer<'s> {
    shared: &'s Shared<'s>,
    item: Item,
    /// The types of other modules that it names.
    imports: BTreeSet<&'s str>,
}

pub(crate) fn modules(program: &Program<'_>, names: &Names, options: &Options) -> Vec<String> {
    let shared = Shared {
        program,
        names,
        options,
        selects: select::Memberships::new(&program.closure),
    };
    let items: Vec<_> = program.closure.named_types().collect();
    let written = print::each(&items, |&item| {
        let mut writer = Writer {
            shared: &shared,
            item,
            imports: BTreeSet::new(),
        };
        (item, writer.declaration(), writer.imports)
    });
    let schema = |item| program.closure.library.head(item).schema;
    written
        .chunk_by(|a, b| schema(a.0) == schema(b.0))
        .map(|written| shared.module(schema(written[0].0), written))
        .collect()
}

impl Shared<'_> {
    fn module(&self, schema: SchemaId, written: &[(Item, String, BTreeSet<&str>)]) -> String {
        let (module, declaration) = (
            self.names.module(schema),
            &self.program.closure.library[schema],
        );
        let imports: BTreeSet<_> = written
            .iter()
            .flat_map(|(.., imports)| imports)
            .map(|name| ident(name))
            .collect();
        let imports = Some(imports)
            .filter(|imports| !imports.is_empty())
            .into_iter()
            .map(|imports| quote!(use super::{#(#imports),*};));
        let runtime = reference::RUNTIME_TYPES
            .into_iter()
            .filter(|name| !self.names.is_taken(name))
            .map(ident);
        let uses = quote! {
            use ::expressc_runtime::__private::v1;
            use ::expressc_runtime::{self as runtime, #(#runtime),*};
            #(#imports)*
        };
        let mut content = print::items(&Docs::default(), uses);
        written
            .iter()
            .for_each(|(_, text, _)| content.extend(["\n", text]));

        let exported = written
            .iter()
            .filter(|(item, ..)| self.names.is_at_root(*item))
            .map(|(item, ..)| ident(self.names.ty(*item)));
        let module_ident = ident(module);
        let exports = quote! {
            #[rustfmt::skip]
            #[allow(unused_imports)]
            pub use self::#module_ident::{#(#exported),*};
        };
        let mut head = print::items(&Docs::default(), exports) + "\n";
        let docs = Docs::default().remark(declaration.remark.as_deref());
        docs.paragraph(format!("The types of `SCHEMA {}`.", declaration.name))
            .write(&mut head);
        print::nested(
            &format!(
                "{head}#[rustfmt::skip]\n{}pub mod {module}",
                print::allow(LINTS)
            ),
            &content,
        )
    }
}

impl Writer<'_> {
    fn declaration(&mut self) -> String {
        let library = self.shared.program.closure.library;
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
        let head = self.shared.program.closure.library.head(self.item);
        Docs::default()
            .remark(head.remark.as_deref())
            .paragraph(format!("`{keyword} {}`{details}.", head.name))
    }

    fn derive(&self, usual: &[&str]) -> TokenStream {
        let mut seen = FxHashSet::default();
        let all = usual
            .iter()
            .copied()
            .chain(self.shared.options.derives.iter().map(String::as_str));
        let traits = all.filter(|name| seen.insert(name.rsplit("::").next()));
        let traits = traits.map(|name| {
            if usual.contains(&name) {
                quote::ToTokens::into_token_stream(ident(name))
            } else {
                path(name)
            }
        });
        quote!(#[derive(#(#traits),*)])
    }

    fn number(&self, item: impl Into<Item>) -> Literal {
        Literal::u32_unsuffixed(self.shared.program.numbers.ty(item).0)
    }
}
