//! Why a job could not be done.

use std::fmt;

/// The kind of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file could not be read from disk.
    Io,
    /// The bytes are not IFC, or an instance that is needed cannot be parsed.
    Malformed,
    /// The file parses, but what it says defines no curve.
    Invalid,
    /// The file uses something that the kernel does not evaluate.
    Unsupported,
    /// What was asked for is not in the file.
    NotFound,
    /// A distance or parameter is not on the curve.
    OutOfRange,
    /// The input exceeds one of the kernel's stated limits.
    Limit,
}

/// Where in which file something lies.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub file: String,
    pub line: Option<usize>,
    /// Instance number and entity name.
    pub instance: Option<(u64, String)>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        if let Some((id, entity)) = &self.instance {
            write!(f, ": #{id} {entity}")?;
        }
        Ok(())
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    place: Place,
    message: String,
}

/// An error that displays as `file:line: #instance Entity: cause`.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}: {}", .0.place, .0.message)]
pub struct Error(Box<Details>);

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, place: Place, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            place,
            message: message.into(),
        }))
    }

    pub(crate) fn in_file(kind: ErrorKind, file: &str, message: impl Into<String>) -> Self {
        Self::new(
            kind,
            Place {
                file: file.to_owned(),
                ..Place::default()
            },
            message,
        )
    }

    /// The kind of error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.line
    }

    /// The number of the instance at fault.
    pub fn entity(&self) -> Option<u64> {
        self.0.place.instance.as_ref().map(|(id, _)| *id)
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

/// Text from a file, shortened and with control characters escaped, for quoting in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        if count == LONGEST {
            shown.push('…');
            break;
        } else if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
