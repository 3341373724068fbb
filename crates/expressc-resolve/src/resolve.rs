//! The way from parsed schemas to a [`Library`].

use expressc_syntax::{Code, Diagnostic, Severity, Sources, Span, Symbols, ast};

use crate::ir::{Library, SchemaId};
use crate::link::Environment;
use crate::{check, remark, restriction};

/// A parsed schema. Its position among the units is its [`SchemaId`].
#[derive(Debug)]
pub struct Unit<'a> {
    pub schema: &'a ast::Schema<'a>,
    /// The schema that each of its interfaces names; `None` if that is missing, which the caller has reported.
    pub interfaced: Vec<Option<SchemaId>>,
}

/// All that was parsed for one compilation.
#[derive(Debug, Default)]
pub struct Parsed<'a> {
    pub sources: Sources,
    pub symbols: Symbols<'a>,
    pub units: Vec<Unit<'a>>,
    pub remarks: Vec<ast::TaggedRemark<'a>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether to leave out the index of names, and the checks that can only give warnings.
    pub errors_only: bool,
}

/// Links and checks the schemas, and returns all diagnostics in the order of the text.
///
/// The library is fit for a back end only if none of them is an error. With `lenient`, a fault that is confined
/// to a rule, an expression or an algorithm is a warning, and a `Fault` in the IR.
pub fn resolve(parsed: Parsed, lenient: bool) -> (Library, Vec<Diagnostic>) {
    let Parsed {
        sources,
        symbols,
        units,
        remarks,
        diagnostics,
        errors_only,
    } = parsed;
    let mut env = Environment::link(&units, &sources, &symbols, diagnostics);
    env.errors_only = errors_only;
    let mut diagnostics = std::mem::take(&mut env.diagnostics);
    let (mut library, found) = check::lower(&env);
    diagnostics.extend(found);
    if !errors_only {
        restriction::check(&env, &library, &mut diagnostics);
    }
    remark::attach(&env, &remarks, &mut library, &mut diagnostics);
    drop(env);
    library.sources = sources;

    // `a, b : t;` declares twice with one text.
    diagnostics.sort_by(|first, second| identity(first).cmp(&identity(second)));
    diagnostics.dedup_by(|first, second| identity(first) == identity(second));
    for diagnostic in &mut diagnostics {
        if lenient && diagnostic.confined {
            diagnostic.severity = Severity::Warning;
        }
    }
    (library, diagnostics)
}

fn identity(diagnostic: &Diagnostic) -> (Span, Code, &str) {
    (diagnostic.span, diagnostic.code, &diagnostic.message)
}
