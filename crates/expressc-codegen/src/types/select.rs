//! A SELECT as an enum, with a variant for each member. Nested SELECTs are flattened.

use expressc_resolve::ir::{NamedType, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{BASIC_TRAITS, Writer};
use crate::docs::Docs;
use crate::names::{Scope, ident};
use crate::rules::Number;

struct Variant {
    member: NamedType,
    name: Ident,
    doc: String,
    /// The constant for the member's number in the table.
    number: TokenStream,
    /// The Rust type that it holds.
    ty: TokenStream,
}

impl Writer<'_> {
    pub(super) fn select(&mut self, id: TypeId) -> (Docs, TokenStream) {
        let name = self.own_name();
        let derive = self.derive(BASIC_TRAITS);
        let variants = self.variants(id);
        let has_other = self.shared.closure.has_other(id, self.shared.program.open);

        let mut declarations = TokenStream::new();
        for Variant { name, doc, ty, .. } in &variants {
            declarations.extend(quote!(#[doc = #doc] #name(#ty),));
        }
        if has_other {
            let untyped = self.foreign("Untyped");
            declarations.extend(quote! {
                #[doc = " A value of a type that this schema does not list here."]
                Other(#untyped),
            });
        }
        let from_values = self.conversions_from_values(&variants);
        let conversions = self.select_conversions(id, id);
        let codec = self.select_codec(&variants, has_other);
        let tokens = quote! {
            #derive
            pub enum #name { #declarations }
            #from_values
            #conversions
            #codec
        };
        (self.type_docs(id, ", a SELECT"), tokens)
    }

    fn variants(&mut self, id: TypeId) -> Vec<Variant> {
        let closure = self.shared.closure;
        let mut scope = Scope::with(&["Other"]);
        let mut variants = Vec::new();
        for member in closure.select_leaves(id) {
            let spelling = &closure.library.head(member.into()).name;
            variants.push(Variant {
                member,
                name: ident(&scope.camel(spelling)),
                doc: format!(" `{spelling}`"),
                number: self.constant(Number::Type(self.shared.program.numbers.ty(member))),
                ty: self.member_type(member),
            });
        }
        variants
    }

    /// `From` for each member that is no entity.
    fn conversions_from_values(&self, variants: &[Variant]) -> TokenStream {
        let select = self.own_name();
        let from = self.foreign("From");
        let mut tokens = TokenStream::new();
        for Variant {
            member, name, ty, ..
        } in variants
        {
            if matches!(member, NamedType::Defined(_)) {
                tokens.extend(quote! {
                    impl #from<#ty> for #select {
                        #[inline]
                        fn from(value: #ty) -> Self { Self::#name(value) }
                    }
                });
            }
        }
        tokens
    }

    fn select_codec(&self, variants: &[Variant], has_other: bool) -> TokenStream {
        let mut decoding_arms = TokenStream::new();
        let mut encoding_arms = TokenStream::new();
        for Variant { name, number, .. } in variants {
            decoding_arms.extend(quote!(#number => Self::#name(datum.value()),));
            encoding_arms.extend(quote!(Self::#name(value) => v2::Datum::member(#number, value),));
        }
        let mut decoded = quote!(datum.misfit());
        if has_other {
            decoded = quote!(Self::Other(datum.value()));
            encoding_arms.extend(quote!(Self::Other(value) => v2::Datum::of(value),));
        }
        if !variants.is_empty() {
            decoded = quote!(match v2::Ty(datum.member_number()) { #decoding_arms _ => #decoded });
        }
        let select = self.own_name();
        quote! {
            impl v2::Codec for #select {
                #[inline]
                fn decode(datum: v2::Datum) -> Self { #decoded }
                #[inline]
                fn encode(self) -> v2::Datum {
                    match self { #encoding_arms }
                }
            }
        }
    }

    /// `From` for references, and the trait `Select`. `id` is the select `fundamental`, or a type that renames it.
    pub(super) fn select_conversions(&mut self, id: TypeId, fundamental: TypeId) -> TokenStream {
        let name = self.own_name();
        let number = self.number(id);
        let from = self.foreign("From");
        let reference = self.foreign("Ref");
        let entity = self.type_parameter();
        let select = self.named_or_self(fundamental);
        quote! {
            impl<#entity> #from<#reference<#entity>> for #name
            where
                #entity: runtime::Entity<Selected: v2::MemberOf<#select>>,
            {
                fn from(id: #reference<#entity>) -> Self { v2::member(id) }
            }
            impl runtime::Select for #name {
                type Schema = super::Schema;
                const TYPE: v2::Ty = v2::Ty(#number);
            }
        }
    }
}
