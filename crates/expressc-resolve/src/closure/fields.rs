//! The values that an instance of an entity is given, inherited ones included.

use rustc_hash::FxHashMap;

use super::Closure;
use crate::ir::{AttributeId, AttributeKind, EntityId, SupertypeExpr};

/// An explicit attribute, as one entity has it.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub first: AttributeId,
    /// The last redeclaration, which gives the name and the type.
    pub declaration: AttributeId,
    pub optional: bool,
    /// Whether a subtype, or an entity that may share an instance with this one, derives it.
    pub derivable: bool,
}

impl Closure<'_> {
    /// Each entity's fields, in the order of Part 21. Those that it derives itself are left out.
    pub fn fields(&self) -> FxHashMap<EntityId, Vec<Field>> {
        let mut derivers = FxHashMap::<AttributeId, Vec<EntityId>>::default();
        for attribute in self
            .entities()
            .flat_map(|entity| &self.library[entity].attributes)
            .map(|&a| &self.library[a])
        {
            if let (Some(first), AttributeKind::Derived(_)) =
                (attribute.redeclares, &attribute.kind)
            {
                derivers.entry(first).or_default().push(attribute.owner);
            }
        }
        self.entities()
            .map(|entity| (entity, self.fields_of(entity, &derivers)))
            .collect()
    }

    fn fields_of(
        &self,
        entity: EntityId,
        derivers: &FxHashMap<AttributeId, Vec<EntityId>>,
    ) -> Vec<Field> {
        let (library, mut fields) = (self.library, Vec::<Field>::new());
        for &id in library[entity]
            .lineage
            .iter()
            .flat_map(|&entity| &library[entity].attributes)
        {
            match (library[id].redeclares, &library[id].kind) {
                (None, &AttributeKind::Explicit { optional }) => {
                    let derivable = derivers
                        .get(&id)
                        .into_iter()
                        .flatten()
                        .any(|&other| self.may_combine(entity, other));
                    fields.push(Field {
                        first: id,
                        declaration: id,
                        optional,
                        derivable,
                    });
                }
                (Some(first), &AttributeKind::Explicit { optional }) => {
                    for field in fields.iter_mut().filter(|field| field.first == first) {
                        (field.declaration, field.optional) = (id, field.optional && optional);
                    }
                }
                (Some(first), _) => fields.retain(|field| field.first != first),
                (None, _) => {}
            }
        }
        fields
    }

    /// Whether no ONEOF keeps them apart.
    fn may_combine(&self, a: EntityId, b: EntityId) -> bool {
        let (a, b) = (&self.library[a].lineage, &self.library[b].lineage);
        !a.iter()
            .filter(|shared| b.contains(shared))
            .flat_map(|&shared| self.supertype_expressions(shared))
            .any(|e| separates(e, a, b))
    }

    /// From its own head and from `SUBTYPE_CONSTRAINT`s.
    pub fn supertype_expressions(&self, entity: EntityId) -> impl Iterator<Item = &SupertypeExpr> {
        let added = self
            .subtype_constraints(entity)
            .iter()
            .filter_map(|&id| self.library[id].constraint.as_ref());
        self.library[entity].constraint.iter().chain(added)
    }
}

fn separates(expression: &SupertypeExpr, a: &[EntityId], b: &[EntityId]) -> bool {
    match expression {
        SupertypeExpr::Entity(_) => false,
        SupertypeExpr::And(operands) | SupertypeExpr::AndOr(operands) => {
            operands.iter().any(|o| separates(o, a, b))
        }
        SupertypeExpr::OneOf(operands) => {
            let shared = || {
                operands
                    .iter()
                    .filter(|operand| names(operand, a) && names(operand, b))
            };
            names(expression, a)
                && names(expression, b)
                && shared().all(|operand| separates(operand, a, b))
        }
    }
}

fn names(expression: &SupertypeExpr, lineage: &[EntityId]) -> bool {
    match expression {
        SupertypeExpr::Entity(entity) => lineage.contains(entity),
        SupertypeExpr::OneOf(operands)
        | SupertypeExpr::And(operands)
        | SupertypeExpr::AndOr(operands) => operands.iter().any(|operand| names(operand, lineage)),
    }
}
