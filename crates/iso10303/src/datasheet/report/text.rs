//! Text as the page shows it.

use std::fmt::{self, Write};

use expressc_runtime::__private::internal::Printable;

use crate::datasheet::entry::unit_suffix;
use crate::unit::Unit;

/// Displays a file's text so that it stays text, in an element or in an attribute.
pub(super) struct Escaped<'t>(pub &'t str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for character in Printable(self.0).to_string().chars() {
            match character {
                '&' => f.write_str("&amp;")?,
                '<' => f.write_str("&lt;")?,
                '>' => f.write_str("&gt;")?,
                '"' => f.write_str("&quot;")?,
                '\'' => f.write_str("&#39;")?,
                other => f.write_char(other)?,
            }
        }
        Ok(())
    }
}

/// A unit's symbol with raised powers, or nothing for a pure number.
pub(super) fn typeset(unit: Option<&Unit>) -> String {
    let symbol = unit_suffix(unit);
    let mut pieces = symbol.trim_start().split('^');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        match &piece[..piece.len() - rest.len()] {
            "2" => result.push('²'),
            "3" => result.push('³'),
            other => result.push_str(&format!("^{other}")),
        }
        result.push_str(rest);
    }
    result
}
