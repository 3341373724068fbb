//! An ENUMERATION as an enum.

use expressc_resolve::ir::TypeId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Writer;
use crate::docs::Docs;
use crate::names::{Scope, ident};

pub(super) const TRAITS: [&str; 8] = [
    "Clone",
    "Copy",
    "Debug",
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "Hash",
];

impl Writer<'_> {
    pub(super) fn enumeration(&self, id: TypeId) -> (Docs, TokenStream) {
        let (items, mut scope) = (
            self.shared.program.closure.enumeration_items(id),
            Scope::with(&["ALL"]),
        );
        let variants: Vec<_> = items
            .iter()
            .map(|item| ident(&scope.camel(&item.name)))
            .collect();
        let docs = items.iter().map(|item| {
            Docs::default()
                .remark(item.remark.as_deref())
                .paragraph(format!("`{}`", item.name))
                .attributes()
        });
        let spellings = items.iter().map(|item| &item.name);
        let (name, derive, count) = (
            self.own_name(),
            self.derive(&TRAITS),
            Literal::usize_unsuffixed(items.len()),
        );
        let (spelling, decoded, encoded) = match items[..] {
            [] => (
                quote!(match self {}),
                quote!(datum.misfit()),
                quote!(match self {}),
            ),
            _ => (
                quote!([#(#spellings),*][self as usize]),
                quote!(Self::ALL[datum.position()]),
                quote!(v2::Datum::item(self as usize)),
            ),
        };
        let display = self.display(&quote!(self.as_str()));
        let tokens = quote! {
            #derive
            pub enum #name { #(#docs #variants),* }
            impl #name {
                /// Every item, in the order of the schema.
                pub const ALL: [Self; #count] = [#(Self::#variants),*];
                /// The item as the schema spells it.
                #[inline]
                #[must_use]
                pub const fn as_str(self) -> &'static str { #spelling }
            }
            #display
            impl v2::Codec for #name {
                #[inline]
                fn decode(datum: v2::Datum) -> Self { #decoded }
                #[inline]
                fn encode(self) -> v2::Datum { #encoded }
            }
        };
        (self.type_docs(id, ", an ENUMERATION"), tokens)
    }
}
