//! Lowering: from declarations to routines, which consist of the runtime's operations.

mod data_type;
mod expression;
mod global_rule;
mod local;
mod nesting;
mod place;
mod sharing;
mod statement;

use rustc_hash::FxHashMap;

use super::{Body, Calling, Function, Numbers, Operator, Origin, Routine, Slot, Step};
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{
    self, AlgorithmId, AttributeId, ConstantId, DomainRule, Expr, Item, Type, VariableId,
};
use place::Place;

pub(super) struct Lowering<'c, 'l> {
    pub closure: &'c Closure<'l>,
    pub numbers: Numbers,
    pub functions: Vec<Function>,
    bodies: Vec<Body>,
    function_numbers: FxHashMap<AlgorithmId, u32>,
    constant_bodies: FxHashMap<ConstantId, u32>,
    /// For each name in lower case, the operator that reads the attribute of that name.
    attribute_names: FxHashMap<String, Operator>,
    /// The variables that nested algorithms use, each with whether they assign to it.
    captured: FxHashMap<VariableId, bool>,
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

/// The runtime knows a name by any one attribute that has it.
fn attribute_names(closure: &Closure<'_>, numbers: &Numbers) -> FxHashMap<String, Operator> {
    let library = closure.library;
    let mut operators = FxHashMap::default();
    for entity in closure.entities() {
        for &id in &library[entity].attributes {
            let attribute = &library[id];
            let first = attribute.redeclares.unwrap_or(id);
            let Some(number) = numbers.attribute(first) else {
                continue;
            };
            let renaming = if attribute.name.eq_ignore_ascii_case(&library[first].name) {
                None
            } else {
                Some(numbers.ty(attribute.owner))
            };
            operators
                .entry(attribute.name.to_ascii_lowercase())
                .or_insert(Operator::AttributeLike(number, renaming));
        }
    }
    operators
}

impl<'c, 'l> Lowering<'c, 'l> {
    pub fn new(closure: &'c Closure<'l>) -> Self {
        let numbers = Numbers::new(closure);
        let mut lowering = Self {
            closure,
            attribute_names: attribute_names(closure, &numbers),
            numbers,
            functions: Vec::new(),
            bodies: Vec::new(),
            function_numbers: FxHashMap::default(),
            constant_bodies: FxHashMap::default(),
            captured: nesting::captured(closure),
        };
        // Functions and constants get their numbers first, since any routine may refer to them.
        for &item in &closure.items {
            match item {
                Item::Algorithm(algorithm) => lowering.declare_function(algorithm),
                Item::Constant(constant) => lowering.declare_constant(constant),
                _ => {}
            }
        }
        lowering
    }

    /// The number of the body that computes a constant of the closure.
    pub fn constant_body(&self, constant: ConstantId) -> u32 {
        self.constant_bodies[&constant]
    }

    fn declare_function(&mut self, algorithm: AlgorithmId) {
        let number = self.functions.len() as u32;
        self.function_numbers.insert(algorithm, number);
        self.functions.push(Function {
            algorithm,
            routine: Routine::default(),
            calling: Calling::Plain,
        });
    }

    fn declare_constant(&mut self, constant: ConstantId) {
        let body = self.add_body(Origin::Constant(constant), Routine::default());
        self.constant_bodies.insert(constant, body);
    }

    pub fn finish(self) -> (Numbers, Vec<Body>, Vec<Function>) {
        (self.numbers, self.bodies, self.functions)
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

    fn add_body(&mut self, origin: Origin, routine: Routine) -> u32 {
        self.bodies.push(Body {
            origin,
            routine,
            plain: None,
        });
        self.bodies.len() as u32 - 1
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

    pub fn where_rule(&mut self, item: Item, position: usize, rule: &DomainRule) -> u32 {
        let routine = self.expression_routine(&rule.condition, None);
        self.add_body(Origin::Where(item, position), routine)
    }

    pub fn derived(&mut self, attribute: AttributeId, value: &Expr) -> u32 {
        let routine = self.expression_routine(value, Some(&self.closure.library[attribute].ty));
        self.add_body(Origin::Derived(attribute), routine)
    }

    /// Lowers the functions and procedures, and the constants too.
    pub fn lower_functions(&mut self) {
        let library = self.closure.library;
        for number in 0..self.functions.len() {
            let id = self.functions[number].algorithm;
            self.functions[number].routine = self.algorithm(id);
            self.functions[number].calling = self.calling(id);
        }
        for number in 0..self.constant_bodies.len() {
            if let Origin::Constant(id) = self.bodies[number].origin {
                self.bodies[number].routine =
                    self.expression_routine(&library[id].value, Some(&library[id].ty));
            }
        }
    }

    /// A procedure shares its VAR parameters with its caller, and the variables around it (9.5.2).
    fn calling(&self, id: AlgorithmId) -> Calling {
        let algorithm = &self.closure.library[id];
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
        let algorithm = &self.closure.library[id];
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
        self.lowering.closure.library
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
