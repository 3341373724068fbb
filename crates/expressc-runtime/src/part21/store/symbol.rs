//! Keywords and enumeration items, each held once.

use std::collections::HashMap;

/// A keyword or an enumeration item. Symbols are dense from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

#[derive(Clone, Debug, Default)]
pub struct Symbols {
    texts: Vec<Box<str>>,
    ids: HashMap<Box<str>, Symbol>,
}

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        if text.bytes().any(|byte| byte.is_ascii_lowercase()) {
            return self.intern(&text.to_ascii_uppercase());
        }
        if let Some(&symbol) = self.ids.get(text) {
            return symbol;
        }
        let symbol = Symbol(self.texts.len() as u32);
        self.texts.push(text.into());
        self.ids.insert(text.into(), symbol);
        symbol
    }

    #[inline]
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.0 as usize]
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }
}
