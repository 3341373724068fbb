//! The result of loading: the library, what is wrong with it, and what was read for it.

use std::path::PathBuf;

use expressc_resolve::ir::{Library, SchemaId};
use expressc_syntax::{Code, Diagnostic};

#[derive(Debug)]
pub struct Loaded {
    /// Fit for a back end only if there are no errors.
    pub library: Library,
    /// The schemas of the request's `files`, and then those of its `names`, each once.
    pub given: Vec<SchemaId>,
    /// In the order of the files and of their text. Their spans are in `library.sources`.
    pub diagnostics: Vec<Diagnostic>,
    /// Every file and folder that was consulted.
    pub read: Vec<PathBuf>,
}

impl Loaded {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether part of the text was refused for exceeding a limit, rather than for a fault.
    pub fn exceeds_limit(&self) -> bool {
        self.diagnostics
            .iter()
            .any(|diagnostic| diagnostic.code == Code::Limit)
    }

    /// The diagnostics as a person reads them; empty if there are none.
    pub fn render(&self, colour: bool) -> String {
        expressc_syntax::render(&self.diagnostics, &self.library.sources, colour)
    }

    /// The given schemas that no other given one imports, directly or not. Of a cycle, the first is a root.
    pub fn roots(&self) -> Vec<SchemaId> {
        // A schema that an earlier one reaches is no root, and neither is one that a later root reaches.
        let mut candidates = self.not_reached_by_earlier(&self.given);
        candidates.reverse();
        let mut roots = self.not_reached_by_earlier(&candidates);
        roots.reverse();
        roots
    }

    fn not_reached_by_earlier(&self, schemas: &[SchemaId]) -> Vec<SchemaId> {
        let mut is_reached = vec![false; self.library.schemas.len()];
        let mut unreached = Vec::new();
        for &schema in schemas {
            if !is_reached[schema.index()] {
                unreached.push(schema);
                self.mark_reached(schema, &mut is_reached);
            }
        }
        unreached
    }

    fn mark_reached(&self, start: SchemaId, is_reached: &mut [bool]) {
        let mut pending = vec![start];
        while let Some(schema) = pending.pop() {
            if is_reached[schema.index()] {
                continue;
            }
            is_reached[schema.index()] = true;
            for interface in &self.library[schema].interfaces {
                pending.push(interface.schema);
            }
        }
    }
}
