//! Pieces that several pages share.

use askama::Template;

use crate::record::{CaseResult, Outcome};
use crate::report::error_size::ErrorSize;
use crate::report::{folder, readings, words};
use crate::text;

/// A page holds a file twice, to read and to download, so a larger one is left to the run record.
const LARGEST_FILE: usize = 40_000;

/// A result in a table's cell: its outcome, and its error or the reading that it takes.
#[derive(Template)]
#[template(path = "outcome.html")]
pub(super) struct OutcomeCell<'s> {
    result: &'s CaseResult,
}

impl askama::filters::HtmlSafe for OutcomeCell<'_> {}

impl<'s> OutcomeCell<'s> {
    pub(super) fn of(result: &'s CaseResult) -> Self {
        Self { result }
    }

    fn detail(&self) -> Option<String> {
        match self.result.outcome {
            Outcome::Open => Some(readings::in_words(self.result)),
            Outcome::Pass | Outcome::Fail => {
                ErrorSize::of(self.result).map(|error| error.to_string())
            }
            _ => None,
        }
    }
}

/// A case's IFC file, to read and to download.
#[derive(Template)]
#[template(path = "case_file.html")]
pub(super) struct CaseFile<'s> {
    case: &'s CaseResult,
    name: String,
}

impl askama::filters::HtmlSafe for CaseFile<'_> {}

impl<'s> CaseFile<'s> {
    pub(super) fn of(case: &'s CaseResult) -> Self {
        Self::named(
            case,
            &format!("{}.{}", folder::stem(&case.id), case.dialect),
        )
    }

    pub(super) fn named(case: &'s CaseResult, stem: &str) -> Self {
        let name = format!("{stem}.{}", case.file.format.extension());
        Self { case, name }
    }

    /// The file as an address. A file of its own for each case would triple the time to write a report.
    fn address(&self) -> String {
        const HEX: &[u8; 16] = b"0123456789ABCDEF";
        let mut address = String::from("data:application/octet-stream,");
        for byte in self.case.file.bytes() {
            if byte.is_ascii_alphanumeric() || b"$()*,-./:;=_'".contains(&byte) {
                address.push(char::from(byte));
            } else {
                address.extend(
                    [
                        b'%',
                        HEX[usize::from(byte >> 4)],
                        HEX[usize::from(byte & 15)],
                    ]
                    .map(char::from),
                );
            }
        }
        address
    }

    fn text(&self) -> String {
        let bytes = self.case.file.bytes();
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        text::printable(&text.replace('\r', "")).into_owned()
    }
}
