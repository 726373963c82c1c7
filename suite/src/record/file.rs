//! An IFC file within a record.

use serde::{Deserialize, Serialize};

use crate::protocol::FileFormat;

/// A case's file, byte for byte.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct IfcFile {
    pub format: FileFormat,
    pub text: String,
    /// Set where the file is not UTF-8: each character of `text` then stands for one byte.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub latin1: bool,
}

impl IfcFile {
    pub(crate) fn new(format: FileFormat, bytes: &[u8]) -> Self {
        let (text, latin1) = match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), false),
            Err(_) => (bytes.iter().copied().map(char::from).collect(), true),
        };
        Self {
            format,
            text,
            latin1,
        }
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        if self.latin1 {
            self.text.chars().map(|c| c as u8).collect()
        } else {
            self.text.clone().into_bytes()
        }
    }
}
