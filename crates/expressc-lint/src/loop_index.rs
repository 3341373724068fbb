//! An index that is not the variable of the loop over that aggregate.
//!
//! ```text
//! REPEAT i := 1 TO HIINDEX(datums);
//!   REPEAT j := 1 TO HIINDEX(usages);
//!     IF usages[i] …                     -- `j` was meant
//! ```
//!
//! A loop *runs over* an aggregate if one of its bounds has SIZEOF, HIINDEX or LOINDEX of it. Within such a loop, an
//! index of that aggregate is suspect if the loop's variable is used nowhere, or if the index is the variable of a loop
//! that runs over other aggregates only.

use expressc_resolve::ir::{
    Builtin, Expr, ExprKind, Increment, Item, Library, Span, StatementKind, VariableId,
};
use expressc_syntax::{Code, Diagnostic};

use crate::walk;

struct Loop {
    variable: VariableId,
    span: Span,
    /// The aggregates that it runs over, by their [`spelling`].
    aggregates: Vec<String>,
    is_variable_used: bool,
}

pub(crate) fn check(library: &Library, item: Item, warnings: &mut Vec<Diagnostic>) {
    let mut loops = Vec::new();
    let mut changes = Vec::new();
    for statement in walk::statements(library, item) {
        match &statement.kind {
            StatementKind::Repeat(repeat) if let Some(increment) = &repeat.increment => {
                loops.push(Loop::of(library, increment, statement.span));
            }
            StatementKind::Assign { place, .. }
            | StatementKind::Insert { place, .. }
            | StatementKind::Remove { place, .. } => changes.push(place.span),
            _ => {}
        }
    }
    if loops.is_empty() {
        return;
    }

    let mut indexings = walk::expressions(library, item);
    indexings.retain(|expr| matches!(expr.kind, ExprKind::Index(..)));
    indexings.sort_by_key(|expr| expr.span);
    let mut later_loops = loops.iter().peekable();
    let mut around: Vec<&Loop> = Vec::new();
    for indexing in indexings {
        while let Some(next) = later_loops.next_if(|next| next.span.start <= indexing.span.start) {
            around.push(next);
        }
        around.retain(|each| each.span.contains(indexing.span));
        warnings.extend(judge(library, indexing, &around, &changes));
    }
}

/// `around` has the loops that hold the expression, from the outermost. `changes` are the targets of assignments.
fn judge(
    library: &Library,
    indexing: &Expr,
    around: &[&Loop],
    changes: &[Span],
) -> Option<Diagnostic> {
    let ExprKind::Index(aggregate, index) = &indexing.kind else {
        return None;
    };
    let spelled = spelling(library, aggregate.span);
    let own = around
        .iter()
        .rfind(|each| each.aggregates.contains(&spelled))?;
    let other = match index.kind {
        ExprKind::Variable(id) => around.iter().find(|each| each.variable == id),
        _ => None,
    };
    let is_suspect = match other {
        Some(other) if other.aggregates.contains(&spelled) => false,
        Some(other) if other.runs_over_others_than(&spelled) => true,
        // A loop that only counts may take one element after another from the front, or keep an index of its own.
        _ => !own.is_variable_used && !own.changes_any(library, [aggregate, index], changes),
    };
    if !is_suspect {
        return None;
    }

    let counter = &library[own.variable];
    let message = format!(
        "this index is not `{}`, the variable of the loop over that aggregate",
        counter.name
    );
    let mut warning = Diagnostic::warning(Code::LoopIndex, index.span, message)
        .related(counter.name_span, "this runs over the aggregate");
    if let Some(other) = other {
        warning = warning.related(library[other.variable].name_span, "this does not");
    }
    Some(warning)
}

impl Loop {
    fn of(library: &Library, increment: &Increment, span: Span) -> Loop {
        let mut aggregates = Vec::new();
        add_measured(library, &increment.from, &mut aggregates);
        add_measured(library, &increment.to, &mut aggregates);
        Loop {
            variable: increment.variable,
            span,
            aggregates,
            is_variable_used: walk::is_named_in(library, increment.variable, span),
        }
    }

    /// A row of a square matrix is as long as the matrix, so `m[1]` is no other aggregate than `m`.
    fn runs_over_others_than(&self, aggregate: &str) -> bool {
        let is_part_of = |part: &str, whole: &str| {
            part.strip_prefix(whole)
                .is_some_and(|rest| rest.starts_with('['))
        };
        let is_related = |own: &String| is_part_of(own, aggregate) || is_part_of(aggregate, own);
        !self.aggregates.is_empty() && !self.aggregates.iter().any(is_related)
    }

    /// Whether the loop assigns to something that one of the expressions names.
    fn changes_any(&self, library: &Library, expressions: [&Expr; 2], changes: &[Span]) -> bool {
        let before = changes.partition_point(|place| place.start < self.span.start);
        let within = changes[before..]
            .iter()
            .take_while(|place| self.span.contains(**place));
        let mut changed = within.filter_map(|&place| library.names.uses_in(place).first());
        changed.any(|changed| {
            let mut named = expressions
                .iter()
                .flat_map(|expr| library.names.uses_in(expr.span));
            named.any(|name| name.target == changed.target)
        })
    }
}

/// Adds the aggregates whose size or bounds go into the bound of a loop.
fn add_measured(library: &Library, bound: &Expr, aggregates: &mut Vec<String>) {
    match &bound.kind {
        ExprKind::Builtin(Builtin::Sizeof | Builtin::Hiindex | Builtin::Loindex, arguments) => {
            aggregates.extend(arguments.iter().map(|each| spelling(library, each.span)));
        }
        ExprKind::Chain(first, rest) => {
            add_measured(library, first, aggregates);
            for (_, operand) in rest {
                add_measured(library, operand, aggregates);
            }
        }
        _ => {}
    }
}

/// The text of an expression, without what makes no difference to it.
fn spelling(library: &Library, span: Span) -> String {
    let mut text = library.sources.text(span).to_ascii_lowercase();
    text.retain(|character| !character.is_whitespace() && character != '(' && character != ')');
    text
}
