//! What a kind of question has to supply.

use ifc_gauge_kernel::{Error, Model};

use crate::cases::{Reading, Row, Subject};
use crate::error::Result;
use crate::judgement::{Judgement, Terms};
#[cfg(feature = "cli")]
use crate::plot::{Plot, Series, Style};
use crate::protocol::{Answer, Mesh, Point, Polyline, Request, Sample};
use crate::record::CaseResult;
use crate::sheet::Line;

pub(crate) trait Definition: Sync {
    fn form(&self) -> &Form;

    /// The line of the verdict that a case counts in. `entity` is that of the instance asked about.
    fn subject(&self, row: &Row, entity: &str) -> Subject;

    /// The kernel's answer.
    fn answer(&self, model: &Model, request: &Request) -> Result<Answer, Error>;

    /// The answer in one row of the results table.
    fn filled_in(&self, line: Line) -> Result<Point>;

    /// There is one point for each expected sample.
    fn judge_points(&self, expected: &[Sample], got: &[Point], terms: Terms) -> Judgement;

    /// `None` if a polyline is no answer to this question.
    fn judge_polyline(
        &self,
        _: &Request,
        _: &[Sample],
        _: &Polyline,
        _: Terms,
    ) -> Option<Judgement> {
        None
    }

    /// `None` if a mesh is no answer to this question.
    fn judge_mesh(&self, _: &Request, _: &Reading, _: &Mesh, _: Terms) -> Option<Judgement> {
        None
    }

    /// `None` if a file is no answer to this question.
    fn judge_file(&self, _: &Request, _: &[Sample], _: &[u8], _: Terms) -> Option<Judgement> {
        None
    }

    #[cfg(feature = "cli")]
    fn plots(&self, case: &CaseResult, answers: &[Answered]) -> Vec<Plot>;
}

/// The words of a question in the protocol and in the results table.
pub(crate) struct Form {
    pub command: &'static str,
    /// What the instance that is asked about is called.
    pub instance: &'static str,
    /// What each number asked at is called; a request has the plural. Without any, one point is asked for.
    pub asked_at: Option<&'static str>,
    /// The file that `export` writes, and its columns to fill in. Both are empty if the answer is no points.
    pub table: &'static str,
    pub columns: &'static [&'static str],
}

/// One run's result, with what a plot needs to know of the run.
pub(crate) struct Answered<'a> {
    pub result: &'a CaseResult,
    pub label: &'a str,
    /// The run's place in the report.
    pub index: usize,
    pub tolerance: f64,
    /// Whether its heights are those of the raised track, and so differ from the profile.
    pub is_at_track_centre: bool,
}

#[cfg(feature = "cli")]
impl Answered<'_> {
    pub(super) fn series(&self, line: Vec<[f64; 2]>, points: Vec<[f64; 2]>) -> Series {
        Series {
            name: self.label.into(),
            style: Style::Run(self.index),
            line,
            points,
        }
    }
}

/// What the case expects, named for its reading if it is open.
#[cfg(feature = "cli")]
pub(super) fn expected_series(
    case: &CaseResult,
    line: Vec<[f64; 2]>,
    points: Vec<[f64; 2]>,
) -> Series {
    let name = match case.readings.first() {
        Some(reading) => format!(
            "reading {}",
            crate::text::shorten(&crate::text::printable(reading), 30)
        ),
        None if case.verdict == crate::cases::Verdict::Open => "first reading".into(),
        None => "expected".into(),
    };
    Series {
        name,
        style: Style::Expected,
        line,
        points,
    }
}
