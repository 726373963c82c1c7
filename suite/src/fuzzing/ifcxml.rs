//! Any bytes as ifcXML: no panic, and a finite answer or a typed error.

use super::{case_files, exercise, spf};
use crate::protocol::FileFormat;

/// Returns whether a curve of the file gave a point.
pub fn run(bytes: &[u8]) -> bool {
    let model = spf::open(bytes).inspect_err(exercise::assert_explained);
    model.is_ok_and(|model| exercise::model(&model))
}

/// The ifcXML cases.
pub fn seeds() -> Vec<Vec<u8>> {
    case_files(FileFormat::Xml)
}
