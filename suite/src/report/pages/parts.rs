//! Pieces that several pages share.

use askama::Template;

use crate::record::{CaseResult, IfcFile, Outcome};
use crate::report::contents::RunResult;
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
    stem: String,
    /// Of a design: the files that were made of it, each with its writer.
    files_written: Vec<(&'s str, &'s IfcFile)>,
}

impl askama::filters::HtmlSafe for CaseFile<'_> {}

impl<'s> CaseFile<'s> {
    pub(super) fn of(case: &'s CaseResult, answers: &[RunResult<'s>]) -> Self {
        let written = |answer: &RunResult<'s>| {
            let file = answer.result.written.as_ref()?.file.as_ref()?;
            Some((answer.run.label.as_str(), file))
        };
        Self {
            case,
            stem: format!("{}.{}", folder::stem(&case.id), case.dialect),
            files_written: answers.iter().filter_map(written).collect(),
        }
    }

    pub(super) fn named(case: &'s CaseResult, stem: &str) -> Self {
        let file = case.written.as_ref().and_then(|it| it.file.as_ref());
        Self {
            case,
            stem: stem.into(),
            files_written: Vec::from_iter(file.map(|file| ("it", file))),
        }
    }
}

/// A file as an address. A file of its own for each case would triple the time to write a report.
fn address(bytes: &[u8]) -> String {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let mut address = String::from("data:application/octet-stream,");
    for &byte in bytes {
        if byte.is_ascii_alphanumeric() || b"$()*,-./:;=_'".contains(&byte) {
            address.push(char::from(byte));
        } else {
            let [high, low] = [byte >> 4, byte & 15].map(|half| HEX[usize::from(half)]);
            address.extend([b'%', high, low].map(char::from));
        }
    }
    address
}

fn readable(bytes: &[u8]) -> String {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    text::printable(&text.replace('\r', "")).into_owned()
}
