//! The kernel's curve as samples, such as enough to draw it smoothly.

use ifc_gauge_kernel::{Curve, Model};

use crate::protocol::Point;
use crate::protocol::Sample;
use crate::record::CaseResult;

/// The fewest and the most steps along a curve, besides its joints.
const FEWEST_STEPS: f64 = 40.0;
const MOST_STEPS: f64 = 1500.0;

/// The turn of one step, in radians.
const TURN: f64 = 0.08;

pub(crate) fn sample(curve: &Curve, distance: f64) -> Option<Sample> {
    curve.at(distance).ok().map(|sample| Sample {
        distance,
        point: Point::of(&sample),
    })
}

/// Samples from one distance to another, with both sides of every joint.
pub(crate) fn between(curve: &Curve, from: f64, to: f64, fewest: f64) -> Vec<Sample> {
    let evenly = |steps: f64| {
        (0..=steps as u32).map(move |step| from + (to - from) * f64::from(step) / steps)
    };
    let curvatures = evenly(8.0)
        .filter_map(|distance| curve.at(distance).ok())
        .map(|sample| sample.curvature.abs());
    let turn = curvatures.sum::<f64>() / 9.0 * (to - from);
    let mut distances: Vec<f64> =
        evenly((turn / TURN).max(fewest).min(MOST_STEPS).ceil()).collect();
    let joints = curve
        .joints()
        .into_iter()
        .filter(|joint| from < *joint && *joint < to);
    distances.extend(joints.flat_map(|joint| [joint.next_down(), joint]));
    distances.sort_by(f64::total_cmp);
    distances
        .into_iter()
        .filter_map(|distance| sample(curve, distance))
        .collect()
}

/// The curve through a case's expected points, if the kernel's passes through them.
pub(crate) fn expected(case: &CaseResult) -> Option<Vec<Sample>> {
    let model = Model::from_bytes("case", case.file.bytes()).ok()?;
    let curve = model.curve(case.curve, case.dialect.layer()).ok()?;
    let distances = || case.expected.iter().map(|sample| sample.distance);
    let (from, to) = (distances().reduce(f64::min)?, distances().reduce(f64::max)?);
    meets(&curve, &case.expected).then(|| between(&curve, from, to, FEWEST_STEPS))
}

/// Whether the curve passes through every one of the expected samples.
pub(crate) fn meets(curve: &Curve, expected: &[Sample]) -> bool {
    let meets = |wanted: &Sample| {
        let values =
            |Sample { point: p, .. }: &Sample| [p.x, p.y, p.z, p.cant_left, p.cant_right, p.bank];
        let is_close = |(wanted, got): (Option<f64>, Option<f64>)| {
            wanted.is_none_or(|wanted| {
                got.is_some_and(|got| (got - wanted).abs() <= 1e-6 + 1e-12 * wanted.abs())
            })
        };
        sample(curve, wanted.distance)
            .is_some_and(|got| values(wanted).into_iter().zip(values(&got)).all(is_close))
    };
    expected.iter().all(meets)
}
