//! The one error type of the library.

use std::borrow::Cow;
use std::fmt;

/// The result of any operation.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, for programs to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument or option is out of range, or does not fit the others.
    InvalidArgument,
    /// An allocation failed, or would pass the context's memory limit.
    OutOfMemory,
    /// The progress callback asked to stop.
    Cancelled,
    /// The request is valid, but this build or method cannot serve it.
    Unsupported,
    /// A file could not be read or written.
    Io,
    /// A file or a saved seam order is damaged, cut short, or not what it should be.
    BadData,
    /// The input is past a stated size limit.
    TooLarge,
    /// A fault in the library itself.
    Internal,
}

/// A kind, and a message for people that names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    /// Fixed text takes no memory, of which there may be none left.
    message: Cow<'static, str>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn invalid(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "cancelled by the progress callback")
    }

    /// Puts `subject` (an argument's or a file's name) in front of the message.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self::new(self.kind, format!("{subject}: {}", self.message))
    }

    pub(crate) fn message(&self) -> &str {
        &self.message
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Refuses an option that is NaN or outside `low..=high`.
pub(crate) fn check_range<T: PartialOrd + fmt::Display>(name: &str, value: T, low: T, high: T) -> Result<()> {
    if value >= low && value <= high {
        return Ok(());
    }
    Err(Error::invalid(format!("{name} is {value}; expected {low} to {high}")))
}
