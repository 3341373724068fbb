//! Supertype expressions (9.2.5) and subtype constraints (9.7).

use expressc_syntax::{Code, Diagnostic, ast};
use rustc_hash::FxHashSet;

use super::{Checker, Context};
use crate::ir::{EntityId, Item, SubtypeConstraint, SupertypeExpr};
use crate::link::Declared;

impl Checker<'_, '_> {
    pub(super) fn subtype_constraint(
        &mut self,
        declared: &Declared<ast::SubtypeConstraint>,
    ) -> SubtypeConstraint {
        let written = declared.ast;
        self.enter(declared.site.scope, Context::Schema);
        let head = self.head(declared.site);
        let Ok(entity) = self.find_entity(written.entity) else {
            // After this error no back end sees the library, so any entity will do.
            return SubtypeConstraint {
                head,
                entity: EntityId(0),
                is_abstract: false,
                total_over: Vec::new(),
                constraint: None,
            };
        };
        self.warn_of_repeated_names(written.total_over.iter().copied());
        let total_over = written
            .total_over
            .iter()
            .filter_map(|&name| self.subtype(entity, name));
        SubtypeConstraint {
            head,
            entity,
            is_abstract: written.is_abstract,
            total_over: total_over.collect(),
            constraint: written
                .constraint
                .and_then(|constraint| self.supertype_expression(entity, constraint)),
        }
    }

    /// An unknown name is reported, and left out.
    pub(super) fn supertype_expression(
        &mut self,
        supertype: EntityId,
        written: ast::SupertypeExpr,
    ) -> Option<SupertypeExpr> {
        let lowered = match written {
            ast::SupertypeExpr::Entity(name) => {
                SupertypeExpr::Entity(self.subtype(supertype, name)?)
            }
            ast::SupertypeExpr::OneOf(operands) => {
                SupertypeExpr::OneOf(self.supertype_operands(supertype, operands))
            }
            ast::SupertypeExpr::And(operands) => {
                SupertypeExpr::And(self.supertype_operands(supertype, operands))
            }
            ast::SupertypeExpr::AndOr(operands) => {
                SupertypeExpr::AndOr(self.supertype_operands(supertype, operands))
            }
        };
        Some(lowered)
    }

    fn supertype_operands(
        &mut self,
        supertype: EntityId,
        operands: &[ast::SupertypeExpr],
    ) -> Vec<SupertypeExpr> {
        let names = operands.iter().filter_map(|operand| match operand {
            ast::SupertypeExpr::Entity(name) => Some(*name),
            _ => None,
        });
        self.warn_of_repeated_names(names);
        operands
            .iter()
            .filter_map(|&operand| self.supertype_expression(supertype, operand))
            .collect()
    }

    fn warn_of_repeated_names(&mut self, names: impl Iterator<Item = ast::Name>) {
        let mut seen = FxHashSet::default();
        for name in names {
            if !seen.insert(name.symbol) {
                self.diagnostics.push(self.env.listed_twice(name));
            }
        }
    }

    /// The entity of that name, which must list `supertype` under SUBTYPE OF.
    fn subtype(&mut self, supertype: EntityId, name: ast::Name) -> Option<EntityId> {
        let env = self.env;
        let id = self.find_entity(name).ok()?;
        let subtype = &env.entities[id.index()];
        if subtype.is_incomplete || subtype.supertypes.contains(&supertype) {
            return Some(id);
        }

        let subtype_name = env.text(name);
        let supertype_name = env.name_of(Item::Entity(supertype));
        let declared = subtype.site.name.span;
        let lack = format!("this lacks `SUBTYPE OF ({supertype_name})`");
        if id != supertype && env.is_a(id, supertype) {
            let message = format!("`{subtype_name}` is not a direct subtype of `{supertype_name}`");
            let warning = Diagnostic::warning(Code::NotASubtype, name.span, message);
            self.diagnostics
                .push(warning.related(declared, lack).citing("9.2.3.2 and 9.7"));
        } else {
            let message = format!("`{subtype_name}` is not a subtype of `{supertype_name}`");
            let error = Diagnostic::error(Code::NotASubtype, name.span, message);
            self.error(error.related(declared, lack));
        }
        Some(id)
    }
}
