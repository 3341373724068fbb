//! Validates exchange files against a schema without rustc, on the same runtime operations as generated code.
//!
//! This crate is internal to expressc, and may change in any release.

mod builtin;
mod explain;
mod interpret;
mod operator;
mod routines;

use std::collections::HashMap;
use std::sync::Arc;

use expressc_program::{Deferred, Options};
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{AttributeKind, Item, Library, Remark, SchemaId, Span};
use expressc_runtime::__private::internal::{Definition, Environment, Store};

use crate::routines::Interpreter;

/// Where a rule stands in its schema.
#[derive(Clone, Debug)]
pub struct Rule {
    /// `declaration.label`, as the schema spells it.
    pub name: String,
    /// An informal proposition has no EXPRESS.
    pub span: Option<Span>,
    /// What its tagged remark says, on one line.
    pub remark: Option<String>,
}

/// A root schema, ready to give meaning to files.
#[derive(Debug)]
pub struct Validator {
    definition: Arc<Definition>,
    library: Arc<Library>,
    /// All that the root schema declares or needs.
    items: Vec<Item>,
}

impl Validator {
    /// With `options.unoptimised`, nothing is memoised either.
    pub fn new(library: Arc<Library>, root: SchemaId, options: &Options) -> Self {
        let closure = Closure::new(&library, root);
        let (program, table) = Deferred::new(&library, &closure, options);
        let mut definition = Definition::new(&table, Box::new(Interpreter::new(program)));
        if options.unoptimised {
            definition = definition.forgetful();
        }
        Self {
            definition: Arc::new(definition),
            items: closure.items,
            library,
        }
    }

    /// Gives the records of a file their meaning in the schema.
    pub fn bind(&self, store: Store) -> Environment {
        Environment::new(Arc::clone(&self.definition), store)
    }

    pub fn into_definition(self) -> Arc<Definition> {
        self.definition
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    /// All that the root schema declares or needs.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// By the names that findings give them.
    pub fn rules(&self) -> HashMap<String, Rule> {
        let stated = self.items.iter().flat_map(|&item| self.rules_of(item));
        let informal = self.definition.informal_propositions().into_iter();
        stated
            .chain(informal.map(|name| Rule {
                name,
                span: None,
                remark: None,
            }))
            .map(|rule| (rule.name.to_ascii_lowercase(), rule))
            .collect()
    }

    /// A declaration's WHERE rules, UNIQUE rules and inverse attributes.
    fn rules_of(&self, item: Item) -> Vec<Rule> {
        let library = self.library();
        let named = |label: &str, span: Span, remark: Option<&Remark>| Rule {
            name: format!("{}.{label}", library.head(item).name),
            span: Some(span),
            remark: remark.and_then(Remark::gist_on_one_line),
        };
        let mut rules = Vec::new();
        for rule in library.where_rules(item) {
            rules.push(named(&rule.label, rule.span, rule.remark.as_deref()));
        }
        let Item::Entity(entity) = item else {
            return rules;
        };
        for rule in &library[entity].unique_rules {
            rules.push(named(&rule.label, rule.span, rule.remark.as_deref()));
        }
        for &id in &library[entity].attributes {
            let attribute = &library[id];
            if let AttributeKind::Inverse { .. } = attribute.kind {
                rules.push(named(
                    &attribute.name,
                    attribute.span,
                    attribute.remark.as_deref(),
                ));
            }
        }
        rules
    }
}

/// This crate's own source, for `expressc generate --crate --explain` to copy.
#[cfg(feature = "_source")]
pub static SOURCE: include_dir::Dir<'_> = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
