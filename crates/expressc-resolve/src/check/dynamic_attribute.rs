//! Attributes that the declared type of the operand lacks, so that only the instance can tell (12.7.3).

use expressc_syntax::{Code, Diagnostic, Severity, Symbol, ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::uses::attribute_target;
use crate::ir::{AttributeId, EntityId, Item, Target};
use crate::link::{Environment, Leaf, Ty};

/// What an instance of some entities, or of any of their subtypes, may have.
#[derive(Default)]
pub(super) struct Reach {
    attributes: FxHashMap<Symbol, (Ty, Target)>,
    families: FxHashSet<EntityId>,
    /// A fault that has been reported may hide further attributes.
    is_incomplete: bool,
}

impl Reach {
    fn of(env: &Environment, mut pending: Vec<EntityId>) -> Reach {
        let (mut relatives, mut supertypes) = (FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            if relatives.insert(id) {
                pending.extend(&env.entities[id.index()].subtypes);
                supertypes.extend(&env.entities[id.index()].supertypes);
            }
        }
        while let Some(id) = supertypes.pop() {
            if relatives.insert(id) {
                supertypes.extend(&env.entities[id.index()].supertypes);
            }
        }
        let mut reach = Reach::default();
        for entity in relatives.into_iter().map(|id| &env.entities[id.index()]) {
            reach.families.insert(entity.family);
            reach.is_incomplete |= entity.is_incomplete;
            for id in entity.attributes.clone().map(AttributeId) {
                let attribute = &env.attributes[id.index()];
                let target = attribute_target(env, id);
                let (known, known_target) = reach
                    .attributes
                    .entry(attribute.name().symbol)
                    .or_insert((attribute.ty, target));
                if *known_target != target {
                    *known_target = Target::AnyAttribute;
                }
                *known = known.or(attribute.ty);
            }
        }
        reach
    }
}

/// The declaration that all these attributes of one name go back to, if there is one.
fn common_target(env: &Environment, attributes: &[AttributeId]) -> Target {
    let mut targets = attributes.iter().map(|&id| attribute_target(env, id));
    match targets.next() {
        Some(first) if targets.all(|other| other == first) => first,
        _ => Target::AnyAttribute,
    }
}

impl Checker<'_, '_> {
    /// The type of the attribute, on an operand of the expanded type `ty`.
    pub(super) fn dynamic_attribute(&mut self, ty: Ty, name: ast::Name) -> Result<Ty, String> {
        let env = self.env;
        let domain = if let Leaf::Select(id) = ty.leaf {
            Some(self.domain(id))
        } else {
            None
        };
        let is_open = domain
            .as_ref()
            .map_or(!matches!(ty.leaf, Leaf::Entity(_)), |domain| {
                domain.is_extensible
            });
        if is_open && let Some(candidates) = env.attributes_by_name.get(&name.symbol) {
            self.record(name, common_target(env, candidates));
            return Ok(Ty::UNKNOWN);
        }
        let entities = || match ty.leaf {
            Leaf::Entity(entity) => vec![entity],
            _ => domain
                .as_ref()
                .map(|domain| domain.entities.clone())
                .unwrap_or_default(),
        };
        let reach = self
            .reaches
            .entry(ty.leaf)
            .or_insert_with(|| Reach::of(env, entities()));
        if let Some(&(found, target)) = reach.attributes.get(&name.symbol) {
            self.record(name, target);
            return Ok(found.inferred_if(true));
        }

        let declarations = env
            .attributes_by_name
            .get(&name.symbol)
            .into_iter()
            .flatten();
        let mut declarations = declarations.map(|id| &env.attributes[id.index()]);
        if reach.is_incomplete
            || declarations
                .clone()
                .any(|other| env.entities[other.owner.index()].is_incomplete)
        {
            return Ok(Ty::UNKNOWN);
        }
        let (operand, text) = (env.describe(ty), env.text(name));
        if let Some(sibling) = declarations.find(|other| {
            reach
                .families
                .contains(&env.entities[other.owner.index()].family)
        }) {
            let message = format!("neither {operand} nor a subtype has an attribute `{text}`");
            let label = format!(
                "only an instance that is also a `{}` has it",
                env.name_of(Item::Entity(sibling.owner))
            );
            self.diagnostics.push(
                Diagnostic::warning(Code::SiblingAttribute, name.span, message)
                    .related(sibling.name().span, label),
            );
            self.record(
                name,
                common_target(env, &env.attributes_by_name[&name.symbol]),
            );
            return Ok(Ty::UNKNOWN);
        }
        let unknown = |message| Diagnostic::error(Code::UnknownAttribute, name.span, message);
        let spelling = |&name: &Symbol| env.symbols.name(name);
        let error = match ty.leaf {
            Leaf::Entity(entity) => env.no_attribute(entity, name),
            Leaf::Select(_) => unknown(format!("no member of {operand} has an attribute `{text}`"))
                .maybe_help(env.did_you_mean(text, reach.attributes.keys().map(spelling))),
            _ => unknown(format!("no entity has an attribute `{text}`"))
                .maybe_help(env.did_you_mean(text, env.attributes_by_name.keys().map(spelling))),
        };
        if !is_open && !ty.is_inferred {
            return Err(self.error(error));
        }
        self.diagnostics.push(Diagnostic {
            severity: Severity::Warning,
            ..error
        });
        Ok(Ty::UNKNOWN)
    }
}
