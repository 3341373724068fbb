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
    /// What it may have beside `names`.
    pub hidden: Hidden,
    /// The part of that which other schemas could import from it.
    pub hidden_offer: Hidden,
    /// The first name that it declares twice.
    pub duplicate: Option<ast::Name>,
    pub first_bound_variable: u32,
}

/// What a fault that has been reported may be keeping out of a scope, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hidden {
    Nothing,
    /// Entities and defined types, with their enumeration items: all that a USE FROM of a missing schema brings.
    NamedTypes,
    Anything,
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
        Scope {
            schema,
            nesting,
            names: FxHashMap::with_capacity_and_hasher(capacity, Default::default()),
            declarations: Vec::new(),
            imported: Vec::new(),
            hidden: Hidden::Nothing,
            hidden_offer: Hidden::Nothing,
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

    /// Whether other schemas can import it from this one (11.3).
    pub fn is_offered(&self) -> bool {
        self.via != Via::Reference
    }
}

impl<'a> Environment<'a> {
    pub fn scope(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.0 as usize]
    }

    /// The schema in which the item is declared, directly or not.
    pub fn schema_of(&self, item: Item) -> SchemaId {
        self.scope(self.site(item).scope).schema
    }

    /// The scope and those around it, from the inside out.
    pub fn scopes_around(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(self.scope(scope)), |inner| {
            let (outer, _) = inner.nesting?;
            Some(self.scope(outer))
        })
    }

    /// The innermost entry of any kind.
    pub fn entry(&self, scope: ScopeId, name: Symbol) -> Option<&Entry> {
        self.scopes_around(scope)
            .find_map(|scope| scope.names.get(&name))
    }

    /// What `name` might have meant here, but for a fault that has been reported.
    pub fn hidden(&self, scope: ScopeId, name: Symbol) -> Hidden {
        let mut hidden = Hidden::Nothing;
        for scope in self.scopes_around(scope) {
            match scope.names.get(&name) {
                Some(entry) if entry.binding == Binding::Broken => return Hidden::Anything,
                Some(_) => {}
                None => hidden = hidden.max(scope.hidden),
            }
        }
        hidden
    }

    /// The innermost item that `fits`. Names of other kinds do not hide it (10.2).
    pub fn item(&self, scope: ScopeId, name: Symbol, fits: impl Fn(Item) -> bool) -> Lookup {
        let mut is_broken = false;
        for scope in self.scopes_around(scope) {
            let Some(entry) = scope.names.get(&name) else {
                is_broken |= scope.hidden != Hidden::Nothing;
                continue;
            };
            match entry.binding {
                Binding::Item(item) if fits(item) => {
                    return match entry.rival {
                        Some(rival) => Lookup::Ambiguous(item, rival),
                        None => Lookup::Found(item),
                    };
                }
                Binding::Broken => is_broken = true,
                Binding::Item(_) | Binding::Variable(_) => {}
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
        let is_named_type = |item| matches!(item, Item::Entity(_) | Item::Type(_));
        let lookup = self.item(scope, name, is_named_type);
        if let Lookup::Missing = lookup
            && let Some(select) = self.nested_select(scope, name)
        {
            return Lookup::Found(Item::Type(select));
        }
        lookup
    }

    /// A SELECT that is nested in an imported one is visible without being imported by name.
    ///
    /// This goes by the members as they are written, since it is needed while they are being linked.
    #[cold]
    fn nested_select(&self, scope: ScopeId, name: Symbol) -> Option<TypeId> {
        let mut namesakes = self.declarations_named(name).iter();
        if !namesakes.any(|&item| self.as_written_select(item).is_some()) {
            return None;
        }
        let schema = self.scope(self.scope(scope).schema.into());
        let mut pending = Vec::new();
        for imported in &schema.imported {
            if let Binding::Item(item) = schema.names[imported].binding {
                pending.extend(self.as_written_select(item));
            }
        }
        let mut seen = FxHashSet::default();
        while let Some((outer, members)) = pending.pop() {
            let outer_scope = self.types[outer.index()].site.scope;
            for member in members {
                let Lookup::Found(item) = self.item(outer_scope, member.symbol, |_| true) else {
                    continue;
                };
                let Some((nested, its_members)) = self.as_written_select(item) else {
                    continue;
                };
                if self.site(item).name.symbol == name {
                    return Some(nested);
                }
                if seen.insert(nested) {
                    pending.push((nested, its_members));
                }
            }
        }
        None
    }

    /// The item with the names of its members, if it is declared as a SELECT.
    fn as_written_select(&self, item: Item) -> Option<(TypeId, &'a [ast::Name])> {
        let Item::Type(id) = item else {
            return None;
        };
        match self.types[id.index()].ast.underlying? {
            ast::Underlying::Select(select) => Some((id, select.items)),
            _ => None,
        }
    }

    /// The schema-level declarations of that name, in all schemas.
    pub fn declarations_named(&self, name: Symbol) -> &[Item] {
        let by_name = self
            .declarations_by_name
            .get_or_init(|| self.index_declarations());
        by_name.get(&name).map_or(&[], Vec::as_slice)
    }

    fn index_declarations(&self) -> FxHashMap<Symbol, Vec<Item>> {
        let mut by_name: FxHashMap<Symbol, Vec<Item>> = FxHashMap::default();
        for schema in &self.scopes[..self.units.len()] {
            for &item in &schema.declarations {
                let name = self.site(item).name.symbol;
                by_name.entry(name).or_default().push(item);
            }
        }
        by_name
    }
}
