//! An entity as a struct, with accessors for what it derives and for its inverses.

use expressc_resolve::closure::Field;
use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Type};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{BASIC_TRAITS, Writer};
use crate::docs::Docs;
use crate::names::{Scope, ident};

impl Writer<'_> {
    pub(super) fn entity(&mut self, id: EntityId) -> (Docs, TokenStream) {
        let shared = self.shared;
        let (entity, fields) = (
            &shared.program.closure.library[id],
            &shared.program.fields[&id],
        );
        let (name, derive, number, vec) = (
            self.own_name(),
            self.derive(BASIC_TRAITS),
            self.number(id),
            self.foreign("Vec"),
        );
        let names: Vec<_> = shared.names.fields(id).map(ident).collect();
        let declarations: Vec<_> = fields
            .iter()
            .zip(&names)
            .map(|(field, name)| self.field(id, field, name))
            .collect();
        let source = if names.is_empty() {
            quote!(_)
        } else {
            quote!(fields)
        };
        let selected = match shared.selects.representative(id) {
            representative if representative == id => quote!(Self),
            representative => self.named(representative),
        };
        let selects: Vec<_> = shared
            .selects
            .stated_for(id)
            .iter()
            .map(|&select| self.named(select))
            .collect();
        let ancestors: Vec<_> = entity
            .lineage
            .iter()
            .filter(|&&other| other != id)
            .map(|&other| self.named(other))
            .collect();
        let (is, accessors) = (self.foreign("Is"), self.accessors(id));
        let tokens = quote! {
            #derive
            pub struct #name { #(#declarations),* }
            #accessors
            impl runtime::Entity for #name {
                type Schema = super::Schema;
                type Selected = #selected;
                const TYPE: v2::Ty = v2::Ty(#number);
                #[inline]
                fn decode(#source: &mut v2::Fields) -> Self {
                    Self { #(#names: fields.take()),* }
                }
                #[inline]
                fn encode(self) -> #vec<v2::Datum> {
                    #vec::from([#(v2::Datum::of(self.#names)),*])
                }
            }
            #(impl #is<#ancestors> for #name {})*
            #(impl v2::MemberOf<#selects> for #name {})*
        };
        (self.entity_docs(id), tokens)
    }

    fn entity_docs(&mut self, id: EntityId) -> Docs {
        let entity = &self.shared.program.closure.library[id];
        let mut details = if entity.is_abstract { ", abstract" } else { "" }.to_owned();
        if !entity.supertypes.is_empty() {
            let links: Vec<_> = entity
                .supertypes
                .iter()
                .map(|&supertype| self.link(supertype))
                .collect();
            details += &format!(", a subtype of {}", links.join(" and "));
        }
        let unique = entity
            .unique_rules
            .iter()
            .map(|rule| (&rule.label, &rule.remark));
        let rules = unique.chain(
            entity
                .where_rules
                .iter()
                .map(|rule| (&rule.label, &rule.remark)),
        );
        rules.fold(self.docs("ENTITY", &details), |docs, (label, remark)| {
            docs.rule(label, remark.as_deref())
        })
    }

    fn field(&mut self, entity: EntityId, field: &Field, name: &proc_macro2::Ident) -> TokenStream {
        let library = self.shared.program.closure.library;
        let (first, declaration) = (&library[field.first], &library[field.declaration]);
        let mut ty = self.rust_type(&declaration.ty);
        for (wrapper, _) in [("Option", field.optional), ("Derivable", field.derivable)]
            .into_iter()
            .filter(|(_, on)| *on)
        {
            ty = self.wrapped(wrapper, &ty);
        }
        let docs = match declaration
            .remark
            .as_deref()
            .or(first.remark.as_deref())
            .filter(|remark| !remark.trim().is_empty())
        {
            Some(remark) => Docs::default().remark(Some(remark)),
            None => Docs::default().paragraph(format!(
                "`{}.{}`",
                library[first.owner].head.name, first.name
            )),
        };
        let docs = match field.derivable {
            true if first.owner == entity => {
                docs.paragraph("The function of this name gives it whether it is given or derived.")
            }
            true => docs.paragraph(format!(
                "{} has a function that gives it whether it is given or derived.",
                self.link(first.owner)
            )),
            false => docs,
        };
        let docs = docs.attributes();
        quote!(#docs pub #name: #ty)
    }

    fn accessors(&mut self, id: EntityId) -> Option<TokenStream> {
        let (program, mut scope) = (self.shared.program, Scope::default());
        let library = program.closure.library;
        let is_derivable = |attribute| {
            program.fields[&id]
                .iter()
                .any(|field| field.first == attribute && field.derivable)
        };
        let computed = library[id].attributes.iter().copied();
        let computed = computed.filter(|&a| {
            !matches!(library[a].kind, AttributeKind::Explicit { .. }) || is_derivable(a)
        });
        let accessors: Vec<_> = computed
            .filter_map(|attribute| self.accessor(attribute, &mut scope))
            .collect();
        let name = self.own_name();
        (!accessors.is_empty()).then(|| quote!(impl #name { #(#accessors)* }))
    }

    fn accessor(&mut self, id: AttributeId, scope: &mut Scope) -> Option<TokenStream> {
        let program = self.shared.program;
        let attribute = &program.closure.library[id];
        let number = Literal::u32_unsuffixed(
            program
                .numbers
                .attribute(attribute.redeclares.unwrap_or(id))?
                .0,
        );
        let ty_number = Literal::u32_unsuffixed(program.numbers.attribute_types[&id].0);
        let ty = self.rust_type(&attribute.ty);
        let (ty, summary) = match (&attribute.kind, &attribute.ty) {
            (AttributeKind::Inverse { .. }, Type::Aggregate(_)) => {
                (ty, "the instances that refer to this one")
            }
            (AttributeKind::Inverse { .. }, _) => (
                self.wrapped("Option", &ty),
                "the instance that refers to this one, if just one does",
            ),
            _ => (self.wrapped("Option", &ty), "its value, or `None` for `?`"),
        };
        let clause = match attribute.kind {
            AttributeKind::Explicit { .. } => "",
            AttributeKind::Derived(_) => "DERIVE ",
            AttributeKind::Inverse { .. } => "INVERSE ",
        };
        let docs = Docs::default()
            .remark(attribute.remark.as_deref())
            .paragraph(format!("`{clause}{}`: {summary}.", attribute.name));
        let docs = docs
            .paragraph("# Errors")
            .paragraph("If the instance is gone, or the value cannot be worked out.")
            .attributes();
        let name = ident(&scope.snake(&attribute.name));
        let [reference, is, result, error] =
            ["Ref", "Is", "Result", "Error"].map(|name| self.foreign(name));
        let owner = self.number(attribute.owner);
        Some(quote! {
            #docs
            pub fn #name(model: &super::Model, id: #reference<impl #is<Self>>) -> #result<#ty, #error> {
                v2::attribute(model, id.erase(), v2::Ty(#owner), v2::Attr(#number), v2::Ty(#ty_number))
            }
        })
    }
}
