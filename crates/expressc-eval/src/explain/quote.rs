//! Quotes the text of an expression, briefly.

const CHARACTERS_QUOTED: usize = 80;
/// A shorter name before a dot in a string saves little, and may be no schema's.
const SHORTEST_SCHEMA_NAME: usize = 9;

/// On one line. A long one loses its schema names and group qualifiers first, and then its middle.
pub(super) fn quote(text: &str) -> String {
    let mut text = tidied(text);
    for shorten in [without_schema_names, without_groups, without_middle] {
        if !fits(&text) {
            text = shorten(&text);
        }
    }
    text
}

/// Whether its quote keeps its middle.
pub(super) fn is_whole(text: &str) -> bool {
    fits(&without_groups(&without_schema_names(&tidied(text))))
}

fn fits(text: &str) -> bool {
    text.chars().count() <= CHARACTERS_QUOTED
}

/// Changes what lies outside the string literals with `code`, and what lies inside with `literal`.
fn rewritten(text: &str, code: fn(&str) -> String, literal: fn(&str) -> String) -> String {
    let mut pieces = Vec::new();
    for (position, piece) in text.split('\'').enumerate() {
        let is_literal = position % 2 == 1;
        pieces.push(if is_literal {
            literal(piece)
        } else {
            code(piece)
        });
    }
    pieces.join("'")
}

fn tidied(text: &str) -> String {
    rewritten(text, with_plain_spacing, str::to_owned)
}

fn with_plain_spacing(code: &str) -> String {
    let mut tidy = String::new();
    for character in code.chars() {
        if character.is_whitespace() {
            if !tidy.ends_with([' ', '.', '\\', '(', '[']) {
                tidy.push(' ');
            }
            continue;
        }
        if matches!(character, '.' | '\\' | ')' | ']' | ',') && tidy.ends_with(' ') {
            tidy.pop();
        }
        tidy.push(character);
    }
    tidy
}

/// `'LONG_SCHEMA.' + 'ITEM'` becomes `'….ITEM'`.
fn without_schema_names(text: &str) -> String {
    let joined = text.replace("' + '", "").replace("'+'", "");
    rewritten(&joined, str::to_owned, |literal| {
        match literal.split_once('.') {
            Some((schema, rest)) if is_schema_name(schema) => format!("….{rest}"),
            _ => literal.to_owned(),
        }
    })
}

fn is_schema_name(word: &str) -> bool {
    let is_in_name = |byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_');
    word.len() >= SHORTEST_SCHEMA_NAME && word.bytes().all(is_in_name)
}

/// `SELF\shape_aspect.name` becomes `SELF.name`.
fn without_groups(text: &str) -> String {
    let mut pieces = text.split('\\');
    let mut shorter = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        shorter.push_str(piece.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_'));
    }
    shorter
}

fn without_middle(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let kept = CHARACTERS_QUOTED / 2;
    let start = String::from_iter(&characters[..kept]);
    let end = String::from_iter(&characters[characters.len() - kept..]);
    format!("{start}…{end}")
}

#[cfg(test)]
mod tests {
    use super::quote;

    #[test]
    fn layout_goes_but_strings_stay() {
        assert_eq!(
            quote("f ( SELF\\ a .\n   b , 'x .  y' )"),
            "f (SELF\\a.b, 'x .  y')"
        );
    }

    #[test]
    fn a_long_quote_keeps_what_tells() {
        let text = "USEDIN(SELF\\shape_aspect.of_shape, 'AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF.' + 'ID.ITEM')";
        assert_eq!(
            quote(text),
            "USEDIN(SELF\\shape_aspect.of_shape, '….ID.ITEM')"
        );
    }
}
