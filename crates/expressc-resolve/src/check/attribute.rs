//! Explicit, derived and inverse attributes (9.2.1), and their redeclarations (9.2.3.4).

use expressc_syntax::{Code, Diagnostic, ast};

use super::{Checker, Context};
use crate::ir::{Attribute, AttributeKind, EntityId, Item};
use crate::link::{AttributeInfo, Leaf, Ty};

impl Checker<'_, '_> {
    pub(super) fn attribute(&mut self, info: &AttributeInfo) -> Attribute {
        let owner = &self.env.entities[info.owner.index()];
        self.enter(owner.site.scope, Context::Entity(info.owner));
        let ty = self.data_type(&info.ast.ty);
        let kind = self.attribute_kind(info);

        let declared = info.ast.declared;
        if let Some(group) = declared.entity {
            self.record_supertype(info.owner, group);
        }
        let mut redeclares = None;
        if let Some(inherited) = info.inherited {
            self.record_attribute(declared.name, inherited);
            self.check_redeclaration(info, &self.env.attributes[inherited.index()]);
            redeclares = Some(info.first);
        }
        Attribute {
            name: self.env.text(info.name()).to_owned(),
            name_span: info.name().span,
            owner: info.owner,
            redeclares,
            ty,
            kind,
            span: info.ast.span,
            remark: None,
        }
    }

    fn attribute_kind(&mut self, info: &AttributeInfo) -> AttributeKind {
        match info.ast.kind {
            ast::AttributeKind::Explicit { optional } => {
                self.check_generality(info);
                AttributeKind::Explicit { optional }
            }
            ast::AttributeKind::Derived(value) => {
                let value = self.confined(|checker| checker.expression_for(value, info.ty));
                AttributeKind::Derived(value)
            }
            ast::AttributeKind::Inverse(direct) => {
                // After an error no back end sees the library, so any kind will do.
                let placeholder = AttributeKind::Explicit { optional: true };
                self.inverse(info, direct).unwrap_or(placeholder)
            }
        }
    }

    /// Only an abstract entity may leave a type to its subtypes (9.5.3), and a subtype constraint may make it one.
    fn check_generality(&mut self, info: &AttributeInfo) {
        let owner = &self.env.entities[info.owner.index()];
        if !owner.ast.is_abstract && owner.subtypes.is_empty() {
            self.require_instantiable(
                &info.ast.ty,
                "an attribute of an entity that is not ABSTRACT",
            );
        }
    }

    fn check_redeclaration(&mut self, new: &AttributeInfo, old: &AttributeInfo) {
        let env = self.env;
        let refuse = |reason: &str| {
            let name = env.text(new.ast.declared.name);
            let message = format!("cannot redeclare `{name}` like this: {reason}");
            Diagnostic::error(Code::InvalidRedeclaration, new.ast.ty.span, message)
                .related(old.ast.span, "the inherited declaration")
        };
        let refuse_type = || {
            refuse(&format!(
                "{} is no specialization of {}",
                env.describe(new.ty),
                env.describe(old.ty)
            ))
        };

        if let Some(reason) = forbidden_change(old.ast.kind, new.ast.kind) {
            self.diagnostics.push(refuse(reason));
        } else if !self.compatible(new.ty, old.ty) {
            self.diagnostics.push(refuse_type());
        } else if let (Leaf::Entity(narrow), Leaf::Entity(wide)) = (new.ty.leaf, old.ty.leaf)
            && !env.is_a(narrow, wide)
            && !env.entities[narrow.index()].is_incomplete
        {
            self.diagnostics.push(refuse_type().into_warning());
        }
    }

    /// In `users : SET OF referrer FOR direct`, the explicit attribute `direct` refers to this entity (9.2.1.3).
    fn inverse(
        &mut self,
        info: &AttributeInfo,
        written: &ast::AttributeRef,
    ) -> Option<AttributeKind> {
        let env = self.env;
        let referrer = self.referrer(info)?;
        let holder = match written.entity {
            Some(name) => self.find_entity(name).ok()?,
            None => referrer,
        };
        let direct = env.require_attribute(holder, written.name, &mut self.diagnostics)?;
        self.record_attribute(written.name, direct);

        let direct = &env.attributes[direct.index()];
        let first = &env.attributes[direct.first.index()];
        let name = env.text(written.name);
        let refuse = |message| {
            Diagnostic::error(Code::InvalidInverse, written.name.span, message)
                .related(first.name().span, "declared here")
        };
        if !matches!(first.ast.kind, ast::AttributeKind::Explicit { .. }) {
            self.error(refuse(format!(
                "`{name}` is not an explicit attribute, so it has no inverse"
            )));
            return None;
        }
        if !self.compatible(Ty::entity(holder), Ty::entity(referrer)) {
            let referrer = env.name_of(Item::Entity(referrer));
            self.error(refuse(format!(
                "`{name}` is not an attribute of `{referrer}`"
            )));
            return None;
        }
        if !self.can_refer_to(direct.ty, info.owner) {
            let message = format!(
                "`{name}` can never refer to `{}`",
                env.name_of(Item::Entity(info.owner))
            );
            let warning = Diagnostic::warning(Code::InvalidInverse, written.name.span, message);
            self.diagnostics
                .push(warning.related(direct.ast.ty.span, "its type"));
        }
        Some(AttributeKind::Inverse {
            entity: referrer,
            attribute: direct.first,
        })
    }

    /// The entity whose instances an inverse attribute holds.
    fn referrer(&mut self, inverse: &AttributeInfo) -> Option<EntityId> {
        match inverse.ty.leaf {
            Leaf::Entity(entity) => Some(entity),
            Leaf::Unknown => None,
            _ => {
                let message = "the type of an inverse attribute must be an entity";
                self.error(Diagnostic::error(
                    Code::InvalidInverse,
                    inverse.ast.ty.span,
                    message,
                ));
                None
            }
        }
    }
}

fn forbidden_change(old: ast::AttributeKind, new: ast::AttributeKind) -> Option<&'static str> {
    use ast::AttributeKind::{Derived, Explicit, Inverse};
    match (old, new) {
        (Explicit { optional: false }, Explicit { optional: true }) => {
            Some("a mandatory attribute cannot become OPTIONAL")
        }
        (Derived(_), Explicit { .. } | Inverse(_)) => Some("a derived attribute stays derived"),
        (Inverse(_), Explicit { .. } | Derived(_)) => Some("an inverse attribute stays inverse"),
        (Explicit { .. }, Inverse(_)) => Some("an explicit attribute cannot become inverse"),
        _ => None,
    }
}
