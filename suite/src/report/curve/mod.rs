//! Answers about a curve, set against the expected ones. No other part of the report knows what a curve looks like.

pub(super) mod diagram;
mod plots;
pub(super) mod sampling;
mod values;

use askama::Template;

use super::contents::RunResult;
use super::plot::Plot;

/// The plots and the numbers of one case.
#[derive(Template)]
#[template(path = "curve.html")]
pub(super) struct Figures {
    plots: Vec<Plot>,
    values: Option<values::Table>,
}

impl askama::filters::HtmlSafe for Figures {}

impl Figures {
    /// The answers must be to the same file.
    pub(super) fn new(answers: &[RunResult]) -> Option<Self> {
        // Expected values are recorded as each run was held to them; the plain ones are drawn.
        let plain = answers
            .iter()
            .find(|answer| !plots::is_at_track_centre(answer));
        let case = plain.or(answers.first())?.result;
        Some(Self {
            plots: plots::all(case, answers),
            values: values::Table::new(case, answers),
        })
    }
}
