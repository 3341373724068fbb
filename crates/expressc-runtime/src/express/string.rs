//! Strings and binaries (12.3, 12.5), indexed and measured in characters.

use super::context::Context;
use super::value::{Kind, Space, Value};
use crate::store::TextId;

const BYTES_PER_STEP: usize = 64;

impl Context<'_> {
    #[inline]
    pub fn string(&self, text: &str) -> Value {
        self.text(Kind::String, text)
    }

    /// From the digits `0` and `1`.
    pub fn binary(&self, bits: &str) -> Value {
        self.text(Kind::Binary, bits)
    }

    #[inline]
    pub(super) fn text(&self, kind: Kind, text: &str) -> Value {
        Value::handle(
            kind,
            Space::Scratch,
            self.heap.borrow_mut().scratch.add_text(text),
            text.len(),
        )
    }

    /// `read` must make no value.
    #[inline]
    pub(crate) fn with_text<T>(&self, value: Value, read: impl FnOnce(&str) -> T) -> T {
        match value.space() {
            Space::Model => read(self.store.text(TextId(value.body()))),
            _ => read(self.heap.borrow().text(value)),
        }
    }

    /// Counts the work of going through a text, which is next to none for a short one.
    #[inline]
    pub(super) fn spend_on_text(&self, bytes: usize) {
        if bytes >= BYTES_PER_STEP {
            self.spend(bytes / BYTES_PER_STEP);
        }
    }

    pub(super) fn concatenate(&self, left: Value, right: Value) -> Value {
        let right = self.with_text(right, str::to_owned);
        if !self.afford(right.len() / size_of::<Value>()) {
            return self.stopped();
        }
        let appended = self.heap.borrow_mut().append_text(left, &right);
        appended.unwrap_or_else(|| {
            let joined = self.with_text(left, |left| [left, &right].concat());
            self.spend_on_text(joined.len());
            self.text(left.kind(), &joined)
        })
    }

    /// `x[from:to]`, which is `?` out of range.
    pub fn range(&self, value: Value, from: Value, to: Value) -> Value {
        let (Kind::String | Kind::Binary, Some(from), Some(to)) =
            (value.kind(), from.as_whole(), to.as_whole())
        else {
            return self.unusable("a range", &[value, from, to], Value::UNSET);
        };
        let part = self.with_text(value, |text| {
            self.spend_on_text(text.len());
            let count = usize::try_from(to.checked_sub(from)?)
                .ok()?
                .checked_add(1)?;
            let part: String = text
                .chars()
                .skip(usize::try_from(from.checked_sub(1)?).ok()?)
                .take(count)
                .collect();
            (part.chars().count() == count).then_some(part)
        });
        part.map_or(Value::UNSET, |part| self.text(value.kind(), &part))
    }

    pub fn length(&self, value: Value) -> Value {
        self.characters("LENGTH", Kind::String, value)
    }

    pub fn bit_length(&self, value: Value) -> Value {
        self.characters("BLENGTH", Kind::Binary, value)
    }

    fn characters(&self, name: &str, kind: Kind, value: Value) -> Value {
        if !value.is(kind) {
            return self.unusable(name, &[value], Value::UNSET);
        }
        let count = self.with_text(value, |text| text.chars().count());
        self.spend(count / 256);
        Value::count(count)
    }

    /// VALUE: the number that a string spells, or `?`.
    pub fn number_from(&self, value: Value) -> Value {
        if !value.is(Kind::String) {
            return self.unusable("VALUE", &[value], Value::UNSET);
        }
        self.with_text(value, |text| {
            self.spend_on_text(text.len());
            let text = text.trim_ascii();
            let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
            match (text.parse(), text.parse::<f64>()) {
                (Ok(integer), _) => Value::integer(integer),
                (_, Ok(real))
                    if real.is_finite() && digits.starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    Value::real(real)
                }
                _ => Value::UNSET,
            }
        })
    }
}
