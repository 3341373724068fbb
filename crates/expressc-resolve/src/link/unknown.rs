//! The messages for a name that is missing, or that is not what its place needs.

use std::sync::atomic::{AtomicU32, Ordering};

use expressc_syntax::{Code, Diagnostic, Kind, ast, closest};

use super::{Binding, Environment, Lookup, ScopeId};
use crate::ir::Item;

/// What a place in the text needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Type,
    Entity,
    Value,
    Function,
    Procedure,
}

/// How many more spellings may be searched for. A search reads every name, so unbounded it would be quadratic.
pub(crate) struct Budget(AtomicU32);

impl Budget {
    pub fn for_declarations(count: usize) -> Self {
        Budget(AtomicU32::new(
            (200_000 / count.max(1)).clamp(10, 200) as u32
        ))
    }

    pub fn left(&self) -> u32 {
        self.0.load(Ordering::Relaxed)
    }

    pub fn refill(&self, searches: u32) {
        self.0.store(searches, Ordering::Relaxed);
    }

    fn spend(&self) -> Option<u32> {
        self.0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| {
                left.checked_sub(1)
            })
            .ok()
    }
}

impl<'a> Environment<'a> {
    pub fn fits(&self, item: Item, wanted: Wanted) -> bool {
        match (item, wanted) {
            (Item::Entity(_), Wanted::Type | Wanted::Entity | Wanted::Function) => true,
            (Item::Type(_), Wanted::Type) | (Item::Constant(_), Wanted::Value) => true,
            (Item::Algorithm(id), Wanted::Value | Wanted::Function) => {
                self.algorithms[id.index()].ast.is_function
            }
            (Item::Algorithm(id), Wanted::Procedure) => {
                !self.algorithms[id.index()].ast.is_function
            }
            _ => false,
        }
    }

    /// The item that `name` means. The error is `None` if the cause has been reported.
    pub fn find(
        &self,
        scope: ScopeId,
        name: ast::Name,
        wanted: Wanted,
    ) -> Result<Item, Option<Box<Diagnostic>>> {
        let lookup = match wanted {
            Wanted::Type => self.named_type(scope, name.symbol),
            _ => self.item(scope, name.symbol, |item| self.fits(item, wanted)),
        };
        match lookup {
            Lookup::Found(item) => Ok(item),
            Lookup::Broken => Err(None),
            Lookup::Missing => Err(Some(Box::new(self.unknown(scope, name, wanted, &[])))),
            Lookup::Ambiguous(first, second) => {
                let error = Diagnostic::error(
                    Code::AmbiguousName,
                    name.span,
                    format!("`{}` is ambiguous", self.text(name)),
                )
                .related(self.site(first).name.span, "it could be this")
                .related(self.site(second).name.span, "or this")
                .help("list the one that you mean in its interface");
                Err(Some(Box::new(error)))
            }
        }
    }

    /// `near` has further names that are visible there.
    #[cold]
    pub fn unknown(
        &self,
        scope: ScopeId,
        name: ast::Name,
        wanted: Wanted,
        near: &[&'a str],
    ) -> Diagnostic {
        let (code, noun, needed) = match wanted {
            Wanted::Type => (Code::UnknownType, "type", "a type"),
            Wanted::Entity => (Code::UnknownEntity, "entity", "an entity"),
            Wanted::Value => (Code::UnknownName, "name", "a value"),
            Wanted::Function => (Code::UnknownFunction, "function", "a function"),
            Wanted::Procedure => (Code::UnknownProcedure, "procedure", "a procedure"),
        };
        let text = self.text(name);
        if let Some(entry) = self.entry(scope, name.symbol) {
            let kind = if let Binding::Item(item) = entry.binding {
                self.kind_of(item)
            } else {
                "a variable"
            };
            return Diagnostic::error(
                Code::WrongKind,
                name.span,
                format!("`{text}` is {kind}, but {needed} is needed here"),
            )
            .related(entry.spelling.span, "declared here");
        }
        let spelling = || {
            let is_candidate = |binding| match binding {
                Binding::Item(item) => self.fits(item, wanted),
                binding => wanted == Wanted::Value && binding != Binding::Broken,
            };
            let entries = self
                .scopes_around(scope)
                .flat_map(|scope| scope.names.values());
            let visible = entries
                .filter(|entry| is_candidate(entry.binding))
                .map(|entry| self.text(entry.spelling));
            let reserved: Vec<_> = Kind::ALL
                .iter()
                .filter(|&&kind| is_reserved_for(kind, wanted))
                .map(|kind| kind.description())
                .collect();
            self.did_you_mean(
                text,
                reserved
                    .iter()
                    .map(String::as_str)
                    .chain(visible.map(|name| name as &str))
                    .chain(near.iter().copied()),
            )
        };
        Diagnostic::error(code, name.span, format!("unknown {noun} `{text}`"))
            .label(format!(
                "not declared in or imported into `{}`",
                self.schema_name(self.scope(scope).schema)
            ))
            .maybe_help(
                self.declared_elsewhere(name, |item| self.fits(item, wanted))
                    .or_else(spelling),
            )
    }

    pub fn declared_elsewhere(
        &self,
        name: ast::Name,
        fits: impl Fn(Item) -> bool,
    ) -> Option<String> {
        let importable = |item: &Item| !matches!(item, Item::Rule(_) | Item::SubtypeConstraint(_));
        let item = self
            .declarations_named(name.symbol)
            .iter()
            .copied()
            .filter(importable)
            .find(|&item| fits(item))?;
        let keyword = if self.fits(item, Wanted::Type) {
            "USE"
        } else {
            "REFERENCE"
        };
        let schema = self.schema_name(self.scope(self.site(item).scope).schema);
        Some(format!(
            "add `{keyword} FROM {schema} ({});`",
            self.name_of(item)
        ))
    }

    pub fn did_you_mean<'c>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Option<String> {
        self.suggestions.spend()?;
        closest(name, candidates).map(|meant| format!("did you mean `{meant}`?"))
    }

    pub fn kind_of(&self, item: Item) -> &'static str {
        match item {
            Item::Entity(_) => "an entity",
            Item::Type(_) => "a defined type",
            Item::Algorithm(id) if self.algorithms[id.index()].ast.is_function => "a function",
            Item::Algorithm(_) => "a procedure",
            Item::Constant(_) => "a constant",
            Item::Rule(_) => "a rule",
            Item::SubtypeConstraint(_) => "a subtype constraint",
        }
    }
}

fn is_reserved_for(kind: Kind, wanted: Wanted) -> bool {
    use Kind::{
        Binary, Boolean, False, Insert, Integer, Logical, Number, Real, Remove, Return, String,
        This, True, Unknown,
    };
    match wanted {
        Wanted::Type => matches!(
            kind,
            Binary | Boolean | Integer | Logical | Number | Real | String
        ),
        Wanted::Entity => false,
        Wanted::Value => matches!(kind, False | This | True | Unknown),
        Wanted::Function => kind.is_built_in_function(),
        Wanted::Procedure => matches!(kind, Insert | Remove | Return),
    }
}
