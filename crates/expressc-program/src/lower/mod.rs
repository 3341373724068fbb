//! Lowering: from declarations to routines, which consist of the runtime's operations.

mod data_type;
mod expression;
mod global_rule;
mod index;
mod local;
mod nesting;
mod place;
mod sharing;
mod statement;

use rustc_hash::FxHashMap;

use super::numbers::Numbering;
use super::{Body, Calling, Function, Origin, Routine, Slot, Step};
use expressc_resolve::ir::{
    self, AlgorithmId, AttributeKind, ConstantId, Expr, Library, Type, VariableId,
};
pub(super) use index::Index;
use place::Place;

pub(super) struct Lowering<'c, 'l> {
    library: &'l Library,
    pub index: &'c Index,
    pub numbers: Numbering<'c>,
    /// Those that the table has asked for.
    pub bodies: Vec<Body>,
    /// Whether the table gets only the numbers of bodies. Their routines then stay empty, but for those of bounds.
    pub defers: bool,
}

/// One routine under way.
struct Frame<'f, 'c, 'l> {
    lowering: &'f mut Lowering<'c, 'l>,
    routine: Routine,
    places: FxHashMap<VariableId, Place<'l>>,
    /// What RETURN gives.
    result: Outcome<'l>,
    /// The variables of enclosing algorithms, which a function has only copies of.
    read_only: Vec<Slot>,
}

enum Outcome<'l> {
    Nothing,
    Value(&'l Type),
    Variables(Vec<Slot>),
}

const SELF: Slot = Slot(0);

impl<'c, 'l> Lowering<'c, 'l> {
    pub fn new(library: &'l Library, index: &'c Index, numbers: Numbering<'c>) -> Self {
        Self {
            library,
            index,
            numbers,
            bodies: Vec::new(),
            defers: false,
        }
    }

    /// The number of the body that computes a constant of the closure.
    pub fn constant_body(&self, constant: ConstantId) -> u32 {
        self.index.constant_bodies[&constant]
    }

    /// Gives them the first bodies. [`lower_constants`](Self::lower_constants) fills those in.
    pub fn declare_constants(&mut self) {
        for &constant in &self.index.constants {
            self.push_body(Origin::Constant(constant), Routine::default());
        }
    }

    pub fn lower_constants(&mut self) {
        for (number, &constant) in self.index.constants.iter().enumerate() {
            self.bodies[number].routine = self.routine(Origin::Constant(constant));
        }
    }

    fn frame(&mut self) -> Frame<'_, 'c, 'l> {
        Frame {
            lowering: self,
            routine: Routine::default(),
            places: FxHashMap::default(),
            result: Outcome::Nothing,
            read_only: Vec::new(),
        }
    }

    /// Gives the body's number.
    pub fn add_body(&mut self, origin: Origin) -> u32 {
        let routine = if self.defers {
            Routine::default()
        } else {
            self.routine(origin)
        };
        self.push_body(origin, routine)
    }

    fn push_body(&mut self, origin: Origin, routine: Routine) -> u32 {
        self.bodies.push(Body { origin, routine });
        self.bodies.len() as u32 - 1
    }

    /// Of any body but a bound's.
    pub fn routine(&mut self, origin: Origin) -> Routine {
        let library = self.library;
        match origin {
            Origin::Where(item, position) => {
                self.expression_routine(&library.where_rules(item)[position].condition, None)
            }
            Origin::Derived(id) => {
                let AttributeKind::Derived(value) = &library[id].kind else {
                    unreachable!("only a derived attribute has a body");
                };
                self.expression_routine(value, Some(&library[id].ty))
            }
            Origin::Constant(id) => {
                self.expression_routine(&library[id].value, Some(&library[id].ty))
            }
            Origin::Global(id) => self.shared_routine(id),
            Origin::Each(id, position) => self.instance_routine(id, position),
            Origin::Bound(..) => unreachable!("a bound is lowered along with its type"),
        }
    }

    /// A routine of SELF that gives one expression, as the type `ty` if there is one.
    fn expression_routine(&mut self, value: &Expr, ty: Option<&Type>) -> Routine {
        let mut frame = self.frame();
        frame.parameter("self");
        let mut node = frame.expression(value);
        if let Some(ty) = ty {
            node = frame.coerced(node, ty);
        }
        frame.finish(vec![Step::Return(node)])
    }

    /// A function or a procedure.
    pub fn function(&mut self, algorithm: AlgorithmId) -> Function {
        Function {
            algorithm,
            routine: self.algorithm(algorithm),
            calling: self.calling(algorithm),
        }
    }

    /// A procedure shares its VAR parameters with its caller, and the variables around it (9.5.2).
    fn calling(&self, id: AlgorithmId) -> Calling {
        let algorithm = &self.library[id];
        let mut shared = Vec::new();
        for (position, parameter) in self.parameters(id).iter().enumerate() {
            if parameter.by_reference || position >= algorithm.parameters.len() {
                shared.push(Slot(position as u32));
            }
        }
        if algorithm.result.is_some() || shared.is_empty() {
            return Calling::Plain;
        }
        Calling::Procedure(shared)
    }

    fn algorithm(&mut self, id: AlgorithmId) -> Routine {
        let algorithm = &self.library[id];
        let parameters = self.parameters(id);
        let mut frame = self.frame();
        let mut slots = Vec::new();
        let mut by_reference = Vec::new();
        for parameter in &parameters {
            let slot = frame.variable(parameter.variable);
            slots.push(slot);
            if parameter.by_reference {
                by_reference.push(slot);
            }
        }
        frame.routine.parameters = slots.len();
        if let Some(ty) = &algorithm.result {
            frame.read_only = slots[algorithm.parameters.len()..].to_vec();
            frame.result = Outcome::Value(ty);
        } else {
            frame.result = Outcome::Variables(by_reference);
        }

        let mut steps = Vec::new();
        for parameter in &algorithm.parameters {
            steps.extend(frame.index_parameter(parameter.variable));
        }
        steps.extend(frame.body(&algorithm.body));
        if algorithm.result.is_none() {
            steps.push(frame.return_step(None, algorithm.head.span));
        }
        frame.finish(steps)
    }
}

impl<'l> Frame<'_, '_, 'l> {
    fn library(&self) -> &'l ir::Library {
        self.lowering.library
    }

    fn slot(&mut self, name: &str) -> Slot {
        self.routine.slots.push(name.to_owned());
        Slot(self.routine.slots.len() as u32 - 1)
    }

    fn parameter(&mut self, name: &str) -> Slot {
        self.routine.parameters += 1;
        self.slot(name)
    }

    fn variable(&mut self, id: VariableId) -> Slot {
        let variable = &self.library()[id];
        let slot = self.slot(&variable.name);
        self.places.insert(id, Place::variable(slot, &variable.ty));
        slot
    }

    fn body(&mut self, body: &'l ir::Body) -> Vec<Step> {
        let mut steps = self.locals(body);
        self.statements(&body.statements, &mut steps);
        steps
    }

    fn finish(self, mut steps: Vec<Step>) -> Routine {
        sharing::mark(&mut steps);
        Routine {
            steps,
            ..self.routine
        }
    }
}
