//! The bounds of inverse attributes (9.2.1.3): how many instances must and may refer to an instance.

use super::bounds::{Bounds, Expected};
use super::checker::Checker;
use crate::dictionary::{Bound, InverseDeclaration};
use crate::express::{Context, Value};
use crate::finding::{Finding, FindingKind, Severity};
use crate::population::BoundedInverse;

struct Breach {
    message: String,
    /// Whether unknown instances may be the users that are missing. They cannot make up for too many.
    in_doubt: bool,
}

impl Checker<'_> {
    /// A redeclaration adds to the bounds of the declarations above it, so all are checked. They are checked from the
    /// subtypes up, and one fault gives one error: a declaration is passed over if one that redeclares it is broken.
    #[inline]
    pub fn check_inverses(&mut self, record: u32, inverses: &[BoundedInverse]) {
        if !inverses.iter().all(|one| self.is_surely_met(record, one)) {
            self.report_breaches(record, inverses);
        }
    }

    /// Fixed bounds need no evaluation, only a count.
    #[inline]
    fn is_surely_met(&self, record: u32, bounded: &BoundedInverse) -> bool {
        let inverse = bounded.declaration.inverse;
        if !self.run.limits.allows(inverse.rule, record) {
            return true;
        }
        let count = self
            .cx
            .count_users(record, inverse, bounded.counts_users_once);
        bounded.surely_allowed.contains(&count)
    }

    #[inline(never)]
    fn report_breaches(&mut self, record: u32, inverses: &[BoundedInverse]) {
        let dictionary = self.cx.dictionary;
        let mut broken: Vec<&InverseDeclaration> = Vec::new();
        for BoundedInverse { declaration, .. } in inverses.iter().rev() {
            let is_covered = broken.iter().any(|below| {
                below.attribute == declaration.attribute
                    && dictionary.specializes(below.owner, declaration.owner)
            });
            if !is_covered && let Some(breach) = self.find_breach(record, declaration) {
                self.report_breach(record, declaration, breach);
                broken.push(declaration);
            }
        }
    }

    #[inline]
    fn find_breach(&mut self, record: u32, declaration: &InverseDeclaration) -> Option<Breach> {
        let declared = declaration.bounds(self.cx.dictionary);
        let mut breach = None;
        self.evaluate(declaration.inverse.rule, Some(record), |cx| {
            breach = cx.scoped(|| count_users(cx, record, declaration, declared));
            Value::UNSET
        });
        breach
    }

    #[cold]
    fn report_breach(&mut self, record: u32, declaration: &InverseDeclaration, breach: Breach) {
        let mut finding = Finding::new(Severity::Error, FindingKind::Inverse, breach.message);
        let attribute = self.cx.dictionary.attribute_name(declaration.attribute);
        finding.attribute = Some(attribute.to_ascii_lowercase());
        if breach.in_doubt {
            self.cast_doubt(&mut finding);
        }
        self.report(Some(record), Some(declaration.inverse.rule), finding);
    }
}

fn count_users(
    cx: &Context<'_>,
    record: u32,
    declaration: &InverseDeclaration,
    [lower, upper]: [Bound; 2],
) -> Option<Breach> {
    let this = Value::instance(record);
    let bounds = Bounds {
        lower: cx.settle(cx.bound(lower, this)).as_whole(),
        upper: cx.settle(cx.bound(upper, this)).as_whole(),
    };
    let bounds_in_doubt = cx.in_doubt.get();
    let users = cx.inverse_users(this, declaration.ty, declaration.inverse);
    let expected = bounds.unmet_by(users.len())?;
    let has_too_many = bounds.is_exceeded_by(users.len());
    Some(Breach {
        message: describe(cx, declaration, expected, users),
        in_doubt: bounds_in_doubt || (cx.in_doubt.get() && !has_too_many),
    })
}

#[cold]
fn describe(
    cx: &Context<'_>,
    declaration: &InverseDeclaration,
    expected: Expected,
    users: Value,
) -> String {
    let entity = cx.dictionary.describe(declaration.inverse.entity);
    let attribute = &cx.dictionary[declaration.inverse.attribute].name;
    let found = match users.len() {
        0 => "none does".to_owned(),
        1 => format!("only {} does", cx.show(cx.element(users, 0))),
        count => format!("{count} do: {}", cx.show(users)),
    };
    format!("{expected} {entity} must refer to it as {attribute}, but {found}")
}
