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
    // Taking the last comma back spares the loop a test.
    if !cells.is_empty() {
        out.pop();
    }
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

/// The shortest digits that read back as the same bits, with the `.` and the `E` that the standard wants: `1.0`
/// becomes `1.`, and `1e-7` becomes `1.E-7`.
fn push_real(value: f64, out: &mut Vec<u8>) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();
    let mut tail = text.iter().rev().take("e-308".len());
    let Some(exponent_length) = tail.position(|&byte| byte == b'e') else {
        let needless_zeros = usize::from(text.ends_with(b".0"));
        let length = text.len() - needless_zeros;
        out.extend_from_slice(&text[..length]);
        return;
    };
    let exponent_start = text.len() - exponent_length;
    let mantissa = &text[..exponent_start - 1];
    out.extend_from_slice(mantissa);
    if !mantissa.contains(&b'.') {
        out.push(b'.');
    }
    out.push(b'E');
    out.extend_from_slice(&text[exponent_start..]);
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

/// How a run of characters is written in a string.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Plain,
    /// `\X2\00E4\X0\`
    TwoBytes,
    /// `\X4\0001F600\X0\`
    FourBytes,
}

impl Notation {
    fn of(character: char) -> Self {
        match character {
            ' '..='~' => Self::Plain,
            '\0'..='\u{FFFF}' => Self::TwoBytes,
            _ => Self::FourBytes,
        }
    }

    fn switch_to(self, next: Self, out: &mut Vec<u8>) {
        if self == next {
            return;
        }
        if self != Self::Plain {
            out.extend_from_slice(b"\\X0\\");
        }
        match next {
            Self::Plain => {}
            Self::TwoBytes => out.extend_from_slice(b"\\X2\\"),
            Self::FourBytes => out.extend_from_slice(b"\\X4\\"),
        }
    }
}

fn push_escaped(text: &str, out: &mut Vec<u8>) {
    let mut current = Notation::Plain;
    for character in text.chars() {
        let notation = Notation::of(character);
        current.switch_to(notation, out);
        current = notation;
        match notation {
            Notation::Plain if matches!(character, '\'' | '\\') => out.extend([character as u8; 2]),
            Notation::Plain => out.push(character as u8),
            Notation::TwoBytes => push_hex(character.into(), 4, out),
            Notation::FourBytes => push_hex(character.into(), 8, out),
        }
    }
    current.switch_to(Notation::Plain, out);
}

/// The bits `10111` become `"317"`: three zeros pad them to two hexadecimal digits.
fn push_binary(bits: &str, out: &mut Vec<u8>) {
    let padding = bits.len().next_multiple_of(4) - bits.len();
    out.push(b'"');
    push_hex(padding as u32, 1, out);
    for group in bits.as_bytes().rchunks(4).rev() {
        let mut value = 0;
        for &bit in group {
            value = value * 2 + u32::from(bit == b'1');
        }
        push_hex(value, 1, out);
    }
    out.push(b'"');
}

fn push_hex(value: u32, digits: u32, out: &mut Vec<u8>) {
    for position in (0..digits).rev() {
        let digit = (value >> (position * 4)) % 16;
        out.push(b"0123456789ABCDEF"[digit as usize]);
    }
}
