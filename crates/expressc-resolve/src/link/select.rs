//! Keeps the closures of all SELECTs together within their limit.
//!
//! The *closure* of a SELECT is all that its value can be. It takes in the closure of each SELECT that is its
//! member, and the members of each that `BASED_ON` connects with it, upwards or downwards (8.4.2):
//!
//! ```text
//! TYPE fastener = EXTENSIBLE SELECT (bolt); END_TYPE;
//! TYPE more     = SELECT BASED_ON fastener WITH (rivet); END_TYPE;
//! TYPE part     = SELECT (fastener, plate); END_TYPE;      -- bolt, rivet, plate
//! ```
//!
//! Later stages work out the closure of each SELECT on its own. In a chain of n nested SELECTs those have
//! n²/2 members together, though the text has only n. So the members are counted here first, by the same walk
//! but without keeping them, and the count stops at the limit.

use expressc_syntax::{Code, Diagnostic, limits};

use super::{Environment, Leaf, Ty};
use crate::ir::{Item, NamedType, TypeId};

impl Environment<'_> {
    pub(super) fn limit_select_closures(&mut self) {
        let Some(select) = self.first_select_past_limit() else {
            return;
        };
        let message = format!(
            "all SELECTs together have more than {} members, \
             counting those of nested SELECTs and of extensions",
            limits::SELECT_MEMBERS
        );
        let span = self.site(Item::Type(select)).name.span;
        let error = Diagnostic::error(Code::Limit, span, message);
        self.diagnostics.push(error);

        for index in 0..self.types.len() {
            if self.is_select(TypeId(index as u32)) {
                let info = &mut self.types[index];
                info.members.clear();
                info.extensions.clear();
                info.based_on = None;
                info.is_incomplete = true;
            }
        }
    }

    /// Whether it is declared as a SELECT, and does not just rename one.
    fn is_select(&self, id: TypeId) -> bool {
        self.types[id.index()].underlying == Ty::of(Leaf::Select(id))
    }

    fn first_select_past_limit(&self) -> Option<TypeId> {
        let mut total = 0;
        let mut visited_for = vec![None; self.types.len()];
        // The SELECTs that `BASED_ON` connects have one closure, which is walked once.
        let mut size_by_base = vec![None; self.types.len()];
        for (index, info) in self.types.iter().enumerate() {
            let id = TypeId(index as u32);
            if !self.is_select(id) {
                continue;
            }
            total += *size_by_base[info.base.index()]
                .get_or_insert_with(|| self.closure_size(info.base, &mut visited_for));
            if total > limits::SELECT_MEMBERS {
                return Some(id);
            }
        }
        None
    }

    /// Counts an extension as a member too, since it takes a step of the walk.
    fn closure_size(&self, select: TypeId, visited_for: &mut [Option<TypeId>]) -> usize {
        let mut size = 0;
        let mut pending = vec![select];
        while let Some(id) = pending.pop() {
            if visited_for[id.index()] == Some(select) {
                continue;
            }
            visited_for[id.index()] = Some(select);
            let info = &self.types[id.index()];
            size += info.members.len() + info.extensions.len();
            pending.extend(info.based_on);
            pending.extend(&info.extensions);
            for member in &info.members {
                if let NamedType::Defined(member) = member
                    && let Some(Leaf::Select(nested)) =
                        self.types[member.index()].expanded.as_leaf()
                {
                    pending.push(nested);
                }
            }
        }
        size
    }
}
