//! The private module with the schema's table and a function for each rule, derivation and algorithm.

mod expression;
mod numbers;
mod statement;

use std::collections::BTreeMap;

use expressc_program::{Calling, Origin, Program, Routine, Slot, Step};
use expressc_resolve::ir::{AttributeKind, Item, Library};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::docs::Docs;
use crate::layout::{Code, Module, Part};
use crate::names::{RULES_MODULE, Scope, ident};
use crate::print;
use numbers::Constants;

/// The lints that code which follows its EXPRESS step by step would set off.
const LINTS: &[&str] = &[
    "dead_code",
    "unreachable_code",
    "unused_assignments",
    "unused_imports",
    "unused_variables",
    "clippy::almost_swapped",
    "clippy::approx_constant",
    "clippy::collapsible_else_if",
    "clippy::collapsible_if",
    "clippy::disallowed_names",
    "clippy::doc_markdown",
    "clippy::if_same_then_else",
    "clippy::ifs_same_cond",
    "clippy::invisible_characters",
    "clippy::large_stack_arrays",
    "clippy::let_and_return",
    "clippy::manual_swap",
    "clippy::many_single_char_names",
    "clippy::module_inception",
    "clippy::needless_continue",
    "clippy::needless_ifs",
    "clippy::never_loop",
    "clippy::only_used_in_recursion",
    "clippy::redundant_else",
    "clippy::same_functions_in_if_condition",
    "clippy::self_assignment",
    "clippy::similar_names",
    "clippy::too_many_arguments",
    "clippy::too_many_lines",
    "clippy::unicode_not_nfc",
    "clippy::unreadable_literal",
];
/// The variables of generated blocks.
const RESERVED: [&str; 4] = ["all", "any", "cx", "value"];

/// What all functions share.
struct Shared<'s> {
    program: &'s Program<'s>,
    constants: Constants,
    /// Of the algorithms, and then of the bodies.
    function_names: Vec<String>,
    scope: Scope,
}

/// Writes one routine.
struct Writer<'w> {
    shared: &'w Shared<'w>,
    routine: &'w Routine,
    variables: Vec<Ident>,
    /// Whether SKIP must leave the body's block, to reach an UNTIL.
    skips_to_until: bool,
    /// The loops around the step that is being written.
    loops: usize,
}

pub(crate) fn module(program: &Program<'_>) -> Module {
    let (library, mut scope) = (program.closure.library, Scope::with(&RESERVED));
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
        constants: Constants::new(program),
        function_names,
        scope,
    };

    let bodies = shared.function_names[program.functions.len()..]
        .iter()
        .map(|name| ident(name));
    let head = quote! {
        use ::expressc_runtime::__private::v2::{Body, Compiled, Context, Value};

        pub(super) static COMPILED: Compiled = Compiled::v2(TABLE, BODIES);
        static BODIES: &[Body] = &[#(#bodies),*];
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
            preamble: print::items(&Docs::default(), head),
            parts,
        },
    }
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
        let mut scope = Scope::default();
        let variables = routine
            .slots
            .iter()
            .map(|name| ident(&scope.variable(name, &self.scope)))
            .collect();
        let mut writer = Writer {
            shared: self,
            routine,
            variables,
            skips_to_until: false,
            loops: 0,
        };

        let (name, mut body) = (
            ident(&self.function_names[number]),
            writer.block(&routine.steps, true),
        );
        let parameters = (0..routine.parameters as u32).map(|slot| writer.binding(Slot(slot)));
        if let Some(function) = functions.get(number) {
            let (number, arguments) = (
                Literal::usize_unsuffixed(number),
                &writer.variables[..routine.parameters],
            );
            let (method, further) = match &function.calling {
                Calling::Plain => (quote!(call), None),
                Calling::Procedure(shared) => {
                    let shared = shared.iter().map(|&slot| writer.variable(slot));
                    (quote!(call_procedure), Some(quote!(&[#(#shared),*])))
                }
                Calling::Guarded(position) => {
                    let position = Literal::usize_unsuffixed(*position);
                    (quote!(call_guarded), Some(quote!(#position)))
                }
                Calling::Witnessed => (quote!(call_witnessed), None),
            };
            let further = further.into_iter();
            body = quote!(cx.#method(#number, &[#(#arguments),*], #(#further,)* &mut || { #body }));
        }
        print::join_receivers(&print::items(
            &docs,
            quote!(fn #name(cx: &Context<'_>, #(#parameters: Value),*) -> Value { #body }),
        ))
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

impl Writer<'_> {
    fn variable(&self, slot: Slot) -> &Ident {
        &self.variables[slot.0 as usize]
    }

    fn binding(&self, slot: Slot) -> TokenStream {
        let is_assigned = Step::any(
            &self.routine.steps,
            &|step| matches!(step, Step::Assign(target, _) if *target == slot),
        );
        let (mutability, name) = (is_assigned.then(|| quote!(mut)), self.variable(slot));
        quote!(#mutability #name)
    }
}
