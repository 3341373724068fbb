//! Functions, procedures and global rules (9.5, 9.6).

use expressc_syntax::{Span, ast};

use super::{Checker, Context};
use crate::ir::{
    Algorithm, Body, GlobalRule, Parameter, Statement, StatementKind, Type, Variable, VariableId,
};
use crate::link::{Routine, Ty};

impl Checker<'_, '_> {
    pub(super) fn algorithm(&mut self, routine: &Routine<ast::Algorithm>) -> Algorithm {
        let ast::Algorithm {
            is_function,
            signature,
            ref body,
        } = *routine.ast;
        let result = signature.ok().and_then(|signature| signature.result);
        let returns = result.map_or(Ty::UNKNOWN, |result| self.env.ty_of(&result, routine.inner));
        self.enter(
            routine.inner,
            if is_function {
                Context::Function(returns)
            } else {
                Context::Procedure
            },
        );

        let declared = signature.map_or(&[][..], |signature| signature.parameters);
        if let Err(fault) = signature {
            self.fault_message(fault.span, fault.message);
        }
        let parameter = |(parameter, id): (&ast::Variable, u32)| Parameter {
            variable: self.variable(parameter, id),
            by_reference: parameter.by_reference,
        };
        let parameters = declared
            .iter()
            .zip(routine.first_variable..)
            .map(parameter)
            .collect();
        let result = is_function
            .then(|| result.map_or(Type::Generic(None), |result| self.data_type(&result)));
        let body = self.body(
            body,
            routine.first_variable + declared.len() as u32,
            routine.site.span,
        );
        Algorithm {
            head: self.head(routine.site),
            parameters,
            result,
            body,
        }
    }

    pub(super) fn global_rule(&mut self, routine: &Routine<ast::Rule>) -> GlobalRule {
        // Which populations a rule is about decides whether it applies, so a fault there is not confined.
        self.enter(routine.site.scope, Context::Schema);
        let entities = routine
            .ast
            .entities
            .iter()
            .filter_map(|&name| self.find_entity(name).ok())
            .collect();
        self.enter(routine.inner, Context::Rule);
        let body = self.body(&routine.ast.body, routine.first_variable, routine.site.span);
        self.check_labels(routine.ast.where_rules.iter().map(|rule| rule.label));
        GlobalRule {
            head: self.head(routine.site),
            entities,
            body,
            where_rules: self.domain_rules(routine.ast.where_rules),
        }
    }

    fn variable(&mut self, variable: &ast::Variable, id: u32) -> VariableId {
        let ty = self.data_type(&variable.ty);
        self.variable_types.push((VariableId(id), ty));
        VariableId(id)
    }

    /// After a fault in the head or in the declaration of a variable, the body is that fault.
    fn body(&mut self, body: &ast::Body, first_local: u32, span: Span) -> Body {
        let ids: Vec<_> = body
            .locals
            .iter()
            .zip(first_local..)
            .map(|(local, id)| self.variable(local, id))
            .collect();
        if let Some(fault) = body.fault {
            self.fault_message(fault.span, fault.message);
        }
        if let Some(name) = self.env.scope(self.scope).duplicate {
            self.broken(name);
        }
        let fault = self.first_fault.take();

        let local = |(local, id): (&ast::Variable, VariableId)| {
            (
                id,
                local
                    .initial
                    .map(|initial| self.expression_for(initial, self.env.variables[id.index()].ty)),
            )
        };
        let locals: Vec<_> = body.locals.iter().zip(ids).map(local).collect();
        let statements = self.statements(body.statements);
        match fault {
            None => Body { locals, statements },
            Some(message) => Body {
                locals: Vec::new(),
                statements: vec![Statement {
                    kind: StatementKind::Fault(message),
                    span,
                }],
            },
        }
    }

    /// All variables, once every algorithm and rule is lowered.
    pub(super) fn variables(&mut self) -> Vec<Variable> {
        let untyped = self.env.variables.iter().map(|info| Variable {
            name: self.env.text(info.name).to_owned(),
            name_span: info.name.span,
            ty: Type::Generic(None),
        });
        let mut variables: Vec<_> = untyped.collect();
        self.variable_types
            .drain(..)
            .for_each(|(id, ty)| variables[id.index()].ty = ty);
        variables
    }
}
