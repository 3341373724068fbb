//! Type labels (9.5.3), which tie generalized types together.
//!
//! In `FUNCTION first (row : LIST OF GENERIC : t) : GENERIC : t`, the parameter declares the label `t`. The result
//! and the local variables may be generalized only by way of such a label.

use expressc_syntax::ast::{self, TypeKind};
use expressc_syntax::{Code, Span, Symbol};

use super::Inspector;
use super::compatibility::kinds_are_compatible;
use crate::ir::{AlgorithmId, EntityId, Expr, Item, RuleId, Ty};
use crate::link::{Binding, ScopeId};

/// A part of a data type that can carry a type label.
#[derive(Clone, Copy)]
struct Generalized<'a> {
    ty: &'a ast::Type<'a>,
    keyword: &'static str,
    label: Option<ast::Name>,
    /// The number of aggregates around it.
    depth: usize,
}

impl Generalized<'_> {
    fn has_label_of(self, other: Generalized) -> bool {
        let symbol = |part: Generalized| part.label.map(|label| label.symbol);
        symbol(self) == symbol(other) && self.is_aggregate() == other.is_aggregate()
    }

    fn is_aggregate(self) -> bool {
        matches!(self.ty.kind, TypeKind::Aggregate(_))
    }
}

fn generalized_parts<'a>(ty: &'a ast::Type<'a>) -> impl Iterator<Item = Generalized<'a>> {
    let levels = std::iter::successors(Some(ty), |ty| match ty.kind {
        TypeKind::Aggregate(aggregate) => Some(&aggregate.element),
        _ => None,
    });
    levels.enumerate().filter_map(|(depth, ty)| {
        let (keyword, label) = match ty.kind {
            TypeKind::Generic(label) => ("GENERIC", label.copied()),
            TypeKind::GenericEntity(label) => ("GENERIC_ENTITY", label.copied()),
            TypeKind::Aggregate(&ast::AggregateType {
                kind: ast::AggregateKind::Any(label),
                ..
            }) => ("AGGREGATE", label),
            _ => return None,
        };
        Some(Generalized {
            ty,
            keyword,
            label,
            depth,
        })
    })
}

impl<'a> Inspector<'_, 'a> {
    pub(super) fn algorithm_labels(&mut self, id: AlgorithmId) {
        let algorithm = &self.env.algorithms[id.index()];
        let Ok(signature) = &algorithm.ast.signature else {
            return;
        };
        for parameter in signature.parameters {
            for label in generalized_parts(&parameter.ty).filter_map(|part| part.label) {
                self.label_is_no_other_name(label, algorithm.inner);
            }
        }
        let local_types = algorithm.ast.body.locals.iter().map(|local| &local.ty);
        for ty in signature.result.iter().chain(local_types) {
            for part in generalized_parts(ty) {
                self.refers_to_label(part, algorithm.inner);
            }
        }
    }

    fn label_is_no_other_name(&mut self, label: ast::Name, scope: ScopeId) {
        if let Some(entry) = self.env.scope(scope).names.get(&label.symbol)
            && entry.binding != Binding::Broken
        {
            let message = format!(
                "`{}` is both a type label and another name here",
                self.env.text(label)
            );
            self.warn(Code::DuplicateName, label.span, "10.1 b", message);
            self.point_at(entry.spelling.span, "the other");
        }
    }

    fn refers_to_label(&mut self, part: Generalized, scope: ScopeId) {
        let Some(label) = part.label else {
            let message = format!("{} needs the type label of a parameter here", part.keyword);
            self.warn(Code::TypeLabel, part.ty.span, "9.5.3.1 to 9.5.3.3", message);
            return;
        };
        let name = self.env.text(label);
        let mut declarations = self
            .declarations_of_label(label.symbol, scope)
            .into_iter()
            .peekable();
        let message = match declarations.peek().copied() {
            None => format!("no parameter declares the type label `{name}`"),
            Some(first) if declarations.all(|each| each.is_aggregate() != part.is_aggregate()) => {
                format!(
                    "the type label `{name}` is declared for {}, not for {}",
                    first.keyword, part.keyword
                )
            }
            Some(_) => return,
        };
        self.warn(Code::TypeLabel, label.span, "9.5.3.4", message);
    }

    /// Where the parameters of the algorithms around `scope` have the label.
    fn declarations_of_label(&self, label: Symbol, scope: ScopeId) -> Vec<Generalized<'a>> {
        let mut declarations = Vec::new();
        for scope in self.env.scopes_around(scope) {
            let Some((_, Item::Algorithm(id))) = scope.nesting else {
                continue;
            };
            let Ok(signature) = self.env.algorithms[id.index()].ast.signature else {
                continue;
            };
            let parts = signature
                .parameters
                .iter()
                .flat_map(|parameter| generalized_parts(&parameter.ty));
            declarations
                .extend(parts.filter(|part| part.label.is_some_and(|name| name.symbol == label)));
        }
        declarations
    }

    pub(super) fn rule_locals_are_not_generalized(&mut self, id: RuleId) {
        for local in self.env.rules[id.index()].ast.body.locals {
            if let Some(part) = generalized_parts(&local.ty).next() {
                let message = format!(
                    "a variable of a global rule cannot have the type {}",
                    part.keyword
                );
                self.warn(
                    Code::GeneralizedType,
                    part.ty.span,
                    "9.5.3.1 to 9.5.3.3",
                    message,
                );
            }
        }
    }

    /// The arguments for parameters that share a label must be compatible with the first of them.
    pub(super) fn labelled_arguments(&mut self, callee: AlgorithmId, arguments: &[Expr]) {
        let Ok(signature) = self.env.algorithms[callee.index()].ast.signature else {
            return;
        };
        let mut earlier: Vec<(Generalized, Ty)> = Vec::new();
        for (parameter, argument) in signature.parameters.iter().zip(arguments) {
            for part in generalized_parts(&parameter.ty) {
                if part.label.is_none() {
                    continue;
                }
                let actual = self.nested_element(argument.ty, part.depth);
                match earlier.iter().find(|(other, _)| other.has_label_of(part)) {
                    Some(&(_, first)) => self.agrees_with_label(part, first, actual, argument),
                    None => earlier.push((part, actual)),
                }
            }
        }
    }

    /// Attributes that share a label must be redeclared with one type.
    pub(super) fn labelled_attributes(&mut self, entity: EntityId) {
        let library = self.library;
        let mut earlier: Vec<(Generalized, Ty)> = Vec::new();
        for &id in &library[entity].attributes {
            let Some(first) = library[id].redeclares else {
                continue;
            };
            let first = self.env.attributes[first.index()].ast;
            for part in generalized_parts(&first.ty).filter(|part| part.label.is_some()) {
                let actual = self.nested_element(library[id].ty.ty(), part.depth);
                let Some(&(_, expected)) =
                    earlier.iter().find(|(other, _)| other.has_label_of(part))
                else {
                    earlier.push((part, actual));
                    continue;
                };
                if !self.are_identical(part, expected, actual) {
                    let span = self.env.attributes[id.index()].ast.ty.span;
                    self.label_conflict(span, part, [expected, actual], "9.5.3.4 d");
                }
            }
        }
    }

    fn are_identical(&self, part: Generalized, first: Ty, second: Ty) -> bool {
        if part.is_aggregate() {
            return self.env.expand(first).kind() == self.env.expand(second).kind();
        }
        first == second || first == Ty::UNKNOWN || second == Ty::UNKNOWN
    }

    fn nested_element(&self, mut ty: Ty, depth: usize) -> Ty {
        for _ in 0..depth {
            ty = self.env.element_of(ty);
        }
        ty
    }

    fn agrees_with_label(&mut self, part: Generalized, first: Ty, actual: Ty, argument: &Expr) {
        let agrees = if part.is_aggregate() {
            kinds_are_compatible(self.env.expand(first), self.env.expand(actual))
        } else {
            self.compatible(first, actual)
        };
        if !agrees {
            self.label_conflict(argument.span, part, [first, actual], "9.5.3.4 b");
        }
    }

    fn label_conflict(
        &mut self,
        span: Span,
        part: Generalized,
        [first, second]: [Ty; 2],
        clause: &str,
    ) {
        let first = self.env.describe(first);
        let second = self.env.describe(second);
        let message = format!("the type label already stands for {first}, but here it is {second}");
        self.warn(Code::TypeLabel, span, clause, message);
        self.point_at(part.ty.span, "the labelled type");
    }
}
