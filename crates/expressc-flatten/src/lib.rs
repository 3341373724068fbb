//! The writer of long forms (ISO 10303-11, annex G) of expressc. This crate is internal to expressc.
//!
//! A long form is the text of the closure's declarations, so that their remarks and spellings come along. A `Plan`
//! says which are kept and what they are called. Each pass then notes `Edits` to their text, `assemble` copies it with
//! those, and the formatter lays it out.
//!
//! Where annex G would change the verdict on an exchange file, the verdict wins. docs/long-forms.md lists those places.

mod assemble;
mod edits;
mod enumeration;
mod expressions;
mod family;
mod generic;
mod listing;
mod local;
mod names;
mod pieces;
mod plan;
mod remark;
mod select;
mod strings;
mod supertype;

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::Target;
use expressc_syntax::{Code, Diagnostic};

use crate::edits::Edits;
use crate::expressions::Expressions;
use crate::family::Families;
use crate::plan::Plan;

#[derive(Debug)]
pub struct LongForm {
    pub text: String,
    /// What could not be carried over exactly. After an error, the text is no valid schema.
    pub diagnostics: Vec<Diagnostic>,
}

/// Writes the closure as one schema called `name`. Its declarations must have no errors.
///
/// It recurses as deep as the parser does: see [`expressc_syntax::limits::STACK_SIZE`].
pub fn flatten(closure: &Closure, name: &str) -> LongForm {
    let expressions = Expressions::of(closure);
    let plan = Plan::new(closure, name, &expressions);
    let mut edits = Edits::default();
    let mut families = Families::new(&plan);
    refuse_missing_names(&plan, &expressions, &mut edits);
    local::cut_unused(&plan, &mut edits);
    select::merge(&plan, &mut families, &mut edits);
    enumeration::merge(&plan, &expressions, &mut edits);
    supertype::prune(&plan, &mut edits);
    generic::loosen(&plan, &expressions, &mut families, &mut edits);
    strings::rewrite(&plan, &expressions, &mut edits);
    remark::rewrite_within_declarations(&plan, &mut edits);
    names::respell(&plan, &mut edits);
    edits.sort();

    let draft = assemble::assemble(&plan, &edits);
    let mut diagnostics = edits.diagnostics;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    LongForm {
        text: draft.lay_out(),
        diagnostics,
    }
}

/// The closure does not count what a faulty comparison names, but the long form has its text.
fn refuse_missing_names(plan: &Plan, expressions: &Expressions, edits: &mut Edits) {
    for &fault in &expressions.faults {
        for used in plan.library.names.uses_in(fault) {
            if matches!(used.target, Target::Item(item) if !plan.keeps(item)) {
                let message = "the long form lacks this, since only a faulty comparison needs it";
                let error = Diagnostic::error(Code::TypeMismatch, used.span, message);
                edits
                    .diagnostics
                    .push(error.related(fault, "the types of its operands do not fit"));
            }
        }
    }
}
