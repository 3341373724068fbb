//! A defined type as a newtype.

use expressc_resolve::ir::{Type, TypeId, Underlying};
use proc_macro2::TokenStream;
use quote::quote;

use super::{BASIC_TRAITS, Writer};
use crate::docs::Docs;

impl Writer<'_> {
    pub(super) fn newtype(&mut self, id: TypeId, underlying: &Type) -> (Docs, TokenStream) {
        let closure = &self.shared.program.closure;
        let fundamental = &closure.library[closure.fundamental(id)].underlying;
        let derive = self.derive(match fundamental {
            Underlying::Type(Type::Real(_) | Type::Number) => {
                &["Clone", "Copy", "Debug", "PartialEq", "PartialOrd"]
            }
            Underlying::Type(Type::Integer | Type::Boolean | Type::Logical)
            | Underlying::Enumeration(_) => &super::enumeration::TRAITS,
            Underlying::Type(Type::String(_) | Type::Binary(_)) => &[
                "Clone",
                "Debug",
                "PartialEq",
                "Eq",
                "PartialOrd",
                "Ord",
                "Hash",
            ],
            _ => BASIC_TRAITS,
        });
        let (name, inner, from) = (
            self.own_name(),
            self.rust_type(underlying),
            self.foreign("From"),
        );
        let conveniences = match fundamental {
            Underlying::Type(fundamental) => {
                self.conveniences(fundamental, matches!(underlying, Type::Defined(_)))
            }
            Underlying::Select(_) => self.select_conversions(id, closure.fundamental(id)),
            Underlying::Enumeration(_) => self.display(&quote!(self.0)),
        };
        let tokens = quote! {
            #derive
            pub struct #name(pub #inner);
            impl #from<#inner> for #name {
                #[inline]
                fn from(value: #inner) -> Self { Self(value) }
            }
            impl ::core::ops::Deref for #name {
                type Target = #inner;
                #[inline]
                fn deref(&self) -> &#inner { &self.0 }
            }
            impl ::core::ops::DerefMut for #name {
                #[inline]
                fn deref_mut(&mut self) -> &mut #inner { &mut self.0 }
            }
            #conveniences
            impl v2::Codec for #name {
                #[inline]
                fn decode(datum: v2::Datum) -> Self { Self(v2::Codec::decode(datum)) }
                #[inline]
                fn encode(self) -> v2::Datum { v2::Datum::of(self.0) }
            }
        };
        (self.type_docs(id, ""), tokens)
    }

    pub(super) fn type_docs(&self, id: TypeId, details: &str) -> Docs {
        let rules = self.shared.program.closure.library[id].where_rules.iter();
        rules.fold(self.docs("TYPE", details), |docs, rule| {
            docs.rule(&rule.label, rule.remark.as_deref())
        })
    }

    /// What lets a user write `"text".into()` or `1.5.into()`, compare with a `&str`, and print.
    fn conveniences(&mut self, fundamental: &Type, is_renaming: bool) -> TokenStream {
        let (name, from, partial_eq) = (
            self.own_name(),
            self.foreign("From"),
            self.foreign("PartialEq"),
        );
        let is_text = matches!(fundamental, Type::String(_));
        let sources = is_renaming
            .then(|| self.rust_type(fundamental))
            .into_iter()
            .chain(is_text.then(|| quote!(&str)));
        let mut tokens = TokenStream::from_iter(sources.map(|source| {
            quote! {
                impl #from<#source> for #name {
                    #[inline]
                    fn from(value: #source) -> Self { Self(value.into()) }
                }
            }
        }));
        tokens.extend(is_text.then(|| {
            quote! {
                impl #partial_eq<&str> for #name {
                    #[inline]
                    fn eq(&self, other: &&str) -> bool { self.0 == *other }
                }
            }
        }));
        let is_printable = matches!(
            fundamental,
            Type::String(_) | Type::Integer | Type::Real(_) | Type::Number
        );
        tokens.extend(is_printable.then(|| self.display(&quote!(self.0))));
        tokens
    }

    pub(super) fn display(&self, value: &TokenStream) -> TokenStream {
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
}
