//! The error of a job that could not be done.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// Why a job could not be done, in words for the user. The command line exits with status 2.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Error(String);

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    /// A failed file operation; `action` completes "cannot …", as in `read`.
    pub(crate) fn io(action: &str, path: &Path, cause: io::Error) -> Self {
        Self(format!("cannot {action} {}: {cause}", path.display()))
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::new(cause)
    }
}

impl From<csv::Error> for Error {
    fn from(cause: csv::Error) -> Self {
        Self::new(cause)
    }
}

impl From<serde_json::Error> for Error {
    fn from(cause: serde_json::Error) -> Self {
        Self::new(cause)
    }
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self(message)
    }
}

#[cfg(feature = "page")]
impl From<askama::Error> for Error {
    fn from(cause: askama::Error) -> Self {
        Self::new(format_args!("cannot fill in a page: {cause}"))
    }
}
