//! Gives each declaration its id and enters its name into its scope.

use std::collections::hash_map;

use expressc_syntax::ast::{self, DeclarationKind};
use expressc_syntax::{Code, Diagnostic};

use super::scope::Entry;
use super::{
    Binding, Declared, EntityInfo, Environment, Routine, Scope, ScopeId, Site, Ty, TypeInfo,
    VariableInfo,
};
use crate::ir::{
    AlgorithmId, ConstantId, EntityId, Item, RuleId, SchemaId, SubtypeConstraintId, TypeId,
    VariableId,
};

fn push<T>(table: &mut Vec<T>, row: T) -> u32 {
    table.push(row);
    table.len() as u32 - 1
}

impl<'a> Environment<'a> {
    pub(super) fn declare_all(&mut self) {
        let schemas = || {
            self.units
                .iter()
                .map(|unit| unit.schema)
                .zip((0..).map(SchemaId))
        };
        for (schema, id) in schemas() {
            let mut scope = Scope::new(id, None, schema.declarations.len());
            scope.is_open = schema.is_incomplete;
            scope.first_bound_variable = self.variables.len() as u32;
            self.scopes.push(scope);
            let bound = schema.bound_variables.iter().map(|&name| VariableInfo {
                name,
                declared: None,
                ty: Ty::UNKNOWN,
            });
            self.variables.extend(bound);
            self.schemas_by_name.entry(schema.name.symbol).or_insert(id);
        }
        for (schema, id) in schemas().collect::<Vec<_>>() {
            schema
                .declarations
                .iter()
                .for_each(|declaration| self.declare(declaration, id.into()));
        }
    }

    fn declare(&mut self, declaration: &'a ast::Declaration<'a>, scope: ScopeId) {
        let site = Site {
            name: declaration.name,
            span: declaration.span,
            scope,
        };
        let (inner, first_variable) = (
            ScopeId(self.scopes.len() as u32),
            self.variables.len() as u32,
        );
        let item = match declaration.kind {
            DeclarationKind::Constant(ast) => Item::Constant(ConstantId(push(
                &mut self.constants,
                Declared { site, ast },
            ))),
            DeclarationKind::Type(ast) => {
                Item::Type(TypeId(push(&mut self.types, TypeInfo::new(site, ast))))
            }
            DeclarationKind::Entity(ast) => Item::Entity(EntityId(push(
                &mut self.entities,
                EntityInfo::new(site, ast),
            ))),
            DeclarationKind::SubtypeConstraint(ast) => Item::SubtypeConstraint(
                SubtypeConstraintId(push(&mut self.subtype_constraints, Declared { site, ast })),
            ),
            DeclarationKind::Algorithm(ast) => {
                let item = Item::Algorithm(AlgorithmId(push(
                    &mut self.algorithms,
                    Routine {
                        site,
                        ast,
                        inner,
                        first_variable,
                    },
                )));
                self.declare_body(
                    scope,
                    item,
                    ast.signature.map_or(&[], |signature| signature.parameters),
                    &ast.body,
                );
                item
            }
            DeclarationKind::Rule(ast) => {
                let item = Item::Rule(RuleId(push(
                    &mut self.rules,
                    Routine {
                        site,
                        ast,
                        inner,
                        first_variable,
                    },
                )));
                self.declare_body(scope, item, &[], &ast.body);
                item
            }
        };
        self.scopes[scope.0 as usize].declarations.push(item);
        self.bind(scope, declaration.name, Binding::Item(item));
    }

    fn declare_body(
        &mut self,
        outer: ScopeId,
        owner: Item,
        parameters: &'a [ast::Variable<'a>],
        body: &'a ast::Body<'a>,
    ) {
        let scope = Scope::new(
            self.scope(outer).schema,
            Some((outer, owner)),
            parameters.len() + body.locals.len(),
        );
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
        body.declarations
            .iter()
            .for_each(|declaration| self.declare(declaration, scope));
        for &name in body.lost_names {
            self.scopes[scope.0 as usize]
                .names
                .entry(name.symbol)
                .or_insert(Entry::declared(name, Binding::Broken));
        }
    }

    fn bind(&mut self, scope: ScopeId, name: ast::Name, binding: Binding) {
        let scope = &mut self.scopes[scope.0 as usize];
        match scope.names.entry(name.symbol) {
            hash_map::Entry::Vacant(vacant) => _ = vacant.insert(Entry::declared(name, binding)),
            hash_map::Entry::Occupied(occupied) => {
                let (other, confined) = (occupied.get().spelling, scope.nesting.is_some());
                scope.duplicate.get_or_insert(name);
                let (first, second) = if other.span < name.span {
                    (other, name)
                } else {
                    (name, other)
                };
                self.diagnostics.push(Diagnostic {
                    confined,
                    ..self.declared_twice(first, second)
                });
            }
        }
    }

    pub fn declared_twice(&self, first: ast::Name, second: ast::Name) -> Diagnostic {
        Diagnostic::error(
            Code::DuplicateName,
            second.span,
            format!("`{}` is declared twice", self.text(second)),
        )
        .label("declared again here")
        .related(first.span, "first declared here")
        .maybe_help(
            (self.text(first) != self.text(second))
                .then(|| "EXPRESS ignores letter case".to_owned()),
        )
    }
}
