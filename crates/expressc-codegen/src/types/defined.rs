//! A defined type as a newtype.

use expressc_resolve::ir::{Type, TypeId, Underlying};
use proc_macro2::TokenStream;
use quote::quote;

use super::{BASIC_TRAITS, DISCRETE_TRAITS, Writer};
use crate::docs::Docs;

const REAL_TRAITS: &[&str] = &["Clone", "Copy", "Debug", "PartialEq", "PartialOrd"];
const TEXT_TRAITS: &[&str] = &[
    "Clone",
    "Debug",
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "Hash",
];

impl Writer<'_> {
    pub(super) fn newtype(&mut self, id: TypeId, underlying: &Type) -> (Docs, TokenStream) {
        let closure = self.shared.closure;
        let fundamental = &closure.library[closure.fundamental(id)].underlying;
        let derive = self.derive(traits_of(fundamental));
        let name = self.own_name();
        let inner = self.rust_type(underlying);
        let from = self.foreign("From");
        let conveniences = match fundamental {
            Underlying::Type(fundamental) => self.conveniences(underlying, fundamental),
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

    /// What lets a user write `"text".into()` or `1.5.into()`, compare with a `&str`, and print.
    fn conveniences(&mut self, underlying: &Type, fundamental: &Type) -> TokenStream {
        let mut tokens = TokenStream::new();
        if matches!(underlying, Type::Defined(_)) {
            let innermost = self.rust_type(fundamental);
            tokens.extend(self.conversion_from(&innermost));
        }
        if matches!(fundamental, Type::String(_)) {
            let name = self.own_name();
            let partial_eq = self.foreign("PartialEq");
            tokens.extend(self.conversion_from(&quote!(&str)));
            tokens.extend(quote! {
                impl #partial_eq<&str> for #name {
                    #[inline]
                    fn eq(&self, other: &&str) -> bool { self.0 == *other }
                }
            });
        }
        if matches!(
            fundamental,
            Type::String(_) | Type::Integer | Type::Real(_) | Type::Number
        ) {
            tokens.extend(self.display(&quote!(self.0)));
        }
        tokens
    }

    /// `From` a type that the wrapped type converts from.
    fn conversion_from(&self, source: &TokenStream) -> TokenStream {
        let name = self.own_name();
        let from = self.foreign("From");
        quote! {
            impl #from<#source> for #name {
                #[inline]
                fn from(value: #source) -> Self { Self(value.into()) }
            }
        }
    }
}

fn traits_of(fundamental: &Underlying) -> &'static [&'static str] {
    match fundamental {
        Underlying::Type(Type::Real(_) | Type::Number) => REAL_TRAITS,
        Underlying::Type(Type::Integer | Type::Boolean | Type::Logical) => DISCRETE_TRAITS,
        Underlying::Enumeration(_) => DISCRETE_TRAITS,
        Underlying::Type(Type::String(_) | Type::Binary(_)) => TEXT_TRAITS,
        _ => BASIC_TRAITS,
    }
}
