//! Entities that no instance can satisfy, whatever its values and whatever other entities it also is.
//!
//! To decide that in general is impossible, so this finds the plain cases: supertypes that exclude each other, an
//! abstract entity without a subtype, and simple rules that contradict each other or a declaration.

mod demand;

use expressc_resolve::ir::{EntityId, Item, Library, SchemaId, SubtypeConstraint, SupertypeExpr};
use expressc_syntax::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// Why an entity can have no instance.
struct Reason {
    message: String,
    places: Vec<(Span, &'static str)>,
}

pub(crate) fn check(
    library: &Library,
    declarations: &FxHashMap<SchemaId, Vec<Item>>,
) -> Vec<Diagnostic> {
    let mut judge = Judge {
        library,
        constraints: FxHashMap::default(),
        imported: FxHashSet::default(),
    };
    for constraint in &library.subtype_constraints {
        judge
            .constraints
            .entry(constraint.entity)
            .or_default()
            .push(constraint);
    }
    for schema in &library.schemas {
        judge
            .imported
            .extend(schema.interfaces.iter().map(|interface| interface.schema));
    }

    let mut reasons = FxHashMap::default();
    for &item in declarations.values().flatten() {
        if let Item::Entity(entity) = item
            && let Some(reason) = judge.reason(entity)
        {
            reasons.insert(entity, reason);
        }
    }
    let mut warnings = Vec::new();
    for (&entity, reason) in &reasons {
        // The subtypes of an impossible entity are impossible for the same reason.
        if !library[entity]
            .supertypes
            .iter()
            .any(|supertype| reasons.contains_key(supertype))
        {
            warnings.push(warning(library, entity, reason));
        }
    }
    warnings
}

fn warning(library: &Library, entity: EntityId, reason: &Reason) -> Diagnostic {
    let head = &library[entity].head;
    let message = format!("no instance can be a `{}`: {}", head.name, reason.message);
    let mut warning = Diagnostic::warning(Code::ImpossibleEntity, head.name_span, message);
    for &(span, label) in &reason.places {
        warning = warning.related(span, label);
    }
    warning
}

struct Judge<'l> {
    library: &'l Library,
    constraints: FxHashMap<EntityId, Vec<&'l SubtypeConstraint>>,
    /// The schemas that another one imports from.
    imported: FxHashSet<SchemaId>,
}

impl Judge<'_> {
    fn reason(&self, entity: EntityId) -> Option<Reason> {
        self.excluded_supertypes(entity)
            .or_else(|| demand::contradiction(self.library, entity))
            .or_else(|| self.lack_of_subtypes(entity))
    }

    /// A constraint in another schema than these two holds only where that schema is used too.
    fn constraints_of(
        &self,
        supertype: EntityId,
        entity: EntityId,
    ) -> impl Iterator<Item = &SubtypeConstraint> {
        let schemas = [supertype, entity].map(|each| self.library[each].head.schema);
        let all = self
            .constraints
            .get(&supertype)
            .into_iter()
            .flatten()
            .copied();
        all.filter(move |constraint| schemas.contains(&constraint.head.schema))
    }

    fn excluded_supertypes(&self, entity: EntityId) -> Option<Reason> {
        let library = self.library;
        let lineage: FxHashSet<EntityId> = library[entity].lineage.iter().copied().collect();
        for &supertype in &library[entity].lineage {
            let own = (&library[supertype].constraint, &library[supertype].head);
            let separate = self
                .constraints_of(supertype, entity)
                .map(|each| (&each.constraint, &each.head));
            for (expression, head) in [own].into_iter().chain(separate) {
                if let Some(expression) = expression
                    && let Some(rivals) = rivals(expression, &lineage)
                {
                    let [first, second] = rivals.map(|rival| &library[rival].head.name);
                    return Some(Reason {
                        message: format!("it would be both a `{first}` and a `{second}`"),
                        places: vec![(head.name_span, "a ONEOF here keeps the two apart")],
                    });
                }
            }
        }
        None
    }

    /// A module may leave the subtypes to those that import it.
    fn lack_of_subtypes(&self, entity: EntityId) -> Option<Reason> {
        let declaration = &self.library[entity];
        let is_abstract = declaration.is_abstract
            || self
                .constraints_of(entity, entity)
                .any(|each| each.is_abstract);
        if !is_abstract
            || !declaration.subtypes.is_empty()
            || self.imported.contains(&declaration.head.schema)
        {
            return None;
        }
        Some(Reason {
            message: "it is abstract, and has no subtype in the schemas that were checked"
                .to_owned(),
            places: Vec::new(),
        })
    }
}

/// Two of the `present` entities that stand in different operands of a ONEOF (9.2.5.2).
fn rivals(expression: &SupertypeExpr, present: &FxHashSet<EntityId>) -> Option<[EntityId; 2]> {
    if let SupertypeExpr::OneOf(alternatives) = expression {
        let mut members = Vec::new();
        for alternative in alternatives {
            let mut of_alternative = Vec::new();
            add_present(alternative, present, &mut of_alternative);
            members.extend((!of_alternative.is_empty()).then_some(of_alternative));
        }
        // In `ONEOF (a, b, a AND b)`, the last operand lets an instance be both.
        let all: FxHashSet<&EntityId> = members.iter().flatten().collect();
        let has_all =
            |alternative: &Vec<EntityId>| all.iter().all(|entity| alternative.contains(entity));
        if let Some(first) = members.first()
            && !members.iter().any(has_all)
            && let Some(&other) = members
                .iter()
                .flatten()
                .find(|entity| !first.contains(entity))
        {
            return Some([first[0], other]);
        }
        if members.len() > 1 {
            return None;
        }
    }
    operands(expression)
        .iter()
        .find_map(|operand| rivals(operand, present))
}

fn add_present(
    expression: &SupertypeExpr,
    present: &FxHashSet<EntityId>,
    found: &mut Vec<EntityId>,
) {
    if let SupertypeExpr::Entity(entity) = expression
        && present.contains(entity)
    {
        found.push(*entity);
    }
    for operand in operands(expression) {
        add_present(operand, present, found);
    }
}

fn operands(expression: &SupertypeExpr) -> &[SupertypeExpr] {
    match expression {
        SupertypeExpr::Entity(_) => &[],
        SupertypeExpr::OneOf(operands)
        | SupertypeExpr::And(operands)
        | SupertypeExpr::AndOr(operands) => operands,
    }
}
