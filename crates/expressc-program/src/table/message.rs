//! What generated code says when a rule is violated, since it cannot work out why.

use expressc_resolve::ir::{DomainRule, Library, Remark};

const CHARACTERS_KEPT: usize = 240;

/// A remark says what the rule asks better than its text does.
pub(crate) fn of_rule(library: &Library, rule: &DomainRule) -> String {
    if let Some(message) = of_remark(rule.remark.as_deref()) {
        return message;
    }
    let condition = library.sources.text(rule.condition.span);
    format!("`{}` is FALSE", excerpt(condition))
}

pub(super) fn of_remark(remark: Option<&Remark>) -> Option<String> {
    Some(format!("the rule says: {}", excerpt(remark?.gist()?)))
}

/// On one line, and without the characters that Rust source may not hold as they are.
fn excerpt(text: &str) -> String {
    let mut excerpt = String::new();
    for word in text.split_ascii_whitespace() {
        if !excerpt.is_empty() {
            excerpt.push(' ');
        }
        if excerpt.len() + word.len() > CHARACTERS_KEPT {
            excerpt.push_str("...");
            break;
        }
        for character in word.chars() {
            if character.is_ascii_graphic() || character.is_alphanumeric() {
                excerpt.push(character);
            } else {
                excerpt.extend(character.escape_unicode());
            }
        }
    }
    excerpt
}
