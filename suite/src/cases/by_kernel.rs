//! Expected values from the kernel, for a user's own case that has none from the oracle.

use ifc_gauge_kernel::{Curve, Model, Severity};

use super::open_axes::without_open_axes;
use super::{Case, Reading};
use crate::protocol::{Point, Question, Sample};

/// Where along its curve a case without `at` is asked. They are uneven, as the oracle's are.
const FRACTIONS: [f64; 7] = [0.0, 0.113, 0.307, 0.523, 0.691, 0.887, 1.0];

/// The one reading of a valid case.
pub(super) fn reading(case: &Case) -> Result<Reading, String> {
    let rendered = case.rendered().map_err(|why| why.to_string())?;
    let model = Model::from_bytes("the file", rendered.file.clone()).map_err(|e| e.to_string())?;
    if let Some(broken) = model
        .validate()
        .iter()
        .find(|it| it.severity == Severity::Error)
    {
        return Err(format!(
            "its file breaks the rule {}: {}",
            broken.rule, broken.message
        ));
    }
    let samples = samples(case, &model, rendered.curve).map_err(|e| e.message().to_owned())?;
    if samples.is_empty() {
        return Err("there is nothing to ask; give it an `at`".into());
    }
    Ok(Reading {
        name: String::new(),
        samples,
    })
}

fn samples(case: &Case, model: &Model, id: u64) -> Result<Vec<Sample>, ifc_gauge_kernel::Error> {
    let at = &case.row.at;
    let sample = |distance, point| Sample { distance, point };
    match case.row.question {
        Question::Curve | Question::Writing => {
            let curve = model.curve(id, case.dialect.layer())?;
            let distances = if at.is_empty() {
                spread(&curve)
            } else {
                at.clone()
            };
            let distances = distances.into_iter().filter(|it| !jumps(&curve, *it));
            distances
                .map(|it| Ok(sample(it, Point::of(&curve.at(it)?))))
                .collect()
        }
        Question::Station => {
            let (stationing, curve) = (model.stationing(id)?, model.curve(id, None)?);
            let place = |&station| {
                if stationing.is_skipped(station) {
                    return Ok(sample(station, Point::default()));
                }
                let distance = stationing.distance_at(station)?;
                let point = Point::of(&curve.at(distance)?);
                Ok(sample(
                    station,
                    Point {
                        distance_along: Some(distance),
                        ..point
                    },
                ))
            };
            at.iter().map(place).collect()
        }
        // A solid has the values of its curve.
        Question::Solid => Ok(Vec::new()),
        question @ (Question::Placement | Question::Map) => {
            let mut placed = model.placement(id)?;
            if question == Question::Map
                && let Some(map) = model.map_conversion()?
            {
                placed = map.placement(placed);
            }
            let point = Point::placed(placed.origin, placed.x_axis, placed.z_axis);
            Ok(vec![sample(
                0.0,
                without_open_axes(model, question, id, point),
            )])
        }
    }
}

/// Distances over the part of the curve that has all of its layouts.
fn spread(curve: &Curve) -> Vec<f64> {
    let layouts = |pair: &[f64]| {
        let middle = curve
            .at(f64::midpoint(pair[0], pair[1]))
            .unwrap_or_default();
        [middle.z, middle.bank].iter().flatten().count()
    };
    let joints = curve.joints();
    let most = joints.windows(2).map(layouts).max();
    let mut fullest = joints.windows(2).filter(|pair| Some(layouts(pair)) == most);
    let first = fullest.next().unwrap_or(&[0.0, 0.0]);
    let (from, to) = (first[0], fullest.next_back().unwrap_or(first)[1]);
    let mut distances = FRACTIONS.map(|part| from + part * (to - from)).to_vec();
    // Rounded inwards, so that they are short and never beyond an end.
    let scale = 10_f64.powi(6 - to.max(1e-9).log10().ceil() as i32);
    for distance in &mut distances {
        let down = (*distance * scale + 1e-6).floor() / scale;
        *distance = if down < from {
            (*distance * scale).ceil() / scale
        } else {
            down
        }
        .min(to);
    }
    distances.dedup();
    distances
}

/// Whether the answer at a distance depends on the side of a joint that rounding puts it on.
pub(crate) fn jumps(curve: &Curve, distance: f64) -> bool {
    const STEP: f64 = 1e-7;
    let (Ok(before), Ok(after)) = (curve.at(distance - STEP), curve.at(distance + STEP)) else {
        return false;
    };
    let values = |it: ifc_gauge_kernel::Sample| {
        [
            Some(it.x),
            Some(it.y),
            it.z,
            Some(it.tx),
            Some(it.ty),
            it.tz,
            it.cant_left,
            it.cant_right,
            it.bank,
        ]
    };
    let mut pairs = values(before).into_iter().zip(values(after));
    pairs.any(|(a, b)| a.zip(b).is_some_and(|(a, b)| (a - b).abs() > 50.0 * STEP))
}
