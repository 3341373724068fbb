//! What the new edition's checks of old files depend on, directly or not.
//!
//! ```text
//! ENTITY coil; …
//! DERIVE mass : REAL := weigh(SELF);
//! WHERE  wr1 : mass < 30000;
//! ```
//!
//! A change to the function `weigh` breaks, because `coil.wr1` reads `mass`, which calls it.
//! Without that rule it would break nothing, since a file does not hold derived values.
//!
//! The search starts from each check that an old file is subject to: domain rules, UNIQUE rules and
//! bounds. It follows every name in them, and in the definitions that those lead to. Whatever it
//! does not reach is never evaluated for an old file, and so cannot change its verdict.

use std::rc::Rc;

use expressc_resolve::ir::{
    AttributeId, AttributeKind, BinaryOp, EntityId, Expr, Item, Type, TypeId, Underlying,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::domain::{Shape, Sizes};
use crate::comparison::Comparison;
use crate::form::{Access, Form, Label};
use crate::side::Side;

/// All ids are those of the new edition.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Dependency {
    /// An algorithm or a constant.
    Definition(Item),
    /// A first declaration.
    Attribute(AttributeId),
    /// An attribute that is found by its name if the instance has it.
    AttributeName {
        name: String,
        /// The topmost supertype of the instances in which it is sought. `None` for any instance.
        below: Option<EntityId>,
    },
    /// Which values are of an entity or a type.
    Membership(Item),
    /// The order of an enumeration's items.
    Order(TypeId),
}

impl Comparison<'_> {
    /// The name of a check that depends on it.
    pub fn dependent(&self, dependency: &Dependency) -> Option<&str> {
        let dependents = self.cache.dependents.get_or_init(|| Search::run(self));
        Some(dependents.get(dependency)?)
    }

    /// A check that looks for an attribute of this name in instances that may be a new `entity`.
    pub fn check_that_seeks(&self, name: &str, entity: EntityId) -> Option<&str> {
        let seeks_below = |below| {
            self.dependent(&Dependency::AttributeName {
                name: name.to_ascii_lowercase(),
                below,
            })
        };
        let lineage = &self.new[entity].lineage;
        lineage
            .iter()
            .find_map(|&supertype| seeks_below(Some(supertype)))
            .or_else(|| seeks_below(None))
    }

    pub fn check_that_reads(&self, attribute: AttributeId) -> Option<&str> {
        let first = self.new.first_declaration(attribute);
        self.dependent(&Dependency::Attribute(first))
    }
}

struct Search<'c> {
    comparison: &'c Comparison<'c>,
    new: &'c Side<'c>,
    /// For each first declaration, the declarations that old instances are subject to.
    declarations: FxHashMap<AttributeId, Vec<AttributeId>>,
    /// What the current check depends on, and has not been followed yet.
    pending: Vec<Dependency>,
    /// Each dependency with the first check that led to it.
    found: FxHashMap<Dependency, Rc<str>>,
}

impl<'c> Search<'c> {
    fn run(comparison: &'c Comparison<'c>) -> FxHashMap<Dependency, Rc<str>> {
        let new = &comparison.new;
        let mut search = Search {
            comparison,
            new,
            declarations: FxHashMap::default(),
            pending: Vec::new(),
            found: FxHashMap::default(),
        };
        let entities: Vec<_> = new
            .closure
            .entities()
            .filter(|&entity| comparison.has_old_instances(entity))
            .collect();
        for &entity in &entities {
            for &id in &new[entity].attributes {
                let first = new.first_declaration(id);
                search.declarations.entry(first).or_default().push(id);
            }
        }
        for &entity in &entities {
            search.follow_entity(entity);
        }

        let mut used_by_attributes = FxHashSet::default();
        for slots in comparison.given_slots() {
            new.add_slot_ingredients(&slots.new, &mut used_by_attributes);
        }
        for item in new.declarations() {
            match item {
                Item::Type(ty) if used_by_attributes.contains(&item) => search.follow_type(ty),
                Item::Rule(_) => search.follow_domain_rules(item),
                _ => {}
            }
        }
        search.found
    }

    fn follow_entity(&mut self, entity: EntityId) {
        let new = self.new;
        self.follow_domain_rules(entity.into());
        for rule in &new[entity].unique_rules {
            for &attribute in &rule.attributes {
                self.pending.push(Dependency::Attribute(attribute));
            }
            self.follow_pending(new.part_name(entity, &rule.label));
        }
        for &attribute in &new[entity].attributes {
            self.follow_attribute_bounds(attribute);
        }
    }

    fn follow_type(&mut self, ty: TypeId) {
        let new = self.new;
        if let Underlying::Type(underlying) = &new[ty].underlying {
            self.scan_bounds(underlying);
            self.follow_pending(format!("a bound of {}", new.name(ty)));
        }
        self.follow_domain_rules(ty.into());
    }

    fn follow_domain_rules(&mut self, owner: Item) {
        let new = self.new;
        let old_owner = self.comparison.partners.old_item(owner);
        for rule in new.where_rules(owner) {
            let mut form = new.rule_form(owner, rule);
            // A rule that is implied with the values of its constants does not depend on how those
            // changed.
            if self.comparison.is_implied(owner, rule, old_owner) {
                form = self.comparison.simplify(new, form);
            }
            self.scan(&form);
            self.follow_pending(new.part_name(owner, &rule.label));
        }
    }

    fn follow_attribute_bounds(&mut self, id: AttributeId) {
        let new = self.new;
        if matches!(new[id].kind, AttributeKind::Derived(_)) {
            return;
        }
        if new
            .inverse(id)
            .is_some_and(|inverse| inverse.bounds != Some(Sizes::ANY))
        {
            self.scan_value(id);
        }
        self.scan_bounds(&new[id].ty);
        self.follow_pending(format!("a bound of {}", new.attribute_name(id)));
    }

    /// Records all that is pending, and all that it leads to, as what `check` depends on.
    fn follow_pending(&mut self, check: String) {
        let new = self.new;
        let check = Rc::<str>::from(check);
        while let Some(dependency) = self.pending.pop() {
            if self.found.contains_key(&dependency) {
                continue;
            }
            match &dependency {
                Dependency::Definition(item) => self.scan(&new.definition_form(*item)),
                Dependency::Attribute(first) => {
                    for declaration in self.declarations.remove(first).unwrap_or_default() {
                        self.scan_value(declaration);
                    }
                }
                Dependency::AttributeName { name, below } => {
                    for &id in new.catalogue.attributes_named(name) {
                        if below.is_none_or(|top| new.is_a(new[id].owner, top)) {
                            self.pending.push(Dependency::Attribute(id));
                        }
                    }
                }
                Dependency::Membership(_) | Dependency::Order(_) => {}
            }
            self.found.insert(dependency, Rc::clone(&check));
        }
    }

    fn scan_bounds(&mut self, ty: &Type) {
        match ty {
            Type::String(Some(width)) | Type::Binary(Some(width)) => {
                self.scan_if_computed(&[&width.width])
            }
            Type::Aggregate(aggregate) => {
                self.scan_bounds(&aggregate.element);
                if let Some((lower, upper)) = &aggregate.bounds {
                    self.scan_if_computed(&[lower, upper]);
                }
            }
            _ => {}
        }
    }

    /// Bounds that come to plain numbers are compared by their values instead.
    fn scan_if_computed(&mut self, bounds: &[&Expr]) {
        if bounds.iter().all(|bound| self.new.limit(bound).is_some()) {
            return;
        }
        for bound in bounds {
            self.scan(&self.new.builder(None).expression(bound));
        }
    }

    /// Notes what the value of a derived or an inverse attribute comes from.
    fn scan_value(&mut self, declaration: AttributeId) {
        let new = self.new;
        match &new[declaration].kind {
            AttributeKind::Derived(value) => {
                let owner = new[declaration].owner;
                self.scan(&new.builder(Some(owner)).expression(value));
            }
            &AttributeKind::Inverse { entity, attribute } => {
                self.pending.push(Dependency::Attribute(attribute));
                self.pending.push(Dependency::Membership(entity.into()));
            }
            AttributeKind::Explicit { .. } => {}
        }
    }

    /// Notes what a form depends on directly.
    fn scan(&mut self, form: &Form) {
        form.visit(&mut |node| self.scan_node(node));
    }

    fn scan_node(&mut self, node: &Form) {
        match &node.label {
            Label::Item(item) => self.scan_item(*item),
            &Label::Population(entity) | &Label::Group(entity) => {
                self.pending.push(Dependency::Membership(entity.into()));
            }
            Label::Name {
                meaning: Some(meaning),
                ..
            } => {
                self.pending.push(Dependency::Membership(meaning.item));
                self.pending.extend(meaning.role.map(Dependency::Attribute));
            }
            Label::Attribute(access) => self.scan_access(access),
            // A word in text that did not resolve may mean anything of its name.
            Label::Token(word) => {
                for &item in self.new.catalogue.items_named(word) {
                    self.scan_item(item);
                }
                self.seek(word, None);
            }
            Label::Operator(
                BinaryOp::Less | BinaryOp::LessEqual | BinaryOp::Greater | BinaryOp::GreaterEqual,
            ) => {
                for operand in &node.parts {
                    if let Some(enumeration) = self.enumeration_of(operand) {
                        self.pending.push(Dependency::Order(enumeration));
                    }
                }
            }
            _ => {}
        }
    }

    fn scan_item(&mut self, item: Item) {
        if matches!(item, Item::Algorithm(_) | Item::Constant(_)) {
            self.pending.push(Dependency::Definition(item));
        }
    }

    fn scan_access(&mut self, access: &Access) {
        if let Some(attribute) = access.attribute {
            self.pending.push(Dependency::Attribute(attribute));
            return;
        }
        if access.holders.is_empty() {
            self.seek(&access.name, None);
            return;
        }
        // A complex instance may have the attribute from any entity that shares a supertype with
        // its own.
        let new = self.new;
        let mut topmost = FxHashSet::default();
        for &entity in access
            .holders
            .iter()
            .flat_map(|&holder| new.instances(holder))
        {
            let lineage = new[entity].lineage.iter().copied();
            topmost.extend(lineage.filter(|&supertype| new[supertype].supertypes.is_empty()));
        }
        for supertype in topmost {
            self.seek(&access.name, Some(supertype));
        }
    }

    fn seek(&mut self, name: &str, below: Option<EntityId>) {
        let name = name.to_owned();
        self.pending.push(Dependency::AttributeName { name, below });
    }

    fn enumeration_of(&self, operand: &Form) -> Option<TypeId> {
        let ty = match &operand.label {
            Label::EnumerationItem(ty, _) => &Type::Defined(*ty),
            Label::Attribute(access) => &self.new[access.attribute?].ty,
            _ => return None,
        };
        match self.new.shape(ty) {
            Shape::Enumeration(id) => Some(id),
            _ => None,
        }
    }
}
