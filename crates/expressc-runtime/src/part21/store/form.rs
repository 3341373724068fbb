//! The shape of a record: its keywords, and how many parameters each has.
//!
//! A file of a million records has a few hundred forms, so what a schema says of a record is worked out once for each.

use std::collections::HashMap;

use super::Symbol;

/// Forms are dense from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// `A(1,2)`
    Simple(Part),
    /// `(A(1) B(2))`, with the parts in the order read.
    Complex(Box<[Part]>),
    /// Its text is kept and written back. It has no cells.
    Unparsed,
    /// It is gone, but its index stays taken.
    Removed,
}

/// One keyword of a record, and the number of its parameters.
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
        if let Some(&id) = self.ids.get(&form) {
            return id;
        }
        let id = FormId(self.all.len() as u32);
        let cell_count = form.parts().iter().map(|part| part.count).sum();
        self.cell_counts.push(cell_count);
        self.all.push(form.clone());
        self.ids.insert(form, id);
        id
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
