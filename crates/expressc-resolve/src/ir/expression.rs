//! Expressions (12), with every name resolved.

pub use expressc_syntax::Builtin;

use super::{AlgorithmId, AttributeId, ConstantId, EntityId, Span, Ty, TypeId, VariableId};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Ty,
    /// Its text has balanced brackets.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `?`
    Indeterminate,
    Integer(i64),
    /// Also PI and `CONST_E`.
    Real(f64),
    /// Decoded.
    String(String),
    /// The digits `0` and `1`.
    Binary(String),
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    /// SELF. A bare attribute name is an `Attribute` of it.
    This,
    Variable(VariableId),
    Constant(ConstantId),
    /// An enumeration item, in lower case, with the type that it was named through.
    Item(TypeId, String),
    /// All instances of an entity, in a global rule.
    Population(EntityId),
    /// An attribute that the operand's declared type has. The id is that of its first declaration.
    Attribute(Box<Expr>, AttributeId),
    /// An attribute that only the instance can tell (12.7.3), by its name in lower case.
    AttributeNamed(Box<Expr>, String),
    Group(Box<Expr>, EntityId),
    Index(Box<Expr>, Box<Expr>),
    /// `x[from:to]`
    Range(Box<[Expr; 3]>),
    Unary(UnaryOp, Box<Expr>),
    /// Operators of one rank, applied from the left. Flat, so that a long chain is not a deep tree.
    Chain(Box<Expr>, Vec<(BinaryOp, Expr)>),
    /// `{low < item <= high}`; each operator is `Less` or `LessEqual`.
    Interval(Box<[Expr; 3]>, [BinaryOp; 2]),
    /// An aggregate initializer: elements with their repetitions.
    Aggregate(Vec<(Expr, Option<Expr>)>),
    Query {
        variable: VariableId,
        source: Box<Expr>,
        condition: Box<Expr>,
    },
    /// The number of arguments is right, here and in `Builtin` and `Construct`.
    Call(AlgorithmId, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    /// One argument for each explicit attribute that the entity itself declares first.
    Construct(EntityId, Vec<Expr>),
    /// Text that a lenient run let through. Evaluating it fails with this message.
    Fault(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Power,
    Multiply,
    Divide,
    Div,
    Mod,
    And,
    /// `||`
    Combine,
    Add,
    Subtract,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    /// `:=:`
    Same,
    /// `:<>:`
    NotSame,
    In,
    Like,
}
