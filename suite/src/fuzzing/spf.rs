//! Any bytes as a file: no panic, and the same model once it is rewritten, re-encoded or zipped.

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::Instance;

use super::{archive, case_files, exercise};
use crate::protocol::FileFormat;

/// Returns whether the file could be written again.
pub fn run(bytes: &[u8]) -> bool {
    let Ok(model) = open(bytes).inspect_err(exercise::assert_explained) else {
        return false;
    };
    exercise::model(&model);
    let Ok(written) = model.to_spf() else {
        return false;
    };
    // Most runs spare themselves the cost of packing.
    let saved = match bytes.len() % 16 {
        0 => zipped(written.as_bytes()),
        1 => as_utf_16(&written),
        _ => written.clone().into_bytes(),
    };
    let reread = open(&saved).expect("a written file opens");
    assert_eq!(instances(&reread), instances(&model));
    assert_eq!(reread.schema_name(), model.schema_name());
    assert_eq!(reread.to_spf(), Ok(written));
    true
}

/// Files of the cases, and a few of them zipped and in UTF-16.
pub fn seeds() -> Vec<Vec<u8>> {
    let mut files = case_files(FileFormat::Spf);
    for file in files.clone().iter().step_by(100) {
        files.extend([zipped(file), as_utf_16(&String::from_utf8_lossy(file))]);
    }
    files
}

pub(super) fn open(bytes: &[u8]) -> Result<Model, ifc_gauge_kernel::Error> {
    Model::from_bytes("input", bytes.to_vec())
}

fn instances(model: &Model) -> Vec<Instance> {
    let all: Result<_, _> = model.instances().collect();
    all.expect("a file that can be written has only sound instances")
}

fn zipped(file: &[u8]) -> Vec<u8> {
    archive::zipped(&[("model.ifc", file)])
}

fn as_utf_16(text: &str) -> Vec<u8> {
    let units = [0xfeff].into_iter().chain(text.encode_utf16());
    units.flat_map(u16::to_le_bytes).collect()
}
