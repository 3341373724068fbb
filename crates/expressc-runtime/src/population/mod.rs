//! A store of instances, bound to a schema.

mod layout;
mod uses;

use std::sync::{Arc, OnceLock};

pub(crate) use layout::Layout;
pub(crate) use uses::Use;
use uses::Uses;

use crate::dictionary::{Dictionary, Ty};
use crate::store::{Cell, Form, Store, Symbol};

/// Instances with the schema that gives them meaning.
#[derive(Clone, Debug)]
pub struct Population {
    dictionary: Arc<Dictionary>,
    store: Store,
    /// For each of the store's forms.
    layouts: Vec<Layout>,
    /// For each of the store's symbols.
    meanings: Vec<Meaning>,
    uses: OnceLock<Uses>,
    /// The records of each form.
    extents: OnceLock<Vec<Vec<u32>>>,
}

/// What a keyword or an enumeration name of the file is in the schema.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meaning {
    pub ty: Option<Ty>,
    pub item: Option<u32>,
    pub logical: Option<Truth>,
}

/// `.F.`, `.U.` or `.T.`
#[derive(Clone, Copy, Debug)]
pub(crate) enum Truth {
    False,
    Unknown,
    True,
}

impl Population {
    pub(crate) fn new(dictionary: Arc<Dictionary>, store: Store) -> Self {
        let mut population = Self {
            dictionary,
            store,
            layouts: Vec::new(),
            meanings: Vec::new(),
            uses: OnceLock::new(),
            extents: OnceLock::new(),
        };
        population.bind();
        population
    }

    /// Looks up the symbols and forms that the store has gained.
    fn bind(&mut self) {
        let dictionary = &self.dictionary;
        for symbol in self.meanings.len()..self.store.symbol_count() {
            let text = self.store.symbol_text(Symbol(symbol as u32));
            let logical = match text {
                "T" => Some(Truth::True),
                "F" => Some(Truth::False),
                "U" => Some(Truth::Unknown),
                _ => None,
            };
            let (ty, item) = (
                dictionary.keywords.get(text).copied(),
                dictionary.item_numbers.get(text).copied(),
            );
            self.meanings.push(Meaning { ty, item, logical });
        }
        for form in &self.store.forms()[self.layouts.len()..] {
            self.layouts
                .push(Layout::new(dictionary, &self.store, form));
        }
    }

    #[inline]
    pub(crate) fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    #[inline]
    #[must_use]
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// For making values and for the header. Records change through [`put`](Self::put).
    pub(crate) fn store_mut(&mut self) -> &mut Store {
        &mut self.store
    }

    #[inline]
    pub(crate) fn layout(&self, record: u32) -> &Layout {
        &self.layouts[self.store.form_of(record).0 as usize]
    }

    #[inline]
    pub(crate) fn meaning(&self, symbol: Symbol) -> Meaning {
        self.meanings[symbol.0 as usize]
    }

    /// The instances of an entity and its subtypes, in the order of the file.
    pub(crate) fn extent(&self, entity: Ty) -> Vec<u32> {
        let extents = self.extents.get_or_init(|| {
            let mut extents = vec![Vec::new(); self.layouts.len()];
            (0..self.store.len())
                .for_each(|record| extents[self.store.form_of(record).0 as usize].push(record));
            extents
        });
        let forms = self
            .layouts
            .iter()
            .zip(extents)
            .filter(|(layout, _)| layout.shape.types.contains(entity));
        let mut records: Vec<_> = forms.flat_map(|(_, records)| records).copied().collect();
        records.sort();
        records
    }

    /// The most specific entities of an instance, for messages.
    pub(crate) fn entity_names(&self, record: u32) -> String {
        let leaves = self.layout(record).shape.leaves(self.dictionary());
        let known = leaves.into_iter().map(|ty| self.dictionary().describe(ty));
        let form = &self.store.forms()[self.store.form_of(record).0 as usize];
        let unknown = form
            .parts()
            .iter()
            .filter(|part| self.entity_of(part.keyword).is_none());
        let names: Vec<_> = known
            .chain(unknown.map(|part| self.store.symbol_text(part.keyword).to_owned()))
            .collect();
        match form {
            Form::Unparsed => "unparsed".to_owned(),
            Form::Removed => "removed".to_owned(),
            _ => names.join(" & "),
        }
    }

    pub(crate) fn entity_of(&self, keyword: Symbol) -> Option<Ty> {
        self.meaning(keyword)
            .ty
            .filter(|&ty| self.dictionary().entity(ty).is_some())
    }

    /// Adds or overwrites a record.
    pub(crate) fn put(&mut self, record: Option<u32>, form: Form, cells: &[Cell]) -> u32 {
        let mut uses = self.uses.take();
        let record = match record {
            Some(record) => {
                uses.iter_mut().for_each(|uses| uses.forget(self, record));
                let before = self.store.form_of(record);
                self.store.replace(record, form, cells);
                if self.store.form_of(record) != before {
                    self.extents.take();
                }
                record
            }
            None => {
                let record = self.store.push(form, cells);
                if let Some(extents) = self.extents.get_mut() {
                    extents.resize(self.store.forms().len(), Vec::new());
                    extents[self.store.form_of(record).0 as usize].push(record);
                }
                record
            }
        };
        self.bind();
        if let Some(mut uses) = uses {
            uses.learn(self, record);
            self.uses = uses.into();
        }
        record
    }
}
