//! Functions, procedures and global rules (9.5, 9.6).

use expressc_syntax::{Span, ast};

use super::{Checker, Context};
use crate::ir::{
    Algorithm, Body, GlobalRule, Parameter, Statement, StatementKind, Type, Variable, VariableId,
};
use crate::link::{Routine, Ty};

impl Checker<'_, '_> {
    pub(super) fn algorithm(&mut self, routine: &Routine<ast::Algorithm>) -> Algorithm {
        let written = routine.ast;
        let written_result = written
            .signature
            .ok()
            .and_then(|signature| signature.result);
        let context = match written_result {
            Some(result) => Context::Function(self.env.ty_of(&result, routine.inner)),
            None if written.is_function => Context::Function(Ty::UNKNOWN),
            None => Context::Procedure,
        };
        self.enter(routine.inner, context);

        let parameters = match written.signature {
            Ok(signature) => self.parameters(signature.parameters, routine.first_variable),
            Err(fault) => {
                self.fault_message(fault.span, fault.message);
                Vec::new()
            }
        };
        let result = match written_result {
            Some(result) => Some(self.data_type(&result)),
            None if written.is_function => Some(Type::Generic(None)),
            None => None,
        };
        let first_local = routine.first_variable + parameters.len() as u32;
        Algorithm {
            head: self.head(routine.site),
            parameters,
            result,
            body: self.body(&written.body, first_local, routine.site.span),
        }
    }

    fn parameters(&mut self, written: &[ast::Variable], first_id: u32) -> Vec<Parameter> {
        let mut parameters = Vec::with_capacity(written.len());
        for (id, parameter) in (first_id..).map(VariableId).zip(written) {
            self.declare_variable(id, parameter);
            parameters.push(Parameter {
                variable: id,
                by_reference: parameter.by_reference,
            });
        }
        parameters
    }

    pub(super) fn global_rule(&mut self, routine: &Routine<ast::Rule>) -> GlobalRule {
        let written = routine.ast;
        // Which populations a rule is about decides whether it applies, so a fault there is not confined.
        self.enter(routine.site.scope, Context::Schema);
        let found = written
            .entities
            .iter()
            .filter_map(|&name| self.find_entity(name).ok());
        let entities = found.collect();

        self.enter(routine.inner, Context::Rule);
        let body = self.body(&written.body, routine.first_variable, routine.site.span);
        self.check_labels(written.where_rules.iter().map(|rule| rule.label));
        GlobalRule {
            head: self.head(routine.site),
            entities,
            body,
            where_rules: self.domain_rules(written.where_rules),
        }
    }

    fn declare_variable(&mut self, id: VariableId, variable: &ast::Variable) {
        let ty = self.data_type(&variable.ty);
        self.variable_types.push((id, ty));
    }

    /// After a fault in the head or in the declaration of a variable, the whole body is that fault.
    fn body(&mut self, body: &ast::Body, first_local: u32, span: Span) -> Body {
        let numbered_locals = (first_local..).map(VariableId).zip(body.locals);
        for (id, local) in numbered_locals.clone() {
            self.declare_variable(id, local);
        }
        if let Some(fault) = body.fault {
            self.fault_message(fault.span, fault.message);
        }
        if let Some(name) = self.env.scope(self.scope).duplicate {
            self.broken(name);
        }
        let fault = self.first_fault.take();

        // The rest is checked in any case, for its own faults.
        let mut locals = Vec::with_capacity(body.locals.len());
        for (id, local) in numbered_locals {
            let ty = self.env.variables[id.index()].ty;
            let initial = local
                .initial
                .map(|initial| self.expression_for(initial, ty));
            locals.push((id, initial));
        }
        let statements = self.statements(body.statements);

        let Some(message) = fault else {
            return Body { locals, statements };
        };
        let kind = StatementKind::Fault(message);
        Body {
            locals: Vec::new(),
            statements: vec![Statement { kind, span }],
        }
    }

    /// All variables, once every algorithm and rule is lowered.
    pub(super) fn variables(&mut self) -> Vec<Variable> {
        let mut variables = Vec::with_capacity(self.env.variables.len());
        for info in &self.env.variables {
            variables.push(Variable {
                name: self.env.text(info.name).to_owned(),
                name_span: info.name.span,
                ty: Type::Generic(None),
            });
        }
        for (id, ty) in self.variable_types.drain(..) {
            variables[id.index()].ty = ty;
        }
        variables
    }
}
