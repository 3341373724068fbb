//! Gives each declaration its id and enters its name into its scope.

use expressc_syntax::ast::{self, DeclarationKind};
use expressc_syntax::{Code, Diagnostic};

use super::scope::Entry;
use super::{
    Binding, Declared, EntityInfo, Environment, Routine, Scope, ScopeId, Site, Ty, TypeInfo,
    VariableInfo, numbered,
};
use crate::ir::{
    AlgorithmId, ConstantId, EntityId, Item, RuleId, SchemaId, SubtypeConstraintId, TypeId,
    VariableId,
};

/// Adds a row, and returns its number.
fn push<T>(table: &mut Vec<T>, row: T) -> u32 {
    table.push(row);
    table.len() as u32 - 1
}

impl<'a> Environment<'a> {
    pub(super) fn declare_all(&mut self) {
        // The scopes of all schemas come before any other, so that a schema's id is also that of its scope.
        for (id, unit) in numbered(self.units) {
            self.declare_schema(id, unit.schema);
        }
        for (id, unit) in numbered(self.units) {
            for declaration in unit.schema.declarations {
                self.declare(declaration, id.into());
            }
        }
    }

    fn declare_schema(&mut self, id: SchemaId, schema: &ast::Schema) {
        let mut scope = Scope::new(id, None, schema.declarations.len());
        scope.first_bound_variable = self.variables.len() as u32;
        self.scopes.push(scope);
        for &name in schema.bound_variables {
            self.variables.push(VariableInfo {
                name,
                declared: None,
                ty: Ty::UNKNOWN,
            });
        }
        self.schemas_by_name.entry(schema.name.symbol).or_insert(id);
    }

    fn declare(&mut self, declaration: &'a ast::Declaration<'a>, scope: ScopeId) {
        let site = Site {
            name: declaration.name,
            span: declaration.span,
            scope,
        };
        let item = match declaration.kind {
            DeclarationKind::Constant(ast) => {
                let id = push(&mut self.constants, Declared { site, ast });
                Item::Constant(ConstantId(id))
            }
            DeclarationKind::Type(ast) => {
                let id = push(&mut self.types, TypeInfo::new(site, ast));
                Item::Type(TypeId(id))
            }
            DeclarationKind::Entity(ast) => {
                let id = push(&mut self.entities, EntityInfo::new(site, ast));
                Item::Entity(EntityId(id))
            }
            DeclarationKind::SubtypeConstraint(ast) => {
                let id = push(&mut self.subtype_constraints, Declared { site, ast });
                Item::SubtypeConstraint(SubtypeConstraintId(id))
            }
            DeclarationKind::Algorithm(ast) => self.declare_algorithm(site, ast),
            DeclarationKind::Rule(ast) => self.declare_rule(site, ast),
        };
        self.scopes[scope.0 as usize].declarations.push(item);
        self.bind(scope, declaration.name, Binding::Item(item));
    }

    fn declare_algorithm(&mut self, site: Site, ast: &'a ast::Algorithm<'a>) -> Item {
        let algorithm = self.next_routine(site, ast);
        let item = Item::Algorithm(AlgorithmId(push(&mut self.algorithms, algorithm)));
        let parameters = match ast.signature {
            Ok(signature) => signature.parameters,
            Err(_) => &[],
        };
        self.declare_body(site.scope, item, parameters, &ast.body);
        item
    }

    fn declare_rule(&mut self, site: Site, ast: &'a ast::Rule<'a>) -> Item {
        let rule = self.next_routine(site, ast);
        let item = Item::Rule(RuleId(push(&mut self.rules, rule)));
        self.declare_body(site.scope, item, &[], &ast.body);
        item
    }

    /// A routine whose scope and variables are the next to be declared.
    fn next_routine<T>(&self, site: Site, ast: &'a T) -> Routine<'a, T> {
        Routine {
            site,
            ast,
            inner: ScopeId(self.scopes.len() as u32),
            first_variable: self.variables.len() as u32,
        }
    }

    fn declare_body(
        &mut self,
        outer: ScopeId,
        owner: Item,
        parameters: &'a [ast::Variable<'a>],
        body: &'a ast::Body<'a>,
    ) {
        let schema = self.scope(outer).schema;
        let capacity = parameters.len() + body.locals.len();
        let scope = Scope::new(schema, Some((outer, owner)), capacity);
        let scope = ScopeId(push(&mut self.scopes, scope));
        for variable in parameters.iter().chain(body.locals) {
            let info = VariableInfo {
                name: variable.name,
                declared: Some((&variable.ty, scope)),
                ty: Ty::UNKNOWN,
            };
            let id = VariableId(push(&mut self.variables, info));
            self.bind(scope, variable.name, Binding::Variable(id));
        }
        for declaration in body.declarations {
            self.declare(declaration, scope);
        }
        let names = &mut self.scopes[scope.0 as usize].names;
        for &name in body.lost_names {
            let broken = Entry::declared(name, Binding::Broken);
            names.entry(name.symbol).or_insert(broken);
        }
    }

    fn bind(&mut self, scope: ScopeId, name: ast::Name, binding: Binding) {
        let scope = &mut self.scopes[scope.0 as usize];
        let entry = scope
            .names
            .entry(name.symbol)
            .or_insert(Entry::declared(name, binding));
        if entry.binding == binding {
            return;
        }
        let other = entry.spelling;
        scope.duplicate.get_or_insert(name);
        let is_in_algorithm = scope.nesting.is_some();
        // Local variables are bound before the declarations that precede them in the text.
        let mut error = if other.span < name.span {
            self.declared_twice(other, name)
        } else {
            self.declared_twice(name, other)
        };
        error.confined = is_in_algorithm;
        self.diagnostics.push(error);
    }

    pub fn declared_twice(&self, first: ast::Name, second: ast::Name) -> Diagnostic {
        let message = format!("`{}` is declared twice", self.text(second));
        let error = Diagnostic::error(Code::DuplicateName, second.span, message)
            .label("declared again here")
            .related(first.span, "first declared here");
        if self.text(first) == self.text(second) {
            return error;
        }
        error.help("EXPRESS ignores letter case")
    }
}
