//! The shape of a record: its keywords, and how many parameters each has.

use std::collections::HashMap;

use super::Symbol;

/// Forms are dense from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Simple(Part),
    /// In the order read.
    Complex(Box<[Part]>),
    /// Its text is kept and written back. It has no cells.
    Unparsed,
    Removed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub keyword: Symbol,
    pub count: u32,
}

impl Form {
    #[inline]
    pub fn parts(&self) -> &[Part] {
        match self {
            Self::Simple(part) => std::slice::from_ref(part),
            Self::Complex(parts) => parts,
            Self::Unparsed | Self::Removed => &[],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Forms {
    all: Vec<Form>,
    cell_counts: Vec<u32>,
    ids: HashMap<Form, FormId>,
}

impl Forms {
    pub fn intern(&mut self, form: Form) -> FormId {
        *self.ids.entry(form).or_insert_with_key(|form| {
            self.cell_counts
                .push(form.parts().iter().map(|part| part.count).sum());
            self.all.push(form.clone());
            FormId(self.all.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn all(&self) -> &[Form] {
        &self.all
    }

    #[inline]
    pub fn cell_count(&self, form: FormId) -> usize {
        self.cell_counts[form.0 as usize] as usize
    }
}
