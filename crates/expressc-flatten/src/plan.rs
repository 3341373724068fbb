//! Which declarations the long form has, and what it calls them.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{Item, Library, SchemaId};
use expressc_syntax::{Lexeme, Span, lexemes};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expressions::Expressions;
use crate::names::{Names, Scope};
use crate::{select, supertype};

pub struct Plan<'c, 'l> {
    pub closure: &'c Closure<'l>,
    pub library: &'l Library,
    /// Of the long form.
    pub name: &'c str,
    pub names: Names,
    /// Members of the closure of which pruning leaves nothing.
    left_out: FxHashSet<Item>,
    /// By their names in lower case.
    schemas: FxHashMap<String, SchemaId>,
    scopes: FxHashMap<SchemaId, Scope>,
}

impl<'c, 'l> Plan<'c, 'l> {
    pub fn new(closure: &'c Closure<'l>, name: &'c str, expressions: &Expressions) -> Self {
        let library = closure.library;
        let mut left_out = select::unused_empty_selects(closure, expressions);
        left_out.extend(supertype::void_constraints(closure));

        let mut schemas = FxHashMap::default();
        let mut scopes = FxHashMap::default();
        for &schema in &closure.schemas {
            let name = library[schema].name.to_ascii_lowercase();
            schemas.entry(name).or_insert(schema);
            scopes.insert(schema, Scope::default());
        }
        Plan {
            closure,
            library,
            name,
            names: Names::choose(closure),
            left_out,
            schemas,
            scopes,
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

    /// One of the short forms, by its name in any letter case.
    pub fn schema_named(&self, name: &str) -> Option<SchemaId> {
        self.schemas.get(&name.to_ascii_lowercase()).copied()
    }

    /// What one of the short forms declares or interfaces under that name.
    pub fn item_named(&self, schema: SchemaId, name: &str) -> Option<Item> {
        self.scopes.get(&schema)?.find(self.library, schema, name)
    }

    /// The tokens and remarks of a piece of the short forms.
    pub fn lexemes(&self, span: Span) -> impl Iterator<Item = (Lexeme<'l>, Span)> + use<'l> {
        lexemes(self.library.sources.text(span)).map(move |lexeme| {
            let range = lexeme.offset..lexeme.offset + lexeme.text.len();
            (lexeme, Span::of_range(span.start, range))
        })
    }
}
