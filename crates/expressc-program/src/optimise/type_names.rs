//! Folds the strings of TYPEOF into bit tests, and the roles of USEDIN into numbers.
//!
//! ```text
//! 'S.WALL' IN TYPEOF(x)                          Is(wall)
//! SIZEOF(['S.WALL', 'S.SLAB'] * TYPEOF(x))       CountTypes([slab, wall])
//! USEDIN(x, 'S.OPENING.HOST')                    UsedBy(opening, host)
//! ```
//!
//! That is right because TYPEOF gives exactly the names of the types that its operand is a member
//! of, and each name stands for one type. A string that is no such name, as one in lower case is
//! not, becomes a type that nothing is a member of.

use rustc_hash::FxHashMap;

use crate::{Builtin, Node, Numbers, Op, Operator, Ty};
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{AttributeId, EntityId, Item, Library};

/// `SCHEMA.NAME`, for each schema that declares or interfaces the item.
#[derive(Debug)]
pub(super) struct QualifiedNames(FxHashMap<String, Item>);

pub(super) struct Names<'n> {
    pub library: &'n Library,
    pub numbers: &'n Numbers,
    pub qualified: &'n QualifiedNames,
}

impl QualifiedNames {
    pub fn new(closure: &Closure<'_>, numbers: &Numbers) -> Self {
        let library = closure.library;
        let mut qualified = FxHashMap::default();
        for item in closure.named_types() {
            let head = library.head(item);
            qualified.insert(qualified_name(&library[head.schema].name, &head.name), item);
        }
        for &(schema, item) in closure.implicitly_named() {
            let name = &library.head(item).name;
            qualified.insert(qualified_name(&library[schema].name, name), item);
        }
        for &schema in &closure.schemas {
            let schema = &library[schema];
            for import in &schema.imports {
                let is_type_of_closure = numbers.ty(import.item) != Ty::GENERIC;
                if is_type_of_closure {
                    let own_name = &library.head(import.item).name;
                    let name = import.alias.as_ref().unwrap_or(own_name);
                    qualified.insert(qualified_name(&schema.name, name), import.item);
                }
            }
        }
        Self(qualified)
    }
}

impl Names<'_> {
    pub fn fold(&self, node: &mut Node) {
        let Op::Apply(operator, operands) = &mut node.op else {
            return;
        };
        let folded = match (&*operator, &mut operands[..]) {
            (Operator::Member, [name, types]) => self.type_test(name, types),
            (Operator::Builtin(Builtin::Sizeof), [operand]) => self.size_of_intersection(operand),
            (Operator::Builtin(Builtin::Usedin), [value, role]) => self.used_in(value, role),
            _ => None,
        };
        if let Some(op) = folded {
            node.op = op;
        }
    }

    fn type_test(&self, name: &Node, types: &mut Node) -> Option<Op> {
        let ty = self.ty(as_string(name)?);
        let value = take_operand_of_typeof(types)?;
        Some(Op::Apply(Operator::Is(ty), vec![value]))
    }

    fn size_of_intersection(&self, operand: &mut Node) -> Option<Op> {
        let Op::Apply(Operator::Multiply, factors) = &mut operand.op else {
            return None;
        };
        let [left, right] = &mut factors[..] else {
            return None;
        };
        self.count_types(left, right)
            .or_else(|| self.count_types(right, left))
    }

    fn count_types(&self, names: &Node, types: &mut Node) -> Option<Op> {
        let elements = names.operands_of(&Operator::Aggregate)?;
        let mut names: Vec<_> = elements.iter().map(as_string).collect::<Option<_>>()?;
        // An intersection with a set is a set, so a repeated name counts once.
        names.sort_unstable();
        names.dedup();
        let counted = names.into_iter().map(|name| self.ty(name)).collect();
        let value = take_operand_of_typeof(types)?;
        Some(Op::Apply(Operator::CountTypes(counted), vec![value]))
    }

    /// `GENERIC` for a name that TYPEOF never gives.
    fn ty(&self, name: &str) -> Ty {
        if let Some(&item) = self.qualified.0.get(name) {
            return self.numbers.ty(item);
        }
        match name {
            "GENERIC_ENTITY" | "AGGREGATE" => Ty::GENERIC,
            _ => Ty::built_in(name).unwrap_or(Ty::GENERIC),
        }
    }

    fn used_in(&self, value: &mut Node, role: &Node) -> Option<Op> {
        let operator = match as_string(role)? {
            "" => Operator::UsedAnywhere,
            role => self.used_by(role)?,
        };
        Some(Op::Apply(operator, vec![value.take()]))
    }

    /// A role that names nothing is left to the runtime.
    fn used_by(&self, role: &str) -> Option<Operator> {
        let (entity, name) = role.rsplit_once('.')?;
        let &Item::Entity(entity) = self.qualified.0.get(&entity.to_ascii_uppercase())? else {
            return None;
        };
        let nearest = self.attribute_named(entity, name)?;
        let first = self.library[nearest].redeclares.unwrap_or(nearest);
        let attribute = self.numbers.attribute(first)?;
        Some(Operator::UsedBy(self.numbers.ty(entity), attribute))
    }

    /// The entity's own declaration, or else the nearest supertype's.
    fn attribute_named(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        for &owner in self.library[entity].lineage.iter().rev() {
            for &attribute in &self.library[owner].attributes {
                if self.library[attribute].name.eq_ignore_ascii_case(name) {
                    return Some(attribute);
                }
            }
        }
        None
    }
}

fn qualified_name(schema: &str, name: &str) -> String {
    let mut qualified = [schema, ".", name].concat();
    qualified.make_ascii_uppercase();
    qualified
}

fn as_string(node: &Node) -> Option<&str> {
    match &node.op {
        Op::String(text) => Some(text),
        _ => None,
    }
}

fn take_operand_of_typeof(node: &mut Node) -> Option<Node> {
    match &mut node.op {
        Op::Apply(Operator::Builtin(Builtin::Typeof), operands) => operands.pop(),
        _ => None,
    }
}
