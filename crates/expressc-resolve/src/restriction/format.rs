//! The symbolic formats of FORMAT (15.9.1), such as `'+8.2F'`: a sign, a width, decimals, and a letter.

use expressc_syntax::Code;

use super::Inspector;
use super::fold::{Folded, fold};
use crate::ir::Expr;

impl Inspector<'_, '_> {
    pub(super) fn format(&mut self, format: &Expr) {
        if let Some(Folded::String(text)) = fold(self.library, format)
            && let Some(fault) = fault_of_format(&text)
        {
            self.warn(Code::InvalidValue, format.span, "15.9.1", fault);
        }
    }
}

/// Any text that does not have the symbolic form is a picture, and has no fault.
fn fault_of_format(text: &str) -> Option<&'static str> {
    let letter = text.chars().next_back()?;
    let numbers = text
        .strip_suffix(['I', 'F', 'E'])?
        .trim_start_matches(['+', '-']);
    let (width, decimals) = match numbers.split_once('.') {
        Some((width, decimals)) => (width, Some(decimals.parse::<u32>().ok()?)),
        None => (numbers, None),
    };
    let width: u32 = width.parse().ok()?;
    match (letter, decimals) {
        ('I', Some(_)) => Some("the format `I` takes no decimals"),
        ('E', None) => Some("the format `E` needs decimals"),
        (_, Some(0)) => Some("a format needs at least one decimal, if it gives any"),
        ('I', _) if width < 2 => Some("the format `I` needs a width of at least 2"),
        ('F', _) if width < 4 => Some("the format `F` needs a width of at least 4"),
        ('E', _) if width < 7 => Some("the format `E` needs a width of at least 7"),
        _ => None,
    }
}
