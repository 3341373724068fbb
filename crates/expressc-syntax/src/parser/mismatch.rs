//! Words the error for a token that does not fit, with advice for the usual slips.

use super::expected::{Construct, Expected};
use super::input::Input;
use crate::{Code, Diagnostic, Kind, Span, closest};

/// The keywords that open and close a block or a declaration.
const PAIRS: [(Kind, Kind); 13] = [
    (Kind::Alias, Kind::EndAlias),
    (Kind::Begin, Kind::End),
    (Kind::Case, Kind::EndCase),
    (Kind::Constant, Kind::EndConstant),
    (Kind::Entity, Kind::EndEntity),
    (Kind::Function, Kind::EndFunction),
    (Kind::If, Kind::EndIf),
    (Kind::Local, Kind::EndLocal),
    (Kind::Procedure, Kind::EndProcedure),
    (Kind::Repeat, Kind::EndRepeat),
    (Kind::Rule, Kind::EndRule),
    (Kind::SubtypeConstraint, Kind::EndSubtypeConstraint),
    (Kind::Type, Kind::EndType),
];

/// How many tokens back the opening keyword is sought.
const LOOK_BACK: usize = 5000;

/// How many characters of a name a message shows.
const SHOWN_LENGTH: usize = 80;

impl Input<'_, '_> {
    /// The error for `found`, in the construct that starts here.
    pub fn describe_mismatch(self, mut found: Self) -> Diagnostic {
        let expected = self.state.expected.get();
        if expected.has(Kind::Semicolon) && (found.starts_line() || found.is_boundary()) {
            return missing_semicolon(found);
        }
        let unclosed = PAIRS.into_iter().find(|&(_, closer)| expected.has(closer));
        if let Some((_, closer)) = unclosed
            && let Some(misspelt) = misspelt_closer_before(found, closer)
        {
            found = misspelt;
        }

        let choices = expected.description();
        let message = format!("expected {choices}, found {}", describe(found));
        let error = Diagnostic::error(Code::Syntax, found.token().span, message)
            .maybe_help(advice(self, found, expected));
        match unclosed.and_then(|(opener, closer)| last_open(found, opener, closer)) {
            Some(opener) => error.related(opener, "this is still open"),
            None => error,
        }
    }
}

fn missing_semicolon(found: Input) -> Diagnostic {
    let end = found.previous().span.end;
    let message = format!("expected `;`, found {}", describe(found));
    Diagnostic::error(Code::Syntax, Span { start: end, end }, message).label("add `;` here")
}

fn describe(found: Input) -> String {
    if found.kind() != Kind::Name {
        return found.kind().description();
    }
    let shown: String = found.token_text().chars().take(SHOWN_LENGTH).collect();
    format!("`{shown}`")
}

/// A misspelt `END_IF;` passes for a call, and `END_ENTITY;` for a rule, so the mismatch comes after it.
fn misspelt_closer_before<'t, 'a>(found: Input<'t, 'a>, closer: Kind) -> Option<Input<'t, 'a>> {
    if found.previous().kind != Kind::Semicolon {
        return None;
    }
    let word = found.at(found.position().saturating_sub(2));
    nearest_keyword(word, |keyword| keyword == closer)?;
    Some(word)
}

/// The last `opener` before `found` that no `closer` has closed.
fn last_open(found: Input, opener: Kind, closer: Kind) -> Option<Span> {
    let from = found.at(found.position().saturating_sub(LOOK_BACK));
    let mut closed = 0;
    for token in from.tokens_to(found).iter().rev() {
        if token.kind == closer {
            closed += 1;
        } else if token.kind == opener {
            if closed == 0 {
                return Some(token.span);
            }
            closed -= 1;
        }
    }
    None
}

/// The keyword that `word` is a misspelling of, if it is a name.
fn nearest_keyword(word: Input, fits: impl Fn(Kind) -> bool) -> Option<&'static str> {
    if word.kind() != Kind::Name {
        return None;
    }
    let keywords = Kind::RESERVED
        .iter()
        .zip(Kind::ALL)
        .filter(|&(_, &kind)| fits(kind))
        .map(|(&spelling, _)| spelling);
    closest(word.token_text(), keywords)
}

fn advice<'t, 'a>(
    start: Input<'t, 'a>,
    found: Input<'t, 'a>,
    expected: Expected,
) -> Option<String> {
    if let Some(word) = reserved_word_as_name(found, expected) {
        let word = word.description();
        return Some(format!("{word} is a reserved word, so it cannot be a name"));
    }
    if let Some(advice) = advice_on_habit(found, expected) {
        return Some(advice.to_owned());
    }
    let keyword = meant_keyword(start, found, expected)?;
    Some(format!("did you mean {}?", keyword.to_ascii_uppercase()))
}

fn reserved_word_as_name(found: Input, expected: Expected) -> Option<Kind> {
    let takes_name = expected.has(Kind::Name)
        || expected.has(Construct::Type)
        || expected.has(Construct::Expression);
    let stands_like_name = matches!(
        found.next().kind(),
        Kind::Colon | Kind::Comma | Kind::RightParen | Kind::Equal | Kind::Semicolon
    );
    if found.kind().is_reserved() && takes_name && stands_like_name && !found.is_boundary() {
        return Some(found.kind());
    }
    // The name of a built-in function passes, and then its `(` is missed.
    let previous = found.previous().kind;
    previous.is_built_in_function().then_some(previous)
}

/// For what is right in other languages.
fn advice_on_habit(found: Input, expected: Expected) -> Option<&'static str> {
    let previous = found.previous().kind;
    let advice = match found.kind() {
        Kind::Equal if previous == Kind::Equal => "the test for equality is `=`",
        Kind::Equal if expected.has(Kind::Assign) => "assignment is `:=`",
        Kind::RightBracket if previous == Kind::Colon => "an open upper bound is written `?`",
        Kind::Not | Kind::Minus | Kind::Plus if expected.has(Construct::Expression) => {
            "a unary operator cannot follow another: add brackets"
        }
        Kind::Power => "`**` does not chain: add brackets",
        operator if operator.is_relational() && expected.has(Kind::Semicolon) => {
            "comparisons do not chain, and AND and OR bind tighter than they do: add brackets"
        }
        _ if previous == Kind::Return => "the value of a RETURN stands in brackets",
        _ => return None,
    };
    Some(advice)
}

fn meant_keyword<'t, 'a>(
    start: Input<'t, 'a>,
    found: Input<'t, 'a>,
    expected: Expected,
) -> Option<&'static str> {
    let would_fit = |keyword| match keyword {
        Kind::Entity | Kind::Type | Kind::Function | Kind::Rule
            if expected.has(Construct::Declaration) =>
        {
            true
        }
        _ => expected.has(keyword),
    };
    if let Some(keyword) = nearest_keyword(found, would_fit) {
        return Some(keyword);
    }
    // A misspelt keyword passes for the name that starts a clause, and the mismatch is at the next token.
    if found.position() != start.position() + 1 {
        return None;
    }
    nearest_keyword(start, |keyword| !keyword.is_built_in_function())
}
