//! Places: the variables under qualifiers, such as `row[1].name`, that a statement may change or alias (13.3).

use expressc_syntax::{Code, Diagnostic, ast};

use super::{Binder, Checker, OrFault};
use crate::ir::{Expr, ExprKind};
use crate::link::{Hidden, Ty, Wanted};

impl Checker<'_, '_> {
    /// An expression where a place is needed. [`Checker::place`] then tells whether it is one.
    pub(super) fn place_expression(&mut self, written: &ast::Expr) -> Expr {
        // A missing schema may excuse other unknown names, but no schema can supply a variable.
        if let ast::ExprKind::Name(name) = written_root(written).kind
            && self.env.hidden(self.scope, name.symbol) != Hidden::Nothing
            && self.holder(name.symbol).is_none()
            && self.env.entry(self.scope, name.symbol).is_none()
        {
            let message = self.error(self.env.unknown(self.scope, name, Wanted::Value, &[]));
            return Expr {
                kind: ExprKind::Fault(message),
                ty: Ty::UNKNOWN,
                span: written.span,
            };
        }
        self.expression(written, Ty::UNKNOWN)
    }

    pub(super) fn place(&mut self, place: Expr) -> OrFault<Expr> {
        let root = root(&place);
        match &root.kind {
            ExprKind::Variable(_) => Ok(place),
            ExprKind::Fault(message) => Err(message.clone()),
            _ => Err(self.not_assignable(root, "this must be a variable or a parameter")),
        }
    }

    pub(super) fn changed_place(&mut self, place: Expr) -> OrFault<Expr> {
        let root = root(&place);
        if let ExprKind::Variable(id) = root.kind
            && self
                .bound
                .iter()
                .any(|bound| bound.id == id && bound.binder == Binder::Repeat)
        {
            return Err(self.not_assignable(root, "the variable of a REPEAT cannot be changed"));
        }
        self.place(place)
    }

    fn not_assignable(&mut self, root: &Expr, message: &str) -> String {
        self.error(Diagnostic::error(Code::NotAssignable, root.span, message))
    }
}

/// What is under all qualifiers.
fn root(place: &Expr) -> &Expr {
    match &place.kind {
        ExprKind::Attribute(whole, _)
        | ExprKind::AttributeNamed(whole, _)
        | ExprKind::Group(whole, _)
        | ExprKind::Index(whole, _) => root(whole),
        ExprKind::Range(operands) => root(&operands[0]),
        _ => place,
    }
}

fn written_root<'w>(place: &'w ast::Expr<'w>) -> &'w ast::Expr<'w> {
    match place.kind {
        ast::ExprKind::Attribute(whole, _)
        | ast::ExprKind::Group(whole, _)
        | ast::ExprKind::Index([whole, _])
        | ast::ExprKind::Range([whole, _, _]) => written_root(whole),
        _ => place,
    }
}
