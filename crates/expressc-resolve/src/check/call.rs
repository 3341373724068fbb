//! Calls of functions and procedures (12.8, 13.8), and entity constructors (9.2.6).

use expressc_syntax::ast::{self, TypeKind};
use expressc_syntax::{Code, Diagnostic, Span, Symbol};

use super::{Checker, OrFault, Typed};
use crate::ir::{AlgorithmId, EntityId, Expr, ExprKind, Item, StatementKind};
use crate::link::{AttributeInfo, Ty, Wanted};

impl Checker<'_, '_> {
    pub(super) fn function_call(&mut self, call: ast::Call, span: Span) -> OrFault<Typed> {
        match self.callee(call, Wanted::Function)? {
            Item::Entity(entity) => self.constructor(entity, call, span),
            Item::Algorithm(id) => {
                let arguments = self.arguments(id, call, span)?;
                let ty = self.result_type(id, &arguments);
                Ok(Typed::new(ExprKind::Call(id, arguments), ty))
            }
            _ => Err(self.broken(call.callee)),
        }
    }

    pub(super) fn procedure_call(&mut self, call: ast::Call, span: Span) -> OrFault<StatementKind> {
        let Item::Algorithm(id) = self.callee(call, Wanted::Procedure)? else {
            return Err(self.broken(call.callee));
        };
        let arguments = self.arguments(id, call, span)?;
        Ok(StatementKind::Call(id, arguments))
    }

    fn callee(&mut self, call: ast::Call, wanted: Wanted) -> OrFault<Item> {
        let callee = self.find(call.callee, wanted);
        if callee.is_err() {
            self.check_only(call.arguments);
        }
        callee
    }

    /// Finds the faults in the arguments of a call that is faulty itself.
    fn check_only(&mut self, arguments: &[ast::Expr]) {
        for argument in arguments {
            self.expression(argument, Ty::UNKNOWN);
        }
    }

    fn arguments(&mut self, id: AlgorithmId, call: ast::Call, span: Span) -> OrFault<Vec<Expr>> {
        let env = self.env;
        let algorithm = &env.algorithms[id.index()];
        let parameters = match algorithm.ast.signature {
            Ok(signature) => signature.parameters,
            Err(fault) => {
                self.check_only(call.arguments);
                return Err(self.fault_message(fault.span, fault.message));
            }
        };
        if parameters.len() != call.arguments.len() {
            let callee = format!("`{}`", env.text(call.callee));
            let declared = Some(algorithm.site.name.span);
            return Err(self.wrong_count(
                &callee,
                span,
                parameters.len(),
                call.arguments,
                declared,
            ));
        }

        if parameters.is_empty() {
            self.warn_of_empty_brackets(call, span);
        }

        let variables = &env.variables[algorithm.first_variable as usize..];
        let mut arguments = Vec::with_capacity(parameters.len());
        for (position, written) in call.arguments.iter().enumerate() {
            let mut argument = self.expression_for(written, variables[position].ty);
            if parameters[position].by_reference {
                argument = self.changed_place(argument)?;
            }
            arguments.push(argument);
        }
        Ok(arguments)
    }

    /// Only a constructor has brackets with nothing in them.
    fn warn_of_empty_brackets(&mut self, call: ast::Call, span: Span) {
        let after_name = Span {
            start: call.callee.span.end,
            end: span.end,
        };
        if self
            .env
            .sources
            .text(after_name)
            .trim_start()
            .starts_with('(')
        {
            let message =
                "ISO 10303-11 does not allow brackets after an algorithm that has no parameters";
            self.diagnostics
                .push(Diagnostic::warning(Code::NonstandardSyntax, span, message));
        }
    }

    /// A result with a type label takes its type from the arguments (9.5.3.4): with
    /// `first (row : LIST OF GENERIC : t) : GENERIC : t`, the call `first(names)` gives a string.
    fn result_type(&self, id: AlgorithmId, arguments: &[Expr]) -> Ty {
        let env = self.env;
        let algorithm = &env.algorithms[id.index()];
        let Ok(ast::Signature {
            parameters,
            result: Some(result),
        }) = algorithm.ast.signature
        else {
            return Ty::UNKNOWN;
        };
        let declared = env.ty_of(&result, algorithm.inner);
        let Some(label) = type_label(&result) else {
            return declared;
        };

        let variables = &env.variables[algorithm.first_variable as usize..];
        let mut labelled: Option<Ty> = None;
        for (position, argument) in arguments.iter().enumerate() {
            if type_label(&parameters[position].ty) != Some(label) {
                continue;
            }
            let mut actual = argument.ty;
            for _ in 0..variables[position].ty.depth {
                actual = env.element_of(actual);
            }
            labelled = Some(labelled.unwrap_or(actual).or(actual));
        }
        match labelled {
            Some(actual) => declared.around(actual).inferred_if(true),
            None => declared,
        }
    }

    fn constructor(&mut self, entity: EntityId, call: ast::Call, span: Span) -> OrFault<Typed> {
        let env = self.env;
        let info = &env.entities[entity.index()];
        let attributes = info
            .attributes
            .clone()
            .map(|id| &env.attributes[id as usize]);
        let parameters = attributes.filter(|attribute| is_constructor_parameter(attribute));
        let count = parameters.clone().count();
        if count != call.arguments.len() {
            if info.ast.is_incomplete {
                return Err(self.broken(call.callee));
            }
            let callee = format!("the constructor of `{}`", env.text(call.callee));
            let declared = Some(info.site.name.span);
            return Err(self.wrong_count(&callee, span, count, call.arguments, declared));
        }

        let mut arguments = Vec::with_capacity(count);
        for (written, parameter) in call.arguments.iter().zip(parameters) {
            arguments.push(self.expression_for(written, parameter.ty));
        }
        Ok(Typed::new(
            ExprKind::Construct(entity, arguments),
            Ty::entity(entity),
        ))
    }

    #[cold]
    pub(super) fn wrong_count(
        &mut self,
        callee: &str,
        span: Span,
        count: usize,
        given: &[ast::Expr],
        declared: Option<Span>,
    ) -> String {
        self.check_only(given);
        let plural = if count == 1 { "" } else { "s" };
        let message = format!(
            "{callee} takes {count} argument{plural}, not {}",
            given.len()
        );
        let mut error = Diagnostic::error(Code::ArgumentCount, span, message);
        if let Some(declared) = declared {
            error = error.related(declared, "declared here");
        }
        self.error(error)
    }
}

/// A constructor takes the explicit attributes that its entity declares, and not those that it redeclares.
fn is_constructor_parameter(attribute: &AttributeInfo) -> bool {
    matches!(attribute.ast.kind, ast::AttributeKind::Explicit { .. })
        && attribute.ast.declared.entity.is_none()
}

/// The label of the GENERIC inside any aggregates.
fn type_label(ty: &ast::Type) -> Option<Symbol> {
    match ty.kind {
        TypeKind::Generic(label) | TypeKind::GenericEntity(label) => {
            label.map(|label| label.symbol)
        }
        TypeKind::Aggregate(aggregate) => type_label(&aggregate.element),
        _ => None,
    }
}
