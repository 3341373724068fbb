//! Quotes the text of an expression, briefly.

const CHARACTERS_QUOTED: usize = 80;

/// On one line. A long one loses its schema names and group qualifiers first, and then its middle.
pub(super) fn quote(text: &str) -> String {
    let mut text = tidied(text);
    for shorten in [without_schema_names, without_groups, without_middle] {
        if text.chars().count() > CHARACTERS_QUOTED {
            text = shorten(&text);
        }
    }
    text
}

/// Whether its quote keeps its middle.
pub(super) fn is_whole(text: &str) -> bool {
    without_groups(&without_schema_names(&tidied(text)))
        .chars()
        .count()
        <= CHARACTERS_QUOTED
}

/// Each piece with whether it is inside a string literal.
fn pieces(text: &str) -> impl Iterator<Item = (&str, bool)> {
    text.split('\'').zip([false, true].into_iter().cycle())
}

fn tidied(text: &str) -> String {
    let tidy = |code: &str| {
        let mut tidy = String::new();
        for c in code
            .chars()
            .map(|c| if c.is_whitespace() { ' ' } else { c })
        {
            if matches!(c, '.' | '\\' | ')' | ']' | ',') && tidy.ends_with(' ') {
                tidy.pop();
            }
            if c != ' ' || !tidy.ends_with([' ', '.', '\\', '(', '[']) {
                tidy.push(c);
            }
        }
        tidy
    };
    let pieces = pieces(text).map(|(piece, is_string)| {
        if is_string {
            piece.to_owned()
        } else {
            tidy(piece)
        }
    });
    pieces.collect::<Vec<_>>().join("'")
}

fn without_schema_names(text: &str) -> String {
    let is_name = |word: &str| {
        word.len() > 8
            && word
                .bytes()
                .all(|b| matches!(b, b'A'..=b'Z' | b'0'..=b'9' | b'_'))
    };
    let joined = text.replace("' + '", "").replace("'+'", "");
    let pieces = pieces(&joined).map(|(piece, is_string)| match piece.split_once('.') {
        Some((schema, rest)) if is_string && is_name(schema) => format!("….{rest}"),
        _ => piece.to_owned(),
    });
    pieces.collect::<Vec<_>>().join("'")
}

fn without_groups(text: &str) -> String {
    let mut parts = text.split('\\');
    let first = parts.next().unwrap_or_default();
    [first]
        .into_iter()
        .chain(parts.map(|part| part.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_')))
        .collect()
}

fn without_middle(text: &str) -> String {
    let text: Vec<_> = text.chars().collect();
    let (start, end) = (
        &text[..CHARACTERS_QUOTED / 2],
        &text[text.len() - CHARACTERS_QUOTED / 2..],
    );
    start.iter().chain(&['…']).chain(end).collect()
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
