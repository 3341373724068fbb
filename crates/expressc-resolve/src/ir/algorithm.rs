//! Functions, procedures, constants and global rules (9.4 to 9.6), and their statements (13).

use super::{AlgorithmId, DomainRule, EntityId, Expr, Head, Span, Type, VariableId};

/// A function or a procedure. One that is nested may use the variables of those around it.
#[derive(Debug)]
pub struct Algorithm {
    pub head: Head,
    pub parameters: Vec<Parameter>,
    /// `None` for a procedure.
    pub result: Option<Type>,
    pub body: Body,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub variable: VariableId,
    /// VAR
    pub by_reference: bool,
}

/// A parameter, a local variable, or the variable of a QUERY, REPEAT or ALIAS.
#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub name_span: Span,
    /// As declared; `Generic` for the variable of a QUERY, REPEAT or ALIAS, whose uses have a more exact type.
    pub ty: Type,
}

#[derive(Debug, Default)]
pub struct Body {
    /// With their initial values, in the order of the text.
    pub locals: Vec<(VariableId, Option<Expr>)>,
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub struct Constant {
    pub head: Head,
    pub ty: Type,
    pub value: Expr,
}

#[derive(Debug)]
pub struct GlobalRule {
    pub head: Head,
    pub entities: Vec<EntityId>,
    pub body: Body,
    pub where_rules: Vec<DomainRule>,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// Null statements are dropped and compound ones are spliced in.
///
/// A *place* is a `Variable` under any `Attribute`, `AttributeNamed`, `Group`, `Index` and `Range` qualifiers.
#[derive(Debug)]
pub enum StatementKind {
    Alias {
        variable: VariableId,
        place: Expr,
        body: Vec<Statement>,
    },
    Assign {
        place: Expr,
        value: Expr,
    },
    Case {
        selector: Expr,
        actions: Vec<(Vec<Expr>, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    /// Only inside a `Repeat`.
    Escape,
    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// The argument for a VAR parameter is a place.
    Call(AlgorithmId, Vec<Expr>),
    Insert {
        place: Expr,
        element: Expr,
        position: Expr,
    },
    Remove {
        place: Expr,
        position: Expr,
    },
    Repeat(Box<Repeat>),
    Return(Option<Expr>),
    /// Only inside a `Repeat`.
    Skip,
    /// Text that a lenient run let through. Running it fails with this message.
    Fault(String),
}

#[derive(Debug)]
pub struct Repeat {
    pub increment: Option<Increment>,
    pub while_condition: Option<Expr>,
    pub until_condition: Option<Expr>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub struct Increment {
    pub variable: VariableId,
    pub from: Expr,
    pub to: Expr,
    pub by: Option<Expr>,
}
