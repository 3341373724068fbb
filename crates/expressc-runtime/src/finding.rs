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
    /// The attribute at fault, as `entity.attribute` in lower case, by the entity that first declares it.
    pub attribute: Option<String>,
    /// What `message` was rendered from. A finding that is one plain sentence has none.
    pub(crate) explanation: Option<Box<Explanation>>,
    /// Whether reading warns of something that the standard allows, so that being strict does not make it an error.
    pub(crate) stays_a_warning: bool,
}

/// What a finding says, in parts that a report can group and lay out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Explanation {
    /// What findings of one cause have in common: an attribute, or a whole sentence.
    pub subject: Option<String>,
    pub facts: Vec<String>,
    /// The names of the instances that a global rule blames. The facts are about the first.
    pub culprits: Vec<u64>,
    /// How many more instances it blames.
    pub unnamed_culprits: usize,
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
            attribute: None,
            explanation: None,
            stays_a_warning: false,
        }
    }

    pub(crate) fn explained(severity: Severity, kind: FindingKind, facts: Vec<String>) -> Self {
        let mut finding = Self::new(severity, kind, "");
        finding.explain(Explanation {
            facts,
            ..Explanation::default()
        });
        finding
    }

    /// Changes the explanation, and the message with it.
    pub(crate) fn amend(&mut self, change: impl FnOnce(&mut Explanation)) {
        let mut explanation = match self.explanation.take() {
            Some(explanation) => *explanation,
            None => Explanation {
                facts: vec![std::mem::take(&mut self.message)],
                ..Explanation::default()
            },
        };
        change(&mut explanation);
        self.explain(explanation);
    }

    fn explain(&mut self, explanation: Explanation) {
        self.message = explanation.to_string();
        self.explanation = Some(Box::new(explanation));
    }

    pub(crate) fn add_fact(&mut self, fact: impl Into<String>) {
        self.amend(|explanation| explanation.facts.push(fact.into()));
    }

    pub(crate) fn about(mut self, subject: String) -> Self {
        self.amend(|explanation| explanation.subject = Some(subject));
        self
    }

    /// `name` is `entity.attribute`, as the schema spells it.
    pub(crate) fn about_attribute(mut self, name: String) -> Self {
        self.attribute = Some(name.to_ascii_lowercase());
        self.about(name)
    }
}

/// The parts of the message, for the reports of the command line.
#[doc(hidden)]
impl Finding {
    #[must_use]
    pub fn subject(&self) -> Option<&str> {
        self.explanation.as_ref()?.subject.as_deref()
    }

    #[must_use]
    pub fn facts(&self) -> &[String] {
        match &self.explanation {
            Some(explanation) => &explanation.facts,
            None => std::slice::from_ref(&self.message),
        }
    }

    #[must_use]
    pub fn culprits(&self) -> &[u64] {
        match &self.explanation {
            Some(explanation) => &explanation.culprits,
            None => &[],
        }
    }

    #[must_use]
    pub fn unnamed_culprits(&self) -> usize {
        self.explanation
            .as_ref()
            .map_or(0, |explanation| explanation.unnamed_culprits)
    }
}

/// On one line, as in ``at #2, #3 and 5 more. At #2: `x.n` is 2 · `limit` is 1``.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [first, others @ ..] = &self.culprits[..] {
            write!(f, "at #{first}")?;
            for other in others {
                write!(f, ", #{other}")?;
            }
            if self.unnamed_culprits > 0 {
                write!(f, " and {} more", self.unnamed_culprits)?;
            }
            if !others.is_empty() {
                write!(f, ". At #{first}")?;
            }
            f.write_str(": ")?;
        }
        if let Some(subject) = &self.subject {
            f.write_str(subject)?;
            if !self.facts.is_empty() {
                f.write_str(": ")?;
            }
        }
        f.write_str(&self.facts.join(" · "))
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
