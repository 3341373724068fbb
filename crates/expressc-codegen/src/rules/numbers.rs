//! Named constants for the table's numbers, such as `ty::PRODUCT`, `product::NAME` and `si_unit_name::METRE`.

use std::collections::{BTreeMap, BTreeSet};

use expressc_program::{Attr, Node, Op, Operator, Origin, Program, Step, Ty, TypeOrigin};
use rustc_hash::FxHashMap;

use crate::layout::{Code, Module, Part};
use crate::names::Scope;

/// A module of constants can be cut into files between two blocks.
const CONSTANTS_PER_BLOCK: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Number {
    Attribute(Attr),
    Constant(u32),
    Function(u32),
    Item(Ty, u32),
    Type(Ty),
}

/// The module that a constant stands in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    /// That of its kind.
    Kind(&'static str),
    /// That of its entity or enumeration.
    Type(Ty),
}

impl Number {
    fn home(self, program: &Program<'_>) -> Home {
        match self {
            Self::Attribute(attribute) => {
                let id = program.numbers.attributes[attribute.0 as usize];
                Home::Type(program.numbers.ty(program.closure.library[id].owner))
            }
            Self::Constant(_) => Home::Kind("constant"),
            Self::Function(_) => Home::Kind("function"),
            Self::Item(enumeration, _) => Home::Type(enumeration),
            Self::Type(_) => Home::Kind("ty"),
        }
    }
}

/// The constants of one module.
struct Group {
    home: Home,
    module: String,
    members: Vec<(Number, String)>,
}

pub(crate) struct Constants {
    groups: Vec<Group>,
    paths: FxHashMap<Number, String>,
}

impl Constants {
    /// Names what the routines use, and the `further` numbers that the code of the types does.
    pub fn new(program: &Program<'_>, further: Vec<Number>) -> Self {
        let mut numbers = used_numbers(program);
        numbers.extend(further);
        // The modules of types import `ty`, so it must be there.
        numbers.insert(Number::Type(Ty::GENERIC));

        let mut by_home = BTreeMap::<Home, Vec<Number>>::new();
        for number in numbers {
            by_home
                .entry(number.home(program))
                .or_default()
                .push(number);
        }

        let mut modules = Scope::with(&["constant", "function", "str", "ty"]);
        let mut groups = Vec::new();
        let mut paths = FxHashMap::default();
        for (home, numbers) in by_home {
            let module = match home {
                Home::Kind(kind) => kind.to_owned(),
                Home::Type(ty) => modules.snake(&type_spelling(program, ty)),
            };
            let mut scope = Scope::default();
            let mut members = Vec::new();
            for number in numbers {
                let name = scope.shouty(&spelling(program, number));
                paths.insert(number, format!("{module}::{name}"));
                members.push((number, name));
            }
            groups.push(Group {
                home,
                module,
                members,
            });
        }
        Self { groups, paths }
    }

    pub fn path(&self, number: Number) -> &str {
        &self.paths[&number]
    }

    /// The modules of entities and enumerations are many and small, so they share a file.
    pub(super) fn modules(&self) -> Vec<Part> {
        let mut parts = Vec::new();
        let mut small_modules = Vec::new();
        for group in &self.groups {
            let lines = self.definitions(group);
            let name = group.module.clone();
            if matches!(group.home, Home::Type(_)) {
                small_modules.push(format!("pub mod {name} {{\n    {}}}\n", lines.join("    ")));
                continue;
            }
            let blocks = lines
                .chunks(CONSTANTS_PER_BLOCK)
                .map(<[_]>::concat)
                .collect();
            parts.push(Part::Module(Module {
                prefix: "pub ".to_owned(),
                name,
                code: Code {
                    preamble: String::new(),
                    parts: vec![Part::Items(blocks)],
                },
            }));
        }
        if !small_modules.is_empty() {
            parts.push(Part::Section {
                name: "attributes_and_items".to_owned(),
                items: small_modules,
            });
        }
        parts
    }

    /// The lines of a module.
    fn definitions(&self, group: &Group) -> Vec<String> {
        let mut lines = Vec::new();
        for (number, name) in &group.members {
            let (ty, value) = match *number {
                Number::Attribute(Attr(number)) => ("Attr", format!("Attr({number})")),
                Number::Constant(body) => ("Constant", format!("Constant({body})")),
                Number::Function(number) => ("Function", format!("Function({number})")),
                Number::Item(ty, item) => {
                    let ty = self.path(Number::Type(ty));
                    ("Value", format!("Value::item(super::{ty}, {item})"))
                }
                Number::Type(Ty(number)) => ("Ty", format!("Ty({number})")),
            };
            if lines.is_empty() {
                lines.push(format!("use super::{ty};\n"));
            }
            lines.push(format!("pub const {name}: {ty} = {value};\n"));
        }
        lines
    }
}

fn used_numbers(program: &Program<'_>) -> BTreeSet<Number> {
    let mut numbers: BTreeSet<_> = (0..program.functions.len() as u32)
        .map(Number::Function)
        .collect();
    let bodies = program.bodies.iter().map(|body| &body.routine);
    let functions = program.functions.iter().map(|function| &function.routine);
    for routine in bodies.chain(functions) {
        Step::for_each_node(&routine.steps, &mut |node| collect(node, &mut numbers));
    }
    numbers
}

/// The numbers that an operator holds, in the order that its method takes them.
pub(super) fn of_operator(operator: &Operator) -> Vec<Number> {
    use Operator::{Coerce, Construct, Group, Is, Parameter, WithGroup};
    match *operator {
        Operator::Attribute(attribute)
        | Operator::ComparedUsers(attribute)
        | Operator::WithAttribute(attribute) => {
            vec![Number::Attribute(attribute)]
        }
        Operator::AttributeLike(attribute, renaming) => [Number::Attribute(attribute)]
            .into_iter()
            .chain(renaming.map(Number::Type))
            .collect(),
        Coerce(ty) | Construct(ty) | Group(ty) | Is(ty) | Parameter(ty) | WithGroup(ty) => {
            vec![Number::Type(ty)]
        }
        Operator::CountTypes(ref types) => types.iter().copied().map(Number::Type).collect(),
        Operator::UsedBy(entity, attribute) => {
            vec![Number::Type(entity), Number::Attribute(attribute)]
        }
        Operator::UsersOfAncestors(entity, attribute, ref through) => {
            let mut numbers = vec![Number::Type(entity), Number::Attribute(attribute)];
            numbers.extend(through.iter().copied().map(Number::Type));
            numbers
        }
        _ => Vec::new(),
    }
}

fn collect(node: &Node, found: &mut BTreeSet<Number>) {
    match &node.op {
        Op::Item(ty, item) => found.extend([Number::Type(*ty), Number::Item(*ty, *item)]),
        Op::Constant(body) => found.extend([Number::Constant(*body)]),
        Op::Candidates(candidates) => found.extend([Number::Type(candidates.entity)]),
        Op::Instances(entity) => found.extend([Number::Type(*entity)]),
        Op::Apply(operator, _) => found.extend(of_operator(operator)),
        _ => {}
    }
    node.for_each_child(&mut |child| collect(child, found));
}

/// The schema's name for what the number stands for.
pub(super) fn spelling(program: &Program<'_>, number: Number) -> String {
    let library = program.closure.library;
    match number {
        Number::Attribute(attribute) => {
            let id = program.numbers.attributes[attribute.0 as usize];
            library[id].name.clone()
        }
        Number::Constant(body) => match program.bodies[body as usize].origin {
            Origin::Constant(constant) => library[constant].head.name.clone(),
            _ => format!("constant_{body}"),
        },
        Number::Function(number) => {
            let algorithm = program.functions[number as usize].algorithm;
            library[algorithm].head.name.clone()
        }
        Number::Item(_, item) => program.numbers.items[item as usize].clone(),
        Number::Type(ty) => type_spelling(program, ty),
    }
}

/// A type without a name is spelled out: `LIST [2:?] OF REAL` is `LIST_2_n_of_REAL`.
fn type_spelling(program: &Program<'_>, ty: Ty) -> String {
    let (line, kind, element) = match &program.numbers.types[ty.0 as usize] {
        TypeOrigin::BuiltIn(name) => return (*name).to_owned(),
        TypeOrigin::Declared(item) => return program.closure.library.head(*item).name.clone(),
        TypeOrigin::Anonymous {
            line,
            kind,
            element,
        } => (line, kind, element),
    };
    // The bounds or the width follow the kind.
    let mut limits = line
        .split(' ')
        .skip(1)
        .map(|limit| match limit.parse::<u64>() {
            Ok(_) => limit,
            Err(_) => "n",
        });
    let first = limits.next().unwrap_or("n");
    let Some(element) = element else {
        return format!("{kind}_{first}");
    };
    let element = type_spelling(program, *element);
    match (first, limits.next().unwrap_or("n")) {
        ("n", "n") => format!("{kind}_of_{element}"),
        (lower, upper) => format!("{kind}_{lower}_{upper}_of_{element}"),
    }
}
