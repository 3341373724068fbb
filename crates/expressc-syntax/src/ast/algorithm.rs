//! Constants, functions, procedures and global rules (9.4 to 9.6), and their statements (13).

use super::{BoundVariable, Call, Declaration, DomainRule, Expr, Fault, Name, Type};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Constant<'a> {
    pub ty: Type<'a>,
    pub value: Expr<'a>,
}

/// A function or a procedure. Its signature is a fault if its head has a syntax error.
#[derive(Clone, Copy, Debug)]
pub struct Algorithm<'a> {
    pub is_function: bool,
    pub signature: Result<Signature<'a>, &'a Fault<'a>>,
    pub body: Body<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Signature<'a> {
    pub parameters: &'a [Variable<'a>],
    pub result: Option<Type<'a>>,
}

/// A parameter or a local variable.
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: Name,
    pub ty: Type<'a>,
    /// VAR
    pub by_reference: bool,
    pub initial: Option<&'a Expr<'a>>,
}

/// A global rule: it constrains all the instances of its `entities` together.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    pub entities: &'a [Name],
    pub body: Body<'a>,
    pub where_rules: &'a [DomainRule<'a>],
}

/// What an algorithm or a global rule has after its head.
#[derive(Clone, Copy, Debug)]
pub struct Body<'a> {
    pub declarations: &'a [Declaration<'a>],
    pub locals: &'a [Variable<'a>],
    pub statements: &'a [Statement<'a>],
    /// The names in text that could not be parsed, any of which it may have declared.
    pub lost_names: &'a [Name],
    /// A syntax error outside the statements, after which none of them can run.
    pub fault: Option<&'a Fault<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StatementKind<'a> {
    Alias {
        variable: BoundVariable,
        place: &'a Expr<'a>,
        body: &'a [Statement<'a>],
    },
    Assign {
        place: &'a Expr<'a>,
        value: &'a Expr<'a>,
    },
    Case {
        selector: &'a Expr<'a>,
        actions: &'a [CaseAction<'a>],
        otherwise: Option<&'a Statement<'a>>,
    },
    Compound(&'a [Statement<'a>]),
    Escape,
    If {
        condition: &'a Expr<'a>,
        then: &'a [Statement<'a>],
        otherwise: &'a [Statement<'a>],
    },
    Null,
    Call(Call<'a>),
    Insert(&'a [Expr<'a>]),
    Remove(&'a [Expr<'a>]),
    Repeat(&'a Repeat<'a>),
    Return(Option<&'a Expr<'a>>),
    Skip,
    Fault(&'a Fault<'a>),
}

/// `label, label : statement`
#[derive(Clone, Copy, Debug)]
pub struct CaseAction<'a> {
    pub labels: &'a [Expr<'a>],
    pub statement: Statement<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Repeat<'a> {
    pub increment: Option<Increment<'a>>,
    pub while_condition: Option<Expr<'a>>,
    pub until_condition: Option<Expr<'a>>,
    pub body: &'a [Statement<'a>],
}

/// `variable := from TO to BY by`
#[derive(Clone, Copy, Debug)]
pub struct Increment<'a> {
    pub variable: BoundVariable,
    pub from: Expr<'a>,
    pub to: Expr<'a>,
    pub by: Option<Expr<'a>>,
}
