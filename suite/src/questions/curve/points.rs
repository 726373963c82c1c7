//! Judging points against the expected ones, each quantity by itself.

use std::f64::consts::PI;

use glam::DVec3;

use crate::judgement::{
    Bank, Judgement, Scores, Terms, allowed, difference, direction_error, paired, position_error,
    tangent,
};
use crate::protocol::{Point, Quantity, Sample};

pub(crate) fn judge(expected: &[Sample], got: &[Point], terms: Terms) -> Judgement {
    let expected = as_seen(expected, terms);
    let got = paired(&expected, got);
    let leeway = (terms.bank == Bank::AnyReading).then(|| ramp_leeway(&expected));
    let mut scores = Scores::new(allowed(terms.tolerance, &expected), Some("distance"));
    for quantity in Quantity::ALL {
        let pairs = expected
            .iter()
            .zip(&got)
            .filter(|(wanted, _)| has(&wanted.point, quantity));
        let errors = pairs.map(|(wanted, got)| {
            (
                wanted.distance,
                error(quantity, &wanted.point, &got.point, terms, leeway),
            )
        });
        scores.add(quantity, terms, errors);
    }
    // A frame at the track's centre holds both rails' heights, in its own height and its bank.
    let frame_gives_cant = terms.at_track_centre() && terms.offers(Quantity::Bank);
    Judgement {
        expected,
        got,
        ..scores.conclude(frame_gives_cant)
    }
}

/// The expected samples on the line that the implementation follows.
pub(super) fn as_seen(expected: &[Sample], terms: Terms) -> Vec<Sample> {
    let seen = |sample: &Sample| Sample {
        point: on_its_line(sample.point, terms),
        ..*sample
    };
    expected.iter().map(seen).collect()
}

pub(crate) fn on_its_line(point: Point, terms: Terms) -> Point {
    match (point.z, point.cant_left, point.cant_right) {
        (Some(z), Some(left), Some(right)) if terms.at_track_centre() => Point {
            z: Some(z + (left + right) / 2.0),
            ..point
        },
        _ => point,
    }
}

pub(super) fn has(expected: &Point, quantity: Quantity) -> bool {
    match quantity {
        Quantity::Position => true,
        Quantity::Direction => expected.tx.and(expected.ty).is_some(),
        Quantity::Cant => expected.cant_left.or(expected.cant_right).is_some(),
        Quantity::Bank => expected.bank.is_some(),
    }
}

/// The most by which a ramp of the angle ψ differs from a ramp of sin ψ between the same ends.
/// To third order that is the bow of ψ³/6, which is greatest from −ψ/2 to ψ.
fn ramp_leeway(expected: &[Sample]) -> f64 {
    let banks = || expected.iter().filter_map(|sample| sample.point.bank);
    let steepest = banks().map(f64::abs).fold(0.0, f64::max);
    let ramps = banks().zip(banks().skip(1)).any(|(a, b)| a != b);
    if ramps { steepest.powi(3) / 12.0 } else { 0.0 }
}

/// `None` if a value that is expected was not given. Without `bank_leeway` the bank must be exact.
fn error(
    quantity: Quantity,
    expected: &Point,
    got: &Point,
    terms: Terms,
    bank_leeway: Option<f64>,
) -> Option<f64> {
    match quantity {
        Quantity::Position => position_error(expected, got),
        Quantity::Direction => {
            // Libraries differ on whether a frame pitches with the cant ramp, and the standard does not say.
            let canted_frame = terms.at_track_centre() && expected.bank.is_some();
            let in_space = expected.tz.is_some() && !canted_frame;
            direction_error(expected, got, in_space)
        }
        Quantity::Cant => Some(
            difference(expected.cant_left, got.cant_left)?
                .max(difference(expected.cant_right, got.cant_right)?),
        ),
        Quantity::Bank => {
            let wanted = expected.bank?;
            let got = got.bank.or_else(|| bank_of_frame(got, expected))?;
            let Some(leeway) = bank_leeway else {
                return Some((got - wanted).abs());
            };
            let least = wanted.sin().atan();
            let (low, high) = (least.min(wanted) - leeway, least.max(wanted) + leeway);
            Some((got - got.clamp(low, high)).abs())
        }
    }
}

/// The angle by which `up` leans to the left. It is the same whether or not the frame pitches with the gradient.
fn bank_of_frame(got: &Point, expected: &Point) -> Option<f64> {
    let up = DVec3::from(got.up?).try_normalize()?;
    let ahead = tangent(got, false).or_else(|| tangent(expected, false))?;
    let lean = up.dot(DVec3::Z.cross(ahead)).clamp(-1.0, 1.0).asin();
    Some(if up.z < 0.0 { PI - lean } else { lean })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_leeway_just_covers_a_ramp_of_the_angle() {
        let banked = |bank| Sample {
            distance: 0.0,
            point: Point {
                bank: Some(bank),
                ..Point::default()
            },
        };
        let (from, to) = (-0.05_f64, 0.1_f64);
        let apart = |t: f64| {
            let rails = from.sin() + t * (to.sin() - from.sin());
            (from + t * (to - from) - rails.asin()).abs()
        };
        let steps = (0..=100).map(|step| apart(f64::from(step) / 100.0));
        let share = steps.fold(0.0, f64::max) / ramp_leeway(&[banked(from), banked(to)]);
        assert!((share - 1.0).abs() < 0.01, "{share}");
        assert_eq!(ramp_leeway(&[banked(to), banked(to)]), 0.0);
    }
}
