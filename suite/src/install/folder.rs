//! What a toolchain is told of the library that it sets up.

use std::path::Path;

use super::cache::File;
use crate::embedded;
use crate::error::Error;

/// A library's folder in `suite/adapters`.
pub(super) struct Folder<'a> {
    pub name: &'a str,
    /// The file that is the adapter.
    pub adapter: &'a str,
    /// What `--source` names.
    pub source: &'a str,
    /// The files that pin the library's release.
    pub pins: Vec<File<'static>>,
    pub code: Vec<File<'static>>,
}

/// The embedded files below one folder of `suite/adapters`.
pub(super) fn files(folder: &str) -> impl Iterator<Item = File<'static>> {
    embedded::ADAPTERS
        .iter()
        .filter_map(move |(path, contents)| {
            Some((path.strip_prefix(folder)?.strip_prefix('/')?, *contents))
        })
}

/// The error for a working copy that lacks `wanted`.
pub(super) fn not_a_working_copy(library: &Folder, source: &Path, wanted: &str) -> Error {
    Error::new(format!(
        "{} does not hold {wanted}; --source names {}",
        source.display(),
        library.source
    ))
}
