//! Characters that arrive with text pasted from a PDF or a word processor, and what they stand for.

use crate::{Code, Diagnostic, Span};

const CYRILLIC: (&str, &str) = ("аеорсухіјѕкАВЕКМНОРСТХУІЈЅ", "aeopcyxijskABEKMHOPCTXYIJS");
const GREEK: (&str, &str) = ("ονΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ovABEZHIKMNOPTYX");

pub(super) fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\u{ad}' | '\u{300}'..='\u{36f}')
}

/// An en dash is a minus sign inside a clause, and what became of `--` after one.
pub(super) fn replacement(c: char, follows_clause: bool) -> Option<&'static str> {
    let letter = |(foreign, latin): (&str, &'static str)| {
        foreign
            .chars()
            .position(|f| f == c)
            .map(|at| &latin[at..=at])
    };
    Some(match c {
        '‘' | '’' | '‚' | '‛' | '′' | '´' | '`' | '“' | '”' | '„' | '«' | '»' => {
            "'"
        }
        '—' | '―' => "--",
        '–' if follows_clause => "--",
        '–' | '−' | '‐' | '‑' | '‒' => "-",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "<>",
        '×' | '∗' => "*",
        '÷' | '⁄' => "/",
        '¦' | '∣' => "|",
        '；' | '\u{37e}' => ";",
        '：' => ":",
        '，' => ",",
        '（' => "(",
        '）' => ")",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        '\u{ad}' => "",
        _ => return letter(CYRILLIC).or_else(|| letter(GREEK)),
    })
}

/// The word that the author meant.
pub(super) fn repair(word: &str) -> String {
    word.chars()
        .map(|c| replacement(c, false).map_or_else(|| c.to_string(), str::to_owned))
        .collect()
}

fn describe(c: char) -> String {
    let what = match c {
        '\u{400}'..='\u{4ff}' => "Cyrillic letter",
        '\u{370}'..='\u{3ff}' if c.is_alphabetic() => "Greek letter",
        'ﬀ'..='ﬄ' => "ligature",
        '‘'..='„' => "curly quote",
        '—' => "em dash",
        '–' => "en dash",
        '\u{ad}' => return "soft hyphen U+00AD".to_owned(),
        _ if c.is_control() => return format!("control character U+{:04X}", u32::from(c)),
        _ => "character",
    };
    format!("{what} `{c}` (U+{:04X})", u32::from(c))
}

/// Names the first foreign character of a token.
pub(super) fn diagnose(token: &str, start: u32, is_remark: bool) -> Diagnostic {
    let is_foreign = |&(at, c): &(usize, char)| !(c.is_ascii_alphanumeric() || c == '_' && at > 0);
    let (at, c) = token.char_indices().find(is_foreign).unwrap_or((0, '_'));
    let span = Span {
        start: start + at as u32,
        end: start + (at + c.len_utf8()) as u32,
    };
    let advice = match replacement(c, is_remark) {
        Some("") => "remove it".to_owned(),
        Some(latin) if c.is_alphabetic() => format!("replace it with the Latin `{latin}`"),
        Some(ascii) => format!("replace it with `{ascii}`"),
        None if c == '_' => "a name starts with a letter".to_owned(),
        None if c.is_alphanumeric() => {
            "a name has only the letters a to z, digits and `_`".to_owned()
        }
        None => "it may stand only in a string or a remark".to_owned(),
    };
    Diagnostic::error(
        Code::InvalidCharacter,
        span,
        format!("unexpected {}: {advice}", describe(c)),
    )
}
