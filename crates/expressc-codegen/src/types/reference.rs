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

impl Writer<'_> {
    pub(super) fn own_name(&self) -> Ident {
        ident(self.shared.names.ty(self.item))
    }

    /// A name of the prelude or of the runtime, by its full path if a generated type hides it.
    pub(super) fn foreign(&self, name: &str) -> TokenStream {
        let short = ident(name);
        match name {
            _ if !self.shared.names.is_taken(name) => short.into_token_stream(),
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

    pub(super) fn named(&mut self, item: impl Into<Item>) -> TokenStream {
        let (item, names, library) = (
            item.into(),
            self.shared.names,
            self.shared.program.closure.library,
        );
        let (schema, name) = (library.head(item).schema, ident(names.ty(item)));
        if schema != library.head(self.item).schema {
            if !names.is_at_root(item) {
                let module = ident(names.module(schema));
                return quote!(super::#module::#name);
            }
            self.imports.insert(names.ty(item));
        }
        name.into_token_stream()
    }

    /// A link for docs.
    pub(super) fn link(&mut self, item: impl Into<Item>) -> String {
        let item = item.into();
        let (name, path) = (
            self.shared.names.ty(item),
            self.named(item)
                .to_string()
                .replace(' ', "")
                .replace("r#", ""),
        );
        // A derive macro of the prelude may have the name too.
        let is_plain = path == name
            && ![
                "Clone",
                "Copy",
                "Debug",
                "Default",
                "Eq",
                "Hash",
                "Ord",
                "PartialEq",
                "PartialOrd",
            ]
            .contains(&name);
        if is_plain {
            format!("[`{name}`]")
        } else {
            format!("[`{name}`](type@{path})")
        }
    }

    pub(super) fn wrapped(&self, wrapper: &str, inner: &TokenStream) -> TokenStream {
        let wrapper = self.foreign(wrapper);
        quote!(#wrapper<#inner>)
    }

    pub(super) fn member_type(&mut self, member: NamedType) -> TokenStream {
        self.rust_type(&match member {
            NamedType::Entity(entity) => Type::Entity(entity),
            NamedType::Defined(ty) => Type::Defined(ty),
        })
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
                let element = self.rust_type(&aggregate.element);
                let has_holes = aggregate.optional && aggregate.kind == AggregateKind::Array;
                self.wrapped(
                    "Vec",
                    &if has_holes {
                        self.wrapped("Option", &element)
                    } else {
                        element
                    },
                )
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
