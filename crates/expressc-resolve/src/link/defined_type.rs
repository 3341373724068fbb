//! Defined types (9.1): renamings, the members of a SELECT, and `BASED_ON` extension (8.4).

use expressc_syntax::ast::{self, Constructed, Underlying};
use expressc_syntax::{Code, Diagnostic, limits};
use rustc_hash::FxHashSet;

use super::{Environment, Leaf, Site, Ty, Wanted};
use crate::ir::{Item, NamedType, TypeId};

pub(crate) struct TypeInfo<'a> {
    pub site: Site,
    pub ast: &'a ast::DefinedType<'a>,
    /// Unknown if the type has a fault.
    pub underlying: Ty,
    /// The underlying type at the end of its renamings.
    pub expanded: Ty,
    pub based_on: Option<TypeId>,
    /// The start of its `BASED_ON` chain.
    pub base: TypeId,
    /// The types that are directly `BASED_ON` it.
    pub extensions: Vec<TypeId>,
    /// Those that it lists itself, if it is a SELECT.
    pub members: Vec<NamedType>,
    /// Because of a fault that has been reported, it may have further members or items.
    pub is_incomplete: bool,
}

impl<'a> TypeInfo<'a> {
    pub(super) fn new(site: Site, ast: &'a ast::DefinedType<'a>) -> Self {
        TypeInfo {
            site,
            ast,
            underlying: Ty::UNKNOWN,
            expanded: Ty::UNKNOWN,
            based_on: None,
            base: TypeId(0),
            extensions: Vec::new(),
            members: Vec::new(),
            is_incomplete: false,
        }
    }

    /// Its text, if it is declared as an ENUMERATION or a SELECT.
    pub fn constructed(&self) -> Option<Constructed<'a>> {
        match self.ast.underlying? {
            Underlying::Enumeration(constructed) | Underlying::Select(constructed) => {
                Some(constructed)
            }
            Underlying::Type(_) => None,
        }
    }
}

/// The two ways in which a type can lead to another, and so form chains.
#[derive(Clone, Copy)]
enum Chain {
    /// `TYPE b = a;`
    Renaming,
    /// `TYPE b = SELECT BASED_ON a;`
    Extension,
}

impl Chain {
    fn parent(self, info: &TypeInfo) -> Option<TypeId> {
        match self {
            Chain::Renaming => match info.underlying.as_leaf()? {
                Leaf::Defined(renamed) => Some(renamed),
                _ => None,
            },
            Chain::Extension => info.based_on,
        }
    }

    fn cut(self, info: &mut TypeInfo) {
        match self {
            Chain::Renaming => info.underlying = Ty::UNKNOWN,
            Chain::Extension => {
                info.based_on = None;
                info.is_incomplete = true;
            }
        }
    }

    fn cycle_description(self) -> &'static str {
        match self {
            Chain::Renaming => "is defined as itself",
            Chain::Extension => "is based on itself",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    /// On the chain that is being followed.
    Open,
    /// With the number of types above it in its chain.
    Done(u32),
}

impl Environment<'_> {
    fn type_ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.types.len() as u32).map(TypeId)
    }

    pub(super) fn link_types(&mut self) {
        for id in self.type_ids() {
            self.find_underlying(id);
        }
        for id in self.parents_first(Chain::Renaming) {
            self.types[id.index()].expanded = self.expand(self.types[id.index()].underlying);
        }
        for id in self.type_ids() {
            self.find_based_on(id);
        }
        for id in self.parents_first(Chain::Extension) {
            let Some(parent) = self.types[id.index()].based_on else {
                self.types[id.index()].base = id;
                continue;
            };
            self.types[id.index()].base = self.types[parent.index()].base;
            self.types[parent.index()].extensions.push(id);
        }
    }

    fn find_underlying(&mut self, id: TypeId) {
        let TypeInfo { site, ast, .. } = self.types[id.index()];
        self.types[id.index()].underlying = match ast.underlying {
            None => Ty::UNKNOWN,
            Some(Underlying::Type(ty)) => self.ty_of(&ty, site.scope),
            Some(Underlying::Enumeration(enumeration)) => {
                self.declare_items(id, enumeration.items);
                Ty::of(Leaf::Enumeration(id))
            }
            Some(Underlying::Select(select)) => {
                self.find_members(id, select.items);
                Ty::of(Leaf::Select(id))
            }
        };
    }

    fn declare_items(&mut self, enumeration: TypeId, items: &[ast::Name]) {
        for (position, &item) in items.iter().enumerate() {
            let owners = self.enumerations_by_item.entry(item.symbol).or_default();
            if owners.last() != Some(&enumeration) {
                owners.push(enumeration);
                continue;
            }
            let mut earlier = items[..position].iter();
            if let Some(&twin) = earlier.rfind(|other| other.symbol == item.symbol) {
                self.diagnostics.push(self.declared_twice(twin, item));
            }
        }
    }

    fn find_members(&mut self, select: TypeId, names: &[ast::Name]) {
        let scope = self.types[select.index()].site.scope;
        let mut seen = FxHashSet::with_capacity_and_hasher(names.len(), Default::default());
        let mut members = Vec::with_capacity(names.len());
        for &name in names {
            let member = match self.find(scope, name, Wanted::Type) {
                Ok(Item::Entity(entity)) => NamedType::Entity(entity),
                Ok(Item::Type(defined)) => NamedType::Defined(defined),
                Ok(_) => unreachable!("only an entity or a defined type fits a type"),
                Err(error) => {
                    self.leave_incomplete(select, error);
                    continue;
                }
            };
            if seen.insert(member) {
                members.push(member);
            } else {
                self.diagnostics.push(self.listed_twice(name));
            }
        }
        self.types[select.index()].members = members;
    }

    fn leave_incomplete(&mut self, id: TypeId, error: Option<Box<Diagnostic>>) {
        self.types[id.index()].is_incomplete = true;
        self.diagnostics.extend(error.map(|error| *error));
    }

    fn find_based_on(&mut self, id: TypeId) {
        let Some(constructed) = self.types[id.index()].constructed() else {
            return;
        };
        let Some(name) = constructed.based_on else {
            return;
        };
        match self.extended_type(id, name) {
            Ok(extended) => self.types[id.index()].based_on = Some(extended),
            Err(error) => self.leave_incomplete(id, error),
        }
    }

    /// The type that `extension` extends by `BASED_ON name`. The error is `None` if the cause has been reported.
    fn extended_type(
        &self,
        extension: TypeId,
        name: ast::Name,
    ) -> Result<TypeId, Option<Box<Diagnostic>>> {
        let refuse = |reason: &str, culprit: Item| {
            let message = format!("cannot extend `{}`: {reason}", self.text(name));
            let error = Diagnostic::error(Code::NotExtensible, name.span, message)
                .related(self.site(culprit).name.span, "declared here");
            Err(Some(Box::new(error)))
        };
        let extension = &self.types[extension.index()];
        let item = self.find(extension.site.scope, name, Wanted::Type)?;
        let Item::Type(named) = item else {
            return refuse("it is an entity", item);
        };
        let expanded = self.types[named.index()].expanded;
        if expanded == Ty::UNKNOWN {
            return Err(None);
        }
        let extended = match (extension.expanded.leaf, expanded.as_leaf()) {
            (Leaf::Select(_), Some(Leaf::Select(extended))) => extended,
            (Leaf::Enumeration(_), Some(Leaf::Enumeration(extended))) => extended,
            (Leaf::Select(_), _) => return refuse("it is no SELECT", item),
            _ => return refuse("it is no ENUMERATION", item),
        };
        match self.types[extended.index()].constructed() {
            Some(constructed) if constructed.extensible => Ok(extended),
            _ => refuse("it is not declared EXTENSIBLE", Item::Type(extended)),
        }
    }

    /// All types, each after its parent in the chain. A chain that is circular or too long is reported and cut.
    ///
    /// From each type, the chain is followed up to one that has been seen, and then finished on the way back down.
    fn parents_first(&mut self, chain: Chain) -> Vec<TypeId> {
        let mut visits = vec![Visit::Unseen; self.types.len()];
        let mut order = Vec::with_capacity(self.types.len());
        let mut path = Vec::new();
        for start in self.type_ids() {
            let mut next = Some(start);
            while let Some(id) = next
                && visits[id.index()] == Visit::Unseen
            {
                visits[id.index()] = Visit::Open;
                path.push(id);
                next = chain.parent(&self.types[id.index()]);
            }
            while let Some(id) = path.pop() {
                let depth = self.depth_in_chain(id, chain, &visits);
                visits[id.index()] = Visit::Done(depth);
                order.push(id);
            }
        }
        order
    }

    /// Cuts the chain above `id` if it must, which makes that the start of a new one.
    fn depth_in_chain(&mut self, id: TypeId, chain: Chain, visits: &[Visit]) -> u32 {
        let Some(parent) = chain.parent(&self.types[id.index()]) else {
            return 0;
        };
        let error = match visits[parent.index()] {
            Visit::Done(depth) if depth < limits::INHERITANCE_DEPTH => return depth + 1,
            Visit::Done(_) => self.chain_too_long(id),
            Visit::Open | Visit::Unseen => self.cycle(
                Item::Type(id),
                Item::Type(parent),
                chain.cycle_description(),
            ),
        };
        self.diagnostics.push(error);
        chain.cut(&mut self.types[id.index()]);
        0
    }

    fn chain_too_long(&self, last: TypeId) -> Diagnostic {
        let name = self.types[last.index()].site.name;
        let message = format!(
            "`{}` ends a chain of more than {} types",
            self.text(name),
            limits::INHERITANCE_DEPTH
        );
        Diagnostic::error(Code::Limit, name.span, message)
    }
}
