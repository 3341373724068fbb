//! Numbers every declaration and links the declarations to one another, so that bodies can be checked in any order.
//!
//! [`Environment::link`] takes the steps in turn, and each needs only those before it: declarations, interfaces,
//! defined types, supertypes, attributes, variables. A step that meets a fault reports it, and leaves something
//! sound in its place, such as a cycle that has been cut. What it marks as incomplete gets no further errors.

mod attribute;
mod declare;
mod defined_type;
mod inheritance;
mod interface;
mod scope;
mod select;
mod ty;
mod unknown;

use std::sync::OnceLock;

use expressc_syntax::{Diagnostic, Sources, Span, Symbol, Symbols, ast};
use rustc_hash::FxHashMap;

pub(crate) use attribute::{AttributeInfo, FoundAttribute};
pub(crate) use defined_type::TypeInfo;
pub(crate) use inheritance::EntityInfo;
pub(crate) use scope::{Binding, Hidden, Lookup, Scope, ScopeId, Via};
pub(crate) use ty::{Leaf, Ty};
pub(crate) use unknown::Wanted;

use crate::Unit;
use crate::ir::{AttributeId, EntityId, Item, SchemaId, TypeId, VariableId};

/// Where and as what something is declared.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub name: ast::Name,
    pub span: Span,
    pub scope: ScopeId,
}

/// A declaration about which linking finds out nothing more.
pub(crate) struct Declared<'a, T> {
    pub site: Site,
    pub ast: &'a T,
}

/// A function, a procedure or a global rule.
pub(crate) struct Routine<'a, T> {
    pub site: Site,
    pub ast: &'a T,
    pub inner: ScopeId,
    /// The parameters and then the local variables are numbered from here.
    pub first_variable: u32,
}

/// All that is known before bodies are checked. Each table is in the order of the IR's ids.
pub(crate) struct Environment<'a> {
    pub units: &'a [Unit<'a>],
    pub sources: &'a Sources,
    pub symbols: &'a Symbols<'a>,
    /// The scopes of the schemas come first.
    pub scopes: Vec<Scope>,
    pub schemas_by_name: FxHashMap<Symbol, SchemaId>,
    pub entities: Vec<EntityInfo<'a>>,
    pub attributes: Vec<AttributeInfo<'a>>,
    pub types: Vec<TypeInfo<'a>>,
    pub algorithms: Vec<Routine<'a, ast::Algorithm<'a>>>,
    pub rules: Vec<Routine<'a, ast::Rule<'a>>>,
    pub constants: Vec<Declared<'a, ast::Constant<'a>>>,
    pub subtype_constraints: Vec<Declared<'a, ast::SubtypeConstraint<'a>>>,
    pub variables: Vec<VariableInfo<'a>>,
    /// The attribute of each name that an entity itself declares or redeclares.
    own_attributes: FxHashMap<(EntityId, Symbol), AttributeId>,
    pub attributes_by_name: FxHashMap<Symbol, Vec<AttributeId>>,
    /// The enumerations that declare each item.
    pub enumerations_by_item: FxHashMap<Symbol, Vec<TypeId>>,
    /// The schema-level declarations of each name. Only messages and fallbacks need it.
    declarations_by_name: OnceLock<FxHashMap<Symbol, Vec<Item>>>,
    pub suggestions: unknown::Budget,
    pub errors_only: bool,
    pub diagnostics: Vec<Diagnostic>,
}

pub(crate) struct VariableInfo<'a> {
    pub name: ast::Name,
    /// `None` for the variable of a QUERY, REPEAT or ALIAS.
    pub declared: Option<(&'a ast::Type<'a>, ScopeId)>,
    pub ty: Ty,
}

/// Each unit with the id of its schema.
pub(crate) fn numbered<'a>(
    units: &'a [Unit<'a>],
) -> impl Iterator<Item = (SchemaId, &'a Unit<'a>)> {
    (0..).map(SchemaId).zip(units)
}

impl<'a> Environment<'a> {
    /// `diagnostics` are those of the earlier stages.
    pub fn link(
        units: &'a [Unit<'a>],
        sources: &'a Sources,
        symbols: &'a Symbols<'a>,
        diagnostics: Vec<Diagnostic>,
    ) -> Self {
        let declarations = units.iter().map(|unit| unit.schema.declarations.len());
        let mut environment = Environment {
            units,
            sources,
            symbols,
            scopes: Vec::new(),
            schemas_by_name: FxHashMap::default(),
            entities: Vec::new(),
            attributes: Vec::new(),
            types: Vec::new(),
            algorithms: Vec::new(),
            rules: Vec::new(),
            constants: Vec::new(),
            subtype_constraints: Vec::new(),
            variables: Vec::new(),
            own_attributes: FxHashMap::default(),
            attributes_by_name: FxHashMap::default(),
            enumerations_by_item: FxHashMap::default(),
            declarations_by_name: OnceLock::new(),
            errors_only: false,
            suggestions: unknown::Budget::for_declarations(declarations.sum()),
            diagnostics,
        };
        environment.declare_all();
        environment.link_interfaces();
        environment.link_types();
        environment.limit_select_closures();
        let supertypes_first = environment.link_supertypes();
        environment.link_attributes(&supertypes_first);
        environment.link_variables();
        environment
    }

    fn link_variables(&mut self) {
        for index in 0..self.variables.len() {
            if let Some((ty, scope)) = self.variables[index].declared {
                self.variables[index].ty = self.ty_of(ty, scope);
            }
        }
    }

    pub fn text(&self, name: ast::Name) -> &'a str {
        self.sources.text(name.span)
    }

    pub fn site(&self, item: Item) -> Site {
        match item {
            Item::Entity(id) => self.entities[id.index()].site,
            Item::Type(id) => self.types[id.index()].site,
            Item::Algorithm(id) => self.algorithms[id.index()].site,
            Item::Constant(id) => self.constants[id.index()].site,
            Item::Rule(id) => self.rules[id.index()].site,
            Item::SubtypeConstraint(id) => self.subtype_constraints[id.index()].site,
        }
    }

    pub fn name_of(&self, item: Item) -> &'a str {
        self.text(self.site(item).name)
    }

    pub fn schema_name(&self, schema: SchemaId) -> &'a str {
        self.text(self.units[schema.index()].schema.name)
    }

    pub fn bound_variable(&self, scope: ScopeId, variable: ast::BoundVariable) -> VariableId {
        let schema = self.scope(self.scope(scope).schema.into());
        VariableId(schema.first_bound_variable + variable.position)
    }
}
