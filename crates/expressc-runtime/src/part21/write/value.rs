//! Spells parameters.

use crate::part21::store::{Cell, MAX_NESTING, Parameter, Store};
use crate::part21::word;

/// Why a parameter cannot be written.
#[derive(Clone, Copy, Debug)]
pub enum Unwritable {
    NotFinite(f64),
    TooDeep,
}

/// Pushes `(a,b)`. `depth` counts the lists and typed values around the cells.
pub fn push_list(
    store: &Store,
    cells: &[Cell],
    depth: usize,
    out: &mut Vec<u8>,
) -> Result<(), Unwritable> {
    if depth > MAX_NESTING {
        return Err(Unwritable::TooDeep);
    }
    out.push(b'(');
    for &cell in cells {
        push_cell(store, cell, depth, out)?;
        out.push(b',');
    }
    out.truncate(out.len() - usize::from(!cells.is_empty()));
    out.push(b')');
    Ok(())
}

#[inline(always)]
pub fn push_cell(
    store: &Store,
    cell: Cell,
    depth: usize,
    out: &mut Vec<u8>,
) -> Result<(), Unwritable> {
    match store.view(cell) {
        Parameter::Unset => out.push(b'$'),
        Parameter::Derived => out.push(b'*'),
        Parameter::Integer(value) => {
            if value < 0 {
                out.push(b'-');
            }
            word::push_number(value.unsigned_abs(), out);
        }
        Parameter::Real(value) if value.is_finite() => push_real(value, out),
        Parameter::Real(value) => return Err(Unwritable::NotFinite(value)),
        Parameter::String(text) => push_string(store.text(text), out),
        Parameter::Binary(bits) => push_binary(store.text(bits), out),
        Parameter::Enumeration(item) => {
            out.push(b'.');
            out.extend_from_slice(store.symbol_text(item).as_bytes());
            out.push(b'.');
        }
        Parameter::Reference(record) => push_name(store.name(record), out),
        Parameter::Dangling(name) => push_name(name, out),
        Parameter::External(text) => out.extend_from_slice(store.text(text).as_bytes()),
        Parameter::List(list) => push_list(store, store.list(list), depth + 1, out)?,
        Parameter::Typed(keyword, value) => {
            out.extend_from_slice(store.symbol_text(keyword).as_bytes());
            push_list(store, &[value], depth + 1, out)?;
        }
    }
    Ok(())
}

#[inline]
pub fn push_name(name: u64, out: &mut Vec<u8>) {
    out.push(b'#');
    word::push_number(name, out);
}

/// The shortest digits that read back as the same bits, with the `.` and the `E` that the standard wants.
fn push_real(value: f64, out: &mut Vec<u8>) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();
    // `e-308` is the longest exponent.
    match text.iter().rev().take(5).position(|&byte| byte == b'e') {
        None if text.ends_with(b".0") => out.extend_from_slice(&text[..text.len() - 1]),
        None => out.extend_from_slice(text),
        Some(length) => {
            let mantissa = &text[..text.len() - length - 1];
            out.extend_from_slice(mantissa);
            out.extend_from_slice(if mantissa.contains(&b'.') {
                b"E"
            } else {
                b".E"
            });
            out.extend_from_slice(&text[text.len() - length..]);
        }
    }
}

/// Escapes all but printable ASCII, which every edition and every reader takes.
#[inline]
pub fn push_string(text: &str, out: &mut Vec<u8>) {
    out.push(b'\'');
    if word::plain_length(text.as_bytes()) == text.len() {
        out.extend_from_slice(text.as_bytes());
    } else {
        push_escaped(text, out);
    }
    out.push(b'\'');
}

fn push_escaped(text: &str, out: &mut Vec<u8>) {
    // The hexadecimal digits for each character in the directive that is open, or 0.
    let mut open = 0;
    for c in text.chars() {
        let (digits, directive): (u32, &[u8]) = match c {
            ' '..='~' => (0, b""),
            '\0'..='\u{FFFF}' => (4, b"\\X2\\"),
            _ => (8, b"\\X4\\"),
        };
        if digits != open {
            out.extend_from_slice(if open == 0 { b"" } else { b"\\X0\\" });
            out.extend_from_slice(directive);
            open = digits;
        }
        match c {
            '\'' | '\\' => out.extend([c as u8; 2]),
            ' '..='~' => out.push(c as u8),
            _ => out.extend(
                (0..digits)
                    .rev()
                    .map(|digit| hex_digit(u32::from(c) >> (digit * 4))),
            ),
        }
    }
    out.extend_from_slice(if open == 0 { b"" } else { b"\\X0\\" });
}

fn push_binary(bits: &str, out: &mut Vec<u8>) {
    out.extend([b'"', hex_digit((4 - bits.len() % 4) as u32 % 4)]);
    let value = |group: &[u8]| {
        group
            .iter()
            .fold(0, |value, &bit| value << 1 | u32::from(bit == b'1'))
    };
    out.extend(
        bits.as_bytes()
            .rchunks(4)
            .rev()
            .map(|group| hex_digit(value(group))),
    );
    out.push(b'"');
}

fn hex_digit(value: u32) -> u8 {
    b"0123456789ABCDEF"[value as usize % 16]
}
