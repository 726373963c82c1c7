//! An XML file that is not IFC, as elements that know their lines.

use std::io::Read;

use super::index::Lines;
use super::model::Source;
use super::xml::tree::{self, Element};
use super::{Error, ErrorKind, Place, Result, Span, excerpt, limits, unreadable};

pub(crate) struct Document {
    name: String,
    source: Source,
    lines: Lines,
    pub root: Element,
}

impl Document {
    /// All of `reader`, unless its start shows that it is no text, or it goes on beyond the limit.
    pub fn bytes(name: &str, reader: impl Read, format: &str) -> Result<Vec<u8>> {
        let (mut reader, mut bytes) = (reader.take(limits::FILE_BYTES + 1), Vec::new());
        let failed = |cause| unreadable(name, &cause);
        reader
            .by_ref()
            .take(4096)
            .read_to_end(&mut bytes)
            .map_err(failed)?;
        if !bytes.starts_with(b"PK") && !bytes.trim_ascii().is_empty() {
            Source::decoded(name, bytes.clone(), format)?;
        }
        reader.read_to_end(&mut bytes).map_err(failed)?;
        Ok(bytes)
    }

    /// `format` is the name of the root. The elements named in `skipped` are left out.
    pub fn read(name: &str, bytes: Vec<u8>, format: &str, skipped: &[&str]) -> Result<Self> {
        let refusal = |message| Err(Error::in_file(ErrorKind::Malformed, name, message));
        if bytes.starts_with(b"PK") {
            return refusal("this is a zip archive; unpack it first".into());
        }
        let mut document = Self {
            name: name.to_owned(),
            source: Source::decoded(name, bytes, format)?,
            lines: Lines::default(),
            root: Element::default(),
        };
        if !document.source.is_xml() {
            let is_ifc = document
                .source
                .text
                .trim_ascii_start()
                .starts_with(b"ISO-10303");
            let kind = if is_ifc { "an IFC file" } else { "no XML" };
            return refusal(format!("this is {kind}, and {format} is needed"));
        }
        document.root = tree::parse(&document.source.text, skipped)
            .map_err(|fault| document.error(fault.kind(), fault.span, fault.message))?;
        let Element { name, span, .. } = &document.root;
        if name != format {
            let message = format!("this XML is not {format}: its root is <{}>", excerpt(name));
            return Err(document.error(ErrorKind::Malformed, *span, message));
        }
        Ok(document)
    }

    pub fn place(&self, span: Span) -> Place {
        Place {
            file: self.name.clone(),
            line: Some(self.lines.number_at(&self.source.text, span.start as usize)),
            instance: None,
        }
    }

    pub fn error(&self, kind: ErrorKind, span: Span, message: impl Into<String>) -> Error {
        Error::new(kind, self.place(span), message)
    }
}
