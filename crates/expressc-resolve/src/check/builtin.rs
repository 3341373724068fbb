//! Checks a call of a built-in function (15) against its row in the table of built-ins.

use expressc_syntax::{Builtin, Gives, Kind, Span, Takes, ast};

use super::classes::Classes;
use super::{Checker, OrFault, Typed};
use crate::ir::{AggregateKind, Expr, ExprKind};
use crate::link::Ty;

impl Checker<'_, '_> {
    pub(super) fn builtin(
        &mut self,
        token: Kind,
        written: &[ast::Expr],
        span: Span,
    ) -> OrFault<Typed> {
        let function = Builtin::of_token(token).expect("the parser calls only built-in functions");
        let parameters = function.parameters();
        if written.len() != parameters.len() {
            let name = token.description();
            return Err(self.wrong_count(&name, span, parameters.len(), written, None));
        }

        let mut arguments = Vec::with_capacity(written.len());
        for (argument, &takes) in written.iter().zip(parameters) {
            let hint = self.hint_for_argument(function, &arguments);
            let argument = self.expression(argument, hint);
            let classes = classes_of(takes);
            if classes != Classes::ANY && !self.can_be(argument.ty, classes) {
                let role = format!("the argument of {}", token.description());
                self.require(&argument, classes, &role);
            }
            arguments.push(argument);
        }

        let result = self.builtin_result(function, &arguments);
        Ok(Typed::new(ExprKind::Builtin(function, arguments), result))
    }

    /// The type in which a bare enumeration item is sought, as `red` is in `NVL(colour, red)`.
    fn hint_for_argument(&self, function: Builtin, earlier: &[Expr]) -> Ty {
        let Some(first) = earlier.first() else {
            return Ty::UNKNOWN;
        };
        if function.parameters()[0] == Takes::Aggregate {
            return self.env.element_of(first.ty);
        }
        first.ty
    }

    fn builtin_result(&mut self, function: Builtin, arguments: &[Expr]) -> Ty {
        match function.result() {
            Gives::Integer => Ty::INTEGER,
            Gives::Real => Ty::REAL,
            Gives::Number => Ty::NUMBER,
            Gives::TypeOfArgument => self.numeric_type(arguments[0].ty),
            Gives::Boolean => Ty::BOOLEAN,
            Gives::Logical => Ty::LOGICAL,
            Gives::String => Ty::STRING,
            Gives::SetOfString => Ty::STRING.inside(AggregateKind::Set),
            Gives::EitherArgument => arguments[0].ty.or(arguments[1].ty),
            Gives::BagOfUsers => self.users_in_role(&arguments[1]).inside(AggregateKind::Bag),
        }
    }
}

fn classes_of(takes: Takes) -> Classes {
    match takes {
        Takes::Aggregate => Classes::AGGREGATE,
        Takes::Binary => Classes::BINARY,
        Takes::Generic => Classes::ANY,
        Takes::Integer | Takes::Number => Classes::NUMBER,
        Takes::String => Classes::STRING,
    }
}
