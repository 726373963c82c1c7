//! The placement and map questions: where does this product stand, and which way does it face?
//!
//! The answer is one point: the origin, the X axis as its tangent, and the Z axis as `up`.

#[cfg(feature = "cli")]
mod plots;

use glam::DVec3;
use ifc_gauge_kernel::{Error, Model};

use super::definition::{Definition, Form};
use crate::cases::{Row, Subject};
use crate::error::Result;
use crate::judgement::{
    Judgement, Scores, Terms, allowed, angle_between, direction_error, paired, position_error,
};
use crate::protocol::{Answer, Point, Quantity, Request, Sample};
use crate::sheet::Line;
#[cfg(feature = "cli")]
use {super::definition::Answered, crate::plot::Plot, crate::record::CaseResult};

/// The columns of `eval --placement`.
const COLUMNS: &[&str] = &["x", "y", "z", "xx", "xy", "xz", "zx", "zy", "zz"];

pub(super) struct Placement {
    form: Form,
    subject: Subject,
}

pub(super) static IN_PROJECT: Placement = Placement {
    form: Form {
        command: "placement",
        instance: "product",
        asked_at: None,
        table: "placements.csv",
        columns: COLUMNS,
    },
    subject: Subject::Placement,
};

pub(super) static ON_MAP: Placement = Placement {
    form: Form {
        command: "map",
        instance: "product",
        asked_at: None,
        table: "map.csv",
        columns: COLUMNS,
    },
    subject: Subject::Map,
};

impl Definition for Placement {
    fn form(&self) -> &Form {
        &self.form
    }

    fn subject(&self, _: &Row, _: &str) -> Subject {
        self.subject
    }

    fn answer(&self, model: &Model, request: &Request) -> Result<Answer, Error> {
        let mut placement = model.placement(request.curve)?;
        if self.subject == Subject::Map {
            placement = match model.map_conversion()? {
                Some(map) => map.placement(placement),
                None => return Ok(Answer::Points(vec![Point::default()])),
            };
        }
        Ok(Answer::Points(vec![Point::placed(
            placement.origin,
            placement.x_axis,
            placement.z_axis,
        )]))
    }

    fn filled_in(&self, line: Line) -> Result<Point> {
        let up = [line.value("zx")?, line.value("zy")?, line.value("zz")?];
        Ok(Point {
            x: line.value("x")?,
            y: line.value("y")?,
            z: line.value("z")?,
            tx: line.value("xx")?,
            ty: line.value("xy")?,
            tz: line.value("xz")?,
            up: up
                .iter()
                .any(Option::is_some)
                .then(|| up.map(|part| part.unwrap_or(f64::NAN))),
            ..Point::default()
        })
    }

    fn judge_points(&self, expected: &[Sample], got: &[Point], terms: Terms) -> Judgement {
        let got = paired(expected, got);
        let mut scores = Scores::new(allowed(terms.tolerance, expected), None);
        let pairs = || expected.iter().zip(&got);
        let origins = pairs()
            .map(|(wanted, got)| (wanted.distance, position_error(&wanted.point, &got.point)));
        scores.add(Quantity::Position, terms, origins);
        let with_axes =
            pairs().filter(|(wanted, _)| wanted.point.tx.is_some() || wanted.point.up.is_some());
        let axes =
            with_axes.map(|(wanted, got)| (wanted.distance, axes_error(&wanted.point, &got.point)));
        scores.add(Quantity::Direction, terms, axes);
        Judgement {
            expected: expected.to_vec(),
            got,
            ..scores.conclude(false)
        }
    }

    #[cfg(feature = "cli")]
    fn plots(&self, case: &CaseResult, answers: &[Answered]) -> Vec<Plot> {
        plots::all(case, answers, self.subject == Subject::Placement)
    }
}

/// The larger of the angles by which the X and the Z axis are off, as far as they are expected.
fn axes_error(expected: &Point, got: &Point) -> Option<f64> {
    let x_axis = match expected.tx {
        Some(_) => direction_error(expected, got, expected.tz.is_some())?,
        None => 0.0,
    };
    let z_axis = match expected.up {
        Some(up) => angle_between(DVec3::from(up), DVec3::from(got.up?))?,
        None => 0.0,
    };
    Some(x_axis.max(z_axis))
}
