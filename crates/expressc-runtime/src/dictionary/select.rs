//! The members of a SELECT, and the keywords that Part 21 gives them.

use std::sync::OnceLock;

use super::{AggregateKind, Dictionary, Ty, TypeKind, TypeSet};

#[derive(Debug, Default)]
pub(crate) struct Select {
    /// With those that `BASED_ON` adds.
    pub members: Vec<Ty>,
    /// Whether its Rust enum has `Other`.
    pub has_other: bool,
    keywords: OnceLock<Vec<Ty>>,
    leaves: OnceLock<Vec<Ty>>,
}

impl Dictionary {
    pub(crate) fn select(&self, ty: Ty) -> Option<&Select> {
        match self.fundamental(ty) {
            TypeKind::Select(select) => Some(select),
            _ => None,
        }
    }

    /// The types whose keyword may stand for a value of the select. A renamed select has one; a plain one has none.
    pub(crate) fn keywords_of<'d>(&'d self, select: &'d Select) -> &'d [Ty] {
        select.keywords.get_or_init(|| {
            let mut members = self.flatten(select, |member| &self[member].kind);
            members.retain(|&member| self.entity(member).is_none());
            members
        })
    }

    /// Its members that are not selects, in order.
    pub(crate) fn leaves_of<'d>(&'d self, select: &'d Select) -> &'d [Ty] {
        select
            .leaves
            .get_or_init(|| self.flatten(select, |member| self.fundamental(member)))
    }

    fn flatten<'d>(&'d self, select: &Select, kind_of: impl Fn(Ty) -> &'d TypeKind) -> Vec<Ty> {
        let (mut flat, mut seen) = (Vec::new(), TypeSet::default());
        let mut pending: Vec<_> = select.members.iter().rev().copied().collect();
        while let Some(member) = pending.pop() {
            match kind_of(member) {
                _ if !seen.insert(member) => {}
                TypeKind::Select(nested) => pending.extend(nested.members.iter().rev()),
                _ => flat.push(member),
            }
        }
        flat
    }

    /// The most specific member among `types`, and of those the first.
    pub(crate) fn best_member(&self, select: &Select, types: &TypeSet) -> Option<Ty> {
        let candidates = || {
            self.leaves_of(select)
                .iter()
                .copied()
                .filter(|&member| types.contains(member))
        };
        candidates().find(|&member| {
            !candidates().any(|other| other != member && self.specializes(other, member))
        })
    }

    pub(crate) fn specializes(&self, ty: Ty, general: Ty) -> bool {
        self.lineage(ty).contains(&general) || self.renamings(ty).any(|renamed| renamed == general)
    }

    /// Whether an aggregate type may narrow another that it does not rename (9.2.7). Its elements tell the rest.
    pub(crate) fn narrows_aggregate(&self, ty: Ty, general: Ty) -> bool {
        let kinds = self
            .aggregate(ty)
            .zip(self.aggregate(general))
            .map(|(own, general)| (own.kind, general.kind));
        kinds.is_some_and(|kinds| {
            kinds.0 == kinds.1 || kinds == (AggregateKind::Set, AggregateKind::Bag)
        })
    }

    /// The keywords, outermost first, that a value of `ty` takes in the select.
    pub(crate) fn keyword_path(&self, select: &Select, ty: Ty) -> Option<Vec<Ty>> {
        let mut seen = TypeSet::default();
        let mut paths = std::collections::VecDeque::from([(select, Vec::new())]);
        while let Some((select, mut path)) = paths.pop_front() {
            let keywords = self.keywords_of(select);
            let is_narrower = |&keyword: &Ty| {
                !self.leaves_of(select).contains(&ty) && self.narrows_aggregate(ty, keyword)
            };
            let wider = || keywords.iter().copied().find(is_narrower);
            if let Some(keyword) = self
                .renamings(ty)
                .find(|renamed| keywords.contains(renamed))
                .or_else(wider)
            {
                path.push(keyword);
                return Some(path);
            }
            for &keyword in keywords {
                if let Some(nested) = self.select(keyword).filter(|_| seen.insert(keyword)) {
                    paths.push_back((nested, [&path[..], &[keyword]].concat()));
                }
            }
        }
        None
    }
}
