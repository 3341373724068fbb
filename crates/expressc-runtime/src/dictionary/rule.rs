//! The rules of a schema: their names, and the bodies that evaluate them.

use super::{Dictionary, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub u32);

/// Anything that a finding's `rule` can name: a WHERE or UNIQUE rule, or an inverse attribute.
#[derive(Debug)]
pub(crate) struct Rule {
    /// `declaration.label`, in lower case.
    pub name: String,
    /// The message of a violation, where the code does not explain it.
    pub text: String,
    /// The number of the body that evaluates a WHERE rule.
    pub body: u32,
}

/// One WHERE rule of a global RULE.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Global {
    pub rule: RuleId,
    pub scope: GlobalScope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GlobalScope {
    /// The body runs once, and is given the position of the WHERE rule to evaluate.
    Model(i64),
    /// The body runs for each instance of the entity, and FALSE blames that instance.
    Each(Ty),
}

impl Dictionary {
    /// Those that the entity or the defined type states itself.
    pub(crate) fn where_rules(&self, ty: Ty) -> &[RuleId] {
        match &self[ty].declaration {
            Some(declaration) => &declaration.where_rules,
            None => &[],
        }
    }

    /// Those that a defined type states itself. An entity's are about its instances, not about values that refer to them.
    pub(crate) fn type_rules(&self, ty: Ty) -> &[RuleId] {
        if self.is_entity(ty) {
            return &[];
        }
        self.where_rules(ty)
    }
}
