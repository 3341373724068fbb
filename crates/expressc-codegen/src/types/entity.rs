//! An entity as a struct, with a public field for each explicit attribute.

use expressc_resolve::closure::Field;
use expressc_resolve::ir::EntityId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{BASIC_TRAITS, Writer};
use crate::docs::Docs;
use crate::names::ident;

impl Writer<'_> {
    pub(super) fn entity(&mut self, id: EntityId) -> (Docs, TokenStream) {
        let shared = self.shared;
        let name = self.own_name();
        let derive = self.derive(BASIC_TRAITS);
        let field_names: Vec<_> = shared.names.fields(id).map(ident).collect();
        let mut fields = Vec::new();
        for (field, name) in shared.program.fields[&id].iter().zip(&field_names) {
            let docs = self.field_docs(id, field).attributes();
            let ty = self.field_type(field);
            fields.push(quote!(#docs pub #name: #ty));
        }
        let accessors = self.accessors(id);
        let entity_impl = self.entity_impl(id, &field_names);
        let markers = self.supertypes_and_selects(id);
        let tokens = quote! {
            #derive
            pub struct #name { #(#fields),* }
            #accessors
            #entity_impl
            #markers
        };
        let docs = self.entity_docs(id);
        (self.node_docs(id, docs), tokens)
    }

    fn entity_impl(&mut self, id: EntityId, field_names: &[Ident]) -> TokenStream {
        let name = self.own_name();
        let number = self.number(id);
        let selected = self.named_or_self(self.shared.selects.representative(id));
        let vec = self.foreign("Vec");
        let parameter = if field_names.is_empty() {
            quote!(_)
        } else {
            quote!(fields)
        };
        quote! {
            impl runtime::Entity for #name {
                type Schema = super::Schema;
                type Selected = #selected;
                const TYPE: v2::Ty = v2::Ty(#number);
                #[inline]
                fn decode(#parameter: &mut v2::Fields) -> Self {
                    Self { #(#field_names: fields.take()),* }
                }
                #[inline]
                fn encode(self) -> #vec<v2::Datum> {
                    #vec::from([#(v2::Datum::of(self.#field_names)),*])
                }
            }
        }
    }

    /// The impls that let a reference to it convert with `upcast` and `into`.
    fn supertypes_and_selects(&mut self, id: EntityId) -> TokenStream {
        let shared = self.shared;
        let name = self.own_name();
        let is = self.foreign("Is");
        let mut tokens = TokenStream::new();
        for &supertype in &shared.closure.library[id].lineage {
            if supertype != id {
                let supertype = self.named(supertype);
                tokens.extend(quote!(impl #is<#supertype> for #name {}));
            }
        }
        for &select in shared.selects.stated_for(id) {
            let select = self.named(select);
            tokens.extend(quote!(impl v2::MemberOf<#select> for #name {}));
        }
        tokens
    }

    fn entity_docs(&mut self, id: EntityId) -> Docs {
        let entity = &self.shared.closure.library[id];
        let mut details = String::new();
        if entity.is_abstract {
            details += ", abstract";
        }
        if !entity.supertypes.is_empty() {
            let links: Vec<_> = entity
                .supertypes
                .iter()
                .map(|&supertype| self.link(supertype))
                .collect();
            details += &format!(", a subtype of {}", links.join(" and "));
        }
        let mut docs = self.docs("ENTITY", &details);
        for rule in &entity.unique_rules {
            docs = docs.rule(&rule.label, rule.remark.as_deref(), self.shared.links());
        }
        for rule in &entity.where_rules {
            docs = docs.rule(&rule.label, rule.remark.as_deref(), self.shared.links());
        }
        docs
    }

    fn field_type(&mut self, field: &Field) -> TokenStream {
        let mut ty = self.rust_type(&self.shared.closure.library[field.declaration].ty);
        if field.optional {
            ty = self.wrapped("Option", &ty);
        }
        if field.derivable {
            ty = self.wrapped("Derivable", &ty);
        }
        ty
    }

    fn field_docs(&mut self, entity: EntityId, field: &Field) -> Docs {
        let library = self.shared.closure.library;
        let first = &library[field.first];
        let remark = library[field.declaration]
            .remark
            .as_deref()
            .or(first.remark.as_deref());
        let docs = if remark.is_some() {
            Docs::default().linked_remark(remark, self.shared.links())
        } else {
            let owner = &library[first.owner].head.name;
            Docs::default().paragraph(format!("`{owner}.{}`", first.name))
        };
        if !field.derivable {
            return docs;
        }
        if first.owner == entity {
            return docs
                .paragraph("The function of this name gives it whether it is given or derived.");
        }
        let owner = self.link(first.owner);
        docs.paragraph(format!(
            "{owner} has a function that gives it whether it is given or derived."
        ))
    }
}
