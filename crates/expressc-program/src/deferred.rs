//! A program whose routines are made when they are asked for.
//!
//! A file has instances of a few dozen entities, and its schema has rules for a thousand. So the interpreter takes only
//! the table at first. All numbers are fixed by then, so any thread can lower any routine later, in any order.

use std::sync::{Arc, OnceLock};

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{Item, Library};
use rustc_hash::FxHashMap;

use crate::lower::{Index, Lowering};
use crate::numbers::Numbering;
use crate::optimise::{Optimiser, Shared};
use crate::table::{self, message};
use crate::{Body, Function, Numbers, Options, Origin, Routine};

#[derive(Debug)]
pub struct Deferred {
    pub library: Arc<Library>,
    pub numbers: Numbers,
    index: Index,
    /// Only those of bounds have their routines.
    bodies: Vec<Body>,
    /// As the passes that look into a callee want them.
    simplified: Vec<OnceLock<Function>>,
    /// `None` if routines stay as they are written.
    optimisation: Option<Shared>,
}

impl Deferred {
    /// Gives the table too, which has no messages and describes no structs. The closure must be of that library.
    pub fn new(library: &Arc<Library>, closure: &Closure<'_>, options: &Options) -> (Self, String) {
        let mut numbers = Numbers::new(closure);
        let index = Index::new(closure, &numbers);
        let mut lowering = Lowering::new(closure.library, &index, Numbering::Open(&mut numbers));
        lowering.defers = true;
        let (table, _) = table::write(closure, &mut lowering, &FxHashMap::default(), options);
        let program = Self {
            library: Arc::clone(library),
            bodies: lowering.bodies,
            simplified: vec![OnceLock::new(); index.algorithms.len()],
            optimisation: (!options.unoptimised).then(|| Shared::new(closure, &numbers)),
            numbers,
            index,
        };
        (program, table)
    }

    pub fn body_count(&self) -> usize {
        self.bodies.len()
    }

    pub fn function_count(&self) -> usize {
        self.simplified.len()
    }

    /// The routine to run for a body of the table.
    pub fn body(&self, number: u32) -> Routine {
        let mut routine = self.plain_body(number);
        if let Some(optimiser) = self.optimiser() {
            optimiser.simplify(&mut routine);
            if self.bodies[number as usize].origin.is_global() {
                optimiser.narrow(&mut routine, &|callee| self.simplified(callee));
            }
        }
        routine
    }

    /// The routine to explain a verdict by. Its expressions are as they are written.
    pub fn plain_body(&self, number: u32) -> Routine {
        let body = &self.bodies[number as usize];
        let mut routine = match body.origin {
            Origin::Bound(..) => body.routine.clone(),
            origin => self.lowering().routine(origin),
        };
        if let Some(optimiser) = self.optimiser() {
            optimiser.shorten_loops(&mut routine);
        }
        routine
    }

    pub fn function(&self, number: u32) -> Function {
        let mut function = self.simplified(number).clone();
        if let Some(optimiser) = self.optimiser() {
            optimiser.finish_alone(number, &mut function, &|callee| self.simplified(callee));
        }
        function
    }

    /// What the table of generated code would say of a violation. `which` is the argument of a global rule's body.
    pub fn message(&self, body: u32, which: Option<usize>) -> Option<String> {
        let (item, position) = match self.bodies[body as usize].origin {
            Origin::Where(item, position) => (item, position),
            Origin::Each(rule, position) => (Item::Rule(rule), position),
            Origin::Global(rule) => (Item::Rule(rule), which?),
            Origin::Derived(_) | Origin::Constant(_) | Origin::Bound(..) => return None,
        };
        let rule = &self.library.where_rules(item)[position];
        Some(message::of_rule(&self.library, rule))
    }

    fn simplified(&self, number: u32) -> &Function {
        self.simplified[number as usize].get_or_init(|| {
            let algorithm = self.index.algorithms[number as usize];
            let mut function = self.lowering().function(algorithm);
            if let Some(optimiser) = self.optimiser() {
                optimiser.simplify_function(number, &mut function);
            }
            function
        })
    }

    fn lowering(&self) -> Lowering<'_, '_> {
        let numbers = Numbering::Complete(&self.numbers);
        Lowering::new(&self.library, &self.index, numbers)
    }

    fn optimiser(&self) -> Option<Optimiser<'_>> {
        Some(Optimiser {
            library: &self.library,
            numbers: &self.numbers,
            shared: self.optimisation.as_ref()?,
        })
    }
}
