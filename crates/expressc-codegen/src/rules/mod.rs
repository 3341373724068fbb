//! The private module with the schema's table and a function for each rule, derivation and algorithm.
//!
//! `expression` and `statement` follow a routine, `syntax` holds the Rust that they make of it, and `page` breaks that
//! into lines. Rules are most of a schema's code, and this is much quicker than parsing and formatting tokens.

mod case;
mod expression;
mod numbers;
mod page;
mod repeated;
mod statement;
mod syntax;

use std::collections::BTreeMap;

use expressc_program::{Calling, Node, Origin, Program, Routine, Slot, Step};
use expressc_resolve::ir::{AttributeKind, Item, Library};

use crate::docs::Docs;
use crate::layout::{Code, Module, Part};
use crate::names::{RULES_MODULE, Scope};
use crate::print;
pub(crate) use numbers::{Constants, Number};
use page::Page;
use syntax::Expr;

/// The lints that code which follows its EXPRESS step by step would set off.
const LINTS: &[&str] = &[
    "dead_code",
    "unreachable_code",
    "unreachable_patterns",
    "unused_assignments",
    "unused_imports",
    "unused_variables",
    "clippy::almost_swapped",
    "clippy::approx_constant",
    "clippy::blocks_in_conditions",
    "clippy::collapsible_else_if",
    "clippy::collapsible_if",
    "clippy::disallowed_names",
    "clippy::doc_markdown",
    "clippy::eq_op",
    "clippy::erasing_op",
    "clippy::if_same_then_else",
    "clippy::ifs_same_cond",
    "clippy::ignored_unit_patterns",
    "clippy::invisible_characters",
    "clippy::large_stack_arrays",
    "clippy::let_and_return",
    "clippy::manual_range_patterns",
    "clippy::manual_swap",
    "clippy::many_single_char_names",
    "clippy::match_same_arms",
    "clippy::module_inception",
    "clippy::needless_continue",
    "clippy::needless_ifs",
    "clippy::never_loop",
    "clippy::only_used_in_recursion",
    "clippy::redundant_closure",
    "clippy::redundant_closure_for_method_calls",
    "clippy::redundant_else",
    "clippy::same_functions_in_if_condition",
    "clippy::self_assignment",
    "clippy::similar_names",
    "clippy::single_match",
    "clippy::single_match_else",
    "clippy::too_many_arguments",
    "clippy::too_many_lines",
    "clippy::unicode_not_nfc",
    "clippy::unnested_or_patterns",
    "clippy::unreadable_literal",
    "clippy::wildcard_imports",
];
/// The runtime's functions, and the variable of a long chain of operators.
const RESERVED: &[&str] = &[
    "aggregate",
    "binary",
    "fail",
    "integer",
    "literals",
    "interval",
    "once",
    "proceeds",
    "real",
    "repeat",
    "repeat_by",
    "string",
    "value",
];

/// What all functions share.
struct Shared<'s> {
    program: &'s Program<'s>,
    constants: &'s Constants,
    /// Of the algorithms, and then of the bodies.
    function_names: Vec<String>,
    scope: Scope,
    /// For each algorithm, whether one call can stand for two with the same arguments.
    is_repeatable: Vec<bool>,
}

/// Writes one routine.
struct Writer<'w> {
    shared: &'w Shared<'w>,
    routine: &'w Routine,
    page: Page,
    scope: Scope,
    /// The name of each slot.
    variables: Vec<String>,
    /// The expressions that a `let` in scope has worked out, with its variable.
    named: Vec<(&'w Node, String)>,
    /// The macros around the expression that is being written.
    macros: usize,
    /// Whether SKIP must leave the body's block, to reach an UNTIL.
    skips_to_until: bool,
    /// The loops around the step that is being written.
    loops: usize,
}

pub(crate) fn module(program: &Program<'_>, constants: &Constants) -> Module {
    let (library, mut scope) = (program.closure.library, Scope::with(RESERVED));
    let algorithms = program
        .functions
        .iter()
        .map(|function| library[function.algorithm].head.name.clone());
    let names = algorithms.chain(
        program
            .bodies
            .iter()
            .map(|body| body_name(library, body.origin)),
    );
    let function_names: Vec<_> = names.map(|name| scope.snake(&name)).collect();
    let shared = Shared {
        program,
        constants,
        function_names,
        scope,
        is_repeatable: repeated::repeatable_functions(program),
    };

    let numbers = Vec::from_iter(0..shared.function_names.len());
    let functions = print::each(&numbers, |&number| shared.function(number));
    let mut parts = sections(program, functions);
    parts.extend(shared.constants.modules());
    parts.push(Part::Table(program.table.clone()));
    Module {
        prefix: format!("#[rustfmt::skip]\n{}", print::allow(LINTS)),
        name: RULES_MODULE.to_owned(),
        code: Code {
            preamble: preamble(&shared.function_names[program.functions.len()..]),
            parts,
        },
    }
}

fn preamble(bodies: &[String]) -> String {
    let mut page = Page::default();
    page.line("use ::expressc_runtime::__private::v2::rules::*;");
    page.line("");
    page.line("pub(super) static COMPILED: Compiled = Compiled::v2(TABLE, BODIES);");
    page.open("static BODIES: &[Body] = &[");
    for body in bodies {
        page.line(&format!("{body},"));
    }
    page.close("];");
    page.finish()
}

/// Groups the printed algorithms and bodies by the schema that declares them.
fn sections(program: &Program<'_>, functions: Vec<String>) -> Vec<Part> {
    let library = program.closure.library;
    let algorithms = program
        .functions
        .iter()
        .map(|function| Item::Algorithm(function.algorithm));
    let bodies = program
        .bodies
        .iter()
        .map(|body| declaration(library, body.origin));

    let mut by_schema = BTreeMap::<&str, Vec<String>>::new();
    for (item, function) in algorithms.chain(bodies).zip(functions) {
        let schema = &library[library.head(item).schema];
        by_schema.entry(&schema.name).or_default().push(function);
    }
    by_schema
        .into_iter()
        .map(|(schema, items)| Part::Section {
            name: schema.to_owned(),
            items,
        })
        .collect()
}

/// The declaration that a body is part of.
fn declaration(library: &Library, origin: Origin) -> Item {
    match origin {
        Origin::Where(item, _) | Origin::Bound(item, _) => item,
        Origin::Derived(attribute) => Item::Entity(library[attribute].owner),
        Origin::Constant(constant) => Item::Constant(constant),
        Origin::Global(rule) | Origin::Each(rule, _) => Item::Rule(rule),
    }
}

fn body_name(library: &Library, origin: Origin) -> String {
    match origin {
        Origin::Where(item, position) => {
            format!(
                "{}_{}",
                library.head(item).name,
                library.where_rules(item)[position].label
            )
        }
        Origin::Each(id, position) => format!(
            "{}_{}",
            library[id].head.name, library[id].where_rules[position].label
        ),
        Origin::Derived(id) => format!(
            "{}_{}",
            library[library[id].owner].head.name, library[id].name
        ),
        Origin::Constant(id) => library[id].head.name.clone(),
        Origin::Bound(item, _) => format!("{}_bound", library.head(item).name),
        Origin::Global(id) => library[id].head.name.clone(),
    }
}

impl Shared<'_> {
    fn function(&self, number: usize) -> String {
        let Program {
            functions,
            bodies,
            closure,
            ..
        } = self.program;
        let (routine, docs) = match functions.get(number) {
            Some(function) => {
                let head = &closure.library[function.algorithm].head;
                (
                    &function.routine,
                    Docs::default()
                        .remark(head.remark.as_deref())
                        .source(closure.library.sources.text(head.span)),
                )
            }
            None => (
                &bodies[number - functions.len()].routine,
                self.body_docs(bodies[number - functions.len()].origin),
            ),
        };
        let mut writer = Writer::new(self, routine);
        writer.function(number);

        let mut text = String::new();
        docs.write(&mut text);
        text + &writer.page.finish()
    }

    fn body_docs(&self, origin: Origin) -> Docs {
        let library = self.program.closure.library;
        let rule = |item, position: usize| {
            (
                &library.where_rules(item)[position].remark,
                library.where_rules(item)[position].span,
            )
        };
        let (remark, span) = match origin {
            Origin::Where(item, position) => rule(item, position),
            Origin::Each(id, position) => rule(Item::Rule(id), position),
            Origin::Derived(id) => match &library[id].kind {
                AttributeKind::Derived(value) => (&None, value.span),
                _ => (&None, library[id].span),
            },
            Origin::Constant(id) => (&library[id].head.remark, library[id].head.span),
            Origin::Bound(_, span) => (&None, span),
            Origin::Global(id) => (&library[id].head.remark, library[id].head.span),
        };
        Docs::default()
            .remark(remark.as_deref())
            .source(library.sources.text(span))
    }
}

impl<'w> Writer<'w> {
    fn new(shared: &'w Shared<'w>, routine: &'w Routine) -> Self {
        let mut scope = Scope::default();
        let variables = routine
            .slots
            .iter()
            .map(|name| scope.variable(name, &shared.scope))
            .collect();
        Self {
            shared,
            routine,
            page: Page::default(),
            scope,
            variables,
            named: Vec::new(),
            macros: 0,
            skips_to_until: false,
            loops: 0,
        }
    }

    fn function(&mut self, number: usize) {
        let routine = self.routine;
        let name = &self.shared.function_names[number];
        let parameters: Vec<_> = (0..routine.parameters as u32).map(Slot).collect();
        let declarations = parameters
            .iter()
            .map(|&slot| Expr::text(format!("{}: Value", self.binding(slot))))
            .collect();
        self.page
            .open_with("fn ", &Expr::call(name, declarations), " -> Value");

        match self.shared.program.functions.get(number) {
            Some(function) => {
                let opening = self.opening(number, &function.calling, &parameters);
                self.page.open(&opening);
                self.block(&routine.steps, true);
                self.page.close("})");
            }
            None => self.block(&routine.steps, true),
        }
        self.page.close("}");
    }

    /// The line that hands an algorithm's statements to the runtime.
    fn opening(&self, number: usize, calling: &Calling, parameters: &[Slot]) -> String {
        let slice = |slots: &[Slot]| {
            let names: Vec<_> = slots.iter().map(|&slot| self.variable(slot)).collect();
            format!("&[{}]", names.join(", "))
        };
        let arguments = slice(parameters);
        let call = match calling {
            Calling::Plain => format!("run({arguments}"),
            Calling::Procedure(shared) => format!("run_procedure({arguments}, {}", slice(shared)),
            Calling::Guarded(position) => format!("run_guarded({arguments}, {position}"),
            Calling::Witnessed => format!("run_witnessed({arguments}"),
        };
        let function = self.shared.constants.path(Number::Function(number as u32));
        format!("{function}.{call}, &mut || {{")
    }

    fn variable(&self, slot: Slot) -> &str {
        &self.variables[slot.0 as usize]
    }

    fn binding(&self, slot: Slot) -> String {
        let is_assigned = Step::any(
            &self.routine.steps,
            &|step| matches!(step, Step::Assign(target, _) if *target == slot),
        );
        let mutability = if is_assigned { "mut " } else { "" };
        format!("{mutability}{}", self.variable(slot))
    }
}
