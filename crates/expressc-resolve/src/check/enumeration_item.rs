//! Enumeration items in expressions: bare, as in `red`, or prefixed, as in `colour.red` (12.7.2).

use expressc_syntax::{Code, Diagnostic, Symbol, ast};

use super::classes::Classes;
use super::name::Holder;
use super::{Checker, OrFault, Typed};
use crate::ir::{ExprKind, Item, NamedType, Target, TypeId};
use crate::link::{Binding, Leaf, Lookup, Ty};

impl<'e, 'a> Checker<'e, 'a> {
    /// A bare item of the type that the surroundings expect.
    pub(super) fn expected_item(&mut self, name: ast::Name, hint: Ty) -> Option<Typed> {
        let owner = match self.env.expand(hint).as_leaf()? {
            Leaf::Enumeration(id) => self.declaring(id, name.symbol)?,
            Leaf::Select(id) => {
                let domain = self.domain(id);
                domain
                    .enumerations
                    .iter()
                    .find_map(|&id| self.declaring(id, name.symbol))?
            }
            _ => return None,
        };
        let types = &self.env.types;
        let is_unrelated = |other: &TypeId| types[other.index()].base != types[owner.index()].base;
        let rival = self
            .owners_of(name)
            .filter(is_unrelated)
            .find(|&id| self.is_in_scope(id));
        Some(self.bare_item(name, owner, rival))
    }

    /// A bare item of an enumeration that the schema declares or interfaces, if only implicitly.
    pub(super) fn visible_item(&mut self, name: ast::Name) -> Option<Typed> {
        let in_scope = self.owners_of(name).filter(|&id| self.is_in_scope(id));
        let mut visible: Vec<_> = in_scope.take(2).collect();
        if visible.is_empty() {
            let schema = self.env.scope(self.scope).schema;
            let implicit = self
                .owners_of(name)
                .filter(|&id| self.is_interfaced(schema, NamedType::Defined(id)));
            visible.extend(implicit.take(2));
        }
        let &owner = visible.first()?;
        // Within the extensions of one enumeration, one name is one value (8.4.1 i).
        let types = &self.env.types;
        let rival = visible
            .get(1)
            .filter(|other| types[other.index()].base != types[owner.index()].base);
        Some(self.bare_item(name, owner, rival.copied()))
    }

    /// The item of `owner`, with a warning if the name can mean something else as well.
    fn bare_item(&mut self, name: ast::Name, owner: TypeId, rival: Option<TypeId>) -> Typed {
        if let Some(warning) = self.needs_prefix(name, owner, rival) {
            self.diagnostics.push(warning);
        }
        self.item(name, owner, owner)
    }

    fn needs_prefix(
        &self,
        name: ast::Name,
        owner: TypeId,
        rival: Option<TypeId>,
    ) -> Option<Diagnostic> {
        let env = self.env;
        let item = env.text(name);
        let taken = env.name_of(Item::Type(owner));
        let warning =
            |message: String| Diagnostic::warning(Code::AmbiguousName, name.span, message);
        if let Some(rival) = rival {
            let rival = env.name_of(Item::Type(rival));
            let message = format!("both `{taken}` and `{rival}` have an item `{item}`");
            let help = format!("the first is taken; say which, as in `{taken}.{item}`");
            return Some(warning(message).help(help));
        }
        let Binding::Item(other) = env.entry(self.scope, name.symbol)?.binding else {
            return None;
        };
        let message = format!(
            "`{item}` is {}, which hides the item of `{taken}`",
            env.kind_of(other)
        );
        let help = format!("the item is taken; write `{taken}.{item}`");
        Some(warning(message).help(help))
    }

    /// `type.item`. `None` if this is an attribute qualifier.
    pub(super) fn qualified_item(
        &mut self,
        type_name: ast::Name,
        name: ast::Name,
    ) -> Option<OrFault<Typed>> {
        let env = self.env;
        let is_type = |item| matches!(item, Item::Type(_));
        let Lookup::Found(Item::Type(through)) = env.item(self.scope, type_name.symbol, is_type)
        else {
            return None;
        };
        let expanded = env.types[through.index()].expanded;
        let holder = self.holder(type_name.symbol);
        if expanded == Ty::UNKNOWN && holder.is_none() {
            return Some(Err(self.broken(type_name)));
        }
        let Leaf::Enumeration(enumeration) = expanded.as_leaf()? else {
            return None;
        };
        // An attribute or a variable may have the name of a type (10.2), and then it is meant if it can be.
        if holder.is_some_and(|holder| self.may_hold_entity(holder)) {
            return None;
        }

        self.record(type_name, Target::Item(Item::Type(through)));
        Some(match self.declaring(enumeration, name.symbol) {
            Some(owner) => Ok(self.item(name, owner, through)),
            None => Err(self.unknown_item(type_name, enumeration, name)),
        })
    }

    fn may_hold_entity(&mut self, holder: Holder) -> bool {
        let ty = match holder {
            Holder::Bound(_, ty) => ty,
            Holder::Attribute(found) => self.env.attributes[found.id.index()].ty,
            Holder::Variable(id) => self.env.variables[id.index()].ty,
            Holder::Broken => Ty::UNKNOWN,
        };
        self.can_be(ty, Classes::ENTITY)
    }

    #[cold]
    fn unknown_item(
        &mut self,
        type_name: ast::Name,
        enumeration: TypeId,
        name: ast::Name,
    ) -> String {
        let env = self.env;
        let info = &env.types[enumeration.index()];
        if info.is_incomplete {
            return self.broken(name);
        }
        let message = format!("`{}` has no item `{}`", env.text(type_name), env.text(name));
        let error = Diagnostic::error(Code::UnknownItem, name.span, message)
            .related(info.site.name.span, "declared here")
            .maybe_help(env.did_you_mean(env.text(name), self.item_names(enumeration)));
        self.error(error)
    }

    /// An item that `owner` declares, named through that enumeration or through a relative of it.
    fn item(&mut self, name: ast::Name, owner: TypeId, through: TypeId) -> Typed {
        if let Some(enumeration) = self.env.types[owner.index()].constructed()
            && let Some(position) = enumeration
                .items
                .iter()
                .position(|item| item.symbol == name.symbol)
        {
            self.record(name, Target::EnumerationItem(owner, position as u32));
        }
        let in_lower_case = self.env.symbols.name(name.symbol).to_owned();
        Typed::new(
            ExprKind::Item(through, in_lower_case),
            Ty::of(Leaf::Defined(through)),
        )
    }

    /// All enumerations that declare an item of that name.
    fn owners_of(&self, name: ast::Name) -> impl Iterator<Item = TypeId> + use<'e> {
        let owners = self.env.enumerations_by_item.get(&name.symbol);
        owners.into_iter().flatten().copied()
    }

    fn is_in_scope(&self, id: TypeId) -> bool {
        let name = self.env.types[id.index()].site.name.symbol;
        let lookup = self
            .env
            .item(self.scope, name, |item| item == Item::Type(id));
        matches!(lookup, Lookup::Found(_))
    }

    /// Of the enumerations that `BASED_ON` connects with `enumeration`, one that declares the item.
    fn declaring(&self, enumeration: TypeId, item: Symbol) -> Option<TypeId> {
        let types = &self.env.types;
        let owners = self.env.enumerations_by_item.get(&item)?;
        if owners.binary_search(&enumeration).is_ok() {
            return Some(enumeration);
        }
        let base = types[enumeration.index()].base;
        owners
            .iter()
            .copied()
            .find(|owner| types[owner.index()].base == base)
    }

    /// The items of an enumeration and of its bases.
    pub(super) fn item_names(
        &self,
        enumeration: TypeId,
    ) -> impl Iterator<Item = &'a str> + use<'e, 'a> {
        let env = self.env;
        let chain =
            std::iter::successors(Some(enumeration), move |id| env.types[id.index()].based_on);
        chain
            .filter_map(move |id| env.types[id.index()].constructed())
            .flat_map(|enumeration| enumeration.items)
            .map(move |&item| env.text(item))
    }
}
