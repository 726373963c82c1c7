//! From the bytes that a user saved to the text that a reader indexes.

use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::text::Text;
use crate::file::{Error, ErrorKind, Result, excerpt, limits};

/// The text of a file, in an encoding of which ASCII is a part.
pub(crate) struct Source {
    pub text: Text,
    /// How the file was saved, if Part 21 forbids that form.
    pub saved_as: Option<&'static str>,
}

impl Source {
    pub fn new(name: &str, bytes: Vec<u8>) -> Result<Self> {
        let text = if bytes.starts_with(b"PK") {
            unzip(name, &bytes)?
        } else {
            bytes
        };
        Self::decoded(name, text, "IFC")
    }

    /// A file that is no archive. Messages say that it should be in `format`.
    pub fn decoded(name: &str, mut text: Vec<u8>, format: &str) -> Result<Self> {
        let (encoding, mark) = match (Encoding::for_bom(&text), text.as_slice()) {
            (Some(marked), _) => marked,
            (None, [1..=127, 0, 1..=127, 0, ..]) => (UTF_16LE, 0),
            (None, [0, 1..=127, 0, 1..=127, ..]) => (UTF_16BE, 0),
            (None, _) => (UTF_8, 0),
        };
        let saved_as = if encoding == UTF_8 {
            text.drain(..mark);
            (mark > 0).then_some("with a byte-order mark")
        } else {
            text = encoding
                .decode_without_bom_handling(&text[mark..])
                .0
                .into_owned()
                .into_bytes();
            Some("as UTF-16")
        };
        if let Some(declared) = declared_encoding(&text).filter(|_| saved_as.is_none()) {
            text = declared
                .decode_without_bom_handling(&text)
                .0
                .into_owned()
                .into_bytes();
        }
        let refusal = match text.trim_ascii_start() {
            [] => "the file is empty",
            [0x1f, 0x8b, ..] => "this is a gzip archive; unpack it first",
            start if start.starts_with(b"version https://git-lfs") => {
                "this is a Git LFS pointer; fetch the file with `git lfs pull`"
            }
            start if start.iter().take(16).any(|byte| *byte < b'\t') => {
                &format!("this is a binary file, not {format}")
            }
            _ if text.len() as u64 > limits::FILE_BYTES => return Err(too_large(name)),
            _ => {
                return Ok(Self {
                    text: Text::Heap(text),
                    saved_as,
                });
            }
        };
        Err(Error::in_file(ErrorKind::Malformed, name, refusal))
    }

    /// A large file that begins as clean SPF does, and so needs no conversion.
    pub fn plain(name: &str, text: Text) -> Result<Self> {
        if text.len() as u64 > limits::FILE_BYTES {
            return Err(too_large(name));
        }
        Ok(Self {
            text,
            saved_as: None,
        })
    }

    pub fn is_xml(&self) -> bool {
        self.text.trim_ascii_start().starts_with(b"<")
    }
}

/// The legacy encoding that an XML declaration names.
fn declared_encoding(text: &[u8]) -> Option<&'static Encoding> {
    let declaration = text
        .strip_prefix(b"<?xml")?
        .split(|byte| *byte == b'>')
        .next()?;
    let after = memchr::memmem::find(declaration, b"encoding")?;
    let label = declaration[after..]
        .split(|byte| matches!(byte, b'"' | b'\''))
        .nth(1)?;
    Encoding::for_label(label)
        .filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}

pub(crate) fn too_large(name: &str) -> Error {
    Error::in_file(
        ErrorKind::Limit,
        name,
        "the file is larger than the limit of 4 GiB",
    )
}

/// The one IFC file in an .ifczip.
fn unzip(name: &str, bytes: &[u8]) -> Result<Vec<u8>> {
    let malformed = |message: String| Error::in_file(ErrorKind::Malformed, name, message);
    let unreadable = |cause: &dyn std::fmt::Display| {
        malformed(format!("the zip archive cannot be read: {cause}"))
    };
    let mut archive =
        zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| unreadable(&cause))?;
    let mut members = Vec::new();
    for position in 0..archive.len() {
        let member = archive
            .by_index_raw(position)
            .map_err(|cause| unreadable(&cause))?;
        let path = String::from_utf8_lossy(member.name_raw()).into_owned();
        let lower = path.to_ascii_lowercase();
        // macOS adds a namesake of each file under this folder.
        if (lower.ends_with(".ifc") || lower.ends_with(".ifcxml")) && !path.starts_with("__MACOSX")
        {
            members.push((position, path));
        }
    }
    let position = match members.as_slice() {
        [(position, _)] => *position,
        [] => {
            return Err(malformed(
                "the zip archive holds no .ifc or .ifcXML file".into(),
            ));
        }
        [(_, first), (_, second), ..] => {
            let (first, second) = (excerpt(first), excerpt(second));
            return Err(malformed(format!(
                "the zip archive holds more than one IFC file ({first}, {second}); unpack it and name one"
            )));
        }
    };
    let member = archive
        .by_index(position)
        .map_err(|cause| unreadable(&cause))?;
    let size = member.size();
    let most = (limits::UNPACKED_RATIO * bytes.len() as u64)
        .clamp(limits::UNPACKED_FREELY, limits::UNPACKED_BYTES);
    if size > most {
        let message = format!(
            "the archive unpacks to {size} bytes, beyond the limit of {most} for an archive of its size; unpack it first"
        );
        return Err(Error::in_file(ErrorKind::Limit, name, message));
    }
    // The stated size may be a lie, so it also bounds the reading.
    let mut text = Vec::new();
    text.try_reserve_exact(size as usize + 1)
        .map_err(|cause| unreadable(&cause))?;
    member
        .take(size + 1)
        .read_to_end(&mut text)
        .map_err(|cause| unreadable(&cause))?;
    if text.len() as u64 != size {
        return Err(unreadable(&"its content is not of the size that it states"));
    }
    Ok(text)
}
