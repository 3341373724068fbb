//! How one generated type names another, or a type of Rust or of the runtime.

use expressc_resolve::ir::{AggregateKind, Item, NamedType, Type};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Writer;
use crate::names::ident;

/// Each module imports these, unless a generated type has the name.
pub(super) const RUNTIME_TYPES: [&str; 8] = [
    "AnyEntity",
    "Binary",
    "Derivable",
    "Error",
    "Is",
    "Logical",
    "Ref",
    "Untyped",
];

/// A link in docs must say that it means a type of such a name, and not the prelude's derive macro.
const DERIVE_MACROS: [&str; 9] = [
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
];

impl Writer<'_> {
    pub(super) fn own_name(&self) -> Ident {
        ident(self.shared.names.ty(self.item))
    }

    /// A name of the prelude or of the runtime, by its full path if a generated type hides it.
    pub(super) fn foreign(&self, name: &str) -> TokenStream {
        let short = ident(name);
        if !self.shared.names.is_taken(name) {
            return short.into_token_stream();
        }
        match name {
            "From" => quote!(::core::convert::From),
            "Option" => quote!(::core::option::Option),
            "PartialEq" => quote!(::core::cmp::PartialEq),
            "Result" => quote!(::core::result::Result),
            "String" => quote!(::std::string::String),
            "Vec" => quote!(::std::vec::Vec),
            _ => quote!(runtime::#short),
        }
    }

    /// A type parameter that hides no generated type.
    pub(super) fn type_parameter(&self) -> Ident {
        let mut name = "T".to_owned();
        while self.shared.names.is_taken(&name) {
            name.push('_');
        }
        ident(&name)
    }

    /// The path to a generated type. It notes the import that the path needs.
    pub(super) fn named(&mut self, item: impl Into<Item>) -> TokenStream {
        let item = item.into();
        let names = self.shared.names;
        let library = self.shared.closure.library;
        let schema = library.head(item).schema;
        let name = ident(names.ty(item));
        if schema == library.head(self.item).schema {
            return name.into_token_stream();
        }
        if names.is_at_root(item) {
            self.imports.insert(names.ty(item));
            return name.into_token_stream();
        }
        let module = ident(names.module(schema));
        quote!(super::#module::#name)
    }

    /// For use inside an `impl` of the type that is being written.
    pub(super) fn named_or_self(&mut self, item: impl Into<Item>) -> TokenStream {
        let item = item.into();
        if item == self.item {
            return quote!(Self);
        }
        self.named(item)
    }

    /// A link for docs.
    pub(super) fn link(&mut self, item: impl Into<Item>) -> String {
        let item = item.into();
        let name = self.shared.names.ty(item);
        let spaced_path = self.named(item).to_string();
        let path = spaced_path.replace(' ', "").replace("r#", "");
        if path == name && !DERIVE_MACROS.contains(&name) {
            return format!("[`{name}`]");
        }
        format!("[`{name}`](type@{path})")
    }

    pub(super) fn wrapped(&self, wrapper: &str, inner: &TokenStream) -> TokenStream {
        let wrapper = self.foreign(wrapper);
        quote!(#wrapper<#inner>)
    }

    pub(super) fn member_type(&mut self, member: NamedType) -> TokenStream {
        match member {
            NamedType::Entity(entity) => self.rust_type(&Type::Entity(entity)),
            NamedType::Defined(ty) => self.named(ty),
        }
    }

    pub(super) fn rust_type(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::Boolean => quote!(bool),
            Type::Logical => self.foreign("Logical"),
            Type::Integer => quote!(i64),
            Type::Number | Type::Real(_) => quote!(f64),
            Type::String(_) => self.foreign("String"),
            Type::Binary(_) => self.foreign("Binary"),
            Type::Aggregate(aggregate) => {
                let mut element = self.rust_type(&aggregate.element);
                if aggregate.optional && aggregate.kind == AggregateKind::Array {
                    element = self.wrapped("Option", &element);
                }
                self.wrapped("Vec", &element)
            }
            Type::Entity(entity) => {
                let entity = self.named(*entity);
                self.wrapped("Ref", &entity)
            }
            Type::Defined(defined) => self.named(*defined),
            Type::Generic(_) => self.foreign("Untyped"),
            Type::GenericEntity(_) => self.wrapped("Ref", &self.foreign("AnyEntity")),
        }
    }
}
