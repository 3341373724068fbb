//! Collects, in one walk over the closure, the expressions that the passes look at.

use expressc_resolve::closure::{Closure, Mention, mentions};
use expressc_resolve::ir::{
    BinaryOp, Expr, ExprKind, Item, Leaf, Library, Span, TypeId, Underlying,
};
use rustc_hash::FxHashSet;

/// In each list, an expression comes before its operands.
#[derive(Default)]
pub struct Expressions<'l> {
    /// String literals, constants, and chains that join or compare such.
    pub strings: Vec<&'l Expr>,
    /// Enumeration items.
    pub items: Vec<&'l Expr>,
    /// Group qualifiers, and attributes that only the instance can tell, with the declarations that have them.
    pub qualifiers: Vec<(Item, &'l Expr)>,
    /// The operands of `=`, `<>`, `:=:`, `:<>:` and IN.
    pub comparisons: Vec<[&'l Expr; 2]>,
    /// Comparisons that can never hold. The IR has nothing of their operands, so the closure may lack what those name.
    pub faults: Vec<Span>,
    /// The defined types of all expressions but items, without the aggregates around them.
    pub types: FxHashSet<TypeId>,
    /// The types that a declaration names other than in a SELECT's list or after BASED_ON.
    pub named_types: FxHashSet<TypeId>,
}

impl<'l> Expressions<'l> {
    pub fn of(closure: &Closure<'l>) -> Self {
        let library = closure.library;
        let mut found = Expressions::default();
        for &item in &closure.items {
            let is_select = is_select(library, item);
            mentions(library, item, &mut |mention| match mention {
                Mention::Expression(expression) => found.add(item, expression),
                Mention::Item(Item::Type(ty)) if !is_select => {
                    found.named_types.insert(ty);
                }
                Mention::Item(_) => {}
            });
        }
        found
    }

    fn add(&mut self, owner: Item, expression: &'l Expr) {
        match &expression.kind {
            ExprKind::Item(..) => return self.items.push(expression),
            ExprKind::String(_) | ExprKind::Constant(_) => self.strings.push(expression),
            ExprKind::Chain(first, rest) => {
                let (operator, second) = &rest[0];
                if tests_equality(*operator) {
                    self.comparisons.push([first, second]);
                }
                if *operator == BinaryOp::Add || is_text(first) || is_text(second) {
                    self.strings.push(expression);
                }
            }
            ExprKind::Fault(_) => self.faults.push(expression.span),
            ExprKind::Group(..) | ExprKind::AttributeNamed(..) => {
                self.qualifiers.push((owner, expression));
            }
            _ => {}
        }
        if let Leaf::Defined(ty) | Leaf::Enumeration(ty) | Leaf::Select(ty) = expression.ty.leaf {
            self.types.insert(ty);
        }
    }
}

fn tests_equality(operator: BinaryOp) -> bool {
    use BinaryOp::{Equal, In, NotEqual, NotSame, Same};
    matches!(operator, Equal | NotEqual | Same | NotSame | In)
}

fn is_text(expression: &Expr) -> bool {
    matches!(expression.kind, ExprKind::String(_) | ExprKind::Constant(_))
}

fn is_select(library: &Library, item: Item) -> bool {
    matches!(item, Item::Type(ty) if matches!(library[ty].underlying, Underlying::Select(_)))
}
