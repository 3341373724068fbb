//! Calls of functions and procedures (12.8, 13.8), and entity constructors (9.2.6).

use expressc_syntax::ast::{self, TypeKind};
use expressc_syntax::{Code, Diagnostic, Span, Symbol};

use super::{Checker, Typed};
use crate::ir::{AlgorithmId, EntityId, Expr, ExprKind, Item, StatementKind};
use crate::link::{Leaf, Ty, Wanted};

impl Checker<'_, '_> {
    pub(super) fn function_call(&mut self, call: ast::Call, span: Span) -> Result<Typed, String> {
        match self.callee(call, Wanted::Function)? {
            Item::Entity(entity) => self.constructor(entity, call, span),
            Item::Algorithm(id) => self
                .arguments(id, call, span)
                .map(|(arguments, ty)| (ExprKind::Call(id, arguments), ty)),
            _ => Err(self.broken(call.callee)),
        }
    }

    pub(super) fn procedure_call(
        &mut self,
        call: ast::Call,
        span: Span,
    ) -> Result<StatementKind, String> {
        match self.callee(call, Wanted::Procedure)? {
            Item::Algorithm(id) => Ok(StatementKind::Call(id, self.arguments(id, call, span)?.0)),
            _ => Err(self.broken(call.callee)),
        }
    }

    fn callee(&mut self, call: ast::Call, wanted: Wanted) -> Result<Item, String> {
        self.find(call.callee, wanted)
            .inspect_err(|_| self.check_only(call.arguments))
    }

    /// Finds the faults in the arguments of a call that is faulty itself.
    fn check_only(&mut self, arguments: &[ast::Expr]) {
        for argument in arguments {
            self.expression(argument, Ty::UNKNOWN);
        }
    }

    /// The arguments, and the type of the result.
    fn arguments(
        &mut self,
        id: AlgorithmId,
        call: ast::Call,
        span: Span,
    ) -> Result<(Vec<Expr>, Ty), String> {
        let (env, algorithm) = (self.env, &self.env.algorithms[id.index()]);
        let signature = algorithm.ast.signature.map_err(|fault| {
            self.check_only(call.arguments);
            self.fault_message(fault.span, fault.message)
        })?;
        if signature.parameters.len() != call.arguments.len() {
            let callee = format!("`{}`", env.text(call.callee));
            return Err(self.wrong_count(
                &callee,
                span,
                signature.parameters.len(),
                call.arguments,
                Some(algorithm.site.name.span),
            ));
        }
        let result_label = signature.result.as_ref().and_then(type_label);
        let (mut arguments, mut labelled) = (Vec::with_capacity(call.arguments.len()), None);
        let variables = &env.variables[algorithm.first_variable as usize..];
        for ((argument, parameter), variable) in call
            .arguments
            .iter()
            .zip(signature.parameters)
            .zip(variables)
        {
            let (argument, ty) = self.typed_for(argument, variable.ty);
            if result_label.is_some() && type_label(&parameter.ty) == result_label {
                let actual = (0..variable.ty.depth).fold(ty, |ty, _| env.expand(ty).element());
                labelled = Some(labelled.map_or(actual, |other: Ty| other.or(actual)));
            }
            arguments.push(if parameter.by_reference {
                self.place(argument, true)?
            } else {
                argument
            });
        }
        let result = signature
            .result
            .map_or(Ty::UNKNOWN, |result| env.ty_of(&result, algorithm.inner));
        let result = labelled.map_or(result, |actual| result.around(actual).inferred_if(true));
        Ok((arguments, result))
    }

    fn constructor(
        &mut self,
        entity: EntityId,
        call: ast::Call,
        span: Span,
    ) -> Result<Typed, String> {
        let (env, info) = (self.env, &self.env.entities[entity.index()]);
        let own = info
            .attributes
            .clone()
            .map(|id| &env.attributes[id as usize]);
        let own = own.filter(|own| {
            matches!(own.ast.kind, ast::AttributeKind::Explicit { .. })
                && own.ast.declared.entity.is_none()
        });
        let count = own.clone().count();
        if count != call.arguments.len() {
            if info.ast.is_incomplete {
                return Err(self.broken(call.callee));
            }
            let callee = format!("the constructor of `{}`", env.text(call.callee));
            return Err(self.wrong_count(
                &callee,
                span,
                count,
                call.arguments,
                Some(info.site.name.span),
            ));
        }
        let arguments = call
            .arguments
            .iter()
            .zip(own)
            .map(|(argument, own)| self.expression_for(argument, own.ty))
            .collect();
        Ok((
            ExprKind::Construct(entity, arguments),
            Ty::of(Leaf::Entity(entity)),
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
        let message = format!(
            "{callee} takes {count} argument{}, not {}",
            if count == 1 { "" } else { "s" },
            given.len()
        );
        let mut error = Diagnostic::error(Code::ArgumentCount, span, message);
        error
            .related
            .extend(declared.map(|span| (span, "declared here".to_owned())));
        self.error(error)
    }
}

/// The label of the GENERIC inside any aggregates (9.5.3.4).
fn type_label(ty: &ast::Type) -> Option<Symbol> {
    match ty.kind {
        TypeKind::Generic(label) | TypeKind::GenericEntity(label) => {
            label.map(|label| label.symbol)
        }
        TypeKind::Aggregate(aggregate) => type_label(&aggregate.element),
        _ => None,
    }
}
