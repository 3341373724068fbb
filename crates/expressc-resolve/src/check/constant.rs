//! Constants (9.4), of which none may depend on itself.

use expressc_syntax::Diagnostic;

use super::{Checker, Context};
use crate::ir::{Constant, ConstantId, ExprKind, Item};

impl Checker<'_, '_> {
    pub(super) fn constants(&mut self) -> Vec<Constant> {
        let env = self.env;
        let (mut constants, mut needs) = (Vec::new(), Vec::new());
        for declared in &env.constants {
            self.enter(declared.site.scope, Context::Schema);
            self.named_constants.clear();
            self.require_instantiable(&declared.ast.ty, "a constant");
            let (ty, expected) = (
                self.data_type(&declared.ast.ty),
                env.ty_of(&declared.ast.ty, self.scope),
            );
            let value =
                self.confined(|checker| checker.expression_for(&declared.ast.value, expected));
            constants.push(Constant {
                head: self.head(declared.site),
                ty,
                value,
            });
            needs.push(std::mem::take(&mut self.named_constants));
        }
        for (id, through) in closing_edges(needs) {
            let error = env.cycle(
                Item::Constant(id),
                Item::Constant(through),
                "is defined in terms of itself",
            );
            constants[id.index()].value.kind =
                ExprKind::Fault(self.fault_message(error.span, &error.message));
            self.diagnostics.push(Diagnostic {
                confined: true,
                ..error
            });
        }
        constants
    }
}

/// The edges that close the cycles of a graph.
fn closing_edges(mut needs: Vec<Vec<ConstantId>>) -> Vec<(ConstantId, ConstantId)> {
    let (mut edges, mut is_open) = (Vec::new(), vec![false; needs.len()]);
    for start in (0..needs.len() as u32).map(ConstantId) {
        let mut path = vec![start];
        while let Some(&id) = path.last() {
            is_open[id.index()] = true;
            match needs[id.index()].pop() {
                Some(needed) if is_open[needed.index()] => edges.push((id, needed)),
                Some(needed) => path.push(needed),
                None => {
                    is_open[id.index()] = false;
                    path.pop();
                }
            }
        }
    }
    edges
}
