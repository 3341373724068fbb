//! Words the error for a token that does not fit, with advice for the usual slips.

use super::input::Input;
use super::report::{Construct, Expected};
use crate::{Code, Diagnostic, Kind, Span, closest};

/// The keywords that open and close a block or a declaration.
const PAIRS: [(Kind, Kind); 12] = [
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
    (Kind::Type, Kind::EndType),
];

/// How many tokens back the opening keyword is sought.
const LOOK_BACK: usize = 5000;

impl Input<'_, '_> {
    /// The error for `found`, in the construct that starts here.
    pub fn describe_mismatch(self, found: Self) -> Diagnostic {
        let expected = self.state.expected.get();
        if expected.has(Kind::Semicolon) && (found.starts_line() || found.is_boundary()) {
            let end = found.previous().span.end;
            let message = format!("expected `;`, found {}", found.description());
            return Diagnostic::error(Code::Syntax, Span { start: end, end }, message)
                .label("add `;` here");
        }
        let pair = PAIRS.into_iter().find(|&(_, closer)| expected.has(closer));
        // A misspelt `END_IF;` passes for a call, and `END_ENTITY;` for a rule.
        let before = found.at(found.position().saturating_sub(2));
        let is_misspelt =
            pair.is_some_and(|(_, closer)| before.misspells(|kind| kind == closer).is_some());
        let found = if is_misspelt && found.previous().kind == Kind::Semicolon {
            before
        } else {
            found
        };

        let message = format!(
            "expected {}, found {}",
            expected.description(),
            found.description()
        );
        let mut error = Diagnostic::error(Code::Syntax, found.token().span, message)
            .maybe_help(self.advice(found, expected));
        error.related.extend(
            pair.and_then(|pair| found.opener(pair))
                .map(|span| (span, "this is still open".to_owned())),
        );
        error
    }

    fn description(self) -> String {
        match self.kind() {
            Kind::Name => format!(
                "`{}`",
                self.text(self.token().span)
                    .chars()
                    .take(80)
                    .collect::<String>()
            ),
            kind => kind.description(),
        }
    }

    fn opener(self, (opener, closer): (Kind, Kind)) -> Option<Span> {
        let mut open = 0;
        let mut earlier = (0..self.position())
            .rev()
            .take(LOOK_BACK)
            .map(|position| self.at(position).token());
        let unclosed = earlier.find(|token| {
            open += i32::from(token.kind == opener) - i32::from(token.kind == closer);
            open > 0
        });
        unclosed.map(|token| token.span)
    }

    /// The keyword that the name here is nearly.
    fn misspells(self, fits: impl Fn(Kind) -> bool) -> Option<&'static str> {
        let keywords = Kind::RESERVED
            .iter()
            .zip(Kind::ALL)
            .filter(|&(_, &kind)| fits(kind))
            .map(|(&keyword, _)| keyword);
        (self.kind() == Kind::Name).then(|| closest(self.text(self.token().span), keywords))?
    }

    fn advice(self, found: Self, expected: Expected) -> Option<String> {
        let (kind, previous, next) = (found.kind(), found.previous().kind, found.next().kind());
        let reserved = |word: Kind| {
            Some(format!(
                "{} is a reserved word, so it cannot be a name",
                word.description()
            ))
        };
        let takes_name = expected.has(Kind::Name)
            || expected.has(Construct::Type)
            || expected.has(Construct::Expression);
        let ends_name = matches!(
            next,
            Kind::Colon | Kind::Comma | Kind::RightParen | Kind::Equal | Kind::Semicolon
        );
        let advice = match kind {
            _ if kind.is_reserved() && takes_name && ends_name && !found.is_boundary() => {
                return reserved(kind);
            }
            _ if previous.is_built_in_function() => return reserved(previous),
            Kind::Equal if previous == Kind::Equal => "the test for equality is `=`",
            Kind::Equal if expected.has(Kind::Assign) => "assignment is `:=`",
            Kind::RightBracket if previous == Kind::Colon => "an open upper bound is written `?`",
            Kind::Not | Kind::Minus | Kind::Plus if expected.has(Construct::Expression) => {
                "a unary operator cannot follow another: add brackets"
            }
            Kind::Power => "`**` does not chain: add brackets",
            _ if kind.is_relational() && expected.has(Kind::Semicolon) => {
                "comparisons do not chain, and AND and OR bind tighter than they do: add brackets"
            }
            _ if previous == Kind::Return => "the value of a RETURN stands in brackets",
            _ => {
                let is_declaration = |kind| {
                    matches!(
                        kind,
                        Kind::Entity | Kind::Type | Kind::Function | Kind::Rule
                    )
                };
                let fits = |kind| {
                    expected.has(kind)
                        || expected.has(Construct::Declaration) && is_declaration(kind)
                };
                // A misspelt keyword passes for the name that starts a clause.
                let is_second = found.position() == self.position() + 1;
                let keyword = found
                    .misspells(fits)
                    .or_else(|| self.misspells(|kind| is_second && !kind.is_built_in_function()));
                return keyword
                    .map(|keyword| format!("did you mean {}?", keyword.to_ascii_uppercase()));
            }
        };
        Some(advice.to_owned())
    }
}
