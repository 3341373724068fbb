//! Reports errors, and makes the messages of the `Fault`s that stand for faulty text in the IR.

use expressc_syntax::{Diagnostic, Span, ast};

use super::{Checker, Context, OrFault};
use crate::ir::{EntityId, Item, Target};
use crate::link::{Hidden, Wanted};

impl Checker<'_, '_> {
    /// The declaration that a name means where `wanted` is needed.
    pub(super) fn find(&mut self, name: ast::Name, wanted: Wanted) -> OrFault<Item> {
        match self.env.find(self.scope, name, wanted) {
            Ok(item) => {
                self.record(name, Target::Item(item));
                Ok(item)
            }
            Err(Some(error)) => Err(self.error(*error)),
            Err(None) => Err(self.unresolved(name, wanted)),
        }
    }

    pub(super) fn find_entity(&mut self, name: ast::Name) -> OrFault<EntityId> {
        match self.find(name, Wanted::Entity)? {
            Item::Entity(id) => Ok(id),
            _ => Err(self.broken(name)),
        }
    }

    /// Reports an error, and returns the message of the `Fault` that takes its place.
    #[cold]
    pub(super) fn error(&mut self, error: Diagnostic) -> String {
        let message = self.fault_message(error.span, &error.message);
        self.diagnostics.push(Diagnostic {
            confined: self.is_confined,
            ..error
        });
        message
    }

    /// The message of a `Fault` whose cause has been reported.
    pub(super) fn fault_message(&mut self, span: Span, cause: &str) -> String {
        let message = self.with_place(span, cause);
        if self.first_fault.is_none() {
            self.first_fault = Some(message.clone());
        }
        message
    }

    pub(super) fn with_place(&self, span: Span, cause: &str) -> String {
        let place = self.env.sources.location(span);
        format!("{}:{}: {cause}", place.file, place.line)
    }

    /// The message of the `Fault` for a name that an error elsewhere has broken.
    #[cold]
    pub(super) fn broken(&mut self, name: ast::Name) -> String {
        let cause = format!("the declaration of `{}` is faulty", self.env.text(name));
        self.fault_message(name.span, &cause)
    }

    /// The same for a name that may be in a missing schema, with a warning if that is unlikely.
    #[cold]
    pub(super) fn unresolved(&mut self, name: ast::Name, wanted: Wanted) -> String {
        if self.is_unlikely_to_be_imported(name, wanted) {
            let unknown = self.env.unknown(self.scope, name, wanted, &[]);
            let unknown = unknown.label("unless a schema that is missing declares it");
            self.diagnostics.push(unknown.into_warning());
        }
        self.broken(name)
    }

    /// A USE FROM brings only entities and types, and with them constructors, items and inherited attributes.
    fn is_unlikely_to_be_imported(&self, name: ast::Name, wanted: Wanted) -> bool {
        let env = self.env;
        let may_be_inherited = match self.context {
            Context::Entity(id) => {
                wanted == Wanted::Value && env.entities[id.index()].is_incomplete
            }
            _ => false,
        };
        env.hidden(self.scope, name.symbol) == Hidden::NamedTypes
            && !matches!(wanted, Wanted::Type | Wanted::Entity)
            && !may_be_inherited
            && env.entry(self.scope, name.symbol).is_none()
    }
}
