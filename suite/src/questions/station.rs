//! The station question: where on this alignment are these stations?
//!
//! The answer to each is a distance along the alignment, or a point, or nothing if an equation skips it.

use ifc_gauge_kernel::{Error, ErrorKind, Model};

use super::definition::{Definition, Form};
use crate::cases::{Row, Subject};
use crate::error::Result;
use crate::judgement::{Judgement, Scores, Terms, allowed, paired, position_error};
use crate::protocol::{Answer, Point, Quantity, Request, Sample};
use crate::record::Flaw;
use crate::sheet::Line;
use crate::text;
#[cfg(feature = "cli")]
use {
    super::definition::{Answered, expected_series},
    crate::plot::{Plot, diagram::View},
    crate::record::CaseResult,
};

pub(super) struct Station;

impl Definition for Station {
    fn form(&self) -> &Form {
        &Form {
            command: "station",
            instance: "alignment",
            asked_at: Some("station"),
            table: "stations.csv",
            columns: &["distance", "x", "y", "z"],
        }
    }

    fn subject(&self, _: &Row, _: &str) -> Subject {
        Subject::Station
    }

    fn answer(&self, model: &Model, request: &Request) -> Result<Answer, Error> {
        let (stationing, curve) = (model.stationing(request.curve)?, request.curve_in(model)?);
        let place = |&station| match stationing.distance_at(station) {
            Ok(distance) => Ok(Point {
                distance_along: Some(distance),
                ..Point::of(&curve.at(distance)?)
            }),
            Err(error) if error.kind() == ErrorKind::OutOfRange => Ok(Point::default()),
            Err(error) => Err(error),
        };
        let points: Result<_, Error> = request.distances.iter().map(place).collect();
        points.map(Answer::Points)
    }

    fn filled_in(&self, line: Line) -> Result<Point> {
        Ok(Point {
            distance_along: line.value("distance")?,
            x: line.value("x")?,
            y: line.value("y")?,
            z: line.value("z")?,
            ..Point::default()
        })
    }

    fn judge_points(&self, expected: &[Sample], got: &[Point], terms: Terms) -> Judgement {
        let got = paired(expected, got);
        let pairs = || expected.iter().zip(&got);
        let mut scores = Scores::new(allowed(terms.tolerance, expected), self.form().asked_at);
        let errors =
            pairs().map(|(wanted, got)| (wanted.distance, error(&wanted.point, &got.point)));
        scores.add(Quantity::Position, terms, errors);
        if let Some((skipped, _)) =
            pairs().find(|(wanted, got)| !is_place(&wanted.point) && is_place(&got.point))
        {
            let why = format!(
                "gives a place for station {} m, which has none",
                text::number(skipped.distance)
            );
            scores.fail_position(Flaw::Off(Quantity::Position), why);
        }
        Judgement {
            expected: expected.to_vec(),
            got,
            ..scores.conclude(false)
        }
    }

    #[cfg(feature = "cli")]
    fn plots(&self, case: &CaseResult, answers: &[Answered]) -> Vec<Plot> {
        let plot = |view: View| {
            let expected = expected_series(case, Vec::new(), view.places(&case.expected));
            let given = answers
                .iter()
                .map(|answer| answer.series(Vec::new(), view.places(&answer.result.got)));
            view.plot_around_all([expected].into_iter().chain(given).collect())
        };
        let has_points = answers
            .iter()
            .any(|answer| View::Plan.shows(&answer.result.got));
        let views = [Some(View::Stationing), has_points.then_some(View::Plan)];
        views
            .into_iter()
            .flatten()
            .filter(|view| view.shows(&case.expected))
            .map(plot)
            .collect()
    }
}

fn is_place(point: &Point) -> bool {
    point.distance_along.or(point.x).is_some()
}

/// A distance is judged alone where there is one, since the point at a distance is the curve question.
fn error(expected: &Point, got: &Point) -> Option<f64> {
    match expected.distance_along.zip(got.distance_along) {
        Some((wanted, got)) => Some((got - wanted).abs()),
        None => position_error(expected, got),
    }
}
