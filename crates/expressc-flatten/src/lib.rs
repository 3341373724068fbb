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
mod listing;
mod local;
mod names;
mod plan;
mod qualifier;
mod remark;
mod select;
mod strings;
mod supertype;

use expressc_resolve::closure::Closure;
use expressc_syntax::Diagnostic;

use crate::edits::Edits;
use crate::expressions::Expressions;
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
    local::cut_unused(&plan, &mut edits);
    select::merge(&plan, &mut edits);
    enumeration::merge(&plan, &expressions, &mut edits);
    supertype::prune(&plan, &mut edits);
    qualifier::loosen(&plan, &expressions, &mut edits);
    strings::rewrite(&plan, &expressions, &mut edits);
    remark::rewrite_within_declarations(&plan, &mut edits);
    names::respell(&plan, &mut edits);
    edits.sort();

    let text = assemble::assemble(&plan, &edits);
    let mut diagnostics = edits.diagnostics;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    LongForm {
        text: expressc_fmt::lay_out(&text),
        diagnostics,
    }
}
