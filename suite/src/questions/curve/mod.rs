//! The curve question: where is this curve at these distances?

#[cfg(feature = "cli")]
mod plots;
pub(crate) mod points;
pub(crate) mod polyline;
#[cfg(feature = "page")]
pub(crate) mod sampling;
pub(crate) mod trace;

use ifc_gauge_kernel::{Error, Model};

use super::definition::{Definition, Form};
use crate::cases::{Row, Subject};
use crate::error::Result;
use crate::judgement::{Judgement, Terms};
use crate::protocol::{Answer, Dialect, Point, Polyline, Request, Sample};
use crate::sheet::Line;
#[cfg(feature = "cli")]
use {super::definition::Answered, crate::plot::Plot, crate::record::CaseResult};

pub(super) struct Curve;

impl Definition for Curve {
    fn form(&self) -> &Form {
        &Form {
            command: "evaluate",
            instance: "curve",
            asked_at: Some("distance"),
            table: "results.csv",
            columns: &["x", "y", "z", "cant_left", "cant_right"],
        }
    }

    fn subject(&self, row: &Row, entity: &str) -> Subject {
        let entity = row.entity().unwrap_or(entity).to_lowercase();
        let basis = row.cells.get("basiscurve").map(|name| name.to_lowercase());
        let is_conic = |name: &str| ["ifccircle", "ifcellipse", "ifcconic"].contains(&name);
        if entity.contains("cantseg") {
            Subject::Cant
        } else if entity.contains("verseg") || entity.contains("verticalsegment") {
            Subject::Vertical
        } else if entity.ends_with("segment2d") || entity.ends_with("segment") {
            Subject::Plan
        } else if is_conic(&entity) || basis.as_deref().is_some_and(is_conic) {
            Subject::Conic
        } else if row.dialects[0] == Dialect::Curve || entity.contains("offsetcurve") {
            Subject::Curve
        } else {
            Subject::Alignment
        }
    }

    fn answer(&self, model: &Model, request: &Request) -> Result<Answer, Error> {
        let curve = request.curve_in(model)?;
        let at = |&distance| Ok(Point::of(&curve.at(distance)?));
        let points: Result<_, Error> = request.distances.iter().map(at).collect();
        points.map(Answer::Points)
    }

    fn filled_in(&self, line: Line) -> Result<Point> {
        Ok(Point {
            x: line.value("x")?,
            y: line.value("y")?,
            z: line.value("z")?,
            cant_left: line.value("cant_left")?,
            cant_right: line.value("cant_right")?,
            ..Point::default()
        })
    }

    fn judge_points(&self, expected: &[Sample], got: &[Point], terms: Terms) -> Judgement {
        points::judge(expected, got, terms)
    }

    fn judge_polyline(
        &self,
        request: &Request,
        expected: &[Sample],
        got: &Polyline,
        terms: Terms,
    ) -> Option<Judgement> {
        Some(polyline::judge(request, expected, got, terms))
    }

    #[cfg(feature = "cli")]
    fn plots(&self, case: &CaseResult, answers: &[Answered]) -> Vec<Plot> {
        plots::all(case, answers)
    }
}
