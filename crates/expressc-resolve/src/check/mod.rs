//! Lowers each declaration to the IR, and checks the names and the types in it on the way.

mod algorithm;
mod builtin;
mod call;
mod compatibility;
mod constant;
mod data_type;
mod dynamic_attribute;
mod entity;
mod enumeration_item;
mod expression;
mod implicit;
mod library;
mod name;
mod operator;
mod qualifier;
mod schema;
mod statement;
mod supertype;
mod type_string;
mod uses;

use std::rc::Rc;

use expressc_syntax::{Diagnostic, Severity, Span, Symbol, ast};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use library::lower;

use crate::ir::{
    self, ConstantId, EntityId, ExprKind, Head, NameUse, NamedType, SchemaId, Target, TypeId,
    VariableId,
};
use crate::link::{Environment, Leaf, ScopeId, Site, Ty, Wanted};

/// What the text being checked is part of.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Entity(EntityId),
    Type(TypeId),
    /// A constant or a subtype constraint.
    Schema,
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
    is_counter: bool,
}

type Typed = (ExprKind, Ty);

struct Checker<'e, 'a> {
    env: &'e Environment<'a>,
    diagnostics: Vec<Diagnostic>,
    uses: Vec<NameUse>,
    scope: ScopeId,
    context: Context,
    /// Whether a lenient run can put a fault in the place of the text being checked.
    is_confined: bool,
    bound: Vec<Bound>,
    loops: u32,
    /// The message of the first fault since this was last taken.
    first_fault: Option<String>,
    /// The constants named since this was last taken.
    named_constants: Vec<ConstantId>,
    variable_types: Vec<(VariableId, ir::Type)>,
    domains: FxHashMap<TypeId, Rc<compatibility::Domain>>,
    reaches: FxHashMap<Leaf, dynamic_attribute::Reach>,
    implicit: FxHashMap<SchemaId, FxHashSet<NamedType>>,
    unknown_strings: u32,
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
            domains: FxHashMap::default(),
            reaches: FxHashMap::default(),
            implicit: FxHashMap::default(),
            unknown_strings: 0,
        }
    }

    fn enter(&mut self, scope: ScopeId, context: Context) {
        (self.scope, self.context) = (scope, context);
        self.is_confined = matches!(
            context,
            Context::Function(_) | Context::Procedure | Context::Rule
        );
        self.first_fault = None;
    }

    fn confined<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let was_confined = std::mem::replace(&mut self.is_confined, true);
        let result = check(self);
        self.is_confined = was_confined;
        result
    }

    fn head(&self, site: Site) -> Head {
        let scope = self.env.scope(site.scope);
        let enclosing = scope.nesting.map(|(_, owner)| owner);
        Head {
            name: self.env.text(site.name).to_owned(),
            name_span: site.name.span,
            schema: scope.schema,
            enclosing,
            span: site.span,
            remark: None,
        }
    }

    /// The message of a `Fault` in the IR.
    fn fault_message(&mut self, span: Span, message: &str) -> String {
        let place = self.env.sources.location(span);
        let message = format!("{}:{}: {message}", place.file, place.line);
        self.first_fault.get_or_insert_with(|| message.clone());
        message
    }

    /// Reports an error, and returns the message of the `Fault` that takes its place.
    #[cold]
    fn error(&mut self, error: Diagnostic) -> String {
        let message = self.fault_message(error.span, &error.message);
        self.diagnostics.push(Diagnostic {
            confined: self.is_confined,
            ..error
        });
        message
    }

    /// The message of the `Fault` for a name that an error elsewhere has broken.
    #[cold]
    fn broken(&mut self, name: ast::Name) -> String {
        self.fault_message(
            name.span,
            &format!("the declaration of `{}` is faulty", self.env.text(name)),
        )
    }

    fn find(&mut self, name: ast::Name, wanted: Wanted) -> Result<ir::Item, String> {
        match self.env.find(self.scope, name, wanted) {
            Ok(item) => {
                self.record(name, Target::Item(item));
                Ok(item)
            }
            Err(Some(error)) => Err(self.error(*error)),
            Err(None) => Err(self.unresolved(name, wanted)),
        }
    }

    /// The same for a name that may be in a missing schema. A USE FROM could hardly bring it if it is no type.
    #[cold]
    fn unresolved(&mut self, name: ast::Name, wanted: Wanted) -> String {
        let env = self.env;
        let schema = env.units[env.scope(self.scope).schema.index()].schema;
        let only_uses = !schema.is_incomplete
            && schema
                .interfaces
                .iter()
                .all(|whole| whole.is_use || whole.items.is_some());
        let is_entity_incomplete =
            matches!(self.context, Context::Entity(id) if env.entities[id.index()].is_incomplete);
        let is_type = matches!(wanted, Wanted::Type | Wanted::Entity);
        if only_uses
            && !is_type
            && !is_entity_incomplete
            && env.entry(self.scope, name.symbol).is_none()
        {
            let unknown = env
                .unknown(self.scope, name, wanted, &[])
                .label("unless a schema that is missing declares it");
            self.diagnostics.push(Diagnostic {
                severity: Severity::Warning,
                ..unknown
            });
        }
        self.broken(name)
    }

    fn find_entity(&mut self, name: ast::Name) -> Result<EntityId, String> {
        match self.find(name, Wanted::Entity)? {
            ir::Item::Entity(id) => Ok(id),
            _ => Err(self.broken(name)),
        }
    }
}
