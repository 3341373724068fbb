//! A store of instances, bound to a schema.
//!
//! The store knows only keywords and parameters. A population says what those are in the dictionary, and keeps the
//! indexes that rules need: the instances of each entity, and the users of each instance.

mod derived_uses;
mod instance;
#[cfg(feature = "serde")]
mod json;
mod labels;
mod layout;
mod uses;

use std::sync::{Arc, OnceLock};

use derived_uses::DerivedUses;
pub(crate) use derived_uses::{DerivedUse, MAX_ROLE_DEPTH, RoleUses};
pub use instance::Instance;
pub(crate) use layout::{BoundedInverse, Layout};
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
    derived_uses: DerivedUses,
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
            derived_uses: DerivedUses::default(),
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
            self.meanings.push(Meaning {
                ty: dictionary.keywords.get(text).copied(),
                item: dictionary.item_numbers.get(text).copied(),
                logical,
            });
        }
        let bound_before = self.layouts.len();
        for form in &self.store.forms()[bound_before..] {
            self.layouts
                .push(Layout::new(dictionary, &self.store, form));
        }
        if self.layouts.len() > bound_before {
            self.find_derived_roles();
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
        let by_form = self.extents.get_or_init(|| self.records_by_form());
        let mut extent = Vec::new();
        for (layout, records) in self.layouts.iter().zip(by_form) {
            if layout.shape.types.contains(entity) {
                extent.extend(records);
            }
        }
        // The stable sort merges runs that are sorted already.
        extent.sort();
        extent
    }

    fn records_by_form(&self) -> Vec<Vec<u32>> {
        let mut by_form = vec![Vec::new(); self.layouts.len()];
        for record in 0..self.store.len() {
            by_form[self.store.form_of(record).0 as usize].push(record);
        }
        by_form
    }

    /// The most specific entities of an instance, for messages.
    pub(crate) fn entity_names(&self, record: u32) -> String {
        let parts = match &self.store.forms()[self.store.form_of(record).0 as usize] {
            Form::Unparsed => return "unparsed".to_owned(),
            Form::Removed => return "removed".to_owned(),
            form => form.parts(),
        };
        let mut names = Vec::new();
        for entity in self.layout(record).shape.leaves(&self.dictionary) {
            names.push(self.dictionary.describe(entity));
        }
        for part in parts {
            if self.entity_of(part.keyword).is_none() {
                names.push(self.store.symbol_text(part.keyword).to_owned());
            }
        }
        names.join(" & ")
    }

    pub(crate) fn entity_of(&self, keyword: Symbol) -> Option<Ty> {
        let ty = self.meaning(keyword).ty?;
        self.dictionary.is_entity(ty).then_some(ty)
    }

    /// Overwrites a record, or adds one, and keeps the indexes true. Returns the record.
    pub(crate) fn put(&mut self, record: Option<u32>, form: Form, cells: &[Cell]) -> u32 {
        // A derivation may read any record.
        self.derived_uses = DerivedUses::default();
        let mut uses = self.uses.take();
        if let Some(uses) = &mut uses
            && let Some(record) = record
        {
            uses.forget(self, record);
        }
        let record = match record {
            Some(record) => self.overwrite(record, form, cells),
            None => self.append(form, cells),
        };
        self.bind();
        if let Some(mut uses) = uses {
            uses.learn(self, record);
            self.uses = uses.into();
        }
        record
    }

    fn overwrite(&mut self, record: u32, form: Form, cells: &[Cell]) -> u32 {
        let old_form = self.store.form_of(record);
        self.store.replace(record, form, cells);
        if self.store.form_of(record) != old_form {
            self.extents = OnceLock::new();
        }
        record
    }

    fn append(&mut self, form: Form, cells: &[Cell]) -> u32 {
        let record = self.store.push(form, cells);
        if let Some(by_form) = self.extents.get_mut() {
            by_form.resize(self.store.forms().len(), Vec::new());
            by_form[self.store.form_of(record).0 as usize].push(record);
        }
        record
    }
}
