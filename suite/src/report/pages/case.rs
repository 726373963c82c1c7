//! The page of one case id, with a part for each dialect.

use askama::Template;

use super::values::Table;
use super::{Frame, STYLE, case_plots};
use crate::cases::Verdict;
use crate::error::Result;
use crate::protocol::{Height, Quantity};
use crate::record::{CaseResult, Outcome};
use crate::report::plot::{Look, Plot};
use crate::report::run::Run;
use crate::report::site::{Case, Site, is_same_case};
use crate::report::tally::Deviation;
use crate::report::{readings, words};
use crate::text;

const MESSAGE_CHARS: usize = 2000;

#[derive(Template)]
#[template(path = "case.html")]
struct Page<'s> {
    frame: &'s Frame<'s>,
    first: &'s Case<'s>,
    parts: Vec<Part<'s>>,
}

struct Part<'s> {
    case: &'s Case<'s>,
    answers: Vec<Answer<'s>>,
    plots: Vec<Plot>,
    values: Option<Table>,
}

/// One run's result.
#[derive(Clone, Copy)]
pub(super) struct Answer<'s> {
    pub run: &'s Run<'s>,
    pub result: &'s CaseResult,
}

pub(super) fn page<'s>(frame: &'s Frame<'s>, dialects: &'s [Case<'s>]) -> Result<String> {
    let parts = dialects
        .iter()
        .map(|case| Part::new(frame.site, case))
        .collect();
    Ok(Page {
        frame,
        first: &dialects[0],
        parts,
    }
    .render()?)
}

impl<'s> Part<'s> {
    fn new(site: &'s Site<'s>, case: &'s Case<'s>) -> Self {
        let answer = |run: &'s Run<'s>| {
            Some(Answer {
                run,
                result: case.results[run.index]?,
            })
        };
        let answers: Vec<Answer> = site.runs.iter().filter_map(answer).collect();
        let comparable: Vec<Answer> = answers
            .iter()
            .copied()
            .filter(|a| is_same_case(a.result, case.about))
            .collect();
        // Expected values are recorded as each run was held to them; the plain ones are drawn.
        let plain = comparable
            .iter()
            .find(|answer| !answer.is_at_track_centre());
        let expected = plain.map_or(case.about, |answer| answer.result);
        Self {
            case,
            plots: case_plots::all(expected, &comparable),
            values: Table::new(expected, &comparable),
            answers,
        }
    }

    /// The quantities that some answer was measured in.
    fn quantities(&self) -> Vec<Quantity> {
        let is_measured = |quantity: &Quantity| {
            self.answers
                .iter()
                .any(|a| a.result.worst(*quantity).is_some())
        };
        Quantity::ALL.into_iter().filter(is_measured).collect()
    }

    fn file_name(&self) -> String {
        format!(
            "{}.{}.{}",
            self.case.stem,
            self.case.about.dialect,
            self.case.about.file.format.extension()
        )
    }

    /// The file as an address. A file of its own for each case would triple the time to write a report.
    fn file_address(&self) -> String {
        const HEX: &[u8; 16] = b"0123456789ABCDEF";
        let mut address = String::from("data:application/octet-stream,");
        for byte in self.case.about.file.bytes() {
            if byte.is_ascii_alphanumeric() || b"$()*,-./:;=_".contains(&byte) {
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

    fn file_text(&self) -> String {
        let bytes = self.case.about.file.bytes();
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        text::printable(&text.replace('\r', "")).into_owned()
    }
}

impl Answer<'_> {
    pub(super) fn look(&self) -> Look {
        Look::Run(self.run.index)
    }

    /// Whether its heights are those of the raised track, and so differ from the profile.
    pub(super) fn is_at_track_centre(&self) -> bool {
        let has_cant = self
            .result
            .expected
            .iter()
            .any(|sample| sample.point.cant_left.is_some());
        has_cant && self.run.record.implementation.capabilities.height == Height::TrackCentre
    }

    /// The worst error of a quantity, and whether it is beyond the tolerance.
    fn error(&self, quantity: &Quantity) -> Option<(Deviation, bool)> {
        let aspect = self
            .result
            .aspects
            .iter()
            .find(|aspect| aspect.quantity == *quantity)?;
        let size = aspect.worst?;
        Some((
            Deviation {
                quantity: *quantity,
                size,
            },
            size > aspect.allowed,
        ))
    }

    fn message(&self) -> Option<String> {
        let message = self.result.message.as_deref()?;
        Some(text::shorten(&text::printable(message), MESSAGE_CHARS).into_owned())
    }
}
