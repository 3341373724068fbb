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
    pub extensions: Vec<TypeId>,
    pub members: Vec<NamedType>,
    /// Because of a fault that has been reported, it may have further members or items.
    pub is_incomplete: bool,
}

impl<'a> TypeInfo<'a> {
    pub(super) fn new(site: Site, ast: &'a ast::DefinedType<'a>) -> Self {
        let (underlying, expanded, base) = (Ty::UNKNOWN, Ty::UNKNOWN, TypeId(0));
        TypeInfo {
            site,
            ast,
            underlying,
            expanded,
            based_on: None,
            base,
            extensions: vec![],
            members: vec![],
            is_incomplete: false,
        }
    }

    pub fn constructed(&self) -> Option<Constructed<'a>> {
        match self.ast.underlying? {
            Underlying::Enumeration(constructed) | Underlying::Select(constructed) => {
                Some(constructed)
            }
            Underlying::Type(_) => None,
        }
    }

    fn renames(&self) -> Option<TypeId> {
        if let Ty {
            leaf: Leaf::Defined(id),
            depth: 0,
            ..
        } = self.underlying
        {
            Some(id)
        } else {
            None
        }
    }
}

impl<'a> Environment<'a> {
    pub(super) fn link_types(&mut self) {
        let ids = (0..self.types.len() as u32).map(TypeId);
        ids.clone().for_each(|id| self.find_underlying(id));
        for id in self.in_chain_order(
            TypeInfo::renames,
            |info| info.underlying = Ty::UNKNOWN,
            "is defined as itself",
        ) {
            self.types[id.index()].expanded = self.expand(self.types[id.index()].underlying);
        }
        ids.for_each(|id| self.find_base(id));
        let cut = |info: &mut TypeInfo| (info.based_on, info.is_incomplete) = (None, true);
        for id in self.in_chain_order(|info| info.based_on, cut, "is based on itself") {
            let based_on = self.types[id.index()].based_on;
            self.types[id.index()].base =
                based_on.map_or(id, |based_on| self.types[based_on.index()].base);
            if let Some(based_on) = based_on {
                self.types[based_on.index()].extensions.push(id);
            }
        }
    }

    fn find_underlying(&mut self, id: TypeId) {
        let TypeInfo { site, ast, .. } = self.types[id.index()];
        self.types[id.index()].underlying = match ast.underlying {
            None => Ty::UNKNOWN,
            Some(Underlying::Type(ty)) => self.ty_of(&ty, site.scope),
            Some(Underlying::Enumeration(enumeration)) => {
                for (position, &item) in enumeration.items.iter().enumerate() {
                    let owners = self.enumerations_by_item.entry(item.symbol).or_default();
                    if owners.last() != Some(&id) {
                        owners.push(id);
                    } else if let Some(&first) = enumeration.items[..position]
                        .iter()
                        .rfind(|first| first.symbol == item.symbol)
                    {
                        self.diagnostics.push(self.declared_twice(first, item));
                    }
                }
                Ty::of(Leaf::Enumeration(id))
            }
            Some(Underlying::Select(select)) => {
                self.find_members(id, select.items);
                Ty::of(Leaf::Select(id))
            }
        };
    }

    fn find_members(&mut self, id: TypeId, names: &[ast::Name]) {
        let mut seen = FxHashSet::with_capacity_and_hasher(names.len(), Default::default());
        let mut members = Vec::with_capacity(names.len());
        for &name in names {
            match self.find(self.types[id.index()].site.scope, name, Wanted::Type) {
                Ok(item) if !seen.insert(item) => self.diagnostics.push(self.listed_twice(name)),
                Ok(Item::Entity(entity)) => members.push(NamedType::Entity(entity)),
                Ok(Item::Type(defined)) => members.push(NamedType::Defined(defined)),
                other => {
                    self.types[id.index()].is_incomplete = true;
                    self.diagnostics
                        .extend(other.err().flatten().map(|error| *error));
                }
            }
        }
        self.types[id.index()].members = members;
    }

    fn find_base(&mut self, id: TypeId) {
        let info = &self.types[id.index()];
        let Some(name) = info
            .constructed()
            .and_then(|constructed| constructed.based_on)
        else {
            return;
        };
        match self
            .find(info.site.scope, name, Wanted::Type)
            .and_then(|base| self.extensible_base(id, name, base))
        {
            Ok(base) => self.types[id.index()].based_on = Some(base),
            Err(error) => {
                self.types[id.index()].is_incomplete = true;
                self.diagnostics.extend(error.map(|error| *error));
            }
        }
    }

    fn extensible_base(
        &self,
        id: TypeId,
        name: ast::Name,
        base: Item,
    ) -> Result<TypeId, Option<Box<Diagnostic>>> {
        let refuse = |why: &str, declared: Item| {
            let error = Diagnostic::error(
                Code::NotExtensible,
                name.span,
                format!("cannot extend `{}`: {why}", self.text(name)),
            );
            Err(Some(Box::new(
                error.related(self.site(declared).name.span, "declared here"),
            )))
        };
        let Item::Type(named) = base else {
            return refuse("it is an entity", base);
        };
        let extended = match (
            self.types[id.index()].expanded.leaf,
            self.types[named.index()].expanded,
        ) {
            (_, Ty::UNKNOWN) => return Err(None),
            (
                Leaf::Select(_),
                Ty {
                    leaf: Leaf::Select(extended),
                    depth: 0,
                    ..
                },
            ) => extended,
            (
                Leaf::Enumeration(_),
                Ty {
                    leaf: Leaf::Enumeration(extended),
                    depth: 0,
                    ..
                },
            ) => extended,
            (Leaf::Select(_), _) => return refuse("it is no SELECT", base),
            _ => return refuse("it is no ENUMERATION", base),
        };
        match self.types[extended.index()].constructed() {
            Some(constructed) if constructed.extensible => Ok(extended),
            _ => refuse("it is not declared EXTENSIBLE", Item::Type(extended)),
        }
    }

    /// All types, each after its `parent`. A chain that is circular or too long is reported and `cut`.
    fn in_chain_order(
        &mut self,
        parent: fn(&TypeInfo<'a>) -> Option<TypeId>,
        cut: fn(&mut TypeInfo),
        fault: &str,
    ) -> Vec<TypeId> {
        const UNSEEN: u32 = u32::MAX;
        const OPEN: u32 = u32::MAX - 1;
        let mut depths = vec![UNSEEN; self.types.len()];
        let (mut order, mut path) = (Vec::with_capacity(depths.len()), Vec::new());
        for start in (0..depths.len() as u32).map(TypeId) {
            let mut next = Some(start);
            while let Some(id) = next.filter(|id| depths[id.index()] == UNSEEN) {
                depths[id.index()] = OPEN;
                path.push(id);
                next = parent(&self.types[id.index()]);
            }
            while let Some(id) = path.pop() {
                let mut depth = 0;
                match parent(&self.types[id.index()]).map(|parent| (parent, depths[parent.index()]))
                {
                    None => {}
                    Some((through, OPEN)) => {
                        self.report_cycle(Item::Type(id), Item::Type(through), fault);
                        cut(&mut self.types[id.index()]);
                    }
                    Some((_, limits::INHERITANCE_DEPTH)) => {
                        let name = self.types[id.index()].site.name;
                        let message = format!(
                            "`{}` ends a chain of more than {} types",
                            self.text(name),
                            limits::INHERITANCE_DEPTH
                        );
                        self.diagnostics
                            .push(Diagnostic::error(Code::Limit, name.span, message));
                        cut(&mut self.types[id.index()]);
                    }
                    Some((_, above)) => depth = above + 1,
                }
                depths[id.index()] = depth;
                order.push(id);
            }
        }
        order
    }
}
