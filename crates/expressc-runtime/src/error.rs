//! Why an operation on a model or its file could not be done.

use std::{fmt, io};

use crate::printable::Printable;

/// Why an operation could not be done. What is wrong with a file's content is a [`Finding`](crate::Finding) instead.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    instance: Option<u64>,
    message: String,
    io: Option<io::Error>,
}

/// The sorts of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or stream could not be read or written.
    Io,
    /// The label of a character encoding is unknown, or exchange files cannot have that encoding.
    Encoding,
    /// The input or the model exceeds a documented limit.
    Limit,
    /// A real is NaN or infinite, which an exchange file cannot hold.
    NotFinite,
    /// The instance is not in the model.
    Missing,
    /// The instance is not of the entity that was asked for.
    WrongEntity,
    /// The instance breaks the schema, so that it has no typed form, or its record cannot be copied to another model.
    Faulty,
    /// Other instances refer to the instance.
    InUse,
    /// An expression could not be evaluated.
    Unevaluated,
    /// Writing was refused, because it would lose something that reading did not understand.
    DataLoss,
    /// The instance has no attribute of the name that was asked for, or has several.
    UnknownAttribute,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            instance: None,
            message,
            io: None,
        }))
    }

    /// `failure` says what could not be done, as in "cannot read a.stp".
    pub(crate) fn io(failure: impl fmt::Display, cause: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, format!("{failure}: {cause}"));
        error.0.io = Some(cause);
        error
    }

    pub(crate) fn at(mut self, instance: u64) -> Self {
        self.0.instance = Some(instance);
        self
    }

    /// What sort of error it is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the instance concerned: 26 for `#26`.
    #[must_use]
    pub fn instance(&self) -> Option<u64> {
        self.0.instance
    }

    /// The cause of an [`ErrorKind::Io`]. Its text is part of this error's, so `source` does not repeat it.
    #[must_use]
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(instance) = self.0.instance {
            write!(f, "#{instance}: ")?;
        }
        Printable(&self.0.message).fmt(f)
    }
}

// An error that `main` returns is printed with `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
