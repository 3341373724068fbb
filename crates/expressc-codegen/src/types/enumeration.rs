//! An ENUMERATION as an enum. A variant's discriminant is the item's position, which is how the runtime knows it.

use expressc_resolve::ir::{EnumerationItem, TypeId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{DISCRETE_TRAITS, Writer};
use crate::docs::{Docs, Links};
use crate::names::{Scope, ident};

impl Writer<'_> {
    pub(super) fn enumeration(&self, id: TypeId) -> (Docs, TokenStream) {
        let name = self.own_name();
        let derive = self.derive(DISCRETE_TRAITS);
        let items = self.shared.closure.enumeration_items(id);
        let count = Literal::usize_unsuffixed(items.len());
        let mut scope = Scope::with(&["ALL"]);
        let variants: Vec<_> = items
            .iter()
            .map(|item| ident(&scope.camel(&item.name)))
            .collect();
        let docs = items
            .iter()
            .map(|item| item_docs(item, self.shared.links()));

        let spellings = items.iter().map(|item| &item.name);
        let mut spelling = quote!([#(#spellings),*][self as usize]);
        let mut decoded = quote!(Self::ALL[datum.position()]);
        let mut encoded = quote!(v2::Datum::item(self as usize));
        // An EXTENSIBLE enumeration may have no item, and Rust cannot cast an empty enum.
        if items.is_empty() {
            spelling = quote!(match self {});
            decoded = quote!(datum.misfit());
            encoded = quote!(match self {});
        }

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
            impl v2::Enumeration for #name {}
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

fn item_docs(item: &EnumerationItem, links: Links<'_>) -> TokenStream {
    Docs::default()
        .linked_remark(item.remark.as_deref(), links)
        .paragraph(format!("`{}`", item.name))
        .attributes()
}
