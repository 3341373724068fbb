//! The members of a SELECT, and the keywords that Part 21 gives them.
//!
//! ```text
//! TYPE amount = SELECT (length, mass);
//! TYPE other_amount = amount;
//! TYPE near = SELECT (amount);            -- a file has LENGTH(1.)
//! TYPE far = SELECT (other_amount);       -- a file has OTHER_AMOUNT(LENGTH(1.))
//! ```
//!
//! Both `near` and `far` have the *leaves* `length` and `mass`. Those are the *keywords* of `near` too, but `far` has the
//! one keyword `other_amount`, because a select that is reached by another name is written with that name.

use std::collections::VecDeque;
use std::sync::OnceLock;

use super::{AggregateKind, Dictionary, Ty, TypeKind, TypeSet};

#[derive(Debug, Default)]
pub(crate) struct Select {
    /// With those that `BASED_ON` adds.
    pub members: Vec<Ty>,
    /// Whether its Rust enum has `Other`.
    pub has_other: bool,
    keywords: OnceLock<Vec<Ty>>,
    keyword_set: OnceLock<TypeSet>,
    leaves: OnceLock<Vec<Ty>>,
    has_inner_rules: OnceLock<bool>,
}

impl Dictionary {
    pub(crate) fn select(&self, ty: Ty) -> Option<&Select> {
        match self.fundamental(ty) {
            TypeKind::Select(select) => Some(select),
            _ => None,
        }
    }

    /// The types whose keyword may stand for a value of the select.
    pub(crate) fn keywords_of<'d>(&'d self, select: &'d Select) -> &'d [Ty] {
        select.keywords.get_or_init(|| {
            let mut members = self.flatten(select, |member| &self[member].kind);
            members.retain(|&member| !self.is_entity(member));
            members
        })
    }

    #[inline]
    pub(crate) fn has_keyword(&self, select: &Select, keyword: Ty) -> bool {
        let as_set = || self.keywords_of(select).iter().copied().collect();
        select.keyword_set.get_or_init(as_set).contains(keyword)
    }

    /// Whether a select inside it, at any depth, has a WHERE rule of its own.
    pub(crate) fn has_rules_on_inner_selects(&self, select: &Select) -> bool {
        *select.has_inner_rules.get_or_init(|| {
            let mut seen = TypeSet::default();
            let mut pending = select.members.clone();
            while let Some(ty) = pending.pop() {
                if !self[ty].has_type_rules || self.select(ty).is_none() || !seen.insert(ty) {
                    continue;
                }
                if !self.type_rules(ty).is_empty() {
                    return true;
                }
                pending.extend(self[ty].kind.parts());
            }
            false
        })
    }

    /// Its members that are not selects, and those of the members that are, in order.
    pub(crate) fn leaves_of<'d>(&'d self, select: &'d Select) -> &'d [Ty] {
        select
            .leaves
            .get_or_init(|| self.flatten(select, |member| self.fundamental(member)))
    }

    /// Replaces each member that `kind_of` calls a select by its own members, and lists each type once.
    fn flatten<'d>(&'d self, select: &Select, kind_of: impl Fn(Ty) -> &'d TypeKind) -> Vec<Ty> {
        let mut flat = Vec::new();
        let mut seen = TypeSet::default();
        let mut pending: Vec<Ty> = select.members.iter().rev().copied().collect();
        while let Some(member) = pending.pop() {
            if !seen.insert(member) {
                continue;
            }
            match kind_of(member) {
                TypeKind::Select(nested) => pending.extend(nested.members.iter().rev()),
                _ => flat.push(member),
            }
        }
        flat
    }

    /// The most specific member among `types` that the generated enum has, and of those the first.
    pub(crate) fn best_member(&self, select: &Select, types: &TypeSet) -> Option<Ty> {
        let leaves = self.leaves_of(select).iter().copied();
        let candidates =
            leaves.filter(|&member| types.contains(member) && !self.is_structless(member));
        let has_more_specific = |member: Ty| {
            let mut others = candidates.clone();
            others.any(|other| other != member && self.specializes(other, member))
        };
        candidates
            .clone()
            .find(|&member| !has_more_specific(member))
    }

    /// Whether `ty` is `general`, a subtype of it, or another name for it.
    pub(crate) fn specializes(&self, ty: Ty, general: Ty) -> bool {
        self.lineage(ty).contains(&general) || self.renamings(ty).any(|renamed| renamed == general)
    }

    /// Whether an aggregate type may narrow another that it does not rename (9.2.7). Its elements tell the rest.
    pub(crate) fn narrows_aggregate(&self, ty: Ty, general: Ty) -> bool {
        let Some(own) = self.aggregate(ty) else {
            return false;
        };
        let Some(general) = self.aggregate(general) else {
            return false;
        };
        own.kind == general.kind
            || (own.kind == AggregateKind::Set && general.kind == AggregateKind::Bag)
    }

    /// The keywords, outermost first, that a value of `ty` takes in the select.
    ///
    /// The search goes breadth first through the renamed selects, so it finds the shortest spelling.
    pub(crate) fn keyword_path(&self, select: &Select, ty: Ty) -> Option<Vec<Ty>> {
        let mut seen = TypeSet::default();
        let mut pending = VecDeque::from([(select, Vec::new())]);
        while let Some((select, mut path)) = pending.pop_front() {
            if let Some(keyword) = self.direct_keyword(select, ty) {
                path.push(keyword);
                return Some(path);
            }
            for &keyword in self.keywords_of(select) {
                if let Some(nested) = self.select(keyword)
                    && seen.insert(keyword)
                {
                    let mut longer = path.clone();
                    longer.push(keyword);
                    pending.push_back((nested, longer));
                }
            }
        }
        None
    }

    /// The keyword of the select itself that fits a value of `ty`.
    fn direct_keyword(&self, select: &Select, ty: Ty) -> Option<Ty> {
        let keywords = self.keywords_of(select);
        let by_name = self.renamings(ty).find(|name| keywords.contains(name));
        if by_name.is_some() || self.leaves_of(select).contains(&ty) {
            return by_name;
        }
        let mut keywords = keywords.iter().copied();
        keywords.find(|&keyword| self.narrows_aggregate(ty, keyword))
    }
}
