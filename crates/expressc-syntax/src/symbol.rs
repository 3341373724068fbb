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

    pub(crate) fn kind(self) -> Kind {
        if self.index() < Kind::RESERVED.len() { Kind::ALL[self.index()] } else { Kind::Name }
    }
}

/// The names of one compilation. The reserved words come first, so one look-up also tells a word's kind.
#[derive(Debug)]
pub struct Symbols<'a> {
    names: Vec<&'a str>,
    by_name: FxHashMap<&'a str, Symbol>,
    folded: String,
}

impl Default for Symbols<'_> {
    fn default() -> Self {
        let by_name = Kind::RESERVED.iter().copied().zip((0..).map(Symbol)).collect();
        Symbols { names: Kind::RESERVED.to_vec(), by_name, folded: String::new() }
    }
}

impl<'a> Symbols<'a> {
    pub fn intern(&mut self, name: &str, arena: &'a Arena) -> Symbol {
        self.folded.clear();
        self.folded.push_str(name);
        self.folded.make_ascii_lowercase();
        if let Some(&symbol) = self.by_name.get(self.folded.as_str()) {
            return symbol;
        }
        let (name, symbol) = (&*arena.alloc_str(&self.folded), Symbol(self.names.len() as u32));
        self.names.push(name);
        self.by_name.insert(name, symbol);
        symbol
    }

    /// The symbol of a name that is given in lower case, if any text has used it.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    /// In lower case.
    pub fn name(&self, symbol: Symbol) -> &'a str {
        self.names[symbol.index()]
    }
}
