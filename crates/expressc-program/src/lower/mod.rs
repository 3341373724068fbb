//! From declarations to routines.

mod data_type;
mod expression;
mod local;
mod nesting;
mod place;
mod sharing;
mod statement;

use rustc_hash::FxHashMap;

use super::{
    Attr, Body, Calling, Function, Node, Numbers, Op, Operator, Origin, Routine, Slot, Step, Ty,
};
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{
    self, AlgorithmId, AttributeId, ConstantId, DomainRule, Expr, Item, RuleId, Type, VariableId,
};
use place::Place;

pub(super) struct Lowering<'c, 'l> {
    pub closure: &'c Closure<'l>,
    pub numbers: Numbers,
    pub functions: Vec<Function>,
    bodies: Vec<Body>,
    function_numbers: FxHashMap<AlgorithmId, u32>,
    constant_bodies: FxHashMap<ConstantId, u32>,
    /// Each name with an attribute that has it, and the entity that renamed it so.
    attribute_names: FxHashMap<String, (Attr, Option<Ty>)>,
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

impl<'c, 'l> Lowering<'c, 'l> {
    pub fn new(closure: &'c Closure<'l>) -> Self {
        let (library, numbers) = (closure.library, Numbers::new(closure));
        let mut attribute_names = FxHashMap::default();
        for &id in closure
            .entities()
            .flat_map(|entity| &library[entity].attributes)
        {
            let (attribute, first) = (&library[id], library[id].redeclares.unwrap_or(id));
            let renaming = (!attribute.name.eq_ignore_ascii_case(&library[first].name))
                .then(|| numbers.ty(attribute.owner));
            if let Some(number) = numbers.attribute(first) {
                attribute_names
                    .entry(attribute.name.to_ascii_lowercase())
                    .or_insert((number, renaming));
            }
        }
        let (functions, bodies, function_numbers, constant_bodies) = Default::default();
        let captured = nesting::captured(closure);
        let mut lowering = Self {
            closure,
            numbers,
            functions,
            bodies,
            function_numbers,
            constant_bodies,
            attribute_names,
            captured,
        };
        for &item in &closure.items {
            match item {
                Item::Algorithm(algorithm) => {
                    lowering
                        .function_numbers
                        .insert(algorithm, lowering.functions.len() as u32);
                    lowering.functions.push(Function {
                        algorithm,
                        routine: Routine::default(),
                        calling: Calling::Plain,
                    });
                }
                Item::Constant(constant) => {
                    let body = lowering.add_body(Origin::Constant(constant), Routine::default());
                    lowering.constant_bodies.insert(constant, body);
                }
                _ => {}
            }
        }
        lowering
    }

    /// The number of the body that computes a constant of the closure.
    pub fn constant_body(&self, constant: ConstantId) -> u32 {
        self.constant_bodies[&constant]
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
        let node = frame.expression(value);
        let node = if let Some(ty) = ty {
            frame.coerced(node, ty)
        } else {
            node
        };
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

    /// For each WHERE rule, its body and the entity whose instances that body tests one by one, if it does.
    pub fn global_rule(&mut self, id: RuleId) -> Vec<(u32, Option<Ty>)> {
        let declaration = &self.closure.library[id];
        let is_bare = declaration.body.locals.is_empty() && declaration.body.statements.is_empty();
        let each: Vec<_> = declaration
            .where_rules
            .iter()
            .map(|rule| is_bare.then(|| self.for_each_instance(rule)).flatten())
            .collect();

        let mut whole = 0;
        if each.iter().any(Option::is_none) {
            let mut frame = self.frame();
            let which = frame.parameter("which");
            let (mut steps, mut arms) = (frame.body(&declaration.body), Vec::new());
            for (position, rule) in declaration
                .where_rules
                .iter()
                .enumerate()
                .filter(|&(position, _)| each[position].is_none())
            {
                let operands = [Op::Local(which), Op::Integer(position as i64)].map(|op| Node {
                    op,
                    span: rule.span,
                });
                arms.push((
                    Node::apply(Operator::Equal, operands, rule.span),
                    vec![Step::Return(frame.expression(&rule.condition))],
                ));
            }
            let last = arms.pop().map(|arm| arm.1).unwrap_or_default();
            steps.extend(if arms.is_empty() {
                last
            } else {
                vec![Step::Branch(arms, last)]
            });
            let routine = frame.finish(steps);
            whole = self.add_body(Origin::Global(id), routine);
        }
        let body = |(position, each): (usize, Option<(Ty, Routine)>)| match each {
            Some((entity, routine)) => (
                self.add_body(Origin::Each(id, position), routine),
                Some(entity),
            ),
            None => (whole, None),
        };
        each.into_iter().enumerate().map(body).collect()
    }

    /// `SIZEOF(QUERY(x <* entity | fault)) = 0` as `NOT fault`, so that the runtime can share out the instances and
    /// name those at fault.
    fn for_each_instance(&mut self, rule: &DomainRule) -> Option<(Ty, Routine)> {
        let mut frame = self.frame();
        let node = frame.expression(&rule.condition);
        let [
            Node {
                op: Op::Query(query),
                ..
            },
            Node {
                op: Op::Integer(0), ..
            },
        ] = node.operands_of(&Operator::Equal)?
        else {
            return None;
        };
        let (Op::Instances(entity), Some(_), SELF) =
            (&query.source.op, query.enough, query.variable)
        else {
            return None;
        };
        frame.routine.parameters = 1;
        let holds = Node::apply(
            Operator::Not,
            [query.condition.clone()],
            query.condition.span,
        );
        Some((*entity, frame.finish(vec![Step::Return(holds)])))
    }

    /// And the constants.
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
        let (library, parameters) = (self.closure.library, self.parameters(id));
        let algorithm = &library[id];
        let mut frame = self.frame();
        let slots: Vec<_> = parameters
            .iter()
            .map(|parameter| frame.variable(parameter.variable))
            .collect();
        frame.routine.parameters = slots.len();
        frame.result = match &algorithm.result {
            Some(ty) => {
                frame.read_only = slots[algorithm.parameters.len()..].to_vec();
                Outcome::Value(ty)
            }
            None => Outcome::Variables(
                slots
                    .into_iter()
                    .zip(&parameters)
                    .filter(|(_, p)| p.by_reference)
                    .map(|(slot, _)| slot)
                    .collect(),
            ),
        };
        let mut steps: Vec<_> = algorithm
            .parameters
            .iter()
            .filter_map(|own| frame.index_parameter(own.variable))
            .collect();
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
