//! The signatures of the built-in functions (15).

use expressc_syntax::{Kind, Span, ast};

use super::compatibility::Classes;
use super::{Checker, Typed};
use crate::ir::{Builtin, ExprKind};
use crate::link::Ty;

fn signature(token: Kind) -> (Builtin, &'static [Classes], Ty) {
    use Classes as C;
    let numeric = |function| (function, &[C::NUMBER][..], Ty::NUMBER);
    let measure = |function| (function, &[C::AGGREGATE][..], Ty::NUMBER);
    match token {
        Kind::Abs => numeric(Builtin::Abs),
        Kind::Acos => numeric(Builtin::Acos),
        Kind::Asin => numeric(Builtin::Asin),
        Kind::Atan => (Builtin::Atan, &[C::NUMBER, C::NUMBER], Ty::NUMBER),
        Kind::Blength => (Builtin::Blength, &[C::BINARY], Ty::NUMBER),
        Kind::Cos => numeric(Builtin::Cos),
        Kind::Exists => (Builtin::Exists, &[C::ANY], Ty::LOGICAL),
        Kind::Exp => numeric(Builtin::Exp),
        Kind::Format => (Builtin::Format, &[C::NUMBER, C::STRING], Ty::STRING),
        Kind::Hibound => measure(Builtin::Hibound),
        Kind::Hiindex => measure(Builtin::Hiindex),
        Kind::Length => (Builtin::Length, &[C::STRING], Ty::NUMBER),
        Kind::Lobound => measure(Builtin::Lobound),
        Kind::Log => numeric(Builtin::Log),
        Kind::Log2 => numeric(Builtin::Log2),
        Kind::Log10 => numeric(Builtin::Log10),
        Kind::Loindex => measure(Builtin::Loindex),
        Kind::Nvl => (Builtin::Nvl, &[C::ANY, C::ANY], Ty::UNKNOWN),
        Kind::Odd => (Builtin::Odd, &[C::NUMBER], Ty::LOGICAL),
        Kind::Rolesof => (Builtin::Rolesof, &[C::ANY], Ty::STRING.aggregate()),
        Kind::Sin => numeric(Builtin::Sin),
        Kind::Sizeof => measure(Builtin::Sizeof),
        Kind::Sqrt => numeric(Builtin::Sqrt),
        Kind::Tan => numeric(Builtin::Tan),
        Kind::Typeof => (Builtin::Typeof, &[C::ANY], Ty::STRING.aggregate()),
        Kind::Usedin => (
            Builtin::Usedin,
            &[C::ANY, C::STRING],
            Ty::UNKNOWN.aggregate(),
        ),
        Kind::Value => (Builtin::Value, &[C::STRING], Ty::NUMBER),
        Kind::ValueIn => (Builtin::ValueIn, &[C::AGGREGATE, C::ANY], Ty::LOGICAL),
        Kind::ValueUnique => (Builtin::ValueUnique, &[C::AGGREGATE], Ty::LOGICAL),
        other => unreachable!("the parser takes {other:?} for no built-in function"),
    }
}

impl Checker<'_, '_> {
    pub(super) fn builtin(
        &mut self,
        token: Kind,
        written: &[ast::Expr],
        span: Span,
    ) -> Result<Typed, String> {
        let (function, parameters, result) = signature(token);
        if written.len() != parameters.len() {
            return Err(self.wrong_count(
                &token.description(),
                span,
                parameters.len(),
                written,
                None,
            ));
        }
        let (mut arguments, mut types) = (Vec::with_capacity(written.len()), [Ty::UNKNOWN; 2]);
        for (position, (argument, &classes)) in written.iter().zip(parameters).enumerate() {
            let hint = if function == Builtin::ValueIn {
                self.env.expand(types[0]).element()
            } else {
                types[0]
            };
            let (argument, ty) = self.expression(argument, hint);
            if classes != Classes::ANY && !self.classes(ty).intersects(classes) {
                self.require(
                    argument.span,
                    ty,
                    classes,
                    &format!("the argument of {}", token.description()),
                );
            }
            types[position] = ty;
            arguments.push(argument);
        }
        let result = match function {
            Builtin::Nvl => types[0].or(types[1]),
            Builtin::Usedin => self.users_in_role(&arguments[1]).aggregate(),
            _ => result,
        };
        Ok((ExprKind::Builtin(function, arguments), result))
    }
}
