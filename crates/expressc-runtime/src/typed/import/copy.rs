//! Makes the records of one store anew in another.

use rustc_hash::FxHashMap;

use super::Copies;
use crate::express::Environment;
use crate::store::{Cell, Form, Parameter, Part, Store, Symbol};

/// Appends a copy of each of the `originals`. `copies` has the index that each will get.
pub fn append(from: &Store, into: &mut Environment, copies: &Copies, originals: &[u32]) {
    let mut copier = Copier {
        from,
        copies,
        vacant_names: FxHashMap::default(),
    };
    for &original in originals {
        let store = into.store_mut();
        let form = copier.form(from.form(original), store);
        let cells = copier.cells(from.cells(original), store);
        into.put(None, form, &cells);
    }
}

struct Copier<'a> {
    from: &'a Store,
    copies: &'a Copies,
    /// What each name that leads nowhere in the source has become. The same name may lead somewhere in the destination.
    vacant_names: FxHashMap<u64, u64>,
}

impl Copier<'_> {
    fn form(&self, form: &Form, into: &mut Store) -> Form {
        let mut copy_part = |part: &Part| Part {
            keyword: self.symbol(part.keyword, into),
            count: part.count,
        };
        match form {
            Form::Simple(part) => Form::Simple(copy_part(part)),
            Form::Complex(parts) => Form::Complex(parts.iter().map(copy_part).collect()),
            Form::Unparsed | Form::Removed => form.clone(),
        }
    }

    fn symbol(&self, symbol: Symbol, into: &mut Store) -> Symbol {
        into.intern(self.from.symbol_text(symbol))
    }

    fn cells(&mut self, cells: &[Cell], into: &mut Store) -> Vec<Cell> {
        cells.iter().map(|&cell| self.cell(cell, into)).collect()
    }

    fn cell(&mut self, cell: Cell, into: &mut Store) -> Cell {
        let from = self.from;
        match from.view(cell) {
            Parameter::Unset | Parameter::Derived | Parameter::Real(_) => cell,
            Parameter::Integer(integer) => into.integer(integer),
            Parameter::String(text) => into.string(from.text(text)),
            Parameter::Binary(bits) => into.binary(from.text(bits)),
            Parameter::External(text) => into.external(from.text(text)),
            Parameter::Enumeration(item) => Cell::enumeration(self.symbol(item, into)),
            Parameter::Reference(target) if from.is_removed(target) => {
                self.dangling(from.name(target), into)
            }
            Parameter::Reference(target) => Cell::reference(self.copies[&target].record),
            Parameter::Dangling(name) => self.dangling(name, into),
            Parameter::List(list) => {
                let elements = self.cells(from.list(list), into);
                into.new_list(&elements)
            }
            Parameter::Typed(keyword, inner) => {
                let keyword = self.symbol(keyword, into);
                let inner = self.cell(inner, into);
                into.typed(keyword, inner)
            }
        }
    }

    fn dangling(&mut self, name: u64, into: &mut Store) -> Cell {
        let entry = self.vacant_names.entry(name);
        let vacant = *entry.or_insert_with(|| into.vacant_name(name));
        into.dangling(vacant)
    }
}
