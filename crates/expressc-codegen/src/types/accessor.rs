//! The functions on an entity's struct for the values that a record does not hold: `Part::orders(&model, id)`.

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Type};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Writer;
use crate::docs::Docs;
use crate::names::{Scope, ident};

impl Writer<'_> {
    /// An `impl` block, unless it would be empty.
    pub(super) fn accessors(&mut self, entity: EntityId) -> TokenStream {
        let mut scope = Scope::default();
        let mut accessors = Vec::new();
        for &attribute in &self.shared.closure.library[entity].attributes {
            if self.may_be_computed(attribute) {
                accessors.extend(self.accessor(attribute, &mut scope));
            }
        }
        if accessors.is_empty() {
            return TokenStream::new();
        }
        let name = self.own_name();
        quote!(impl #name { #(#accessors)* })
    }

    /// Whether it is derived or inverse, or some instances derive it.
    fn may_be_computed(&self, id: AttributeId) -> bool {
        let attribute = &self.shared.closure.library[id];
        if !matches!(attribute.kind, AttributeKind::Explicit { .. }) {
            return true;
        }
        let fields = &self.shared.program.fields[&attribute.owner];
        fields
            .iter()
            .any(|field| field.first == id && field.derivable)
    }

    fn accessor(&mut self, id: AttributeId, scope: &mut Scope) -> Option<TokenStream> {
        let numbers = &self.shared.program.numbers;
        let attribute = &self.shared.closure.library[id];
        let first = attribute.redeclares.unwrap_or(id);
        let number = Literal::u32_unsuffixed(numbers.attribute(first)?.0);
        let type_number = Literal::u32_unsuffixed(numbers.attribute_types[&id].0);
        let owner = self.number(attribute.owner);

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
                v2::attribute(model, id.erase(), v2::Ty(#owner), v2::Attr(#number), v2::Ty(#type_number))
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
