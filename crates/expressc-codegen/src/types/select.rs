//! A SELECT as an enum, and which entities convert to it.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{EntityId, NamedType, TypeId, Underlying};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::{BASIC_TRAITS, Writer};
use crate::docs::Docs;
use crate::names::{Scope, ident};

/// Of the entities that are in the same selects, only the first says so; the others point to it.
pub(super) struct Memberships {
    representatives: FxHashMap<EntityId, EntityId>,
    stated: FxHashMap<EntityId, Vec<TypeId>>,
}

impl Memberships {
    pub fn new(closure: &Closure<'_>) -> Self {
        let (library, mut direct) = (closure.library, FxHashMap::<_, Vec<_>>::default());
        for select in closure
            .types()
            .filter(|&ty| matches!(library[ty].underlying, Underlying::Select(_)))
        {
            closure
                .select_leaves(select)
                .into_iter()
                .for_each(|leaf| direct.entry(leaf).or_default().push(select));
        }
        let (mut firsts, mut representatives) = (FxHashMap::default(), FxHashMap::default());
        for entity in closure.entities() {
            let inherited = library[entity]
                .lineage
                .iter()
                .filter_map(|&entity| direct.get(&NamedType::Entity(entity)));
            let mut selects: Vec<_> = inherited.flatten().copied().collect();
            selects.sort_unstable_by_key(|&select| (&library[select].head.name, select));
            selects.dedup();
            representatives.insert(entity, *firsts.entry(selects).or_insert(entity));
        }
        Self {
            representatives,
            stated: firsts
                .into_iter()
                .map(|(selects, first)| (first, selects))
                .collect(),
        }
    }

    pub fn representative(&self, entity: EntityId) -> EntityId {
        self.representatives[&entity]
    }

    pub fn stated_for(&self, entity: EntityId) -> &[TypeId] {
        self.stated.get(&entity).map_or(&[], Vec::as_slice)
    }
}

impl Writer<'_> {
    pub(super) fn select(&mut self, id: TypeId) -> (Docs, TokenStream) {
        let program = self.shared.program;
        let (closure, name, from) = (&program.closure, self.own_name(), self.foreign("From"));
        let (leaves, mut scope) = (closure.select_leaves(id), Scope::with(&["Other"]));
        let spellings: Vec<_> = leaves
            .iter()
            .map(|&leaf| &closure.library.head(leaf.into()).name)
            .collect();
        let variants: Vec<_> = spellings
            .iter()
            .map(|spelling| ident(&scope.camel(spelling)))
            .collect();
        let docs = spellings.iter().map(|spelling| format!(" `{spelling}`"));
        let numbers: Vec<_> = leaves.iter().map(|&leaf| self.number(leaf)).collect();
        let types: Vec<_> = leaves.iter().map(|&leaf| self.member_type(leaf)).collect();

        let other: Vec<_> = closure
            .has_other(id, program.open)
            .then(|| self.foreign("Untyped"))
            .into_iter()
            .collect();
        let encode_other =
            (!other.is_empty()).then(|| quote!(Self::Other(value) => v2::Datum::of(value),));
        let otherwise = if other.is_empty() {
            quote!(datum.misfit())
        } else {
            quote!(Self::Other(datum.value()))
        };
        let decoded = match leaves[..] {
            [] => otherwise,
            _ => {
                quote!(match datum.member_number() { #(#numbers => Self::#variants(datum.value()),)* _ => #otherwise })
            }
        };
        let values = leaves
            .iter()
            .zip(variants.iter().zip(&types))
            .filter(|(leaf, _)| matches!(leaf, NamedType::Defined(_)));
        let from_values = values.map(|(_, (variant, ty))| {
            quote! {
                impl #from<#ty> for #name {
                    #[inline]
                    fn from(value: #ty) -> Self { Self::#variant(value) }
                }
            }
        });
        let (derive, conversions) = (self.derive(BASIC_TRAITS), self.select_conversions(id, id));
        let tokens = quote! {
            #derive
            pub enum #name {
                #(#[doc = #docs] #variants(#types),)*
                #(#[doc = " A value of a type that this schema does not list here."] Other(#other),)*
            }
            #(#from_values)*
            #conversions
            impl v2::Codec for #name {
                #[inline]
                fn decode(datum: v2::Datum) -> Self { #decoded }
                #[inline]
                fn encode(self) -> v2::Datum {
                    match self {
                        #(Self::#variants(value) => v2::Datum::member(v2::Ty(#numbers), value),)*
                        #encode_other
                    }
                }
            }
        };
        (self.type_docs(id, ", a SELECT"), tokens)
    }

    /// For the select `fundamental`, or a type `id` that renames it.
    pub(super) fn select_conversions(&mut self, id: TypeId, fundamental: TypeId) -> TokenStream {
        let (name, number, from, entity) = (
            self.own_name(),
            self.number(id),
            self.foreign("From"),
            self.type_parameter(),
        );
        let (reference, select) = (
            self.foreign("Ref"),
            if id == fundamental {
                quote!(Self)
            } else {
                self.named(fundamental)
            },
        );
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
