//! Which declarations the long form has, and what it calls them.

use expressc_resolve::closure::{Closure, SchemaScopes};
use expressc_resolve::ir::{Item, Library};
use expressc_syntax::{Lexeme, Span, lexemes};
use rustc_hash::FxHashSet;

use crate::expressions::Expressions;
use crate::names::Names;
use crate::select;
use crate::supertype::Pruning;

pub struct Plan<'c, 'l> {
    pub closure: &'c Closure<'l>,
    pub library: &'l Library,
    /// Of the long form.
    pub name: &'c str,
    pub names: Names,
    pub pruning: Pruning<'c, 'l>,
    /// Members of the closure of which pruning leaves nothing.
    left_out: FxHashSet<Item>,
    pub scopes: SchemaScopes<'l>,
}

impl<'c, 'l> Plan<'c, 'l> {
    pub fn new(closure: &'c Closure<'l>, name: &'c str, expressions: &Expressions) -> Self {
        let library = closure.library;
        let mut left_out = select::unused_empty_selects(closure, expressions);
        let pruning = Pruning::new(closure);
        left_out.extend(pruning.void_constraints());

        Plan {
            closure,
            library,
            name,
            names: Names::choose(closure),
            pruning,
            left_out,
            scopes: SchemaScopes::new(closure),
        }
    }

    pub fn keeps(&self, item: impl Into<Item>) -> bool {
        let item = item.into();
        self.closure.contains(item) && !self.left_out.contains(&item)
    }

    /// Also those that are declared inside an algorithm or a rule.
    pub fn items(&self) -> impl Iterator<Item = Item> {
        let all = self.closure.items.iter().copied();
        all.filter(|item| !self.left_out.contains(item))
    }

    pub fn name_of(&self, item: impl Into<Item>) -> &str {
        self.names.of(self.library, item.into())
    }

    /// The tokens and remarks of a piece of the short forms.
    pub fn lexemes(&self, span: Span) -> impl Iterator<Item = (Lexeme<'l>, Span)> + use<'l> {
        lexemes(self.library.sources.text(span)).map(move |lexeme| {
            let range = lexeme.offset..lexeme.offset + lexeme.text.len();
            (lexeme, Span::of_range(span.start, range))
        })
    }
}
