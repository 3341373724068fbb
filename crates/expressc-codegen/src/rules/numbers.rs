//! Named constants for the table's numbers that rules use.

use std::collections::BTreeMap;
use std::fmt::Write;

use expressc_program::{Attr, Node, Op, Operator, Origin, Program, Step, Ty, TypeOrigin};
use proc_macro2::TokenStream;
use quote::quote;

use crate::layout::{Code, Module, Part};
use crate::names::{Scope, ident};

/// A module of constants can be cut into files between two blocks.
const CONSTANTS_PER_BLOCK: usize = 1_000;

/// Each kind has a module.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Number {
    Attribute(Attr),
    Constant(u32),
    Item(u32),
    Type(Ty),
}

impl Number {
    fn module(self) -> &'static str {
        match self {
            Self::Attribute(_) => "attribute",
            Self::Constant(_) => "constant",
            Self::Item(_) => "item",
            Self::Type(_) => "ty",
        }
    }
}

pub(super) struct Constants(BTreeMap<Number, String>);

impl Constants {
    pub fn new(program: &Program<'_>) -> Self {
        let mut names = BTreeMap::new();
        for routine in program
            .bodies
            .iter()
            .map(|body| &body.routine)
            .chain(program.functions.iter().map(|f| &f.routine))
        {
            Step::for_each_node(&routine.steps, &mut |node| {
                collect(node, &mut |number| _ = names.insert(number, String::new()))
            });
        }
        let mut scopes = BTreeMap::<_, Scope>::new();
        for (&number, name) in &mut names {
            *name = scopes
                .entry(number.module())
                .or_default()
                .shouty(&spelling(program, number));
        }
        Self(names)
    }

    pub fn path(&self, number: Number) -> TokenStream {
        let (module, name) = (ident(number.module()), ident(&self.0[&number]));
        quote!(#module::#name)
    }

    pub fn modules(&self) -> Vec<Part> {
        let mut modules = BTreeMap::<_, String>::new();
        for (&number, name) in &self.0 {
            let (import, ty, value) = match number {
                Number::Attribute(Attr(number)) => (true, "Attr", format!("Attr({number})")),
                Number::Type(Ty(number)) => (true, "Ty", format!("Ty({number})")),
                Number::Constant(number) | Number::Item(number) => {
                    (false, "u32", number.to_string())
                }
            };
            let module = modules.entry(number.module()).or_default();
            if import && module.is_empty() {
                _ = writeln!(module, "use ::expressc_runtime::__private::v2::{ty};");
            }
            _ = writeln!(module, "pub(super) const {name}: {ty} = {value};");
        }
        let module = |(name, constants): (&str, String)| {
            let lines: Vec<_> = constants.split_inclusive('\n').collect();
            let blocks = lines
                .chunks(CONSTANTS_PER_BLOCK)
                .map(<[_]>::concat)
                .collect();
            Part::Module(Module {
                prefix: String::new(),
                name: name.to_owned(),
                code: Code {
                    preamble: String::new(),
                    parts: vec![Part::Items(blocks)],
                },
            })
        };
        modules.into_iter().map(module).collect()
    }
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

fn collect(node: &Node, found: &mut impl FnMut(Number)) {
    match &node.op {
        Op::Item(ty, item) => [Number::Type(*ty), Number::Item(*item)]
            .into_iter()
            .for_each(&mut *found),
        Op::Constant(body) => found(Number::Constant(*body)),
        Op::Candidates(candidates) => found(Number::Type(candidates.entity)),
        Op::Instances(entity) => found(Number::Type(*entity)),
        Op::Apply(operator, _) => of_operator(operator).into_iter().for_each(&mut *found),
        _ => {}
    }
    node.for_each_child(&mut |child| collect(child, found));
}

fn spelling(program: &Program<'_>, number: Number) -> String {
    let (library, numbers) = (program.closure.library, &program.numbers);
    match number {
        Number::Attribute(attribute) => {
            let attribute = &library[numbers.attributes[attribute.0 as usize]];
            format!("{}_{}", library[attribute.owner].head.name, attribute.name)
        }
        Number::Constant(body) => match program.bodies[body as usize].origin {
            Origin::Constant(constant) => library[constant].head.name.clone(),
            _ => format!("constant_{body}"),
        },
        Number::Item(item) => numbers.items[item as usize].clone(),
        Number::Type(ty) => match &numbers.types[ty.0 as usize] {
            TypeOrigin::BuiltIn(name) => (*name).to_owned(),
            TypeOrigin::Declared(item) => library.head(*item).name.clone(),
            TypeOrigin::Anonymous {
                kind,
                element: Some(element),
                ..
            } => {
                format!("{kind}_of_{}", spelling(program, Number::Type(*element)))
            }
            TypeOrigin::Anonymous { kind, .. } => format!("{kind}_{}", ty.0),
        },
    }
}
