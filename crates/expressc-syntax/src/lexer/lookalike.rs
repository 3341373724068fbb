//! Characters that arrive with text pasted from a PDF or a word processor, and what they stand for.

use crate::{Code, Diagnostic, Span};

/// Cyrillic and Greek letters, and below each the Latin one that it looks like.
const FOREIGN_LETTERS: &str = "аеорсухіјѕкАВЕКМНОРСТХУІЈЅονΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
const LATIN_LOOKALIKE: &str = "aeopcyxijskABEKMHOPCTXYIJSovABEZHIKMNOPTYX";

/// Also a soft hyphen and a combining accent do.
pub(super) fn continues_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{ad}' | '\u{300}'..='\u{36f}')
}

/// What the author meant by the character.
///
/// An en dash is a minus sign inside a clause, and what became of `--` after one.
pub(super) fn replacement(character: char, follows_clause: bool) -> Option<&'static str> {
    let ascii = match character {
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
        _ => {
            let position = FOREIGN_LETTERS
                .chars()
                .position(|letter| letter == character)?;
            &LATIN_LOOKALIKE[position..=position]
        }
    };
    Some(ascii)
}

/// The word that the author meant.
pub(super) fn repair(word: &str) -> String {
    let mut repaired = String::with_capacity(word.len());
    for character in word.chars() {
        match replacement(character, false) {
            Some(ascii) => repaired.push_str(ascii),
            None => repaired.push(character),
        }
    }
    repaired
}

fn describe(character: char) -> String {
    let what = match character {
        '\u{400}'..='\u{4ff}' => "Cyrillic letter",
        '\u{370}'..='\u{3ff}' if character.is_alphabetic() => "Greek letter",
        'ﬀ'..='ﬄ' => "ligature",
        '‘'..='„' => "curly quote",
        '—' => "em dash",
        '–' => "en dash",
        '\u{ad}' => return "soft hyphen U+00AD".to_owned(),
        _ if character.is_control() => {
            return format!("control character U+{:04X}", u32::from(character));
        }
        _ => "character",
    };
    format!("{what} `{character}` (U+{:04X})", u32::from(character))
}

/// Names the first foreign character of a token.
pub(super) fn diagnose(token: &str, start: u32, is_remark: bool) -> Diagnostic {
    let is_allowed = |offset: usize, character: char| {
        character.is_ascii_alphanumeric() || (character == '_' && offset > 0)
    };
    let mut characters = token.char_indices();
    let (offset, character) = characters
        .find(|&(offset, character)| !is_allowed(offset, character))
        .unwrap_or((0, '_'));
    let span = Span::of_range(start, offset..offset + character.len_utf8());
    let advice = match replacement(character, is_remark) {
        Some("") => "remove it".to_owned(),
        Some(latin) if character.is_alphabetic() => format!("replace it with the Latin `{latin}`"),
        Some(ascii) => format!("replace it with `{ascii}`"),
        None if character == '_' => "a name starts with a letter".to_owned(),
        None if character.is_alphanumeric() => {
            "a name has only the letters a to z, digits and `_`".to_owned()
        }
        None => "it may stand only in a string or a remark".to_owned(),
    };
    let message = format!("unexpected {}: {advice}", describe(character));
    Diagnostic::error(Code::InvalidCharacter, span, message)
}
