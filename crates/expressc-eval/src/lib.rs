//! Validates exchange files against a schema without rustc, on the same runtime operations as generated code.
//!
//! This crate is internal to expressc, and may change in any release.

mod builtin;
mod explain;
mod interpret;
mod operator;

use std::collections::HashMap;
use std::sync::Arc;

use expressc_program::{Options, Program};
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{AttributeKind, Item, Library, SchemaId, Span};
use expressc_runtime::__private::internal::{Definition, Environment, Store};

use crate::interpret::Interpreter;

/// What stands between the facts in the message of a violated rule.
pub const FACT_SEPARATOR: &str = " · ";

/// Where a rule stands in its schema.
#[derive(Clone, Debug)]
pub struct Rule {
    /// `declaration.label`, as the schema spells it.
    pub name: String,
    pub span: Span,
}

/// A root schema, ready to give meaning to files.
#[derive(Debug)]
pub struct Validator {
    definition: Arc<Definition>,
    library: Arc<Library>,
    items: Vec<Item>,
}

impl Validator {
    /// With `options.unoptimised`, nothing is memoised either.
    pub fn new(library: Arc<Library>, root: SchemaId, options: &Options) -> Self {
        let options = Options {
            explainable: true,
            ..options.clone()
        };
        let Program {
            closure,
            table,
            bodies,
            functions,
            numbers,
            ..
        } = Program::new(Closure::new(&library, root), &options);
        let interpreter = Interpreter {
            library: Arc::clone(&library),
            bodies,
            functions,
            types: numbers.types,
        };
        let definition = Definition::new(&table, Box::new(interpreter));
        let definition = Arc::new(if options.unoptimised {
            definition.forgetful()
        } else {
            definition
        });
        Self {
            definition,
            items: closure.items,
            library,
        }
    }

    pub fn bind(&self, store: Store) -> Environment {
        Environment::new(Arc::clone(&self.definition), store)
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    /// By the names that findings give them.
    pub fn rules(&self) -> HashMap<String, Rule> {
        let (library, mut rules) = (&*self.library, HashMap::new());
        for &item in &self.items {
            let mut add = |label: &str, span| {
                let name = format!("{}.{label}", library.head(item).name);
                rules.insert(name.to_ascii_lowercase(), Rule { name, span })
            };
            library
                .where_rules(item)
                .iter()
                .for_each(|rule| _ = add(&rule.label, rule.span));
            if let Item::Entity(id) = item {
                library[id]
                    .unique_rules
                    .iter()
                    .for_each(|rule| _ = add(&rule.label, rule.span));
                let attributes = library[id]
                    .attributes
                    .iter()
                    .map(|&attribute| &library[attribute]);
                let inverses = attributes
                    .filter(|attribute| matches!(attribute.kind, AttributeKind::Inverse { .. }));
                inverses.for_each(|inverse| _ = add(&inverse.name, inverse.span));
            }
        }
        rules
    }
}
