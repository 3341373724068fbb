//! The stable codes of diagnostics. docs/diagnostics.md explains each.

use super::Diagnostic;

macro_rules! codes {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    InvalidCharacter "invalid-character",
    InvalidLiteral "invalid-literal",
    UnterminatedRemark "unterminated-remark",
    UnterminatedString "unterminated-string",
    GuessedEncoding "guessed-encoding",
    Syntax "syntax",
    NonstandardSyntax "nonstandard-syntax",
    Limit "limit",
    UnknownSchema "unknown-schema",
    DuplicateSchema "duplicate-schema",
    UnknownImport "unknown-import",
    ImportClash "import-clash",
    DuplicateName "duplicate-name",
    ListedTwice "listed-twice",
    UnknownType "unknown-type",
    UnknownEntity "unknown-entity",
    UnknownName "unknown-name",
    UnknownFunction "unknown-function",
    UnknownProcedure "unknown-procedure",
    UnknownAttribute "unknown-attribute",
    UnknownItem "unknown-item",
    WrongKind "wrong-kind",
    ImplicitName "implicit-name",
    AmbiguousName "ambiguous-name",
    Cycle "cycle",
    NotExtensible "not-extensible",
    InvalidSelect "invalid-select",
    GeneralizedType "generalized-type",
    InvalidBounds "invalid-bounds",
    NotASubtype "not-a-subtype",
    InvalidRedeclaration "invalid-redeclaration",
    InvalidInverse "invalid-inverse",
    InheritedName "inherited-name",
    InvalidRule "invalid-rule",
    MissingReturn "missing-return",
    TypeLabel "type-label",
    ArgumentCount "argument-count",
    NotAssignable "not-assignable",
    Misplaced "misplaced",
    TypeMismatch "type-mismatch",
    InvalidValue "invalid-value",
    InvalidInstance "invalid-instance",
    GroupQualifier "group-qualifier",
    SiblingAttribute "sibling-attribute",
    UnknownTypeString "unknown-type-string",
    UnknownRemarkTag "unknown-remark-tag",
    UnusedImport "unused-import",
    UnusedUse "unused-use",
    ImplicitImport "implicit-import",
    UnusedVariable "unused-variable",
    UnusedParameter "unused-parameter",
    ImpossibleEntity "impossible-entity",
    LoopIndex "loop-index",
    QueryIgnoresVariable "query-ignores-variable",
    UnknownCode "unknown-code",
}

impl Code {
    /// Whether the text departs from ISO 10303-11, and is not merely suspicious. `check --strict` refuses such text.
    pub fn is_departure(self) -> bool {
        let is_suspicion = matches!(
            self,
            Code::GuessedEncoding | Code::UnknownTypeString | Code::UnknownRemarkTag
        );
        !is_suspicion && !self.is_lint()
    }

    /// Whether only `check --lint` reports it. Those codes stand last in the list.
    pub fn is_lint(self) -> bool {
        self >= Code::UnusedImport
    }

    pub fn named(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.as_str() == name)
    }
}

impl Diagnostic {
    /// Names the clause of ISO 10303-11 that the text breaks.
    #[must_use]
    pub fn citing(self, clause: &str) -> Self {
        self.help(format!("see ISO 10303-11, {clause}"))
    }
}
