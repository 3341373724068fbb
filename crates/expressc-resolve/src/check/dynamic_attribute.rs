//! Attributes that the declared type of the operand lacks, so that only the instance can tell (12.7.3).
//!
//! If `c` is a `curve`, then `c.radius` is valid, because the subtype `circle` has a radius. It is an error only if
//! no instance of the operand's type could ever have an attribute of that name.

use expressc_syntax::{Code, Diagnostic, Symbol, ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::uses::attribute_target;
use super::{Checker, OrFault};
use crate::cache::Entries;
use crate::ir::{AttributeId, EntityId, Item, Target};
use crate::link::{AttributeInfo, Environment, Leaf, Ty};

/// What an instance of some entities, or of any of their subtypes, may have.
#[derive(Default)]
pub(super) struct Reach {
    attributes: FxHashMap<Symbol, Meaning>,
    families: FxHashSet<EntityId>,
    /// A fault that has been reported may hide further attributes.
    is_incomplete: bool,
}

/// What all the attributes of one name have in common.
#[derive(Clone, Copy)]
struct Meaning {
    ty: Ty,
    target: Target,
}

impl Entries for Reach {
    fn entries(&self) -> usize {
        self.attributes.len() + self.families.len()
    }
}

impl Reach {
    fn of(env: &Environment, entities: &[EntityId]) -> Reach {
        let mut reach = Reach::default();
        for id in subtypes_and_their_supertypes(env, entities) {
            let entity = &env.entities[id.index()];
            reach.families.insert(entity.family);
            reach.is_incomplete |= entity.is_incomplete;
            for attribute in entity.attributes.clone() {
                reach.add(env, AttributeId(attribute));
            }
        }
        reach
    }

    fn add(&mut self, env: &Environment, id: AttributeId) {
        let attribute = &env.attributes[id.index()];
        let added = Meaning {
            ty: attribute.ty,
            target: attribute_target(env, id),
        };
        let meaning = self
            .attributes
            .entry(attribute.name().symbol)
            .or_insert(added);
        meaning.ty = meaning.ty.or(added.ty);
        if meaning.target != added.target {
            meaning.target = Target::AnyAttribute;
        }
    }
}

fn subtypes_and_their_supertypes(env: &Environment, entities: &[EntityId]) -> FxHashSet<EntityId> {
    let mut relatives = FxHashSet::default();
    let mut downwards = entities.to_vec();
    let mut upwards = Vec::new();
    while let Some(id) = downwards.pop() {
        if relatives.insert(id) {
            downwards.extend(&env.entities[id.index()].subtypes);
            upwards.extend(&env.entities[id.index()].supertypes);
        }
    }
    while let Some(id) = upwards.pop() {
        if relatives.insert(id) {
            upwards.extend(&env.entities[id.index()].supertypes);
        }
    }
    relatives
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
    /// The type of the attribute, on an operand of the expanded type `operand`.
    pub(super) fn dynamic_attribute(&mut self, operand: Ty, name: ast::Name) -> OrFault<Ty> {
        let env = self.env;
        let namesakes = env
            .attributes_by_name
            .get(&name.symbol)
            .map_or(&[][..], Vec::as_slice);
        let may_be_any_entity = match operand.leaf {
            Leaf::Entity(_) => false,
            Leaf::Select(id) => self.domain(id).is_extensible,
            _ => true,
        };
        if may_be_any_entity && !namesakes.is_empty() {
            self.record(name, common_target(env, namesakes));
            return Ok(Ty::UNKNOWN);
        }

        let reach = self.reach(operand.leaf);
        if let Some(meaning) = reach.attributes.get(&name.symbol) {
            self.record(name, meaning.target);
            return Ok(meaning.ty.inferred_if(true));
        }

        let owner_of = |id: &AttributeId| &env.entities[env.attributes[id.index()].owner.index()];
        if reach.is_incomplete || namesakes.iter().any(|id| owner_of(id).is_incomplete) {
            return Ok(Ty::UNKNOWN);
        }
        if let Some(sibling) = namesakes
            .iter()
            .find(|id| reach.families.contains(&owner_of(id).family))
        {
            self.record(name, common_target(env, namesakes));
            self.warn_of_sibling(operand, name, &env.attributes[sibling.index()]);
            return Ok(Ty::UNKNOWN);
        }

        let error = self.no_such_attribute(operand, name, &reach);
        if may_be_any_entity || operand.is_inferred {
            self.diagnostics.push(error.into_warning());
            return Ok(Ty::UNKNOWN);
        }
        Err(self.error(error))
    }

    fn reach(&mut self, operand: Leaf) -> std::rc::Rc<Reach> {
        let env = self.env;
        match operand {
            Leaf::Entity(entity) => self
                .reaches
                .get_or_find(operand, || Reach::of(env, &[entity])),
            Leaf::Select(select) => {
                let domain = self.domain(select);
                self.reaches
                    .get_or_find(operand, || Reach::of(env, &domain.entities))
            }
            _ => self.reaches.get_or_find(operand, Reach::default),
        }
    }

    #[cold]
    fn warn_of_sibling(&mut self, operand: Ty, name: ast::Name, sibling: &AttributeInfo) {
        let env = self.env;
        let message = format!(
            "neither {} nor a subtype has an attribute `{}`",
            env.describe(operand),
            env.text(name)
        );
        let label = format!(
            "only an instance that is also a `{}` has it",
            env.name_of(Item::Entity(sibling.owner))
        );
        let warning = Diagnostic::warning(Code::SiblingAttribute, name.span, message);
        self.diagnostics
            .push(warning.related(sibling.name().span, label));
    }

    #[cold]
    fn no_such_attribute(&self, operand: Ty, name: ast::Name, reach: &Reach) -> Diagnostic {
        let env = self.env;
        let text = env.text(name);
        let spelling = |&symbol: &Symbol| env.symbols.name(symbol);
        match operand.leaf {
            Leaf::Entity(entity) => env.no_attribute(entity, name),
            Leaf::Select(_) => {
                let message = format!(
                    "no member of {} has an attribute `{text}`",
                    env.describe(operand)
                );
                let help = env.did_you_mean(text, reach.attributes.keys().map(spelling));
                Diagnostic::error(Code::UnknownAttribute, name.span, message).maybe_help(help)
            }
            _ => {
                let message = format!("no entity has an attribute `{text}`");
                let help = env.did_you_mean(text, env.attributes_by_name.keys().map(spelling));
                Diagnostic::error(Code::UnknownAttribute, name.span, message).maybe_help(help)
            }
        }
    }
}
