//! What the declarations of an entity's attributes guarantee, said as rules.
//!
//! `items : SET [1:5] OF item` gives `EXISTS(items)`, `1 <= SIZEOF(items)` and
//! `SIZEOF(items) <= 5`. A file in which one of these is FALSE was invalid already, so a new rule
//! that only restates them breaks nothing.

use expressc_resolve::ir::{AttributeId, AttributeKind, BinaryOp, Builtin, EntityId, Item, Type};

use super::domain::Shape;
use crate::form::{Access, Form, Label};
use crate::side::{Meaning, Side};

impl Side<'_> {
    pub(super) fn declared_facts(&self, item: Item) -> Vec<Form> {
        let Item::Entity(entity) = item else {
            return Vec::new();
        };
        self[entity]
            .attributes
            .iter()
            .flat_map(|&id| self.facts_of(id))
            .collect()
    }

    /// The entities that every instance of this one is.
    fn certain_types(&self, entity: EntityId) -> Vec<EntityId> {
        let instances = self.instances(entity);
        let any_instance = instances.first().copied().unwrap_or(entity);
        let mut types = self[any_instance].lineage.clone();
        types.retain(|&supertype| {
            instances
                .iter()
                .all(|&instance| self.is_a(instance, supertype))
        });
        types
    }

    fn facts_of(&self, id: AttributeId) -> Vec<Form> {
        let AttributeKind::Explicit { optional } = self[id].kind else {
            return Vec::new();
        };
        let value = self.attribute_of_self(id);
        let call = |builtin| Form::new(Label::Builtin(builtin), vec![value.clone()]);

        let mut facts = Vec::new();
        if !optional {
            facts.push(call(Builtin::Exists));
        }
        // TYPEOF of `?` is empty, so this is FALSE for an attribute that is left out.
        if !optional && let Shape::Plain(&Type::Entity(entity)) = self.shape(&self[id].ty) {
            for supertype in self.certain_types(entity) {
                let name = self.type_name(supertype.into());
                facts.push(relation(name, BinaryOp::In, call(Builtin::Typeof)));
            }
        }
        // SIZEOF of `?` is `?`, which violates nothing.
        if let Shape::Plain(Type::Aggregate(aggregate)) = self.shape(&self[id].ty)
            && let Some(sizes) = self.sizes(aggregate)
        {
            let least = Form::leaf(Label::Integer(sizes.least));
            let most = Form::leaf(Label::Integer(sizes.most));
            facts.push(relation(least, BinaryOp::LessEqual, call(Builtin::Sizeof)));
            facts.push(relation(call(Builtin::Sizeof), BinaryOp::LessEqual, most));
        }
        facts
    }

    /// `SELF.attribute`
    fn attribute_of_self(&self, id: AttributeId) -> Form {
        let access = Access {
            name: self[id].name.to_ascii_lowercase(),
            attribute: Some(self.first_declaration(id)),
            group: None,
            group_matters: false,
            holders: Vec::new(),
        };
        Form::new(Label::Attribute(access), vec![Form::word("self")])
    }

    /// `'SCHEMA.ITEM'`
    fn type_name(&self, item: Item) -> Form {
        Form::leaf(Label::Name {
            text: format!("{}.{}", self.schema_name_of(item), self.name(item)),
            meaning: Some(Meaning { item, role: None }),
        })
    }
}

fn relation(left: Form, operator: BinaryOp, right: Form) -> Form {
    Form::new(Label::Operator(operator), vec![left, right])
}
