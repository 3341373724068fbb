//! The messages for a name that is missing, or that is not what its place needs.

use std::sync::atomic::{AtomicU32, Ordering};

use expressc_syntax::{Code, Diagnostic, Kind, ast, closest};

use super::{Binding, Environment, Hidden, Lookup, ScopeId};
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

impl Wanted {
    fn code(self) -> Code {
        match self {
            Wanted::Type => Code::UnknownType,
            Wanted::Entity => Code::UnknownEntity,
            Wanted::Value => Code::UnknownName,
            Wanted::Function => Code::UnknownFunction,
            Wanted::Procedure => Code::UnknownProcedure,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Wanted::Type => "type",
            Wanted::Entity => "entity",
            Wanted::Value => "name",
            Wanted::Function => "function",
            Wanted::Procedure => "procedure",
        }
    }

    fn description(self) -> &'static str {
        match self {
            Wanted::Type => "a type",
            Wanted::Entity => "an entity",
            Wanted::Value => "a value",
            Wanted::Function => "a function",
            Wanted::Procedure => "a procedure",
        }
    }

    /// Whether this reserved word could stand there, so that a name may be a misspelling of it.
    fn takes_word(self, word: Kind) -> bool {
        match self {
            Wanted::Type => matches!(
                word,
                Kind::Binary
                    | Kind::Boolean
                    | Kind::Integer
                    | Kind::Logical
                    | Kind::Number
                    | Kind::Real
                    | Kind::String
            ),
            Wanted::Entity => false,
            Wanted::Value => matches!(word, Kind::False | Kind::This | Kind::True | Kind::Unknown),
            Wanted::Function => word.is_built_in_function(),
            Wanted::Procedure => matches!(word, Kind::Insert | Kind::Remove | Kind::Return),
        }
    }
}

/// How many more spellings may be searched for. A search reads every name, so unbounded it would be quadratic.
pub(crate) struct Budget(AtomicU32);

impl Budget {
    /// About how many names all searches together may read.
    const NAMES_READ: usize = 200_000;

    pub fn for_declarations(count: usize) -> Self {
        let searches = (Self::NAMES_READ / count.max(1)).clamp(10, 200);
        Budget(AtomicU32::new(searches as u32))
    }

    pub fn left(&self) -> u32 {
        self.0.load(Ordering::Relaxed)
    }

    pub fn refill(&self, searches: u32) {
        self.0.store(searches, Ordering::Relaxed);
    }

    /// Takes one search, if there is one left.
    fn try_spend(&self) -> bool {
        let one_less = |left: u32| left.checked_sub(1);
        self.0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, one_less)
            .is_ok()
    }
}

impl<'a> Environment<'a> {
    pub fn fits(&self, item: Item, wanted: Wanted) -> bool {
        match item {
            // An entity's constructor is called like a function.
            Item::Entity(_) => matches!(wanted, Wanted::Type | Wanted::Entity | Wanted::Function),
            Item::Type(_) => wanted == Wanted::Type,
            Item::Constant(_) => wanted == Wanted::Value,
            Item::Algorithm(id) if self.algorithms[id.index()].ast.is_function => {
                matches!(wanted, Wanted::Value | Wanted::Function)
            }
            Item::Algorithm(_) => wanted == Wanted::Procedure,
            Item::Rule(_) | Item::SubtypeConstraint(_) => false,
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
        let error = match lookup {
            Lookup::Found(item) => return Ok(item),
            Lookup::Broken if self.may_be_hidden(scope, name, wanted) => return Err(None),
            Lookup::Broken | Lookup::Missing => self.unknown(scope, name, wanted, &[]),
            Lookup::Ambiguous(first, second) => self.ambiguous(name, first, second),
        };
        Err(Some(Box::new(error)))
    }

    /// What a USE FROM brings can stand for a value, as an enumeration item, and for a function, as an entity's
    /// constructor. But it is never a procedure.
    fn may_be_hidden(&self, scope: ScopeId, name: ast::Name, wanted: Wanted) -> bool {
        match self.hidden(scope, name.symbol) {
            Hidden::Nothing => false,
            Hidden::NamedTypes => wanted != Wanted::Procedure,
            Hidden::Anything => true,
        }
    }

    fn ambiguous(&self, name: ast::Name, first: Item, second: Item) -> Diagnostic {
        let message = format!("`{}` is ambiguous", self.text(name));
        Diagnostic::error(Code::AmbiguousName, name.span, message)
            .related(self.site(first).name.span, "it could be this")
            .related(self.site(second).name.span, "or this")
            .help("list the one that you mean in its interface")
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
        let text = self.text(name);
        if let Some(entry) = self.entry(scope, name.symbol) {
            let kind = match entry.binding {
                Binding::Item(item) => self.kind_of(item),
                Binding::Variable(_) | Binding::Broken => "a variable",
            };
            let needed = wanted.description();
            let message = format!("`{text}` is {kind}, but {needed} is needed here");
            return Diagnostic::error(Code::WrongKind, name.span, message)
                .related(entry.spelling.span, "declared here");
        }
        let message = format!("unknown {} `{text}`", wanted.noun());
        let schema = self.schema_name(self.scope(scope).schema);
        let help = self
            .declared_elsewhere(name, |item| self.fits(item, wanted))
            .or_else(|| self.respelling(scope, text, wanted, near));
        Diagnostic::error(wanted.code(), name.span, message)
            .label(format!("not declared in or imported into `{schema}`"))
            .maybe_help(help)
    }

    fn respelling(
        &self,
        scope: ScopeId,
        misspelt: &str,
        wanted: Wanted,
        near: &[&str],
    ) -> Option<String> {
        if self.suggestions.left() == 0 {
            return None;
        }
        let reserved: Vec<String> = Kind::ALL
            .iter()
            .filter(|&&word| wanted.takes_word(word))
            .map(|word| word.description())
            .collect();
        let mut candidates: Vec<&str> = reserved.iter().map(String::as_str).collect();
        candidates.extend(near);
        for scope in self.scopes_around(scope) {
            for entry in scope.names.values() {
                let is_candidate = match entry.binding {
                    Binding::Item(item) => self.fits(item, wanted),
                    Binding::Variable(_) => wanted == Wanted::Value,
                    Binding::Broken => false,
                };
                if is_candidate {
                    candidates.push(self.text(entry.spelling));
                }
            }
        }
        self.did_you_mean(misspelt, candidates)
    }

    /// Suggests the interface that would bring the name, if another schema declares it.
    pub fn declared_elsewhere(
        &self,
        name: ast::Name,
        fits: impl Fn(Item) -> bool,
    ) -> Option<String> {
        let is_importable = |item| !matches!(item, Item::Rule(_) | Item::SubtypeConstraint(_));
        let mut namesakes = self.declarations_named(name.symbol).iter().copied();
        let item = namesakes.find(|&item| is_importable(item) && fits(item))?;
        let keyword = if self.fits(item, Wanted::Type) {
            "USE"
        } else {
            "REFERENCE"
        };
        Some(self.interface_advice(keyword, item))
    }

    pub(super) fn interface_advice(&self, keyword: &str, item: Item) -> String {
        let schema = self.schema_name(self.schema_of(item));
        format!("add `{keyword} FROM {schema} ({});`", self.name_of(item))
    }

    pub fn did_you_mean<'c>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Option<String> {
        if !self.suggestions.try_spend() {
            return None;
        }
        let meant = closest(name, candidates)?;
        Some(format!("did you mean `{meant}`?"))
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
