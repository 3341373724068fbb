//! Shows records and parameters in messages: on one line, harmless to a terminal, and cut off when long.

use std::fmt::{self, Write};

use super::value::push_cell;
use crate::part21::store::{Cell, Form, Parameter, Store};
use crate::printable::Printable;

const RECORD_WIDTH: usize = 200;
const CELL_WIDTH: usize = 80;

/// No more of a record's text than about this many bytes is looked at.
const SPELLING_LOOKED_AT: usize = 8192;

/// The record as its file spells it, if the store has kept that, and otherwise spelt anew with readable strings.
pub fn render_record(store: &Store, index: u32) -> String {
    Line::render(RECORD_WIDTH, |line| match store.spelling(index) {
        Some(text) => line.spelling(store, text),
        None => line.record(store, index),
    })
}

pub fn render_cell(store: &Store, cell: Cell) -> String {
    Line::render(CELL_WIDTH, |line| line.cell(store, cell))
}

/// Fails when it is full, which also bounds the time and the depth of rendering.
struct Line {
    text: String,
    /// In characters.
    room: usize,
}

impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(c);
        }
        Ok(())
    }
}

impl Line {
    fn render(width: usize, content: impl FnOnce(&mut Self) -> fmt::Result) -> String {
        let mut line = Self {
            text: String::new(),
            room: width,
        };
        if content(&mut line).is_err() {
            line.text.push('…');
        }
        line.text
    }

    /// A line break and the indentation around it become one space.
    fn spelling(&mut self, store: &Store, bytes: &[u8]) -> fmt::Result {
        // In no encoding is a byte below `0` part of a longer character.
        let cut = (SPELLING_LOOKED_AT..bytes.len()).find(|&at| bytes[at] < b'0');
        let start = &bytes[..cut.unwrap_or(bytes.len())];
        let text = store.origin.charset.decode(start).text;

        let lines = text.split(['\n', '\r']).map(str::trim_ascii);
        for (position, line) in lines.filter(|line| !line.is_empty()).enumerate() {
            if position > 0 {
                self.write_char(' ')?;
            }
            write!(self, "{}", Printable(line))?;
        }
        if cut.is_some() {
            self.write_char('…')?;
        }
        Ok(())
    }

    fn record(&mut self, store: &Store, index: u32) -> fmt::Result {
        write!(self, "#{}", store.name(index))?;
        let form = store.form(index);
        let cells = store.cells_as_written(index);
        match form {
            Form::Removed => self.write_str(" (removed)"),
            Form::Unparsed => self.write_str(" (unparsed)"),
            Form::Simple(_) => {
                self.write_char('=')?;
                self.parts(store, form, cells)?;
                self.write_char(';')
            }
            Form::Complex(_) => {
                self.write_str("=(")?;
                self.parts(store, form, cells)?;
                self.write_str(");")
            }
        }
    }

    fn parts(&mut self, store: &Store, form: &Form, mut cells: &[Cell]) -> fmt::Result {
        for (position, part) in form.parts().iter().enumerate() {
            if position > 0 {
                self.write_char(' ')?;
            }
            let (own, rest) = cells.split_at(part.count as usize);
            self.write_str(store.symbol_text(part.keyword))?;
            self.list(store, own)?;
            cells = rest;
        }
        Ok(())
    }

    fn list(&mut self, store: &Store, cells: &[Cell]) -> fmt::Result {
        self.write_char('(')?;
        for (position, &cell) in cells.iter().enumerate() {
            if position > 0 {
                self.write_char(',')?;
            }
            self.cell(store, cell)?;
        }
        self.write_char(')')
    }

    fn cell(&mut self, store: &Store, cell: Cell) -> fmt::Result {
        match store.view(cell) {
            Parameter::List(list) => self.list(store, store.list(list)),
            Parameter::Typed(keyword, value) => {
                self.write_str(store.symbol_text(keyword))?;
                self.list(store, &[value])
            }
            Parameter::String(text) => self.string(store.text(text)),
            Parameter::Real(value) if !value.is_finite() => write!(self, "{value}"),
            _ => {
                let mut bytes = Vec::new();
                push_cell(store, cell, 0, &mut bytes).map_err(|_| fmt::Error)?;
                write!(self, "{}", Printable(&String::from_utf8_lossy(&bytes)))
            }
        }
    }

    /// Apostrophes are doubled, as in a file. Letters outside ASCII stand as themselves.
    fn string(&mut self, text: &str) -> fmt::Result {
        self.write_char('\'')?;
        for (position, piece) in text.split('\'').enumerate() {
            if position > 0 {
                self.write_str("''")?;
            }
            write!(self, "{}", Printable(piece))?;
        }
        self.write_char('\'')
    }
}
