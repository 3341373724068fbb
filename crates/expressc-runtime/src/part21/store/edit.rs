//! Making values, and adding, replacing and removing records.

use super::{Cell, Form, FormId, MAX_RECORDS, MAX_SEGMENTS, Record, Segment, Store, Symbol};

impl Store {
    /// The symbol for `text` in upper case.
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.symbols.intern(text)
    }

    pub fn integer(&mut self, value: i64) -> Cell {
        self.open_segment().integer(value)
    }

    pub fn string(&mut self, text: &str) -> Cell {
        Cell::string(self.open_segment().add_text(text))
    }

    /// `bits` consists of `0` and `1`.
    pub fn binary(&mut self, bits: &str) -> Cell {
        Cell::binary(self.open_segment().add_text(bits))
    }

    pub fn new_list(&mut self, elements: &[Cell]) -> Cell {
        self.open_segment().list(elements)
    }

    pub fn typed(&mut self, keyword: Symbol, value: Cell) -> Cell {
        self.open_segment().typed(keyword, value)
    }

    /// A reference to a name that no record has.
    pub fn dangling(&mut self, name: u64) -> Cell {
        self.names.reserve(name);
        self.open_segment().name(name)
    }

    /// Reserves a name that no record has, and that none will get. It is `wanted` if that is free.
    pub(crate) fn vacant_name(&mut self, wanted: u64) -> u64 {
        self.names.reserve_vacant(wanted)
    }

    /// `text` is written as it is.
    pub fn external(&mut self, text: &str) -> Cell {
        self.names.reserve_mentions(text.as_bytes());
        Cell::external(self.open_segment().add_text(text))
    }

    /// Adds a record under a name that is neither used nor referred to, and returns its index.
    pub fn push(&mut self, form: Form, cells: &[Cell]) -> u32 {
        assert!(
            self.records.len() < MAX_RECORDS,
            "a model holds at most {MAX_RECORDS} instances"
        );
        let index = self.len();
        let form = self.admit(form, cells);
        let place = self.open_segment().run(cells);
        self.records.push(Record {
            name: self.names.assign(index),
            place,
            form,
            line: 0,
        });
        index
    }

    /// Changes a record. It keeps its name and its line.
    pub fn replace(&mut self, index: u32, form: Form, cells: &[Cell]) {
        self.keep_original(index);
        self.revision += 1;
        let old = self.records[index as usize];
        if self.is_removed(index) {
            self.removed -= 1;
        }
        if form != Form::Unparsed {
            self.layout.unparsed.remove(&index);
        }
        self.layout.cells_as_written.remove(&index);
        self.origin.spellings.clear();

        let form = self.admit(form, cells);
        let fits_old_place = cells.len() <= self.forms.cell_count(old.form);
        let place = if fits_old_place {
            let segment = &mut self.segments[old.place.segment()];
            segment.cells[old.place.offset()..][..cells.len()].copy_from_slice(cells);
            old.place
        } else {
            self.open_segment().run(cells)
        };
        self.records[index as usize] = Record { place, form, ..old };
    }

    /// Gives a record the values that its references into the file lead to. It is still written as it was read.
    pub(crate) fn resolve(&mut self, index: u32, cells: &[Cell]) {
        let resolved = self.open_segment().run(cells);
        let record = &mut self.records[index as usize];
        self.layout.cells_as_written.insert(index, record.place);
        record.place = resolved;
    }

    /// Leaves a tombstone, so that indexes stay valid. References to it are written under its old name.
    pub fn remove(&mut self, index: u32) {
        self.replace(index, Form::Removed, &[]);
    }

    /// Accounts for a record that is about to get this form.
    fn admit(&mut self, form: Form, cells: &[Cell]) -> FormId {
        if form == Form::Removed {
            self.removed += 1;
        }
        let form = self.forms.intern(form);
        assert_eq!(
            self.forms.cell_count(form),
            cells.len(),
            "a record has as many cells as its form says"
        );
        form
    }

    /// The segment that takes new values.
    fn open_segment(&mut self) -> &mut Segment {
        let count = self.segments.len();
        if self.segments.last().is_some_and(Segment::has_room) {
            return &mut self.segments[count - 1];
        }
        assert!(
            count < MAX_SEGMENTS,
            "the model has outgrown its address space"
        );
        self.segments.push(Segment::new(count, 0));
        &mut self.segments[count]
    }
}
