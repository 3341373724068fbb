//! Finds a path through a function that ends without RETURN (9.5.1 a).
//!
//! In `IF a THEN RETURN (1); END_IF;` control can reach the end, since the missing ELSE branch does. Conditions are
//! not evaluated: each branch counts as possible, and so does a loop that runs no pass. Only a CASE with a label for
//! every item of an enumeration, and a loop whose controls are constant, are seen to leave no such way.

use rustc_hash::FxHashSet;

use super::fold::{Folded, fold, fold_integer};
use crate::ir::{Expr, Leaf, Library, Repeat, Statement, StatementKind, Underlying};

/// The ways in which control can leave a statement, besides RETURN.
#[derive(Clone, Copy, Default)]
struct Exits {
    by_end: bool,
    by_escape: bool,
    by_skip: bool,
}

impl Exits {
    const NONE: Exits = Exits {
        by_end: false,
        by_escape: false,
        by_skip: false,
    };
    const END: Exits = Exits {
        by_end: true,
        ..Exits::NONE
    };

    fn or(self, other: Exits) -> Exits {
        Exits {
            by_end: self.by_end || other.by_end,
            by_escape: self.by_escape || other.by_escape,
            by_skip: self.by_skip || other.by_skip,
        }
    }
}

pub(super) fn can_reach_end(library: &Library, statements: &[Statement]) -> bool {
    block_exits(library, statements).by_end
}

fn block_exits(library: &Library, statements: &[Statement]) -> Exits {
    let mut jumps = Exits::NONE;
    for statement in statements {
        let exits = statement_exits(library, statement);
        jumps = jumps.or(Exits {
            by_end: false,
            ..exits
        });
        if !exits.by_end {
            return jumps;
        }
    }
    jumps.or(Exits::END)
}

fn statement_exits(library: &Library, statement: &Statement) -> Exits {
    match &statement.kind {
        // Faulty text may have been a RETURN.
        StatementKind::Return(_) | StatementKind::Fault(_) => Exits::NONE,
        StatementKind::Escape => Exits {
            by_escape: true,
            ..Exits::NONE
        },
        StatementKind::Skip => Exits {
            by_skip: true,
            ..Exits::NONE
        },
        StatementKind::Alias { body, .. } => block_exits(library, body),
        StatementKind::If {
            then, otherwise, ..
        } => block_exits(library, then).or(block_exits(library, otherwise)),
        StatementKind::Case {
            selector,
            actions,
            otherwise,
        } => {
            let mut exits = Exits::NONE;
            for (_, body) in actions {
                exits = exits.or(block_exits(library, body));
            }
            let labels = actions.iter().flat_map(|(labels, _)| labels);
            if covers_enumeration(library, selector, labels) {
                return exits;
            }
            exits.or(block_exits(library, otherwise))
        }
        StatementKind::Repeat(repeat) => Exits {
            by_end: loop_can_end(library, repeat),
            ..Exits::NONE
        },
        StatementKind::Assign { .. }
        | StatementKind::Call(..)
        | StatementKind::Insert { .. }
        | StatementKind::Remove { .. } => Exits::END,
    }
}

fn covers_enumeration<'e>(
    library: &Library,
    selector: &Expr,
    labels: impl Iterator<Item = &'e Expr>,
) -> bool {
    let Some(Leaf::Enumeration(id)) = library.expand(selector.ty).as_leaf() else {
        return false;
    };
    let Underlying::Enumeration(enumeration) = &library[id].underlying else {
        return false;
    };
    if enumeration.extensible || enumeration.based_on.is_some() {
        return false;
    }
    let mut covered = FxHashSet::default();
    for label in labels {
        if let Some(Folded::Item(name)) = fold(library, label) {
            covered.insert(name);
        }
    }
    covered.len() >= enumeration.items.len()
}

fn loop_can_end(library: &Library, repeat: &Repeat) -> bool {
    let is_always =
        |condition: &Expr, truth| fold(library, condition) == Some(Folded::Logical(Some(truth)));
    let while_can_stop = repeat
        .while_condition
        .as_ref()
        .is_some_and(|test| !is_always(test, true));
    if while_can_stop || !count_allows_a_pass(library, repeat) {
        return true;
    }
    let body = block_exits(library, &repeat.body);
    let until_can_stop = repeat
        .until_condition
        .as_ref()
        .is_some_and(|test| !is_always(test, false));
    let can_stop_after_a_pass = until_can_stop || repeat.increment.is_some();
    body.by_escape || (can_stop_after_a_pass && (body.by_end || body.by_skip))
}

fn count_allows_a_pass(library: &Library, repeat: &Repeat) -> bool {
    let Some(increment) = &repeat.increment else {
        return true;
    };
    match (
        fold_integer(library, &increment.from),
        fold_integer(library, &increment.to),
    ) {
        (Some(from), Some(to)) => increment.by.is_none() && from <= to,
        _ => false,
    }
}
