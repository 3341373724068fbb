//! What a bare name means in an expression (12.7.1).

use expressc_syntax::{Code, Diagnostic, Symbol, ast};

use super::{Checker, Context, OrFault, Typed};
use crate::ir::{
    AggregateKind, AlgorithmId, ConstantId, EntityId, Expr, ExprKind, Item, Target, VariableId,
};
use crate::link::{Binding, FoundAttribute, Leaf, Lookup, Ty, Wanted};

/// How many attributes or items are offered as the name that was meant.
const NEAR_NAMES: usize = 500;

/// A name that holds a value, and so hides any declaration and enumeration item.
#[derive(Clone, Copy)]
pub(super) enum Holder {
    /// The variable of a QUERY, REPEAT or ALIAS.
    Bound(VariableId, Ty),
    Attribute(FoundAttribute),
    /// A parameter or a local variable.
    Variable(VariableId),
    /// Perhaps a variable, in text that could not be parsed.
    Broken,
}

/// Whether an entity's name can stand for all its instances here (9.6).
#[derive(Clone, Copy, PartialEq)]
enum Population {
    /// The global rule lists the entity after FOR.
    Listed,
    Unlisted,
    OutsideRules,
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
        let scopes = self.env.scopes_around(self.scope);
        let mut within_schema = scopes.take_while(|scope| scope.nesting.is_some());
        let entry = within_schema.find_map(|scope| scope.names.get(&name))?;
        match entry.binding {
            Binding::Variable(id) => Some(Holder::Variable(id)),
            Binding::Broken => Some(Holder::Broken),
            Binding::Item(_) => None,
        }
    }

    pub(super) fn name(&mut self, name: ast::Name, hint: Ty) -> OrFault<Typed> {
        match self.holder(name.symbol) {
            Some(Holder::Bound(id, ty)) => {
                self.record(name, Target::Variable(id));
                Ok(Typed::new(ExprKind::Variable(id), ty))
            }
            Some(Holder::Attribute(found)) => {
                let this = Expr {
                    kind: ExprKind::This,
                    ty: self.self_type(),
                    span: name.span,
                };
                Ok(self.declared_attribute(this, found, name))
            }
            Some(Holder::Variable(id)) => self.variable_use(name, id),
            Some(Holder::Broken) => Err(self.broken(name)),
            None => self.declared_name(name, hint),
        }
    }

    pub(super) fn self_type(&self) -> Ty {
        match self.context {
            Context::Entity(id) => Ty::entity(id),
            Context::Type(id) => Ty::of(Leaf::Defined(id)),
            _ => Ty::UNKNOWN,
        }
    }

    fn variable_use(&mut self, name: ast::Name, id: VariableId) -> OrFault<Typed> {
        self.record(name, Target::Variable(id));
        if !self.context.has_statements() {
            let message = format!(
                "a declaration cannot depend on the variable `{}`",
                self.env.text(name)
            );
            return Err(self.error(Diagnostic::error(Code::Misplaced, name.span, message)));
        }
        Ok(Typed::new(
            ExprKind::Variable(id),
            self.env.variables[id.index()].ty,
        ))
    }

    /// Tries the meanings of a name from the most to the least certain, since published schemas reuse names.
    fn declared_name(&mut self, name: ast::Name, hint: Ty) -> OrFault<Typed> {
        let env = self.env;
        let is_value = |item| env.fits(item, Wanted::Value) || matches!(item, Item::Entity(_));
        let lookup = env.item(self.scope, name.symbol, is_value);
        if let Lookup::Found(Item::Constant(id)) = lookup {
            return Ok(self.constant_use(name, id));
        }
        if let Some(item) = self.expected_item(name, hint) {
            return Ok(item);
        }
        match lookup {
            Lookup::Found(Item::Entity(id)) if self.population_of(id) == Population::Listed => {
                return Ok(self.population(name, id));
            }
            Lookup::Found(Item::Algorithm(id)) if self.has_no_parameters(id) => {
                return self.call_without_arguments(name);
            }
            _ => {}
        }
        if let Some(item) = self.visible_item(name) {
            return Ok(item);
        }
        match lookup {
            Lookup::Found(Item::Entity(id)) if self.population_of(id) == Population::Unlisted => {
                let message = format!("the rule does not list `{}` after FOR", env.text(name));
                self.diagnostics
                    .push(Diagnostic::warning(Code::Misplaced, name.span, message));
                Ok(self.population(name, id))
            }
            // The call reports what is wrong with it.
            Lookup::Found(Item::Algorithm(_)) | Lookup::Ambiguous(..) => {
                self.call_without_arguments(name)
            }
            Lookup::Broken => Err(self.unresolved(name, Wanted::Value)),
            _ => Err(self.unknown_name(name, hint)),
        }
    }

    fn constant_use(&mut self, name: ast::Name, id: ConstantId) -> Typed {
        self.record(name, Target::Item(Item::Constant(id)));
        self.named_constants.push(id);
        let constant = &self.env.constants[id.index()];
        let ty = self.env.ty_of(&constant.ast.ty, constant.site.scope);
        Typed::new(ExprKind::Constant(id), ty)
    }

    fn has_no_parameters(&self, id: AlgorithmId) -> bool {
        let signature = self.env.algorithms[id.index()].ast.signature;
        signature.is_ok_and(|signature| signature.parameters.is_empty())
    }

    fn call_without_arguments(&mut self, callee: ast::Name) -> OrFault<Typed> {
        let call = ast::Call {
            callee,
            arguments: &[],
        };
        self.function_call(call, callee.span)
    }

    fn population(&mut self, name: ast::Name, entity: EntityId) -> Typed {
        self.record(name, Target::Item(Item::Entity(entity)));
        let ty = Ty::entity(entity).inside(AggregateKind::Set);
        Typed::new(ExprKind::Population(entity), ty)
    }

    fn population_of(&self, entity: EntityId) -> Population {
        let env = self.env;
        let rule = env
            .scopes_around(self.scope)
            .find_map(|scope| match scope.nesting {
                Some((_, Item::Rule(id))) => Some(&env.rules[id.index()]),
                _ => None,
            });
        let Some(rule) = rule else {
            return Population::OutsideRules;
        };
        let names_it = |name: &ast::Name| match env.named_type(rule.site.scope, name.symbol) {
            Lookup::Found(item) => item == Item::Entity(entity),
            _ => false,
        };
        // The list is empty only after a syntax error.
        if rule.ast.entities.is_empty() || rule.ast.entities.iter().any(names_it) {
            Population::Listed
        } else {
            Population::Unlisted
        }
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
}
