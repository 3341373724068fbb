//! One thing that a mapping could not carry.

use std::fmt;

use expressc_runtime::__private::internal::Printable;

/// An instance of the source model, or a part of one, that a mapping did not carry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omission {
    /// What sort of cause it has.
    pub kind: OmissionKind,
    /// The name of the instance in the source: 26 for `#26`. Text of a file that could not be read has none.
    pub instance: Option<u64>,
    /// The attribute that is the cause, if one is.
    pub attribute: Option<String>,
    /// Whether the rest of the instance was carried.
    pub is_partial: bool,
    /// The cause. It may quote the file, so print the omission itself, which escapes control characters.
    pub message: String,
}

/// The causes of an [`Omission`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OmissionKind {
    /// No row of the mappings covers it, as with the material properties of a MIM file.
    Unmapped,
    /// It has an error in the source's own validation.
    Faulty,
    /// The target cannot hold it, as the MIM cannot hold a project without an organization.
    Inexpressible,
    /// The source has several values where the target takes one, such as two planned starts. None is chosen.
    Ambiguous,
    /// It refers to an instance that has no counterpart.
    Dependent,
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.instance {
            Some(instance) => write!(f, "#{instance}")?,
            None => f.write_str("some of the source")?,
        }
        if self.is_partial {
            f.write_str(" is carried in part: ")?;
        } else {
            f.write_str(" is left out: ")?;
        }
        if let Some(attribute) = &self.attribute {
            write!(f, "{}: ", Printable(attribute))?;
        }
        Printable(&self.message).fmt(f)
    }
}

/// How much of an instance an omission is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Whole,
    Part,
}

/// The cause of an omission, before it is known what will be omitted.
pub(super) struct Obstacle {
    pub kind: OmissionKind,
    pub attribute: Option<&'static str>,
    pub message: String,
}

impl Obstacle {
    pub fn new(kind: OmissionKind, attribute: &'static str, message: impl Into<String>) -> Self {
        Self {
            kind,
            attribute: Some(attribute),
            message: message.into(),
        }
    }

    pub fn inexpressible(attribute: &'static str, message: impl Into<String>) -> Self {
        Self::new(OmissionKind::Inexpressible, attribute, message)
    }

    pub fn of_instance(kind: OmissionKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            attribute: None,
            message: message.into(),
        }
    }

    pub fn omits(self, instance: Option<u64>, extent: Extent) -> Omission {
        Omission {
            kind: self.kind,
            instance,
            attribute: self.attribute.map(str::to_owned),
            is_partial: extent == Extent::Part,
            message: self.message,
        }
    }
}

impl From<expressc_runtime::Error> for Obstacle {
    fn from(error: expressc_runtime::Error) -> Self {
        Self::of_instance(OmissionKind::Faulty, error.to_string())
    }
}
