//! The symbols and forms of one block. They are numbered within it, so that threads share nothing.

use rustc_hash::FxHashMap;

use crate::part21::store::{Form, FormId, Part, Symbol};

#[derive(Debug, Default)]
pub struct Vocabulary {
    pub symbols: Vec<Box<str>>,
    pub forms: Vec<Form>,
    symbol_ids: FxHashMap<Box<[u8]>, Symbol>,
    form_ids: FxHashMap<Form, FormId>,
    /// By symbol: the parameter count and the form of its latest simple record.
    latest: Vec<Option<(u32, FormId)>>,
}

impl Vocabulary {
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<Symbol> {
        self.symbol_ids.get(text).copied()
    }

    pub fn symbol(&mut self, upper_case: &[u8]) -> Symbol {
        if let Some(known) = self.find(upper_case) {
            return known;
        }
        let symbol = Symbol(self.symbols.len() as u32);
        self.symbols
            .push(String::from_utf8_lossy(upper_case).into());
        self.symbol_ids.insert(upper_case.into(), symbol);
        self.latest.push(None);
        symbol
    }

    #[inline]
    pub fn simple_form(&mut self, part: Part) -> FormId {
        match self.latest[part.keyword.0 as usize] {
            Some((count, form)) if count == part.count => form,
            _ => {
                let form = self.form(Form::Simple(part));
                self.latest[part.keyword.0 as usize] = Some((part.count, form));
                form
            }
        }
    }

    pub fn form(&mut self, form: Form) -> FormId {
        *self.form_ids.entry(form).or_insert_with_key(|form| {
            self.forms.push(form.clone());
            FormId(self.forms.len() as u32 - 1)
        })
    }
}
