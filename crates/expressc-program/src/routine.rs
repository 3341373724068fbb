//! Expressions and statements, in terms of the runtime's operations.

use super::{Attr, Ty};
use expressc_resolve::ir::{Builtin, Span};

/// A variable's position in its routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

#[derive(Clone, Debug, Default)]
pub struct Routine {
    /// The name of each slot, as EXPRESS spells it. Names may repeat. The parameters come first.
    pub slots: Vec<String>,
    pub parameters: usize,
    /// Running past the end gives `?`.
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub enum Step {
    /// Introduces a slot for the rest of the block. An error ends the routine, as in `Assign`.
    Let(Slot, Node),
    Assign(Slot, Node),
    /// Runs the first block whose condition is TRUE, or else the last.
    Branch(Vec<(Node, Vec<Step>)>, Vec<Step>),
    Loop(Box<Loop>),
    Escape,
    Skip,
    Return(Node),
}

#[derive(Clone, Debug)]
pub struct Loop {
    /// With its first value, its last and its increment.
    pub counter: Option<(Slot, [Node; 3])>,
    pub while_condition: Option<Node>,
    pub until_condition: Option<Node>,
    pub body: Vec<Step>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub enum Op {
    #[default]
    Unset,
    Integer(i64),
    Real(f64),
    Logical(Option<bool>),
    String(String),
    Binary(String),
    /// By its number in the table.
    Item(Ty, u32),
    Local(Slot),
    /// By its body.
    Constant(u32),
    Instances(Ty),
    Fail(String),
    /// Evaluates all its operands.
    Apply(Operator, Vec<Node>),
    /// Applies each operator to the result so far and its further operands. A long chain stays flat that way.
    Fold(Box<Node>, Vec<(Operator, Vec<Node>)>),
    /// AND, which stops at a FALSE.
    All(Vec<Node>),
    /// OR, which stops at a TRUE.
    Any(Vec<Node>),
    Query(Box<Query>),
    Call(u32, Vec<Node>),
    /// Has no variables, so it is worked out once under that number.
    Once(u32, Box<Node>),
    Candidates(Box<Candidates>),
}

/// The instances of an entity, less some that cannot pass the query whose source this is.
#[derive(Clone, Debug)]
pub struct Candidates {
    pub entity: Ty,
    /// The query's.
    pub variable: Slot,
    pub narrowing: Narrowing,
}

#[derive(Clone, Debug)]
pub enum Narrowing {
    /// Those whose `key` may compare with `value`.
    Join {
        number: u32,
        comparison: Comparison,
        value: Node,
        key: Node,
    },
    /// Those that the test, which takes notes, does not treat as it treats a witness.
    Witness(Node),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Same,
    Equal,
    /// The value is IN the key.
    Member,
}

#[derive(Clone, Debug)]
pub struct Query {
    pub variable: Slot,
    pub source: Node,
    pub condition: Node,
    /// With this, the result is the number of elements found, or this number if there are more.
    pub enough: Option<i64>,
}

/// A method of the runtime's context. Its operands come first, then what the variant holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    /// Takes its operands as a slice.
    Aggregate,
    Attribute(Attr),
    /// With the entity that renamed the attribute to the name in question.
    AttributeLike(Attr, Option<Ty>),
    Bounded,
    Builtin(Builtin),
    Coerce(Ty),
    /// `||`
    Combine,
    /// Notes what a witness is compared with.
    Compared,
    ComparedUsers(Attr),
    /// Takes its operands as a slice, after the entity.
    Construct(Ty),
    CountTypes(Box<[Ty]>),
    Div,
    Divide,
    Equal,
    Greater,
    GreaterEqual,
    Group(Ty),
    /// Unary `+`.
    Identity,
    Index,
    Insert,
    InsertInPlace,
    Interval([bool; 2]),
    Is(Ty),
    Less,
    LessEqual,
    Like,
    /// IN
    Member,
    Modulo,
    Multiply,
    Negate,
    Not,
    NotEqual,
    NotSame,
    Parameter(Ty),
    Power,
    Range,
    Remove,
    RemoveInPlace,
    Repeated,
    /// `:=:`
    Same,
    /// Notes that a variable no longer has its aggregate to itself.
    Share,
    StoreElement,
    Subtract,
    UsedAnywhere,
    UsedBy(Ty, Attr),
    /// `UsedBy`, of the operand and of all that leads to it by way of instances of those types.
    UsersOfAncestors(Ty, Attr, Box<[Ty]>),
    /// IN, on the parameter that guards a recursion against cycles.
    Visited,
    WithAttribute(Attr),
    WithElement,
    WithGroup(Ty),
    WithRange,
    Xor,
}

impl Node {
    pub(super) fn new(op: Op, span: Span) -> Self {
        Self { op, span }
    }

    /// Moves the node out, and leaves `?` in its place.
    pub(super) fn take(&mut self) -> Self {
        Self::new(std::mem::take(&mut self.op), self.span)
    }

    /// Makes the node the first operand of `operator`.
    pub(super) fn wrap(&mut self, operator: Operator, further: impl IntoIterator<Item = Node>) {
        let mut operands = vec![self.take()];
        operands.extend(further);
        self.op = Op::Apply(operator, operands);
    }

    /// The variable, if the node does nothing but read one.
    pub(super) fn as_local(&self) -> Option<Slot> {
        match self.op {
            Op::Local(slot) => Some(slot),
            _ => None,
        }
    }

    pub(super) fn apply(operator: Operator, operands: impl Into<Vec<Node>>, span: Span) -> Self {
        Self {
            op: Op::Apply(operator, operands.into()),
            span,
        }
    }

    /// Its operands, if it applies that operator.
    pub fn operands_of(&self, wanted: &Operator) -> Option<&[Node]> {
        match &self.op {
            Op::Apply(operator, operands) if operator == wanted => Some(operands),
            _ => None,
        }
    }

    pub fn for_each_child<'n>(&'n self, visit: &mut impl FnMut(&'n Node)) {
        match &self.op {
            Op::Apply(_, nodes) | Op::All(nodes) | Op::Any(nodes) | Op::Call(_, nodes) => {
                for node in nodes {
                    visit(node);
                }
            }
            Op::Fold(first, steps) => {
                visit(first);
                for (_, operands) in steps {
                    for operand in operands {
                        visit(operand);
                    }
                }
            }
            Op::Query(query) => {
                visit(&query.source);
                visit(&query.condition);
            }
            Op::Once(_, node) => visit(node),
            Op::Candidates(candidates) => match &candidates.narrowing {
                Narrowing::Join { value, key, .. } => {
                    visit(value);
                    visit(key);
                }
                Narrowing::Witness(test) => visit(test),
            },
            _ => {}
        }
    }

    pub(super) fn for_each_child_mut(&mut self, visit: &mut impl FnMut(&mut Node)) {
        match &mut self.op {
            Op::Apply(_, nodes) | Op::All(nodes) | Op::Any(nodes) | Op::Call(_, nodes) => {
                for node in nodes {
                    visit(node);
                }
            }
            Op::Fold(first, steps) => {
                visit(first);
                for (_, operands) in steps {
                    for operand in operands {
                        visit(operand);
                    }
                }
            }
            Op::Query(query) => {
                visit(&mut query.source);
                visit(&mut query.condition);
            }
            Op::Once(_, node) => visit(node),
            Op::Candidates(candidates) => match &mut candidates.narrowing {
                Narrowing::Join { value, key, .. } => {
                    visit(value);
                    visit(key);
                }
                Narrowing::Witness(test) => visit(test),
            },
            _ => {}
        }
    }

    /// Whether it or anything inside it passes the test.
    pub fn has(&self, test: &impl Fn(&Node) -> bool) -> bool {
        let mut found = test(self);
        self.for_each_child(&mut |child| found = found || child.has(test));
        found
    }

    pub fn reads(&self, slot: Slot) -> bool {
        self.has(&|node| matches!(node.op, Op::Local(read) if read == slot))
    }
}

impl Step {
    /// Ends the routine with a run-time error.
    pub(super) fn fail(cause: &str, span: Span) -> Self {
        Self::Return(Node::new(Op::Fail(cause.to_owned()), span))
    }

    /// Visits the outermost nodes of the steps, in nested blocks too.
    pub fn for_each_node<'s>(steps: &'s [Step], visit: &mut impl FnMut(&'s Node)) {
        for step in steps {
            match step {
                Self::Let(_, node) | Self::Assign(_, node) | Self::Return(node) => visit(node),
                Self::Branch(arms, otherwise) => {
                    for (condition, block) in arms {
                        visit(condition);
                        Self::for_each_node(block, visit);
                    }
                    Self::for_each_node(otherwise, visit);
                }
                Self::Loop(repeat) => {
                    if let Some((_, range)) = &repeat.counter {
                        for bound in range {
                            visit(bound);
                        }
                    }
                    if let Some(condition) = &repeat.while_condition {
                        visit(condition);
                    }
                    if let Some(condition) = &repeat.until_condition {
                        visit(condition);
                    }
                    Self::for_each_node(&repeat.body, visit);
                }
                Self::Escape | Self::Skip => {}
            }
        }
    }

    pub(super) fn for_each_node_mut(steps: &mut [Step], visit: &mut impl FnMut(&mut Node)) {
        for step in steps {
            match step {
                Self::Let(_, node) | Self::Assign(_, node) | Self::Return(node) => visit(node),
                Self::Branch(arms, otherwise) => {
                    for (condition, block) in arms {
                        visit(condition);
                        Self::for_each_node_mut(block, visit);
                    }
                    Self::for_each_node_mut(otherwise, visit);
                }
                Self::Loop(repeat) => {
                    if let Some((_, range)) = &mut repeat.counter {
                        for bound in range {
                            visit(bound);
                        }
                    }
                    if let Some(condition) = &mut repeat.while_condition {
                        visit(condition);
                    }
                    if let Some(condition) = &mut repeat.until_condition {
                        visit(condition);
                    }
                    Self::for_each_node_mut(&mut repeat.body, visit);
                }
                Self::Escape | Self::Skip => {}
            }
        }
    }

    /// Visits the steps, and those in nested blocks.
    pub(super) fn for_each(steps: &[Step], visit: &mut impl FnMut(&Step)) {
        for step in steps {
            visit(step);
            match step {
                Self::Branch(arms, otherwise) => {
                    for (_, block) in arms {
                        Self::for_each(block, visit);
                    }
                    Self::for_each(otherwise, visit);
                }
                Self::Loop(repeat) => Self::for_each(&repeat.body, visit),
                _ => {}
            }
        }
    }

    /// Whether any of the steps, in nested blocks too, passes the test.
    pub fn any(steps: &[Step], test: &impl Fn(&Step) -> bool) -> bool {
        steps.iter().any(|step| test(step) || step.has_inside(test))
    }

    fn has_inside(&self, test: &impl Fn(&Step) -> bool) -> bool {
        match self {
            Self::Branch(arms, otherwise) => {
                arms.iter().any(|(_, block)| Self::any(block, test)) || Self::any(otherwise, test)
            }
            Self::Loop(repeat) => Self::any(&repeat.body, test),
            _ => false,
        }
    }
}
