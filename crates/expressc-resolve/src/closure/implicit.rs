//! The entities and types that a string names by a schema which interfaces them only implicitly (11.4).
//!
//! A schema `shop` with `USE FROM base (bolt)` also interfaces `part`, the supertype of `bolt`. ISO's listings write
//! `'SHOP.PART' IN TYPEOF(x)` in such a case, and their rules only hold if that is true of a bolt. So TYPEOF and USEDIN
//! know each such name that a string of the closure spells. They do not know all the others, which would make each
//! result of TYPEOF many times as large.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Closure, Mention, based_on, mentions};
use crate::ir::{
    BinaryOp, Expr, ExprKind, Item, Leaf, Library, NamedType, SchemaId, Type, Underlying,
};

/// Finds what the `SCHEMA.NAME` of a string stands for.
#[derive(Debug)]
pub struct SchemaScopes<'l> {
    library: &'l Library,
    /// By the name in lower case.
    schemas: FxHashMap<String, Scope>,
}

/// The names are in lower case. Most schemas are never asked, and few for an implicit name.
#[derive(Debug)]
struct Scope {
    schema: SchemaId,
    explicit: OnceCell<FxHashMap<String, Item>>,
    implicit: OnceCell<FxHashMap<String, Item>>,
}

impl<'l> SchemaScopes<'l> {
    pub fn new(closure: &Closure<'l>) -> Self {
        let library = closure.library;
        let mut schemas = FxHashMap::default();
        for &schema in &closure.schemas {
            let name = library[schema].name.to_ascii_lowercase();
            schemas.entry(name).or_insert(Scope {
                schema,
                explicit: OnceCell::new(),
                implicit: OnceCell::new(),
            });
        }
        SchemaScopes { library, schemas }
    }

    fn scope(&self, schema: &str) -> Option<&Scope> {
        self.schemas.get(&schema.to_ascii_lowercase())
    }

    /// One of the closure's schemas, by its name in any letter case.
    pub fn schema(&self, name: &str) -> Option<SchemaId> {
        Some(self.scope(name)?.schema)
    }

    /// What the schema declares, or interfaces explicitly, under that name.
    pub fn explicit(&self, schema: &str, name: &str) -> Option<Item> {
        let scope = self.scope(schema)?;
        let items = scope.explicit.get_or_init(|| {
            let visible = self.library.visible_in(scope.schema);
            let pairs = visible.map(|(name, item)| (name.to_ascii_lowercase(), item));
            pairs.collect()
        });
        items.get(&name.to_ascii_lowercase()).copied()
    }

    /// The entity or type of that name which the schema interfaces only implicitly.
    pub fn implicit(&self, schema: &str, name: &str) -> Option<Item> {
        if self.explicit(schema, name).is_some() {
            return None;
        }
        let scope = self.scope(schema)?;
        let items = scope
            .implicit
            .get_or_init(|| implicit_items(self.library, scope.schema));
        items.get(&name.to_ascii_lowercase()).copied()
    }
}

impl Closure<'_> {
    /// The members that a string names by a schema which interfaces them only implicitly, each with that schema.
    pub fn implicitly_named(&self) -> &[(SchemaId, Item)] {
        self.implicitly_named.get_or_init(|| {
            if self.schemas.len() == 1 {
                return Vec::new();
            }
            let names = SchemaScopes::new(self);
            let mut found = Vec::new();
            for &item in &self.items {
                mentions(self.library, item, &mut |mention| {
                    if let Mention::Expression(expression) = mention {
                        found.extend(named_implicitly(&names, expression));
                    }
                });
            }
            found.retain(|&(_, item)| self.contains(item));
            found.sort_unstable();
            found.dedup();
            found
        })
    }
}

fn named_implicitly(names: &SchemaScopes, expression: &Expr) -> Option<(SchemaId, Item)> {
    let text = constant_start(names.library, expression)?;
    let mut parts = text.split('.');
    let schema = parts.next()?;
    let item = names.implicit(schema, parts.next()?)?;
    Some((names.schema(schema)?, item))
}

/// The value of a string, as far as it is joined from literals and from constants that are literals.
fn constant_start(library: &Library, expression: &Expr) -> Option<String> {
    let piece = |piece: &Expr| {
        let value = match piece.kind {
            ExprKind::Constant(id) => &library[id].value,
            _ => piece,
        };
        match &value.kind {
            ExprKind::String(text) => Some(text.clone()),
            _ => None,
        }
    };
    let ExprKind::Chain(first, rest) = &expression.kind else {
        return piece(expression);
    };
    let mut text = piece(first)?;
    let added = rest
        .iter()
        .take_while(|(operator, _)| *operator == BinaryOp::Add);
    text.extend(added.map_while(|(_, operand)| piece(operand)));
    Some(text)
}

/// The entities and types that the schema's own and imported items need, by their declared names in lower case.
fn implicit_items(library: &Library, schema: SchemaId) -> FxHashMap<String, Item> {
    let visible = library.visible_in(schema).map(|(_, item)| item);
    let mut pending: Vec<Item> = visible.collect();
    let mut seen: FxHashSet<Item> = pending.iter().copied().collect();
    let mut implicit = FxHashMap::default();
    while let Some(item) = pending.pop() {
        for needed in needed_types(library, item) {
            if seen.insert(needed) {
                let name = library.head(needed).name.to_ascii_lowercase();
                implicit.entry(name).or_insert(needed);
                pending.push(needed);
            }
        }
    }
    implicit
}

/// Those in a declaration's types, as `check` counts them: not the entities in a select, nor what a rule mentions.
fn needed_types(library: &Library, item: Item) -> Vec<Item> {
    let mut needed = Vec::new();
    let mut types: Vec<&Type> = Vec::new();
    match item {
        Item::Entity(id) => {
            needed.extend(library[id].supertypes.iter().copied().map(Item::Entity));
            types.extend(library[id].attributes.iter().map(|&id| &library[id].ty));
        }
        Item::Type(id) => {
            needed.extend(based_on(library, id).map(Item::Type));
            match &library[id].underlying {
                Underlying::Type(ty) => types.push(ty),
                Underlying::Select(select) => {
                    let members = select.members.iter().copied();
                    let defined = members.filter(|member| matches!(member, NamedType::Defined(_)));
                    needed.extend(defined.map(Item::from));
                }
                Underlying::Enumeration(_) => {}
            }
        }
        Item::Constant(id) => types.push(&library[id].ty),
        Item::Algorithm(id) => {
            let parameters = library[id].parameters.iter();
            types.extend(parameters.map(|parameter| &library[parameter.variable].ty));
            types.extend(&library[id].result);
        }
        Item::Rule(_) | Item::SubtypeConstraint(_) => {}
    }
    for ty in types {
        match ty.ty().leaf {
            Leaf::Entity(id) => needed.push(Item::Entity(id)),
            Leaf::Defined(id) => needed.push(Item::Type(id)),
            _ => {}
        }
    }
    needed
}
