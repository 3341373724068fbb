//! Folds the strings of TYPEOF into bit tests, and the roles of USEDIN into numbers.

use rustc_hash::FxHashMap;

use crate::{Builtin, Node, Numbers, Op, Operator, Ty};
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::Item;

pub(super) struct Names<'n> {
    closure: &'n Closure<'n>,
    numbers: &'n Numbers,
    /// `SCHEMA.NAME`, for each schema that declares or interfaces the item.
    qualified: FxHashMap<String, Item>,
}

impl<'n> Names<'n> {
    pub fn new(closure: &'n Closure<'n>, numbers: &'n Numbers) -> Self {
        let library = closure.library;
        let declared = closure
            .named_types()
            .map(|item| (library.head(item).schema, &library.head(item).name, item));
        let imported = closure.schemas.iter().flat_map(|&schema| {
            let imports = library[schema]
                .imports
                .iter()
                .filter(|import| numbers.ty(import.item) != Ty::GENERIC);
            imports.map(move |import| {
                (
                    schema,
                    import
                        .alias
                        .as_ref()
                        .unwrap_or(&library.head(import.item).name),
                    import.item,
                )
            })
        });
        let entry = |(schema, name, item): (_, &String, _)| {
            let schema: &expressc_resolve::ir::Schema = &library[schema];
            let mut qualified = [&schema.name, ".", name].concat();
            qualified.make_ascii_uppercase();
            (qualified, item)
        };
        Self {
            closure,
            numbers,
            qualified: declared.chain(imported).map(entry).collect(),
        }
    }

    pub fn fold(&self, node: &mut Node) {
        let Op::Apply(operator, operands) = &mut node.op else {
            return;
        };
        let folded = match (&*operator, &mut operands[..]) {
            (
                Operator::Member,
                [
                    Node {
                        op: Op::String(name),
                        ..
                    },
                    types,
                ],
            ) => operand_of_typeof(types).map(|value| (Operator::Is(self.ty(name)), value)),
            (
                Operator::Builtin(Builtin::Sizeof),
                [
                    Node {
                        op: Op::Apply(Operator::Multiply, factors),
                        ..
                    },
                ],
            ) => match &mut factors[..] {
                [a, b] => self.count_types(a, b).or_else(|| self.count_types(b, a)),
                _ => None,
            },
            (
                Operator::Builtin(Builtin::Usedin),
                [
                    value,
                    Node {
                        op: Op::String(role),
                        ..
                    },
                ],
            ) => self.role(role).map(|role| (role, take(value))),
            _ => None,
        };
        if let Some((operator, value)) = folded {
            node.op = Op::Apply(operator, vec![value]);
        }
    }

    /// `GENERIC` for a name that TYPEOF never gives.
    fn ty(&self, name: &str) -> Ty {
        let simple =
            || Ty::built_in(name).filter(|_| !matches!(name, "GENERIC_ENTITY" | "AGGREGATE"));
        self.qualified
            .get(name)
            .map(|&item| self.numbers.ty(item))
            .or_else(simple)
            .unwrap_or(Ty::GENERIC)
    }

    fn count_types(&self, names: &Node, types: &mut Node) -> Option<(Operator, Node)> {
        let names = names.operands_of(&Operator::Aggregate)?.iter();
        let mut names: Vec<_> = names
            .map(|name| {
                if let Op::String(name) = &name.op {
                    Some(name)
                } else {
                    None
                }
            })
            .collect::<Option<_>>()?;
        names.sort_unstable();
        names.dedup();
        let counted = names.into_iter().map(|name| self.ty(name)).collect();
        Some((Operator::CountTypes(counted), operand_of_typeof(types)?))
    }

    /// A role that names nothing is left to the runtime.
    fn role(&self, role: &str) -> Option<Operator> {
        if role.is_empty() {
            return Some(Operator::UsedAnywhere);
        }
        let (library, (entity, name)) = (self.closure.library, role.rsplit_once('.')?);
        let &Item::Entity(entity) = self.qualified.get(&entity.to_ascii_uppercase())? else {
            return None;
        };
        let mut attributes = library[entity]
            .lineage
            .iter()
            .rev()
            .flat_map(|&entity| &library[entity].attributes);
        let &id =
            attributes.find(|&&attribute| library[attribute].name.eq_ignore_ascii_case(name))?;
        Some(Operator::UsedBy(
            self.numbers.ty(entity),
            self.numbers
                .attribute(library[id].redeclares.unwrap_or(id))?,
        ))
    }
}

fn operand_of_typeof(node: &mut Node) -> Option<Node> {
    if let Op::Apply(Operator::Builtin(Builtin::Typeof), operands) = &mut node.op {
        operands.pop()
    } else {
        None
    }
}

fn take(node: &mut Node) -> Node {
    Node {
        op: std::mem::take(&mut node.op),
        span: node.span,
    }
}
