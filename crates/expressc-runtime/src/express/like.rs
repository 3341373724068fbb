//! LIKE (12.2.5).

use super::context::Context;
use super::value::{Kind, Value};

impl Context<'_> {
    pub fn like(&self, text: Value, pattern: Value) -> Value {
        if !text.is(Kind::String) || !pattern.is(Kind::String) {
            return self.unusable("LIKE", &[text, pattern], Value::UNKNOWN);
        }
        self.with_text(text, |text| {
            self.with_text(pattern, |pattern| {
                let affordable = self.spend(text.len().saturating_mul(pattern.len()) / 32);
                if affordable {
                    Value::boolean(matches(text, pattern))
                } else {
                    self.stopped()
                }
            })
        })
    }
}

/// Follows every way to match at once, so that no pattern takes more than the product of the lengths.
fn matches(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut pattern = pattern.chars();
    while let Some(mut symbol) = pattern.next() {
        let negated = symbol == '!' && pattern.next().inspect(|&next| symbol = next).is_some();
        let escaped = symbol == '\\' && pattern.next().inspect(|&next| symbol = next).is_some();
        let mut next = vec![false; reached.len()];
        let mut open = false;
        for (at, &was_reached) in reached.iter().enumerate() {
            open |= was_reached;
            match (symbol, text.get(at)) {
                ('*', _) if !escaped && !negated => next[at] = open,
                ('&', end) if !escaped && !negated => next[at] = open && end.is_none(),
                ('$', None) if !escaped && !negated => next[at] |= open,
                ('$', Some(&c)) if !escaped && !negated => {
                    next[at + 1] = c == ' ' && std::mem::take(&mut open)
                }
                (_, Some(&c)) => {
                    next[at + 1] = was_reached && accepts(symbol, escaped, c) != negated
                }
                (_, None) => {}
            }
        }
        reached = next;
    }
    reached[text.len()]
}

fn accepts(symbol: char, escaped: bool, c: char) -> bool {
    match symbol {
        _ if escaped => c == symbol,
        '@' => c.is_alphabetic(),
        '^' => c.is_uppercase(),
        '?' => true,
        '#' => c.is_ascii_digit(),
        _ => c == symbol,
    }
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn the_examples_of_the_standard() {
        for pattern in [r"\\AAAA", r"\\A?AA", r"\\!\\AAA", r"\\&"] {
            assert!(matches(r"\AAAA", pattern), "{pattern}");
        }
        for pattern in [r"\AAAA", r"\$"] {
            assert!(!matches(r"\AAAA", pattern), "{pattern}");
        }
        assert!(matches("The quick red fox", "$$$$"));
        assert!(!matches("The quick red fox", "$$$"));
        assert!(matches("Page 407", "$*"));
    }

    #[test]
    fn many_stars_do_not_backtrack() {
        assert!(!matches(
            &"a".repeat(2000),
            &format!("{}b", "*a".repeat(200))
        ));
    }
}
