//! The functions on an entity's struct for the values that a record does not hold: `Part::orders(&model, id)`.

use expressc_program::Program;
use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use crate::docs::Docs;
use crate::names::{Scope, ident};
use crate::rules::Number;

/// The entity, the attribute and its type, if the attribute has an accessor.
pub(super) fn numbers(program: &Program<'_>, id: AttributeId) -> Option<[Number; 3]> {
    if !may_be_computed(program, id) {
        return None;
    }
    let attribute = &program.closure.library[id];
    let first = attribute.redeclares.unwrap_or(id);
    let numbers = &program.numbers;
    Some([
        Number::Type(numbers.ty(attribute.owner)),
        Number::Attribute(numbers.attribute(first)?),
        Number::Type(numbers.attribute_types[&id]),
    ])
}

/// Whether it is derived or inverse, or some instances derive it.
fn may_be_computed(program: &Program<'_>, id: AttributeId) -> bool {
    let attribute = &program.closure.library[id];
    if !matches!(attribute.kind, AttributeKind::Explicit { .. }) {
        return true;
    }
    let fields = &program.fields[&attribute.owner];
    fields
        .iter()
        .any(|field| field.first == id && field.derivable)
}

impl Writer<'_> {
    /// An `impl` block, unless it would be empty.
    pub(super) fn accessors(&mut self, entity: EntityId) -> TokenStream {
        let mut scope = Scope::default();
        let mut accessors = Vec::new();
        for &attribute in &self.shared.closure.library[entity].attributes {
            accessors.extend(self.accessor(attribute, &mut scope));
        }
        if accessors.is_empty() {
            return TokenStream::new();
        }
        let name = self.own_name();
        quote!(impl #name { #(#accessors)* })
    }

    fn accessor(&mut self, id: AttributeId, scope: &mut Scope) -> Option<TokenStream> {
        let attribute = &self.shared.closure.library[id];
        let [owner, number, type_number] =
            numbers(self.shared.program, id)?.map(|number| self.constant(number));

        let mut ty = self.rust_type(&attribute.ty);
        let is_inverse = matches!(attribute.kind, AttributeKind::Inverse { .. });
        let is_inverse_aggregate = is_inverse && matches!(attribute.ty, Type::Aggregate(_));
        if !is_inverse_aggregate {
            ty = self.wrapped("Option", &ty);
        }

        let docs = self.accessor_docs(id).attributes();
        let name = ident(&scope.snake(&attribute.name));
        let reference = self.foreign("Ref");
        let is = self.foreign("Is");
        let result = self.foreign("Result");
        let error = self.foreign("Error");
        Some(quote! {
            #docs
            pub fn #name(model: &super::Model, id: #reference<impl #is<Self>>) -> #result<#ty, #error> {
                v2::attribute(model, id.erase(), #owner, rules::#number, #type_number)
            }
        })
    }

    fn accessor_docs(&self, id: AttributeId) -> Docs {
        let attribute = &self.shared.closure.library[id];
        let name = &attribute.name;
        let summary = match (&attribute.kind, &attribute.ty) {
            (AttributeKind::Explicit { .. }, _) => {
                format!("`{name}`: its value, or `None` for `?`.")
            }
            (AttributeKind::Derived(_), _) => {
                format!("`DERIVE {name}`: its value, or `None` for `?`.")
            }
            (AttributeKind::Inverse { .. }, Type::Aggregate(_)) => {
                format!("`INVERSE {name}`: the instances that refer to this one.")
            }
            (AttributeKind::Inverse { .. }, _) => {
                format!("`INVERSE {name}`: the instance that refers to this one, if just one does.")
            }
        };
        Docs::default()
            .linked_remark(attribute.remark.as_deref(), self.shared.links())
            .paragraph(summary)
            .paragraph("# Errors")
            .paragraph("If the instance is gone, or the value cannot be worked out.")
    }
}
