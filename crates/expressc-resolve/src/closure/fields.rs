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

/// For the first declaration of each attribute, the entities that redeclare it under DERIVE.
type Derivers = FxHashMap<AttributeId, Vec<EntityId>>;

impl Closure<'_> {
    /// Each entity's fields, in the order of Part 21. Those that it derives itself are left out.
    pub fn fields(&self) -> FxHashMap<EntityId, Vec<Field>> {
        // An entity that is not generated has no say in the structs.
        let generated = self.generated();
        let derivers = generated.derivers();
        self.entities()
            .map(|entity| (entity, generated.fields_of(entity, &derivers)))
            .collect()
    }

    fn derivers(&self) -> Derivers {
        let mut derivers = Derivers::default();
        for entity in self.entities() {
            for &id in &self.library[entity].attributes {
                let attribute = &self.library[id];
                if let Some(first) = attribute.redeclares
                    && matches!(attribute.kind, AttributeKind::Derived(_))
                {
                    derivers.entry(first).or_default().push(entity);
                }
            }
        }
        derivers
    }

    fn fields_of(&self, entity: EntityId, derivers: &Derivers) -> Vec<Field> {
        let library = self.library;
        let is_derivable = |attribute| {
            let derivers = derivers.get(&attribute).map_or(&[][..], Vec::as_slice);
            derivers
                .iter()
                .any(|&deriver| self.may_combine(entity, deriver))
        };
        let lineage = library[entity].lineage.iter();
        let mut fields: Vec<Field> = Vec::new();
        for &id in lineage.flat_map(|&supertype| &library[supertype].attributes) {
            match (library[id].redeclares, &library[id].kind) {
                (None, &AttributeKind::Explicit { optional }) => fields.push(Field {
                    first: id,
                    declaration: id,
                    optional,
                    derivable: is_derivable(id),
                }),
                (Some(first), &AttributeKind::Explicit { optional }) => {
                    if let Some(field) = fields.iter_mut().find(|field| field.first == first) {
                        field.declaration = id;
                        field.optional &= optional;
                    }
                }
                (Some(first), _) => fields.retain(|field| field.first != first),
                (None, _) => {}
            }
        }
        fields
    }

    /// Whether no ONEOF of a common supertype keeps them apart.
    fn may_combine(&self, one: EntityId, other: EntityId) -> bool {
        let one = &self.library[one].lineage;
        let other = &self.library[other].lineage;
        let common = one.iter().filter(|supertype| other.contains(supertype));
        let mut expressions = common.flat_map(|&supertype| self.supertype_expressions(supertype));
        !expressions.any(|expression| separates(expression, one, other))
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

/// Whether the expression forbids one instance to have both lineages.
///
/// `ONEOF (a, b ANDOR c)` separates `a` from `b`, since it names both and no one operand does. It does not separate
/// `b` from `c`: an operand names both, and lets them combine.
fn separates(expression: &SupertypeExpr, one: &[EntityId], other: &[EntityId]) -> bool {
    let names_both =
        |expression: &SupertypeExpr| names(expression, one) && names(expression, other);
    match expression {
        SupertypeExpr::Entity(_) => false,
        SupertypeExpr::And(operands) | SupertypeExpr::AndOr(operands) => operands
            .iter()
            .any(|operand| separates(operand, one, other)),
        SupertypeExpr::OneOf(operands) => {
            let allows_both = |operand| names_both(operand) && !separates(operand, one, other);
            names_both(expression) && !operands.iter().any(allows_both)
        }
    }
}

/// Whether the expression names any entity of the lineage.
fn names(expression: &SupertypeExpr, lineage: &[EntityId]) -> bool {
    match expression {
        SupertypeExpr::Entity(entity) => lineage.contains(entity),
        SupertypeExpr::OneOf(operands)
        | SupertypeExpr::And(operands)
        | SupertypeExpr::AndOr(operands) => operands.iter().any(|operand| names(operand, lineage)),
    }
}
