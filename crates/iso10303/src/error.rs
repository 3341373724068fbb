//! Why a helper refused its input or could not read a model.

use std::fmt;

use expressc_runtime::__private::internal::Printable;

/// Why a helper refused its input or could not read a model. A helper that fails leaves the model as it was.
pub struct Error(Cause);

enum Cause {
    Field { field: String, problem: String },
    Model(expressc_runtime::Error),
}

impl Error {
    /// `problem` says what is wrong with the value, as in "February 2026 has no day 30".
    pub(crate) fn invalid(field: impl Into<String>, problem: impl Into<String>) -> Self {
        Self(Cause::Field {
            field: field.into(),
            problem: problem.into(),
        })
    }

    /// The message without the field, for a caller that names the place itself.
    pub(crate) fn problem(&self) -> String {
        match &self.0 {
            Cause::Field { problem, .. } => problem.clone(),
            Cause::Model(error) => error.to_string(),
        }
    }

    /// The field or argument whose value was refused.
    #[must_use]
    pub fn field(&self) -> Option<&str> {
        match &self.0 {
            Cause::Field { field, .. } => Some(field),
            Cause::Model(_) => None,
        }
    }

    /// The error of the model or its file, if that is the cause. Its text is this error's.
    #[must_use]
    pub fn model_error(&self) -> Option<&expressc_runtime::Error> {
        match &self.0 {
            Cause::Field { .. } => None,
            Cause::Model(error) => Some(error),
        }
    }
}

impl From<expressc_runtime::Error> for Error {
    fn from(error: expressc_runtime::Error) -> Self {
        Self(Cause::Model(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Field { field, problem } => {
                write!(f, "{}: {}", Printable(field), Printable(problem))
            }
            Cause::Model(error) => error.fmt(f),
        }
    }
}

// An error that `main` returns is printed with `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
