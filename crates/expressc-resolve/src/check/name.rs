//! What a bare name means in an expression (12.7.1), and enumeration items (12.7.2).

use expressc_syntax::{Code, Diagnostic, Symbol, ast};

use super::compatibility::Classes;
use super::{Checker, Context, Typed};
use crate::ir::{
    AggregateKind, EntityId, Expr, ExprKind, Item, NamedType, Target, TypeId, VariableId,
};
use crate::link::{Binding, FoundAttribute, Leaf, Lookup, Ty, Wanted};

/// A name that holds a value, and so hides any declaration and enumeration item.
#[derive(Clone, Copy)]
pub(super) enum Holder {
    Bound(VariableId, Ty),
    Attribute(FoundAttribute),
    Variable(VariableId),
    /// Perhaps a variable, in text that could not be parsed.
    Broken,
}

impl Checker<'_, '_> {
    pub(super) fn holder(&self, name: Symbol) -> Option<Holder> {
        if let Some(bound) = self.bound.iter().rfind(|bound| bound.name == name) {
            return Some(Holder::Bound(bound.id, bound.ty));
        }
        if let Context::Entity(entity) = self.context
            && let Some(found) = self.env.attribute(entity, name)
        {
            return Some(Holder::Attribute(found));
        }
        let mut algorithms = self
            .env
            .scopes_around(self.scope)
            .take_while(|scope| scope.nesting.is_some());
        match algorithms.find_map(|scope| scope.names.get(&name))?.binding {
            Binding::Variable(id) => Some(Holder::Variable(id)),
            Binding::Broken => Some(Holder::Broken),
            Binding::Item(_) => None,
        }
    }

    pub(super) fn name(&mut self, name: ast::Name, hint: Ty) -> Result<Typed, String> {
        match self.holder(name.symbol) {
            Some(Holder::Bound(id, ty)) => {
                self.record(name, Target::Variable(id));
                Ok((ExprKind::Variable(id), ty))
            }
            Some(Holder::Attribute(found)) => Ok(self.declared_attribute(
                Expr {
                    kind: ExprKind::This,
                    ty: self.self_type(),
                    span: name.span,
                },
                found,
                name,
            )),
            Some(Holder::Variable(id))
                if matches!(
                    self.context,
                    Context::Function(_) | Context::Procedure | Context::Rule
                ) =>
            {
                self.record(name, Target::Variable(id));
                Ok((ExprKind::Variable(id), self.env.variables[id.index()].ty))
            }
            Some(Holder::Variable(_)) => {
                let message = format!(
                    "a declaration cannot depend on the variable `{}`",
                    self.env.text(name)
                );
                Err(self.error(Diagnostic::error(Code::Misplaced, name.span, message)))
            }
            Some(Holder::Broken) => Err(self.broken(name)),
            None => self.declared_name(name, hint),
        }
    }

    fn declared_name(&mut self, name: ast::Name, hint: Ty) -> Result<Typed, String> {
        let env = self.env;
        let lookup = env.item(self.scope, name.symbol, |item| {
            env.fits(item, Wanted::Value) || matches!(item, Item::Entity(_))
        });
        if let Lookup::Found(Item::Constant(id)) = lookup {
            self.named_constants.push(id);
            self.record(name, Target::Item(Item::Constant(id)));
            let constant = &env.constants[id.index()];
            return Ok((
                ExprKind::Constant(id),
                env.ty_of(&constant.ast.ty, constant.site.scope),
            ));
        }
        if let Some(item) = self.expected_item(name, hint) {
            return Ok(item);
        }
        match lookup {
            Lookup::Found(Item::Entity(id)) if self.is_population(id) == Some(true) => {
                return Ok(self.population(name, id));
            }
            Lookup::Found(Item::Algorithm(id))
                if env.algorithms[id.index()]
                    .ast
                    .signature
                    .is_ok_and(|head| head.parameters.is_empty()) =>
            {
                return self.function_call(
                    ast::Call {
                        callee: name,
                        arguments: &[],
                    },
                    name.span,
                );
            }
            _ => {}
        }
        if let Some(item) = self.visible_item(name) {
            return Ok(item);
        }
        match lookup {
            Lookup::Found(Item::Entity(id)) if self.is_population(id).is_some() => {
                let message = format!("the rule does not list `{}` after FOR", env.text(name));
                self.diagnostics
                    .push(Diagnostic::warning(Code::Misplaced, name.span, message));
                Ok(self.population(name, id))
            }
            Lookup::Found(Item::Algorithm(_)) | Lookup::Ambiguous(..) => self.function_call(
                ast::Call {
                    callee: name,
                    arguments: &[],
                },
                name.span,
            ),
            Lookup::Broken => Err(self.unresolved(name, Wanted::Value)),
            _ => Err(self.unknown_name(name, hint)),
        }
    }

    /// Whether the rule around this lists the entity; `None` outside rules (9.6).
    fn is_population(&self, entity: EntityId) -> Option<bool> {
        let env = self.env;
        let rule = env
            .scopes_around(self.scope)
            .find_map(|scope| match scope.nesting? {
                (_, Item::Rule(id)) => Some(&env.rules[id.index()]),
                _ => None,
            })?;
        let names_it = |name: &ast::Name| matches!(env.named_type(rule.site.scope, name.symbol), Lookup::Found(item) if item == Item::Entity(entity));
        Some(rule.ast.entities.is_empty() || rule.ast.entities.iter().any(names_it))
    }

    #[cold]
    fn unknown_name(&mut self, name: ast::Name, hint: Ty) -> String {
        let env = self.env;
        let mut near: Vec<_> = self
            .bound
            .iter()
            .map(|bound| env.symbols.name(bound.name))
            .collect();
        if let Context::Entity(entity) = self.context {
            if env.entities[entity.index()].is_incomplete {
                return self.broken(name);
            }
            near.extend(env.attribute_names(entity).take(NEAR_NAMES));
        }
        if let Leaf::Enumeration(id) = env.expand(hint).leaf {
            near.extend(self.item_names(id).take(NEAR_NAMES));
        }
        self.error(env.unknown(self.scope, name, Wanted::Value, &near))
    }

    fn self_type(&self) -> Ty {
        match self.context {
            Context::Entity(id) => Ty::entity(id),
            Context::Type(id) => Ty::of(Leaf::Defined(id)),
            _ => Ty::UNKNOWN,
        }
    }

    fn population(&mut self, name: ast::Name, entity: EntityId) -> Typed {
        self.record(name, Target::Item(Item::Entity(entity)));
        (
            ExprKind::Population(entity),
            Ty::entity(entity).inside(AggregateKind::Set),
        )
    }

    /// An item that `owner` declares, named through that enumeration or through a relative of it.
    fn item(&mut self, owner: TypeId, through: TypeId, name: ast::Name) -> Typed {
        if let Some(enumeration) = self.env.types[owner.index()].constructed()
            && let Some(position) = enumeration
                .items
                .iter()
                .position(|item| item.symbol == name.symbol)
        {
            self.record(name, Target::EnumerationItem(owner, position as u32));
        }
        (
            ExprKind::Item(through, self.env.symbols.name(name.symbol).to_owned()),
            Ty::of(Leaf::Defined(through)),
        )
    }

    /// Of the enumerations that `BASED_ON` connects with `enumeration`, one that declares the item.
    fn declaring(&self, enumeration: TypeId, item: Symbol) -> Option<TypeId> {
        let (types, owners) = (&self.env.types, self.env.enumerations_by_item.get(&item)?);
        if owners.binary_search(&enumeration).is_ok() {
            return Some(enumeration);
        }
        owners
            .iter()
            .copied()
            .find(|owner| types[owner.index()].base == types[enumeration.index()].base)
    }

    fn expected_item(&mut self, name: ast::Name, hint: Ty) -> Option<Typed> {
        let owner = match self.env.expand(hint) {
            Ty {
                leaf: Leaf::Enumeration(id),
                depth: 0,
                ..
            } => self.declaring(id, name.symbol)?,
            Ty {
                leaf: Leaf::Select(id),
                depth: 0,
                ..
            } => self
                .domain(id)
                .enumerations
                .iter()
                .find_map(|&id| self.declaring(id, name.symbol))?,
            _ => return None,
        };
        Some(self.item(owner, owner, name))
    }

    /// An item of an enumeration that the schema declares or interfaces, if only implicitly.
    fn visible_item(&mut self, name: ast::Name) -> Option<Typed> {
        let env = self.env;
        let owners = env.enumerations_by_item.get(&name.symbol)?.iter().copied();
        let is_named = |&id: &TypeId| {
            matches!(
                env.item(
                    self.scope,
                    env.types[id.index()].site.name.symbol,
                    |item| item == Item::Type(id)
                ),
                Lookup::Found(_)
            )
        };
        let mut visible: Vec<_> = owners.clone().filter(is_named).take(2).collect();
        if visible.is_empty() {
            let schema = env.scope(self.scope).schema;
            visible.extend(
                owners
                    .filter(|&id| self.is_interfaced(schema, NamedType::Defined(id)))
                    .take(2),
            );
        }
        if let [first, second] = visible[..] {
            let [first, second] = [first, second].map(|id| env.name_of(Item::Type(id)));
            let message = format!(
                "both `{first}` and `{second}` have an item `{}`",
                env.text(name)
            );
            let help = format!(
                "the first is taken; say which, as in `{first}.{}`",
                env.text(name)
            );
            self.diagnostics
                .push(Diagnostic::warning(Code::AmbiguousName, name.span, message).help(help));
        }
        let owner = *visible.first()?;
        Some(self.item(owner, owner, name))
    }

    /// `type.item`. `None` if this is an attribute qualifier.
    pub(super) fn qualified_item(
        &mut self,
        type_name: ast::Name,
        name: ast::Name,
    ) -> Option<Result<Typed, String>> {
        let env = self.env;
        let Lookup::Found(Item::Type(through)) = env.item(self.scope, type_name.symbol, |item| {
            matches!(item, Item::Type(_))
        }) else {
            return None;
        };
        let (expanded, holder) = (
            env.types[through.index()].expanded,
            self.holder(type_name.symbol),
        );
        let Ty {
            leaf: Leaf::Enumeration(enumeration),
            depth: 0,
            ..
        } = expanded
        else {
            return (expanded == Ty::UNKNOWN && holder.is_none())
                .then(|| Err(self.broken(type_name)));
        };
        // An attribute or a variable may have the name of a type (10.2), and then it is meant if it can be.
        let held = holder.map(|holder| match holder {
            Holder::Bound(_, ty) => ty,
            Holder::Broken => Ty::UNKNOWN,
            Holder::Attribute(found) => env.attributes[found.id.index()].ty,
            Holder::Variable(id) => env.variables[id.index()].ty,
        });
        if held.is_some_and(|ty| self.classes(ty).intersects(Classes::ENTITY)) {
            return None;
        }
        self.record(type_name, Target::Item(Item::Type(through)));
        Some(match self.declaring(enumeration, name.symbol) {
            Some(owner) => Ok(self.item(owner, through, name)),
            None if env.types[enumeration.index()].is_incomplete => Err(self.broken(name)),
            None => {
                let message = format!("`{}` has no item `{}`", env.text(type_name), env.text(name));
                let error = Diagnostic::error(Code::UnknownItem, name.span, message)
                    .related(
                        env.types[enumeration.index()].site.name.span,
                        "declared here",
                    )
                    .maybe_help(env.did_you_mean(env.text(name), self.item_names(enumeration)));
                Err(self.error(error))
            }
        })
    }
}

/// How many attributes or items are offered as the name that was meant.
const NEAR_NAMES: usize = 500;

impl<'e, 'a> Checker<'e, 'a> {
    fn item_names(&self, enumeration: TypeId) -> impl Iterator<Item = &'a str> + use<'e, 'a> {
        let env = self.env;
        let chain = std::iter::successors(Some(&env.types[enumeration.index()]), move |info| {
            Some(&env.types[info.based_on?.index()])
        });
        chain
            .filter_map(|info| info.constructed())
            .flat_map(|enumeration| enumeration.items)
            .map(move |&item| env.text(item))
    }
}
