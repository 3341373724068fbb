//! Finds what the tag of a remark names (7.1.6.3).
//!
//! ```text
//! SCHEMA mill;
//! TYPE finish = ENUMERATION OF (matt); END_TYPE;
//! ENTITY coil;
//!   width : REAL;  --"width", "coil.width" and "mill.coil.width" all name this attribute here.
//! END_ENTITY;      --"matt" and "finish.matt" name the item.
//! ```
//!
//! The first name of a tag is a schema, or is visible in a scope around the remark. Each further name is sought
//! in the scope of the one before it.

use expressc_syntax::ast::{self, AggregateKind, TypeKind};
use expressc_syntax::{Span, Symbol};

use super::path::{Step, StepKind};
use crate::ir::{AttributeId, EntityId, Item, SchemaId, TypeId, VariableId};
use crate::link::{Binding, Environment, Hidden, Leaf, Lookup, ScopeId, numbered};

/// Something that a tag can name: 148 `remark_ref`. A number is a position in its owner's list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Schema(SchemaId),
    Item(Item),
    Attribute(AttributeId),
    EnumerationItem(TypeId, usize),
    DomainRule(Item, usize),
    UniqueRule(EntityId, usize),
    /// A parameter or a variable, with the declaration that has it.
    Variable(Item, VariableId),
    /// An informal proposition of a declaration. It has no text but its remark.
    Proposition(Item),
    /// A type label, or an enumeration item that cannot be pinned.
    Undocumented,
    /// Perhaps something that a fault, which has been reported, hides.
    Broken,
}

/// What a path names.
pub(super) struct Reading {
    /// For each of its steps.
    pub steps: Vec<Target>,
    /// As a whole.
    pub target: Target,
}

pub(super) struct Tags<'e, 'a> {
    env: &'e Environment<'a>,
    /// In the order of the text.
    schemas: Vec<(Span, SchemaId)>,
}

impl<'e, 'a> Tags<'e, 'a> {
    pub fn new(env: &'e Environment<'a>) -> Self {
        let mut schemas: Vec<_> = numbered(env.units)
            .map(|(id, unit)| (unit.schema.span, id))
            .collect();
        schemas.sort_unstable();
        Tags { env, schemas }
    }

    /// What each step of a path names, if it is written at `place`.
    pub fn read(&self, path: &[Step], place: Span) -> Option<Reading> {
        // Each way to read the path, from the least preferred to the most.
        let mut readings = Vec::new();
        let mut around = self.schema_before(place).map(Target::Schema);
        while let Some(outer) = around {
            readings.extend(self.follow(outer, path));
            around = self.declaration_at(outer, place);
        }
        if let Some(from_schema) = self.read_from_schema(path) {
            let rank = if path.len() == 1 { 0 } else { readings.len() };
            readings.insert(rank, from_schema);
        }
        let sound = readings
            .iter()
            .rposition(|reading| reading.target != Target::Broken);
        match sound {
            Some(position) => Some(readings.swap_remove(position)),
            None => readings.pop(),
        }
    }

    fn read_from_schema(&self, path: &[Step]) -> Option<Reading> {
        let (first, rest) = path.split_first()?;
        let symbol = self.env.symbols.find(first.name)?;
        let schema = Target::Schema(*self.env.schemas_by_name.get(&symbol)?);
        let mut reading = self.follow(schema, rest)?;
        reading.steps.insert(0, schema);
        Some(reading)
    }

    fn follow(&self, start: Target, path: &[Step]) -> Option<Reading> {
        let mut target = start;
        let mut steps = Vec::new();
        for step in path {
            let next = match self.take_step(target, step) {
                Some(next) => next,
                None if self.is_incomplete(target) => Target::Broken,
                None => return None,
            };
            steps.push(next);
            // `circle.SELF\curve.name` is the redeclaration in `circle`.
            if step.kind != StepKind::Supertype {
                target = next;
            }
        }
        Some(Reading { steps, target })
    }

    fn take_step(&self, outer: Target, step: &Step) -> Option<Target> {
        // A name that no text has used has no symbol.
        let symbol = self.env.symbols.find(step.name);
        let declared = symbol.and_then(|name| self.declared(outer, step.kind, name));
        match outer {
            Target::Item(owner) if declared.is_none() && step.may_be_proposition() => {
                Some(Target::Proposition(owner))
            }
            _ => declared,
        }
    }

    fn declared(&self, outer: Target, kind: StepKind, name: Symbol) -> Option<Target> {
        match (kind, outer) {
            (StepKind::Name, _) => self.member(outer, name),
            (StepKind::DomainRule, Target::Item(owner)) => self.domain_rule(owner, name),
            (StepKind::UniqueRule, Target::Item(Item::Entity(id))) => self.unique_rule(id, name),
            (StepKind::Supertype, Target::Item(Item::Entity(id))) => self.supertype(id, name),
            _ => None,
        }
    }

    fn supertype(&self, entity: EntityId, name: Symbol) -> Option<Target> {
        let lineage = &self.env.entities[entity.index()].lineage;
        let mut supertypes = lineage.iter().copied().map(Item::Entity);
        let found = supertypes.find(|&supertype| self.env.site(supertype).name.symbol == name);
        found.map(Target::Item)
    }

    /// The last schema of the file to start before `place`. Remarks often follow the END_SCHEMA of their schema.
    fn schema_before(&self, place: Span) -> Option<SchemaId> {
        let count = self
            .schemas
            .partition_point(|(span, _)| span.start <= place.start);
        let &(span, id) = self.schemas[..count].last()?;
        let file = self.env.sources.file(place)?;
        file.span().contains(span).then_some(id)
    }

    /// The declaration directly within `outer` whose text holds `place`.
    fn declaration_at(&self, outer: Target, place: Span) -> Option<Target> {
        let env = self.env;
        let declarations = &env.scope(self.scope_of(outer)?).declarations;
        let count = declarations.partition_point(|&item| env.site(item).span.start <= place.start);
        let &item = declarations[..count].last()?;
        let holds_place = env.site(item).span.contains(place);
        holds_place.then_some(Target::Item(item))
    }

    fn scope_of(&self, target: Target) -> Option<ScopeId> {
        match target {
            Target::Schema(id) => Some(id.into()),
            Target::Item(Item::Algorithm(id)) => Some(self.env.algorithms[id.index()].inner),
            Target::Item(Item::Rule(id)) => Some(self.env.rules[id.index()].inner),
            _ => None,
        }
    }

    fn is_incomplete(&self, target: Target) -> bool {
        let env = self.env;
        match target {
            Target::Broken => true,
            Target::Schema(id) => env.scope(id.into()).hidden != Hidden::Nothing,
            Target::Item(Item::Entity(id)) => env.entities[id.index()].is_incomplete,
            Target::Item(Item::Type(id)) => {
                let info = &env.types[id.index()];
                info.is_incomplete || info.expanded.leaf == Leaf::Unknown
            }
            Target::Item(Item::Algorithm(id)) => env.algorithms[id.index()].ast.signature.is_err(),
            _ => false,
        }
    }

    /// What `name` means in the scope of `outer`.
    fn member(&self, outer: Target, name: Symbol) -> Option<Target> {
        let scope = self.scope_of(outer);
        if let Some(scope) = scope
            && let Some(entry) = self.env.scope(scope).names.get(&name)
        {
            return Some(match (entry.binding, outer) {
                (Binding::Item(item), _) => Target::Item(item),
                (Binding::Variable(id), Target::Item(owner)) => Target::Variable(owner, id),
                _ => Target::Broken,
            });
        }
        let own = match outer {
            Target::Item(item) => self.part_of(item, name),
            Target::Schema(id) => match self.env.named_type(id.into(), name) {
                Lookup::Found(nested_select) => Some(Target::Item(nested_select)),
                _ => None,
            },
            _ => None,
        };
        own.or_else(|| self.visible_item(scope?, name))
    }

    /// An attribute, enumeration item, rule label, type label or bound variable of a declaration.
    fn part_of(&self, owner: Item, name: Symbol) -> Option<Target> {
        let env = self.env;
        let part = match owner {
            Item::Entity(id) => match env.attribute(id, name) {
                Some(found) => Some(Target::Attribute(found.id)),
                None => self.unique_rule(id, name),
            },
            Item::Type(id) => self.item_of(id, name),
            Item::Algorithm(id) if declares_label(env.algorithms[id.index()].ast, name) => {
                Some(Target::Undocumented)
            }
            _ => None,
        };
        part.or_else(|| self.domain_rule(owner, name))
            .or_else(|| self.bound_variable(owner, name))
    }

    fn domain_rule(&self, owner: Item, name: Symbol) -> Option<Target> {
        let rules = match owner {
            Item::Entity(id) => self.env.entities[id.index()].ast.where_rules,
            Item::Type(id) => self.env.types[id.index()].ast.where_rules,
            Item::Rule(id) => self.env.rules[id.index()].ast.where_rules,
            _ => return None,
        };
        let position = rules
            .iter()
            .position(|rule| is_labelled(rule.label, name))?;
        Some(Target::DomainRule(owner, position))
    }

    fn unique_rule(&self, entity: EntityId, name: Symbol) -> Option<Target> {
        let mut rules = self.env.entities[entity.index()].ast.unique_rules.iter();
        let position = rules.position(|rule| is_labelled(rule.label, name))?;
        Some(Target::UniqueRule(entity, position))
    }

    /// The first variable of that name that a QUERY, REPEAT or ALIAS in the declaration has.
    fn bound_variable(&self, owner: Item, name: Symbol) -> Option<Target> {
        let span = self.env.site(owner).span;
        let schema = self.env.schema_of(owner);
        let variables = self.env.units[schema.index()].schema.bound_variables;
        let before = variables.partition_point(|variable| variable.span.start < span.start);
        let within = variables[before..]
            .iter()
            .take_while(|variable| span.contains(variable.span))
            .position(|variable| variable.symbol == name)?;
        let first = self.env.scope(schema.into()).first_bound_variable;
        let id = VariableId(first + (before + within) as u32);
        Some(Target::Variable(owner, id))
    }

    /// An item of the enumeration that the type is or renames, or of one that `BASED_ON` connects with that.
    fn item_of(&self, ty: TypeId, name: Symbol) -> Option<Target> {
        let types = &self.env.types;
        let Leaf::Enumeration(enumeration) = types[ty.index()].expanded.leaf else {
            return None;
        };
        if let Some(own) = self.own_item(enumeration, name) {
            return Some(own);
        }
        let base = types[enumeration.index()].base;
        let owners = self.env.enumerations_by_item.get(&name)?;
        let &owner = owners
            .iter()
            .find(|owner| types[owner.index()].base == base)?;
        self.own_item(owner, name)
    }

    fn own_item(&self, enumeration: TypeId, name: Symbol) -> Option<Target> {
        let items = self.env.types[enumeration.index()].constructed()?.items;
        let position = items.iter().position(|item| item.symbol == name)?;
        Some(Target::EnumerationItem(enumeration, position))
    }

    /// An enumeration item is visible wherever its type is (10.2), also where that is imported implicitly.
    fn visible_item(&self, scope: ScopeId, name: Symbol) -> Option<Target> {
        let env = self.env;
        let owners = env.enumerations_by_item.get(&name)?;
        let site_of = |owner: TypeId| env.types[owner.index()].site;
        if let Some(&owner) = owners.iter().find(|&&owner| site_of(owner).scope == scope) {
            return self.own_item(owner, name);
        }
        let scope = env.scope(scope);
        let is_imported = |owner: TypeId| {
            let entry = scope.names.get(&site_of(owner).name.symbol);
            entry.is_some_and(|entry| entry.binding == Binding::Item(Item::Type(owner)))
        };
        if let Some(&owner) = owners.iter().find(|&&owner| is_imported(owner)) {
            return self.own_item(owner, name);
        }
        // The type may have come under another name, or with an attribute of an imported entity.
        let is_foreign = |&owner: &TypeId| env.schema_of(Item::Type(owner)) != scope.schema;
        if !scope.imported.is_empty() && owners.iter().any(is_foreign) {
            return Some(Target::Undocumented);
        }
        None
    }
}

fn is_labelled(label: Option<ast::Name>, name: Symbol) -> bool {
    label.is_some_and(|label| label.symbol == name)
}

/// A type label is declared in the type of a parameter (9.5.3.4).
fn declares_label(algorithm: &ast::Algorithm, name: Symbol) -> bool {
    let Ok(signature) = algorithm.signature else {
        return false;
    };
    let mut parameters = signature.parameters.iter();
    parameters.any(|parameter| has_label(&parameter.ty, name))
}

fn has_label(ty: &ast::Type, name: Symbol) -> bool {
    match ty.kind {
        TypeKind::Generic(label) | TypeKind::GenericEntity(label) => {
            is_labelled(label.copied(), name)
        }
        TypeKind::Aggregate(aggregate) => match aggregate.kind {
            AggregateKind::Any(label) if is_labelled(label, name) => true,
            _ => has_label(&aggregate.element, name),
        },
        _ => false,
    }
}
