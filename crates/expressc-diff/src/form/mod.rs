//! Expressions, types and algorithms as trees that keep their meaning and nothing of their
//! spelling. These two have the same form:
//!
//! ```text
//! QUERY(i <* SELF.items | 'MILL.' + 'COIL' IN TYPEOF(i))
//! query(item <* (items) | 'mill.coil' in typeof(item))
//! ```
//!
//! All nodes have one shape, a label and parts, so that comparing, searching and simplifying
//! need no case for each construct of the language.

mod algorithm;
mod expression;
mod same;

pub(crate) use algorithm::Builder;
use expressc_resolve::ir::{AttributeId, BinaryOp, Builtin, EntityId, Item, TypeId, UnaryOp};

use crate::side::Meaning;

#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub label: Label,
    pub parts: Vec<Form>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Label {
    Integer(i64),
    Real(f64),
    Logical(Option<bool>),
    String(String),
    /// A string that starts with a schema's name, in lower case and with that schema's new name.
    Name {
        text: String,
        meaning: Option<Meaning>,
    },
    EnumerationItem(TypeId, String),
    /// A token of text that could not be resolved.
    Token(String),
    /// The variable of the nth QUERY, REPEAT or ALIAS around it.
    Bound(usize),
    /// A parameter, a local variable or a local declaration, numbered by first use.
    Local(usize),
    /// A type, a constant, or a call with its arguments.
    Item(Item),
    Population(EntityId),
    Group(EntityId),
    Attribute(Access),
    Unary(UnaryOp),
    /// With two or more operands, applied from the left.
    Operator(BinaryOp),
    /// An operand and then `Step`s of this rank, so that a long chain of mixed operators is not a
    /// deep tree.
    Mixed(u8),
    Step(BinaryOp),
    Builtin(Builtin),
    Aggregate,
    /// Source and condition.
    Query,
    Block,
    Assign,
    /// Condition and two blocks.
    If,
    /// From, to, by, while, until and a block.
    Repeat,
    /// A block, one condition, and the declaration of each `Local`.
    GlobalRule,
    /// Any other construct, which only needs telling apart.
    Syntax(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Access {
    pub name: String,
    /// `None` if only the instance can tell.
    pub attribute: Option<AttributeId>,
    /// The `e` of `x\e.a`.
    pub group: Option<EntityId>,
    /// Whether the group can make the result `?` where the attribute alone would not.
    pub group_matters: bool,
    /// For one that only the instance can tell, the entities that the operand is declared as, if
    /// that is known.
    pub holders: Vec<EntityId>,
}

impl Form {
    pub fn new(label: Label, parts: Vec<Form>) -> Self {
        Self { label, parts }
    }

    pub fn leaf(label: Label) -> Self {
        Self::new(label, Vec::new())
    }

    pub fn syntax(construct: &'static str, parts: Vec<Form>) -> Self {
        Self::new(Label::Syntax(construct), parts)
    }

    pub fn word(word: &'static str) -> Self {
        Self::leaf(Label::Syntax(word))
    }

    /// The value of a numeric literal, if an `f64` holds it exactly.
    pub fn number(&self) -> Option<f64> {
        match self.label {
            Label::Integer(integer) if integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => {
                Some(integer as f64)
            }
            Label::Real(real) => Some(real),
            _ => None,
        }
    }

    /// Visits this form and then all that lie below it.
    pub fn visit(&self, visitor: &mut dyn FnMut(&Form)) {
        visitor(self);
        for part in &self.parts {
            part.visit(visitor);
        }
    }
}
