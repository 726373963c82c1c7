//! The answers to one case, set against the expected one.

use askama::Template;

use super::contents::RunResult;
use super::values;
use crate::plot::Plot;
use crate::protocol::Height;
use crate::questions::{self, Answered};

/// The plots and the numbers of one case.
#[derive(Template)]
#[template(path = "figures.html")]
pub(super) struct Figures {
    plots: Vec<Plot>,
    values: Option<values::Table>,
}

impl askama::filters::HtmlSafe for Figures {}

impl Figures {
    /// The answers must be to the same file.
    pub(super) fn new(answers: &[RunResult]) -> Option<Self> {
        let answered: Vec<Answered> = answers.iter().map(answered).collect();
        // Expected values are recorded as each run was held to them; the plain ones are drawn.
        let plain = answered.iter().find(|answer| !answer.is_at_track_centre);
        let case = plain.or(answered.first())?.result;
        Some(Self {
            plots: questions::of(case.question).plots(case, &answered),
            values: values::Table::new(case, answers),
        })
    }
}

fn answered<'a>(RunResult { run, result }: &RunResult<'a>) -> Answered<'a> {
    let has_cant = result
        .expected
        .iter()
        .any(|sample| sample.point.cant_left.is_some());
    Answered {
        result,
        label: &run.label,
        index: run.index,
        tolerance: run.record.tolerance,
        is_at_track_centre: has_cant
            && run.record.implementation.capabilities.height == Height::TrackCentre,
    }
}
