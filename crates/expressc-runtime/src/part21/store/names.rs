//! Finds a record by its instance name, and hands out fresh names.

use std::collections::{HashMap, HashSet};

use super::Record;

const NO_RECORD: u32 = u32::MAX;

/// The dense table has at most this many slots for each record, and `SPARE_SLOTS` more.
const SLOTS_PER_RECORD: u64 = 8;
const SPARE_SLOTS: u64 = 1024;

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The record of each small name. Exporters number closely, so nearly every name is here.
    dense: Vec<u32>,
    /// The records of the names beyond `dense`.
    sparse: HashMap<u64, u32>,
    /// Mentioned without being a record's. A new record must not capture those mentions.
    reserved: HashSet<u64>,
    /// The search for a fresh name starts after this one.
    latest: u64,
}

/// Two records of one name.
pub struct Duplicate {
    pub first: u32,
    pub later: u32,
}

impl Names {
    /// Gives each name to the first record that has it.
    pub fn index(records: &[Record]) -> (Self, Vec<Duplicate>) {
        let highest = records.iter().map(|record| record.name).max().unwrap_or(0);
        let highest_dense = highest.min(records.len() as u64 * SLOTS_PER_RECORD + SPARE_SLOTS);
        let mut names = Self {
            dense: vec![NO_RECORD; highest_dense as usize + 1],
            latest: highest,
            ..Self::default()
        };
        let mut duplicates = Vec::new();
        for (index, record) in (0..).zip(records) {
            let slot = names.slot(record.name);
            if *slot == NO_RECORD {
                *slot = index;
            } else {
                duplicates.push(Duplicate {
                    first: *slot,
                    later: index,
                });
            }
        }
        (names, duplicates)
    }

    #[inline]
    fn slot(&mut self, name: u64) -> &mut u32 {
        if name < self.dense.len() as u64 {
            &mut self.dense[name as usize]
        } else {
            self.sparse.entry(name).or_insert(NO_RECORD)
        }
    }

    #[inline]
    pub fn find(&self, name: u64) -> Option<u32> {
        if name >= self.dense.len() as u64 {
            return self.sparse.get(&name).copied();
        }
        match self.dense[name as usize] {
            NO_RECORD => None,
            record => Some(record),
        }
    }

    pub fn reserve(&mut self, name: u64) {
        self.reserved.insert(name);
    }

    pub fn is_reserved(&self, name: u64) -> bool {
        self.reserved.contains(&name)
    }

    /// Reserves `wanted` if it is neither used nor mentioned, and otherwise a fresh name.
    pub fn reserve_vacant(&mut self, wanted: u64) -> u64 {
        let name = if self.is_free(wanted) {
            wanted
        } else {
            self.fresh_name()
        };
        self.reserve(name);
        name
    }

    fn is_free(&self, name: u64) -> bool {
        self.find(name).is_none() && !self.is_reserved(name)
    }

    /// Whether something mentions the name, although no record has it.
    pub fn is_missed(&self, name: u64) -> bool {
        self.is_reserved(name) && self.find(name).is_none()
    }

    /// Reserves whatever looks like an instance name in text that is not understood.
    pub fn reserve_mentions(&mut self, text: &[u8]) {
        for hash in memchr::memchr_iter(b'#', text) {
            if let Some(name) = leading_number(&text[hash + 1..]) {
                self.reserve(name);
            }
        }
    }

    /// Gives `record` a name that is neither used nor mentioned.
    pub fn assign(&mut self, record: u32) -> u64 {
        let name = self.fresh_name();
        // A longer dense table would hide the sparse names that it then covers.
        let may_grow = self.sparse.is_empty() && name <= self.dense.len() as u64 + SPARE_SLOTS;
        if may_grow && name >= self.dense.len() as u64 {
            self.dense.resize(name as usize + 1, NO_RECORD);
        }
        *self.slot(name) = record;
        name
    }

    fn fresh_name(&mut self) -> u64 {
        loop {
            self.latest = self.latest.checked_add(1).unwrap_or(1);
            if self.is_free(self.latest) {
                return self.latest;
            }
        }
    }
}

/// Whether `text` has `#name` in it. The end of `<other.stp#7>` is a name in another file.
pub fn mentions(text: &[u8], name: u64) -> bool {
    memchr::memchr_iter(b'#', text).any(|hash| {
        let ends_a_uri = text[..hash].last().is_some_and(u8::is_ascii_alphanumeric);
        !ends_a_uri && leading_number(&text[hash + 1..]) == Some(name)
    })
}

fn leading_number(text: &[u8]) -> Option<u64> {
    let length = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    str::from_utf8(&text[..length]).ok()?.parse().ok()
}
