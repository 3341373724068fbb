//! Lowers each declaration to the IR, and checks the names and the types in it on the way.
//!
//! Checking never stops at a fault. Faulty text is reported, and becomes a `Fault` in the IR with the type
//! [`Ty::UNKNOWN`], which fits everywhere, so that one fault gives one error.

mod algorithm;
mod attribute;
mod builtin;
mod call;
mod classes;
mod compatibility;
mod constant;
mod data_type;
mod defined_type;
mod domain;
mod dynamic_attribute;
mod entity;
mod enumeration_item;
mod expression;
mod fault;
mod implicit;
mod library;
mod name;
mod operand;
mod operator;
mod place;
mod qualifier;
mod schema;
mod statement;
mod supertype;
mod type_string;
pub(crate) mod uses;

use expressc_syntax::{Diagnostic, Symbol, ast};

pub(crate) use library::lower;

use crate::cache::Cache;
use crate::ir::{
    self, ConstantId, EntityId, ExprKind, Head, NameUse, SchemaId, TypeId, VariableId,
};
use crate::link::{Environment, Leaf, ScopeId, Site, Ty};

/// What the text being checked is part of.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Entity(EntityId),
    Type(TypeId),
    /// An interface, a constant or a subtype constraint.
    Schema,
    /// With the type of its result.
    Function(Ty),
    Procedure,
    Rule,
}

impl Context {
    fn has_statements(self) -> bool {
        matches!(
            self,
            Context::Function(_) | Context::Procedure | Context::Rule
        )
    }
}

/// The variable of a QUERY, REPEAT or ALIAS around the text being checked.
#[derive(Clone, Copy)]
struct Bound {
    name: Symbol,
    id: VariableId,
    ty: Ty,
    binder: Binder,
}

#[derive(Clone, Copy, PartialEq)]
enum Binder {
    Alias,
    Query,
    Repeat,
}

/// An expression that has yet to get its span.
struct Typed {
    kind: ExprKind,
    ty: Ty,
}

impl Typed {
    fn new(kind: ExprKind, ty: Ty) -> Self {
        Typed { kind, ty }
    }
}

/// The error has been reported. It is the message of the `Fault` that takes the place of the text.
type OrFault<T> = Result<T, String>;

struct Checker<'e, 'a> {
    env: &'e Environment<'a>,
    diagnostics: Vec<Diagnostic>,
    uses: Vec<NameUse>,

    scope: ScopeId,
    context: Context,
    /// Whether a lenient run can put a fault in the place of the text being checked.
    is_confined: bool,
    /// The innermost comes last.
    bound: Vec<Bound>,
    /// The number of REPEATs around the text being checked.
    loops: u32,

    /// The message of the first fault since this was last taken.
    first_fault: Option<String>,
    /// The constants named since this was last cleared.
    named_constants: Vec<ConstantId>,
    variable_types: Vec<(VariableId, ir::Type)>,
    /// The number of strings for TYPEOF and USEDIN that named nothing.
    unknown_strings: u32,

    domains: Cache<TypeId, domain::Domain>,
    reaches: Cache<Leaf, dynamic_attribute::Reach>,
    interfaced: Cache<SchemaId, implicit::Interfaced>,
}

impl<'e, 'a> Checker<'e, 'a> {
    fn new(env: &'e Environment<'a>) -> Self {
        Checker {
            env,
            diagnostics: Vec::new(),
            uses: Vec::new(),
            scope: ScopeId(0),
            context: Context::Schema,
            is_confined: false,
            bound: Vec::new(),
            loops: 0,
            first_fault: None,
            named_constants: Vec::new(),
            variable_types: Vec::new(),
            unknown_strings: 0,
            domains: Cache::default(),
            reaches: Cache::default(),
            interfaced: Cache::default(),
        }
    }

    /// Starts on a declaration.
    fn enter(&mut self, scope: ScopeId, context: Context) {
        self.scope = scope;
        self.context = context;
        self.is_confined = context.has_statements();
        self.first_fault = None;
    }

    /// Checks a part of a declaration whose faults a lenient run can let pass.
    fn confined<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let was_confined = self.is_confined;
        self.is_confined = true;
        let result = check(self);
        self.is_confined = was_confined;
        result
    }

    /// Checks the text in which the variable of a QUERY, REPEAT or ALIAS is visible.
    fn with_variable<T>(
        &mut self,
        binder: Binder,
        variable: ast::BoundVariable,
        ty: Ty,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (VariableId, T) {
        let id = self.env.bound_variable(self.scope, variable);
        self.bound.push(Bound {
            name: variable.name.symbol,
            id,
            ty,
            binder,
        });
        let result = check(self);
        self.bound.pop();
        (id, result)
    }

    fn head(&self, site: Site) -> Head {
        let scope = self.env.scope(site.scope);
        Head {
            name: self.env.text(site.name).to_owned(),
            name_span: site.name.span,
            schema: scope.schema,
            enclosing: scope.nesting.map(|(_, owner)| owner),
            span: site.span,
            remark: None,
        }
    }
}
