//! Decides which records an import has to copy, and whether it can.

use std::iter::zip;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Copies, Revisions};
use crate::error::{Error, ErrorKind};
use crate::store::{Cell, Comparison, Form, Parameter, Part, Store};

/// Both lists hold records of the source.
pub struct Plan {
    /// In the order of the source.
    pub to_copy: Vec<u32>,
    /// Those whose copies were in doubt, and have turned out faithful.
    pub still_faithful: Vec<u32>,
}

pub fn make(
    from: &Store,
    into: &Store,
    copies: &Copies,
    now: Revisions,
    root: u32,
) -> Result<Plan, Error> {
    let planner = Planner {
        from,
        into,
        copies,
        now,
    };
    let reached = planner.records_in_doubt(root);
    let unfaithful = planner.without_faithful_copy(&reached);
    let (to_copy, still_faithful): (Vec<u32>, Vec<u32>) = reached
        .into_iter()
        .partition(|record| unfaithful.contains(record));
    for &record in &to_copy {
        if let Some(obstacle) = planner.obstacle(record) {
            let message = format!("it cannot be imported, because {obstacle}");
            return Err(Error::new(ErrorKind::Faulty, message).at(from.name(record)));
        }
    }
    Ok(Plan {
        to_copy,
        still_faithful,
    })
}

struct Planner<'a> {
    from: &'a Store,
    into: &'a Store,
    copies: &'a Copies,
    now: Revisions,
}

impl Planner<'_> {
    /// What `root` reaches, in order, short of the records whose copies are known to be faithful.
    fn records_in_doubt(&self, root: u32) -> Vec<u32> {
        let mut reached = FxHashSet::default();
        let mut pending = vec![root];
        while let Some(record) = pending.pop() {
            let copy = self.copies.get(&record);
            let is_known_faithful = copy.is_some_and(|copy| copy.faithful_at == self.now);
            if !is_known_faithful && reached.insert(record) {
                self.for_each_target(record, |target| pending.push(target));
            }
        }
        let mut reached: Vec<u32> = reached.into_iter().collect();
        reached.sort_unstable();
        reached
    }

    /// A reference to a removed record leads nowhere.
    fn for_each_target(&self, record: u32, mut visit: impl FnMut(u32)) {
        for &cell in self.from.cells(record) {
            self.from.for_each_reference(cell, &mut |target| {
                if !self.from.is_removed(target) {
                    visit(target);
                }
            });
        }
    }

    /// Those of `records` that have no copy with their values, and those that refer to such a one, however indirectly.
    fn without_faithful_copy(&self, records: &[u32]) -> FxHashSet<u32> {
        let mut pending = Vec::new();
        let mut users: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for &record in records {
            if self.has_equal_copy(record) {
                self.for_each_target(record, |target| {
                    users.entry(target).or_default().push(record);
                });
            } else {
                pending.push(record);
            }
        }
        let mut unfaithful = FxHashSet::default();
        while let Some(record) = pending.pop() {
            unfaithful.insert(record);
            pending.extend(users.remove(&record).unwrap_or_default());
        }
        unfaithful
    }

    /// It does not look into the records that they refer to.
    fn has_equal_copy(&self, original: u32) -> bool {
        let Some(copy) = self.copy_of(original) else {
            return false;
        };
        let comparison = Comparison {
            left: self.from,
            right: self.into,
            same_target: &|original, copy| self.is_same_target(original, copy),
        };
        self.has_same_parts(original, copy)
            && comparison.all_same(self.from.cells(original), self.into.cells(copy))
    }

    fn copy_of(&self, original: u32) -> Option<u32> {
        self.copies.get(&original).map(|copy| copy.record)
    }

    fn has_same_parts(&self, original: u32, copy: u32) -> bool {
        let is_same = |(original, copy): (&Part, &Part)| {
            let keyword = self.from.symbol_text(original.keyword);
            original.count == copy.count && keyword == self.into.symbol_text(copy.keyword)
        };
        let original = self.from.form(original).parts();
        let copy = self.into.form(copy).parts();
        original.len() == copy.len() && zip(original, copy).all(is_same)
    }

    fn is_same_target(&self, original: Parameter, copy: Parameter) -> bool {
        match original {
            Parameter::Reference(target) if !self.from.is_removed(target) => {
                self.copy_of(target).map(Parameter::Reference) == Some(copy)
            }
            _ => matches!(copy, Parameter::Dangling(_)),
        }
    }

    /// Why a record would mean something else in another file.
    fn obstacle(&self, record: u32) -> Option<String> {
        if *self.from.form(record) == Form::Unparsed {
            return Some("its record could not be parsed".to_owned());
        }
        self.obstacle_among(self.from.cells(record))
    }

    fn obstacle_among(&self, cells: &[Cell]) -> Option<String> {
        cells.iter().find_map(|&cell| self.obstacle_in(cell))
    }

    fn obstacle_in(&self, cell: Cell) -> Option<String> {
        let external = match self.from.view(cell) {
            Parameter::List(list) => return self.obstacle_among(self.from.list(list)),
            Parameter::Typed(_, inner) => return self.obstacle_in(inner),
            Parameter::External(external) => external,
            _ => return None,
        };
        let text = self.from.text(external);
        let is_numbered = text.as_bytes().get(1).is_some_and(u8::is_ascii_digit);
        if is_numbered {
            return Some(format!(
                "`{text}` has a meaning only in the REFERENCE section of its own file"
            ));
        }
        if self.from.constant(external).is_some() && !self.into.header().is_edition_3() {
            return Some(format!(
                "the constant `{text}` needs the implementation level '4;3' in the header"
            ));
        }
        None
    }
}
