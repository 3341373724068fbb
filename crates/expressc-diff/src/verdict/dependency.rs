//! What the new edition's checks of old files depend on, directly or not.

use std::rc::Rc;

use expressc_resolve::ir::{
    AttributeId, AttributeKind, BinaryOp, EntityId, Item, Type, TypeId, Underlying,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::domain::Shape;
use crate::comparison::Comparison;
use crate::form::{Access, Form, Label};

/// All ids are those of the new edition.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Dependency {
    /// An algorithm or a constant.
    Definition(Item),
    /// A first declaration.
    Attribute(AttributeId),
    /// An attribute that is found by its name if the instance has it, below one topmost supertype or anywhere.
    AttributeName(String, Option<EntityId>),
    /// Which values are of an entity or a type.
    Membership(Item),
    /// The order of an enumeration's items.
    Order(TypeId),
}

struct Search<'c> {
    comparison: &'c Comparison<'c>,
    /// The declarations of each attribute that old instances are subject to.
    declarations: FxHashMap<AttributeId, Vec<AttributeId>>,
    pending: Vec<Dependency>,
    found: FxHashMap<Dependency, Rc<str>>,
}

impl Comparison<'_> {
    /// The name of a check that depends on it.
    pub fn dependent(&self, dependency: &Dependency) -> Option<&str> {
        self.cache
            .dependents
            .get_or_init(|| Search::run(self))
            .get(dependency)
            .map(|name| &**name)
    }

    /// A check that looks for an attribute of this name in instances that may be a new `entity`.
    pub fn seeker(&self, name: &str, entity: EntityId) -> Option<&str> {
        let mut places = self.new[entity]
            .lineage
            .iter()
            .copied()
            .map(Some)
            .chain([None]);
        places.find_map(|place| {
            self.dependent(&Dependency::AttributeName(name.to_ascii_lowercase(), place))
        })
    }

    pub fn reader(&self, attribute: AttributeId) -> Option<&str> {
        self.dependent(&Dependency::Attribute(
            self.new.first_declaration(attribute),
        ))
    }
}

impl<'c> Search<'c> {
    fn run(comparison: &'c Comparison<'c>) -> FxHashMap<Dependency, Rc<str>> {
        let (new, (declarations, pending, found)) = (&comparison.new, Default::default());
        let mut search = Search {
            comparison,
            declarations,
            pending,
            found,
        };
        let entities: Vec<_> = new
            .closure
            .entities()
            .filter(|&entity| !comparison.heirs(entity).is_empty())
            .collect();
        for &id in entities.iter().flat_map(|&entity| &new[entity].attributes) {
            search
                .declarations
                .entry(new.first_declaration(id))
                .or_default()
                .push(id);
        }
        for &entity in &entities {
            search.where_rules(entity.into());
            for rule in &new[entity].unique_rules {
                search
                    .pending
                    .extend(rule.attributes.iter().copied().map(Dependency::Attribute));
                search.settle(new.part_name(entity, &rule.label));
            }
            new[entity]
                .attributes
                .iter()
                .for_each(|&id| search.attribute_checks(id));
        }
        let mut held = FxHashSet::default();
        comparison
            .given_slots()
            .iter()
            .for_each(|pair| new.ingredients(&pair.1, &mut |item| held.insert(item)));
        for item in new.declarations() {
            match item {
                Item::Type(id) if held.contains(&item) => {
                    if let Underlying::Type(ty) = &new[id].underlying {
                        search.bounds(ty);
                        search.settle(format!("a bound of {}", new.name(id)));
                    }
                    search.where_rules(item);
                }
                Item::Rule(_) => search.where_rules(item),
                _ => {}
            }
        }
        search.found
    }

    fn where_rules(&mut self, owner: Item) {
        let (comparison, new) = (self.comparison, &self.comparison.new);
        for rule in new.where_rules(owner) {
            // A rule that is implied with the values of its constants does not depend on how those changed.
            let form = new.rule_form(owner, rule);
            let is_implied =
                comparison.is_implied(owner, rule, comparison.partners.old_item(owner));
            self.scan(&if is_implied {
                comparison.simplify(new, form)
            } else {
                form
            });
            self.settle(new.part_name(owner, &rule.label));
        }
    }

    fn attribute_checks(&mut self, id: AttributeId) {
        let new = &self.comparison.new;
        match new[id].kind {
            AttributeKind::Derived(_) => return,
            AttributeKind::Inverse { .. }
                if new.inverse_bounds(&new[id].ty) != Some((0, i64::MAX)) =>
            {
                self.value_of(id)
            }
            _ => {}
        }
        self.bounds(&new[id].ty);
        self.settle(format!("a bound of {}", new.attribute_name(id)));
    }

    /// Those that are not plain numbers; the others are compared by their values.
    fn bounds(&mut self, ty: &Type) {
        let new = &self.comparison.new;
        let bounds = match ty {
            Type::String(Some(width)) | Type::Binary(Some(width)) => vec![&width.width],
            Type::Aggregate(aggregate) => {
                self.bounds(&aggregate.element);
                aggregate
                    .bounds
                    .iter()
                    .flat_map(|(lower, upper)| [lower, upper])
                    .collect()
            }
            _ => return,
        };
        let is_computed = bounds.iter().any(|bound| new.limit(bound).is_none());
        bounds
            .into_iter()
            .filter(|_| is_computed)
            .for_each(|bound| self.scan(&new.builder(None).expression(bound)));
    }

    fn value_of(&mut self, declaration: AttributeId) {
        let new = &self.comparison.new;
        match &new[declaration].kind {
            AttributeKind::Derived(value) => {
                self.scan(&new.builder(Some(new[declaration].owner)).expression(value))
            }
            &AttributeKind::Inverse { entity, attribute } => {
                self.pending.extend([
                    Dependency::Attribute(attribute),
                    Dependency::Membership(entity.into()),
                ]);
            }
            AttributeKind::Explicit { .. } => {}
        }
    }

    fn settle(&mut self, check: String) {
        let (new, check) = (&self.comparison.new, Rc::<str>::from(check));
        while let Some(dependency) = self.pending.pop() {
            if self.found.contains_key(&dependency) {
                continue;
            }
            match &dependency {
                Dependency::Definition(item) => self.scan(&new.definition_form(*item)),
                Dependency::Attribute(first) => {
                    self.declarations
                        .remove(first)
                        .into_iter()
                        .flatten()
                        .for_each(|id| self.value_of(id));
                }
                Dependency::AttributeName(name, top) => {
                    let namesakes = new.catalogue.attributes_named(name).iter().copied();
                    let namesakes =
                        namesakes.filter(|&id| top.is_none_or(|top| new.is_a(new[id].owner, top)));
                    self.pending.extend(namesakes.map(Dependency::Attribute));
                }
                Dependency::Membership(_) | Dependency::Order(_) => {}
            }
            self.found.insert(dependency, Rc::clone(&check));
        }
    }

    fn scan(&mut self, form: &Form) {
        let (new, pending) = (&self.comparison.new, &mut self.pending);
        let definition = |&item: &Item| {
            matches!(item, Item::Algorithm(_) | Item::Constant(_))
                .then_some(Dependency::Definition(item))
        };
        let enumeration = |operand: &Form| {
            let ty = match &operand.label {
                Label::EnumerationItem(ty, _) => &Type::Defined(*ty),
                Label::Attribute(access) => &new[access.attribute?].ty,
                _ => return None,
            };
            if let Shape::Enumeration(id) = new.shape(ty) {
                Some(Dependency::Order(id))
            } else {
                None
            }
        };
        form.visit(&mut |part| match &part.label {
            Label::Item(item) => pending.extend(definition(item)),
            &Label::Population(entity) | &Label::Group(entity) => {
                pending.push(Dependency::Membership(entity.into()))
            }
            &Label::Name {
                meaning: Some((item, role)),
                ..
            } => {
                pending.extend(
                    [Dependency::Membership(item)]
                        .into_iter()
                        .chain(role.map(Dependency::Attribute)),
                );
            }
            &Label::Attribute(Access {
                attribute: Some(id),
                ..
            }) => pending.push(Dependency::Attribute(id)),
            Label::Attribute(Access { name, holders, .. }) => {
                let related = holders
                    .iter()
                    .flat_map(|&holder| new.instances(holder))
                    .flat_map(|&e| &new[e].lineage);
                let tops: FxHashSet<_> = related
                    .copied()
                    .filter(|&e| new[e].supertypes.is_empty())
                    .collect();
                let places = tops
                    .into_iter()
                    .map(Some)
                    .chain(holders.is_empty().then_some(None));
                pending.extend(places.map(|top| Dependency::AttributeName(name.clone(), top)));
            }
            Label::Token(word) => {
                pending.extend(
                    new.catalogue
                        .items_named(word)
                        .iter()
                        .filter_map(definition),
                );
                pending.push(Dependency::AttributeName(word.clone(), None));
            }
            Label::Operator(
                BinaryOp::Less | BinaryOp::LessEqual | BinaryOp::Greater | BinaryOp::GreaterEqual,
            ) => {
                pending.extend(part.parts.iter().filter_map(enumeration));
            }
            _ => {}
        });
    }
}
