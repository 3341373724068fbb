//! Finds a record by its instance name, and hands out fresh names.

use std::collections::{HashMap, HashSet};

use super::Record;

const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// By name. Exporters number closely, so nearly every name is here.
    dense: Vec<u32>,
    sparse: HashMap<u64, u32>,
    /// Mentioned without being a record's. A new record must not capture those mentions.
    reserved: HashSet<u64>,
    /// The search for a fresh name starts after this one.
    latest: u64,
}

impl Names {
    /// Calls `duplicate` with each record whose name is taken, and with the record that has it.
    pub fn index(records: &[Record], mut duplicate: impl FnMut(u32, u32)) -> Self {
        let latest = records.iter().map(|record| record.name).max().unwrap_or(0);
        let slots = latest.min(records.len() as u64 * 8 + 1024) as usize + 1;
        let mut names = Self {
            dense: vec![NONE; slots],
            latest,
            ..Self::default()
        };
        for (index, record) in (0..).zip(records) {
            let slot = names.slot(record.name);
            if *slot == NONE {
                *slot = index;
            } else {
                duplicate(index, *slot);
            }
        }
        names
    }

    #[inline]
    fn slot(&mut self, name: u64) -> &mut u32 {
        if name < self.dense.len() as u64 {
            &mut self.dense[name as usize]
        } else {
            self.sparse.entry(name).or_insert(NONE)
        }
    }

    #[inline]
    pub fn find(&self, name: u64) -> Option<u32> {
        if name < self.dense.len() as u64 {
            Some(self.dense[name as usize]).filter(|&record| record != NONE)
        } else {
            self.sparse.get(&name).copied()
        }
    }

    pub fn reserve(&mut self, name: u64) {
        self.reserved.insert(name);
    }

    /// Reserves whatever looks like an instance name in text that is not understood.
    pub fn reserve_mentions(&mut self, text: &[u8]) {
        for hash in memchr::memchr_iter(b'#', text) {
            let mut digits = text[hash + 1..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit());
            let name = digits.try_fold(0u64, |name, digit| {
                name.checked_mul(10)?.checked_add(u64::from(digit - b'0'))
            });
            self.reserved.extend(name);
        }
    }

    /// Gives `record` a name that is neither used nor mentioned.
    pub fn assign(&mut self, record: u32) -> u64 {
        loop {
            self.latest = self.latest.checked_add(1).unwrap_or(1);
            if self.find(self.latest).is_none() && !self.reserved.contains(&self.latest) {
                break;
            }
        }
        if self.sparse.is_empty() && self.latest <= self.dense.len() as u64 + 1024 {
            self.dense
                .resize(self.dense.len().max(self.latest as usize + 1), NONE);
        }
        *self.slot(self.latest) = record;
        self.latest
    }
}
