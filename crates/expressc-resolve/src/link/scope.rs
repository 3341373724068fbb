//! Scopes, and what a name means in one (10).

use expressc_syntax::{Span, Symbol, ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Environment;
use crate::ir::{Item, SchemaId, TypeId, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScopeId(pub u32);

impl From<SchemaId> for ScopeId {
    fn from(schema: SchemaId) -> Self {
        ScopeId(schema.0)
    }
}

/// The scope of a schema, an algorithm or a global rule.
pub(crate) struct Scope {
    pub schema: SchemaId,
    /// The scope around it, and the algorithm or rule whose scope it is.
    pub nesting: Option<(ScopeId, Item)>,
    pub names: FxHashMap<Symbol, Entry>,
    pub declarations: Vec<Item>,
    /// The names that interfaces added, in the order of their arrival.
    pub imported: Vec<Symbol>,
    /// Because of a fault that has been reported, it may have any name.
    pub is_open: bool,
    /// The first name that it declares twice.
    pub duplicate: Option<ast::Name>,
    pub first_bound_variable: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub binding: Binding,
    /// The name as it was declared, or given after AS.
    pub spelling: ast::Name,
    /// The declaration or the interface that put it into this scope.
    pub origin: Span,
    pub via: Via,
    /// Declared here, or listed in an interface.
    pub is_explicit: bool,
    /// Another item that the interface of a whole schema brings under the same name.
    pub rival: Option<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    Item(Item),
    Variable(VariableId),
    /// Its declaration or its interface has a fault that has been reported.
    Broken,
}

/// How a name came into a scope, from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Via {
    Reference,
    Use,
    Declaration,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Lookup {
    Found(Item),
    Ambiguous(Item, Item),
    /// Not to be had, for a reason that has been reported.
    Broken,
    Missing,
}

impl Scope {
    pub fn new(schema: SchemaId, nesting: Option<(ScopeId, Item)>, capacity: usize) -> Self {
        let names = FxHashMap::with_capacity_and_hasher(capacity, Default::default());
        let (declarations, imported) = (Vec::new(), Vec::new());
        Scope {
            schema,
            nesting,
            names,
            declarations,
            imported,
            is_open: false,
            duplicate: None,
            first_bound_variable: 0,
        }
    }
}

impl Entry {
    pub fn declared(name: ast::Name, binding: Binding) -> Self {
        Entry {
            binding,
            spelling: name,
            origin: name.span,
            via: Via::Declaration,
            is_explicit: true,
            rival: None,
        }
    }
}

impl Environment<'_> {
    pub fn scope(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.0 as usize]
    }

    /// The scope and those around it, from the inside out.
    pub fn scopes_around(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(self.scope(scope)), |scope| {
            scope.nesting.map(|(outer, _)| self.scope(outer))
        })
    }

    /// The innermost entry of any kind.
    pub fn entry(&self, scope: ScopeId, name: Symbol) -> Option<&Entry> {
        self.scopes_around(scope)
            .find_map(|scope| scope.names.get(&name))
    }

    /// The innermost item that `fits`. Names of other kinds do not hide it (10.2).
    pub fn item(&self, scope: ScopeId, name: Symbol, fits: impl Fn(Item) -> bool) -> Lookup {
        let mut is_broken = false;
        for scope in self.scopes_around(scope) {
            match scope.names.get(&name) {
                Some(&Entry {
                    binding: Binding::Item(item),
                    rival,
                    ..
                }) if fits(item) => {
                    return rival
                        .map_or(Lookup::Found(item), |rival| Lookup::Ambiguous(item, rival));
                }
                Some(entry) => is_broken |= entry.binding == Binding::Broken,
                None => is_broken |= scope.is_open,
            }
        }
        if is_broken {
            Lookup::Broken
        } else {
            Lookup::Missing
        }
    }

    /// 258 `named_types`
    pub fn named_type(&self, scope: ScopeId, name: Symbol) -> Lookup {
        match self.item(scope, name, |item| {
            matches!(item, Item::Entity(_) | Item::Type(_))
        }) {
            Lookup::Missing => self
                .nested_select(scope, name)
                .map_or(Lookup::Missing, |id| Lookup::Found(Item::Type(id))),
            found => found,
        }
    }

    /// A SELECT that is nested in an imported one is visible without being imported by name.
    #[cold]
    fn nested_select(&self, scope: ScopeId, name: Symbol) -> Option<TypeId> {
        let select = |item| match item {
            Item::Type(id) => match self.types[id.index()].ast.underlying? {
                ast::Underlying::Select(select) => Some((id, select.items)),
                _ => None,
            },
            _ => None,
        };
        self.declarations_named(name)
            .iter()
            .find_map(|&item| select(item))?;
        let schema = self.scope(self.scope(scope).schema.into());
        let imported = schema
            .imported
            .iter()
            .filter_map(|name| match schema.names[name].binding {
                Binding::Item(item) => select(item),
                _ => None,
            });
        let (mut pending, mut seen) = (imported.collect::<Vec<_>>(), FxHashSet::default());
        while let Some((outer, members)) = pending.pop() {
            for member in members {
                let Lookup::Found(item) =
                    self.item(self.types[outer.index()].site.scope, member.symbol, |_| {
                        true
                    })
                else {
                    continue;
                };
                match select(item) {
                    Some((id, _)) if self.types[id.index()].site.name.symbol == name => {
                        return Some(id);
                    }
                    Some(nested) if seen.insert(nested.0) => pending.push(nested),
                    _ => {}
                }
            }
        }
        None
    }

    /// The schema-level declarations of that name, in all schemas.
    pub fn declarations_named(&self, name: Symbol) -> &[Item] {
        let by_name = self.declarations_by_name.get_or_init(|| {
            let mut by_name = FxHashMap::<_, Vec<_>>::default();
            for &item in self.scopes[..self.units.len()]
                .iter()
                .flat_map(|scope| &scope.declarations)
            {
                by_name
                    .entry(self.site(item).name.symbol)
                    .or_default()
                    .push(item);
            }
            by_name
        });
        by_name.get(&name).map_or(&[], Vec::as_slice)
    }
}
