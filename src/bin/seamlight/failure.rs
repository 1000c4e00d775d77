//! Why a command did not finish.

use std::fmt::{self, Display};
use std::path::Path;

use seamlight::ErrorKind;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The command line is wrong: exit code 2.
    Usage(String),
    /// A file failed: exit code 1.
    Failed(String),
    /// Some files failed, and each has had its message: exit code 1.
    Reported,
    /// Ctrl-C, or another signal to stop.
    Interrupted,
}

impl Failure {
    pub fn file(path: &Path, cause: impl Display) -> Self {
        Self::Failed(format!("{}: {cause}", path.display()))
    }

    /// Puts a file's name in front of the message, unless it is there already.
    pub fn about(self, path: &Path) -> Self {
        match self {
            Self::Failed(message) if !message.starts_with(&format!("{}: ", path.display())) => {
                Self::file(path, message)
            }
            other => other,
        }
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Usage(message) | Self::Failed(message) => message,
            Self::Reported => "some files failed",
            Self::Interrupted => "interrupted",
        })
    }
}

impl From<seamlight::Error> for Failure {
    fn from(error: seamlight::Error) -> Self {
        match error.kind() {
            ErrorKind::Cancelled => Self::Interrupted,
            _ => Self::Failed(error.to_string()),
        }
    }
}
