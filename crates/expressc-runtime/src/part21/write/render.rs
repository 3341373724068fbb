//! Shows records and parameters in messages: on one line, with readable strings, and cut off when long.

use std::fmt::{self, Write};

use super::value::push_cell;
use crate::part21::store::{Cell, Form, Parameter, Store};
use crate::printable::Printable;

const RECORD_WIDTH: usize = 200;
const CELL_WIDTH: usize = 80;

pub fn render_record(store: &Store, index: u32) -> String {
    Line::render(RECORD_WIDTH, |line| line.record(store, index))
}

pub fn render_cell(store: &Store, cell: Cell) -> String {
    Line::render(CELL_WIDTH, |line| line.cell(store, cell))
}

/// Fails when it is full, which also bounds the time and the depth of rendering.
struct Line {
    text: String,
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

    fn record(&mut self, store: &Store, index: u32) -> fmt::Result {
        let (name, form) = (
            store.name(index),
            &store.forms()[store.form_of(index).0 as usize],
        );
        let (open, close) = match form {
            Form::Simple(_) => ("", ""),
            Form::Complex(_) => ("(", ")"),
            Form::Removed => return write!(self, "#{name} (removed)"),
            Form::Unparsed => {
                return self.unparsed(store.layout.unparsed.get(&index).map_or(&[], Vec::as_slice));
            }
        };
        write!(self, "#{name}={open}")?;
        let mut cells = store.cells(index);
        for (position, part) in form.parts().iter().enumerate() {
            write!(
                self,
                "{}{}",
                if position == 0 { "" } else { " " },
                store.symbol_text(part.keyword)
            )?;
            let (own, rest) = cells.split_at(part.count as usize);
            self.list(store, own)?;
            cells = rest;
        }
        write!(self, "{close};")
    }

    fn unparsed(&mut self, text: &[u8]) -> fmt::Result {
        let words = text
            .split(u8::is_ascii_whitespace)
            .filter(|word| !word.is_empty());
        words.enumerate().try_for_each(|(position, word)| {
            write!(
                self,
                "{}{}",
                if position == 0 { "" } else { " " },
                Printable(&String::from_utf8_lossy(word))
            )
        })
    }

    fn list(&mut self, store: &Store, cells: &[Cell]) -> fmt::Result {
        self.write_char('(')?;
        for (position, &cell) in cells.iter().enumerate() {
            self.write_str(if position == 0 { "" } else { "," })?;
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
            Parameter::String(text) => {
                self.write_char('\'')?;
                for (position, piece) in store.text(text).split('\'').enumerate() {
                    write!(
                        self,
                        "{}{}",
                        if position == 0 { "" } else { "''" },
                        Printable(piece)
                    )?;
                }
                self.write_char('\'')
            }
            Parameter::Real(value) if !value.is_finite() => write!(self, "{value}"),
            _ => {
                let mut bytes = Vec::new();
                push_cell(store, cell, 0, &mut bytes).map_err(|_| fmt::Error)?;
                write!(self, "{}", Printable(&String::from_utf8_lossy(&bytes)))
            }
        }
    }
}
