//! Rewrites that make routines cheaper and leave every verdict as it is. None knows any schema.
//!
//! `docs/contributing/optimiser.md` has the overview, and each pass opens with why it is right.

mod ancestors;
mod cheap_first;
mod collector;
mod guard;
mod identity;
mod loops;
mod narrow;
mod once;
mod one_pass;
mod pairs;
mod type_names;

use std::sync::atomic::{AtomicU32, Ordering};

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::Library;

use super::{Function, Node, Numbers, Program, Routine, Step};
use identity::{Identity, Parameter};
use narrow::Narrower;
use type_names::{Names, QualifiedNames};

/// Gives a function by its number, after [`Optimiser::simplify_function`].
type Functions<'f, 'g> = &'g dyn Fn(u32) -> &'f Function;

/// What the routines of one program have in common.
#[derive(Debug)]
pub(super) struct Shared {
    qualified_names: QualifiedNames,
    constant_aggregates: Counter,
    joins: Counter,
}

/// Hands out the numbers under which the runtime keeps things.
#[derive(Debug, Default)]
struct Counter(AtomicU32);

pub(super) struct Optimiser<'o> {
    pub library: &'o Library,
    pub numbers: &'o Numbers,
    pub shared: &'o Shared,
}

impl Shared {
    pub fn new(closure: &Closure<'_>, numbers: &Numbers) -> Self {
        Self {
            qualified_names: QualifiedNames::new(closure, numbers),
            constant_aggregates: Counter::default(),
            joins: Counter::default(),
        }
    }
}

impl Counter {
    fn next(&self) -> u32 {
        self.0.fetch_add(1, Ordering::Relaxed)
    }
}

/// Runs all passes on a whole program.
pub(super) fn optimise(program: &mut Program<'_>) {
    let optimiser = Optimiser {
        library: program.closure.library,
        numbers: &program.numbers,
        shared: &Shared::new(&program.closure, &program.numbers),
    };
    for body in &mut program.bodies {
        optimiser.shorten_loops(&mut body.routine);
        optimiser.simplify(&mut body.routine);
    }
    for (number, function) in (0..).zip(&mut program.functions) {
        optimiser.simplify_function(number, function);
    }

    let functions = |number: u32| &program.functions[number as usize];
    let mut witnessed = Vec::new();
    for body in &mut program.bodies {
        if body.origin.is_global() {
            witnessed.extend(optimiser.narrow(&mut body.routine, &functions));
        }
    }
    let find_shortcut = |function| ancestors::find(&optimiser, function, &functions);
    let shortcuts: Vec<_> = program.functions.iter().map(find_shortcut).collect();

    for (function, shortcut) in program.functions.iter_mut().zip(shortcuts) {
        if let Some(shortcut) = shortcut {
            shortcut.add_to(&mut function.routine);
        }
    }
    witnessed.sort_unstable();
    witnessed.dedup();
    for parameter in witnessed {
        let function = &mut program.functions[parameter.function as usize];
        optimiser.identity().prepare(function, parameter.slot);
    }
}

impl Optimiser<'_> {
    /// The passes that leave out passes of a loop.
    pub fn shorten_loops(&self, routine: &mut Routine) {
        one_pass::rewrite(&mut routine.steps);
        pairs::rewrite(routine, &self.shared.joins);
    }

    /// The passes that look at one expression at a time.
    pub fn simplify(&self, routine: &mut Routine) {
        let names = Names {
            library: self.library,
            numbers: self.numbers,
            qualified: &self.shared.qualified_names,
        };
        Step::for_each_node_mut(&mut routine.steps, &mut |node| {
            bottom_up(node, &mut |node| names.fold(node));
            once::hoist(node, &self.shared.constant_aggregates);
            cheap_first::reorder(node, self.library, self.numbers);
        });
    }

    /// The passes that need no other function.
    pub fn simplify_function(&self, number: u32, function: &mut Function) {
        self.shorten_loops(&mut function.routine);
        self.simplify(&mut function.routine);
        guard::mark(number, function);
    }

    /// Narrows the queries of a global rule, and gives the parameters that it passes witnesses to.
    pub fn narrow(&self, routine: &mut Routine, functions: Functions<'_, '_>) -> Vec<Parameter> {
        let mut narrower = Narrower {
            identity: self.identity(),
            functions,
            joins: &self.shared.joins,
            witnessed: Vec::new(),
        };
        Step::for_each_node_mut(&mut routine.steps, &mut |node| {
            bottom_up(node, &mut |node| narrower.narrow(node));
        });
        narrower.witnessed
    }

    /// The remaining passes, for a function whose callers are not all known. It is made ready for any witness that one
    /// of them could pass.
    pub fn finish_alone(&self, number: u32, function: &mut Function, functions: Functions<'_, '_>) {
        if let Some(shortcut) = ancestors::find(self, function, functions) {
            shortcut.add_to(&mut function.routine);
        }
        let identity = self.identity();
        for slot in identity.possible_witnesses(number, functions) {
            identity.prepare(function, slot);
        }
    }

    fn identity(&self) -> Identity<'_> {
        Identity {
            library: self.library,
            numbers: self.numbers,
        }
    }
}

fn bottom_up(node: &mut Node, rewrite: &mut impl FnMut(&mut Node)) {
    node.for_each_child_mut(&mut |child| bottom_up(child, rewrite));
    rewrite(node);
}
