//! One thing that is wrong with a model or its file.

use std::fmt;

use crate::printable::Printable;

/// One fault, with its place and its cause.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it makes the model invalid.
    pub severity: Severity,
    /// What sort of fault it is.
    pub kind: FindingKind,
    /// The name of the instance at fault: 26 for `#26`.
    pub instance: Option<u64>,
    /// The rule, as `declaration.label` in lower case.
    pub rule: Option<String>,
    /// The line in the exchange file, from 1.
    pub line: Option<u32>,
    /// What is wrong. It may quote the file, so print the finding itself, which escapes control characters.
    pub message: String,
}

/// Whether a [`Finding`] makes a model invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The model does not conform, or could not be shown to.
    Error,
    /// The file departs from the standard in a way that leaves its meaning clear.
    Warning,
}

/// The sorts of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The syntax of ISO 10303-21, or an instance name that is used twice.
    Syntax,
    /// The header section.
    Header,
    /// An unknown or abstract entity, a forbidden combination or a missing part.
    Entity,
    /// The number, type, bounds or width of attribute values, or a reference to nothing.
    Attribute,
    /// A WHERE rule of an entity or of a defined type.
    Where,
    /// A UNIQUE rule.
    Unique,
    /// The bounds of an INVERSE attribute.
    Inverse,
    /// A global RULE.
    Global,
    /// A rule that could not be run.
    Unevaluated,
}

impl Finding {
    pub(crate) fn new(severity: Severity, kind: FindingKind, message: impl Into<String>) -> Self {
        Self {
            severity,
            kind,
            instance: None,
            rule: None,
            line: None,
            message: message.into(),
        }
    }
}

impl Severity {
    /// Its name in JSON reports.
    #[must_use]
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl FindingKind {
    /// Its name in JSON reports.
    #[must_use]
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Header => "header",
            Self::Entity => "entity",
            Self::Attribute => "attribute",
            Self::Where => "where",
            Self::Unique => "unique",
            Self::Inverse => "inverse",
            Self::Global => "global",
            Self::Unevaluated => "unevaluated",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.severity, self.kind)?;
        if let Some(instance) = self.instance {
            write!(f, " #{instance}")?;
        }
        if let Some(line) = self.line {
            write!(f, " (line {line})")?;
        }
        if let Some(rule) = &self.rule {
            write!(f, " {}", Printable(rule))?;
        }
        write!(f, ": {}", Printable(&self.message))
    }
}
