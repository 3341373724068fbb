//! The symbols and forms of one block. They are numbered within it, so that threads share nothing.

use rustc_hash::FxHashMap;

use crate::part21::store::{Form, FormId, Part, Symbol};

#[derive(Debug, Default)]
pub struct Vocabulary {
    pub symbols: Vec<Box<str>>,
    pub forms: Vec<Form>,
    symbol_ids: FxHashMap<Box<[u8]>, Symbol>,
    form_ids: FxHashMap<Form, FormId>,
    /// For each symbol. Nearly all records of one entity have one form, so this spares them a look-up.
    latest: Vec<Option<LatestForm>>,
}

/// The form of a keyword's latest simple record.
#[derive(Clone, Copy, Debug)]
struct LatestForm {
    parameter_count: u32,
    form: FormId,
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
        let keyword = part.keyword.0 as usize;
        if let Some(latest) = self.latest[keyword]
            && latest.parameter_count == part.count
        {
            return latest.form;
        }
        let form = self.form(Form::Simple(part));
        self.latest[keyword] = Some(LatestForm {
            parameter_count: part.count,
            form,
        });
        form
    }

    pub fn form(&mut self, form: Form) -> FormId {
        if let Some(&id) = self.form_ids.get(&form) {
            return id;
        }
        let id = FormId(self.forms.len() as u32);
        self.forms.push(form.clone());
        self.form_ids.insert(form, id);
        id
    }
}
