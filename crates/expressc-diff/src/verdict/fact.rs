//! What the declarations of an entity's attributes guarantee, said as rules. A new rule may only restate that.

use expressc_resolve::ir::{AttributeId, AttributeKind, BinaryOp, Builtin, EntityId, Item, Type};

use super::domain::Shape;
use crate::form::{Access, Form, Label};
use crate::side::Side;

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
    fn certain_types(&self, entity: EntityId) -> impl Iterator<Item = EntityId> {
        let instances = self.instances(entity);
        let candidates = self[instances.first().copied().unwrap_or(entity)]
            .lineage
            .iter()
            .copied();
        candidates.filter(move |&general| {
            instances
                .iter()
                .all(|&instance| self.is_a(instance, general))
        })
    }

    fn facts_of(&self, id: AttributeId) -> Vec<Form> {
        let AttributeKind::Explicit { optional } = self[id].kind else {
            return Vec::new();
        };
        let (name, attribute) = (
            self[id].name.to_ascii_lowercase(),
            Some(self.first_declaration(id)),
        );
        let access = Access {
            name,
            attribute,
            group: None,
            group_matters: false,
            holders: Vec::new(),
        };
        let value = Form::new(Label::Attribute(access), vec![Form::word("self")]);
        let of_value = |builtin| Form::new(Label::Builtin(builtin), vec![value.clone()]);
        let relation =
            |operator, left, right| Form::new(Label::Operator(operator), vec![left, right]);

        let mut facts = Vec::from_iter((!optional).then(|| of_value(Builtin::Exists)));
        match self.shape(&self[id].ty) {
            // TYPEOF of `?` is empty, but SIZEOF of it is `?`, which violates nothing.
            Shape::Plain(&Type::Entity(entity)) if !optional => {
                facts.extend(self.certain_types(entity).map(|general| {
                    let text = format!(
                        "{}.{}",
                        self.catalogue.schema_name(self[general].head.schema),
                        self.name(general)
                    );
                    let name = Form::leaf(Label::Name {
                        text,
                        meaning: Some((general.into(), None)),
                    });
                    relation(BinaryOp::In, name, of_value(Builtin::Typeof))
                }))
            }
            Shape::Plain(Type::Aggregate(aggregate)) => {
                let number = |number| Form::leaf(Label::Integer(number));
                facts.extend(self.sizes(aggregate).into_iter().flat_map(|(least, most)| {
                    [
                        relation(
                            BinaryOp::LessEqual,
                            number(least),
                            of_value(Builtin::Sizeof),
                        ),
                        relation(BinaryOp::LessEqual, of_value(Builtin::Sizeof), number(most)),
                    ]
                }));
            }
            _ => {}
        }
        facts
    }
}
