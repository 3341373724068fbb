//! Constants (9.4), of which none may depend on itself.

use expressc_syntax::{Diagnostic, ast};

use super::{Checker, Context};
use crate::cycle::{Edge, closing_edges};
use crate::ir::{Constant, ConstantId, ExprKind, Item};
use crate::link::Declared;

impl Checker<'_, '_> {
    pub(super) fn constants(&mut self) -> Vec<Constant> {
        let mut constants = Vec::new();
        let mut needs = Vec::new();
        for declared in &self.env.constants {
            self.named_constants.clear();
            constants.push(self.constant(declared));
            needs.push(self.named_constants.iter().map(|id| id.index()).collect());
        }
        for edge in closing_edges(needs) {
            constants[edge.from].value.kind = ExprKind::Fault(self.circular_constant(edge));
        }
        constants
    }

    fn constant(&mut self, declared: &Declared<ast::Constant>) -> Constant {
        let written = declared.ast;
        self.enter(declared.site.scope, Context::Schema);
        self.require_instantiable(&written.ty, "a constant");
        let ty = self.data_type(&written.ty);
        let expected = self.env.ty_of(&written.ty, self.scope);
        let value = self.confined(|checker| checker.expression_for(&written.value, expected));
        Constant {
            head: self.head(declared.site),
            ty,
            value,
        }
    }

    /// Reports the cycle, and returns the message of the `Fault` that breaks it.
    fn circular_constant(&mut self, edge: Edge) -> String {
        let constant = Item::Constant(ConstantId(edge.from as u32));
        let through = Item::Constant(ConstantId(edge.to as u32));
        let error = self
            .env
            .cycle(constant, through, "is defined in terms of itself");
        let message = self.fault_message(error.span, &error.message);
        self.diagnostics.push(Diagnostic {
            confined: true,
            ..error
        });
        message
    }
}
