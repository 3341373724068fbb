//! Expressions (12). Operators and built-in functions are given by the kind of their token.

use super::{Fault, Name};
use crate::{Kind, Span};

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    /// Without the brackets around the whole.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    /// `?`
    Indeterminate,
    Integer(i64),
    /// Also PI and `CONST_E`.
    Real(f64),
    /// Decoded.
    String(&'a str),
    Binary(&'a str),
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    /// SELF
    This,
    Name(Name),
    /// An attribute qualifier, or an enumeration item after its type.
    Attribute(&'a Expr<'a>, Name),
    /// `operand\entity`
    Group(&'a Expr<'a>, Name),
    /// `operand[index]`
    Index(&'a [Expr<'a>; 2]),
    /// `operand[first : last]`
    Range(&'a [Expr<'a>; 3]),
    Unary(Kind, &'a Expr<'a>),
    Chain(&'a Chain<'a>),
    /// `{low < item <= high}`, with its two operators.
    Interval(&'a [Expr<'a>; 3], [Kind; 2]),
    Aggregate(&'a [Element<'a>]),
    Query(&'a Query<'a>),
    /// A function call or an entity constructor.
    Call(&'a Call<'a>),
    Builtin(Kind, &'a [Expr<'a>]),
    Fault(&'a Fault<'a>),
}

/// Operators of one rank, applied from the left.
#[derive(Clone, Copy, Debug)]
pub struct Chain<'a> {
    pub first: Expr<'a>,
    pub rest: &'a [Operation<'a>],
}

/// An operator of a [`Chain`], with the operand on its right.
#[derive(Clone, Copy, Debug)]
pub struct Operation<'a> {
    pub operator: Kind,
    pub operator_span: Span,
    pub operand: Expr<'a>,
}

/// `value : repetition`, in an aggregate initializer.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    pub value: Expr<'a>,
    pub repetition: Option<&'a Expr<'a>>,
}

/// `QUERY (variable <* source | condition)`
#[derive(Clone, Copy, Debug)]
pub struct Query<'a> {
    pub variable: BoundVariable,
    pub source: Expr<'a>,
    pub condition: Expr<'a>,
}

/// The variable of a QUERY, REPEAT or ALIAS.
#[derive(Clone, Copy, Debug)]
pub struct BoundVariable {
    pub name: Name,
    /// Its position in [`Schema::bound_variables`](super::Schema::bound_variables).
    pub position: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    pub callee: Name,
    pub arguments: &'a [Expr<'a>],
}
