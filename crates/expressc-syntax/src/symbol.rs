//! Names as integers, without their letter case (7.4).

use rustc_hash::FxHashMap;

use crate::{Arena, Kind};

/// A name. Two spellings that differ only in letter case have the same symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The reserved word that it is, or else `Kind::Name`.
    pub(crate) fn kind(self) -> Kind {
        if self.index() < Kind::RESERVED.len() {
            Kind::ALL[self.index()]
        } else {
            Kind::Name
        }
    }
}

/// The names of one compilation. The reserved words come first, so one look-up also tells a word's kind.
#[derive(Debug)]
pub struct Symbols<'a> {
    names: Vec<&'a str>,
    /// Each name in lower case and in every spelling seen, so that only a new spelling needs folding.
    by_spelling: FxHashMap<&'a str, Symbol>,
}

impl Default for Symbols<'_> {
    fn default() -> Self {
        let words = Kind::RESERVED.iter().copied();
        let by_spelling = words.zip((0..).map(Symbol)).collect();
        Symbols {
            names: Kind::RESERVED.to_vec(),
            by_spelling,
        }
    }
}

impl<'a> Symbols<'a> {
    #[inline]
    pub fn intern(&mut self, spelling: &str, arena: &'a Arena) -> Symbol {
        self.find(spelling)
            .unwrap_or_else(|| self.add(spelling, arena))
    }

    fn add(&mut self, spelling: &str, arena: &'a Arena) -> Symbol {
        let spelling: &str = arena.alloc_str(spelling);
        let symbol = if spelling.bytes().any(|byte| byte.is_ascii_uppercase()) {
            self.intern(&spelling.to_ascii_lowercase(), arena)
        } else {
            self.names.push(spelling);
            Symbol(self.names.len() as u32 - 1)
        };
        self.by_spelling.insert(spelling, symbol);
        symbol
    }

    /// The symbol of a name that is given in lower case, if any text has used it.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.by_spelling.get(name).copied()
    }

    /// In lower case.
    pub fn name(&self, symbol: Symbol) -> &'a str {
        self.names[symbol.index()]
    }
}
