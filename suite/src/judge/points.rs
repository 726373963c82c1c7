//! Judging points against the expected ones, each quantity by itself.

use std::f64::consts::PI;

use glam::DVec3;

use super::{Judgement, Terms, allowed};
use crate::protocol::{Point, Quantity, Sample};
use crate::record::{Aspect, Flaw, Outcome};
use crate::text;

/// Which bank angles are right.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bank {
    Exact,
    /// The standard gives asin(D/b) and then equates it with D/b and atan(D/b), so all between them,
    /// whether it is the rails or the angle that ramps.
    AnyReading,
}

pub(crate) fn judge(expected: &[Sample], got: &[Point], terms: Terms, bank: Bank) -> Judgement {
    if got.len() != expected.len() {
        let (given, asked) = (
            text::count(got.len(), "point"),
            text::count(expected.len(), "distance"),
        );
        return Judgement::failed(Flaw::PointCount, format!("gave {given} for {asked}"));
    }
    let expected = as_seen(expected, terms);
    let at_its_distance = |(wanted, point): (&Sample, &Point)| Sample {
        distance: wanted.distance,
        point: point.finite(),
    };
    let got: Vec<Sample> = expected.iter().zip(got).map(at_its_distance).collect();
    let allowed = allowed(terms.tolerance, &expected);

    let leeway = (bank == Bank::AnyReading).then(|| ramp_leeway(&expected));

    let mut sheet = Scores::default();
    for quantity in Quantity::ALL {
        let pairs = expected
            .iter()
            .zip(&got)
            .filter(|(wanted, _)| has(&wanted.point, quantity));
        let mut errors = pairs
            .map(|(wanted, got)| {
                (
                    wanted.distance,
                    error(quantity, &wanted.point, &got.point, terms, leeway),
                )
            })
            .peekable();
        match errors.peek() {
            None => {}
            Some(_) if terms.offers(quantity) => sheet.measured(quantity, allowed, errors),
            Some(_) => sheet.not_offered(quantity, allowed),
        }
    }
    // A frame at the track's centre holds both rails' heights, in its own height and its bank.
    let frame_gives_cant = terms.at_track_centre() && terms.offers(Quantity::Bank);
    Judgement {
        expected,
        got,
        ..sheet.conclude(frame_gives_cant)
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
    let gap = |wanted: Option<f64>, got: Option<f64>| match wanted {
        Some(wanted) => got.map(|got| (got - wanted).abs()),
        None => Some(0.0),
    };
    match quantity {
        Quantity::Position => {
            let in_plan = gap(expected.x, got.x)?.hypot(gap(expected.y, got.y)?);
            Some(in_plan.hypot(gap(expected.z, got.z)?))
        }
        Quantity::Direction => {
            // Libraries differ on whether a frame pitches with the cant ramp, and the standard does not say.
            let canted_frame = terms.at_track_centre() && expected.bank.is_some();
            let in_space = expected.tz.is_some() && !canted_frame;
            let (wanted, got) = (tangent(expected, in_space)?, tangent(got, in_space)?);
            Some(wanted.cross(got).length().atan2(wanted.dot(got)))
        }
        Quantity::Cant => Some(
            gap(expected.cant_left, got.cant_left)?.max(gap(expected.cant_right, got.cant_right)?),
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

fn tangent(point: &Point, in_space: bool) -> Option<DVec3> {
    let rise = if in_space { point.tz? } else { 0.0 };
    DVec3::new(point.tx?, point.ty?, rise).try_normalize()
}

/// The angle by which `up` leans to the left. It is the same whether or not the frame pitches with the gradient.
fn bank_of_frame(got: &Point, expected: &Point) -> Option<f64> {
    let up = DVec3::from(got.up?).try_normalize()?;
    let ahead = tangent(got, false).or_else(|| tangent(expected, false))?;
    let lean = up.dot(DVec3::Z.cross(ahead)).clamp(-1.0, 1.0).asin();
    Some(if up.z < 0.0 { PI - lean } else { lean })
}

/// The aspects of one answer, and what is wrong with them.
#[derive(Default)]
pub(super) struct Scores {
    pub aspects: Vec<Aspect>,
    pub flaws: Vec<(Flaw, String)>,
}

impl Scores {
    /// Takes the error at each distance; `None` where the value is missing.
    pub(super) fn measured(
        &mut self,
        quantity: Quantity,
        allowed: f64,
        along: impl Iterator<Item = (f64, Option<f64>)>,
    ) {
        let (mut errors, mut missing) = (Vec::new(), None);
        for (distance, error) in along {
            match error {
                // A wild answer can overflow, and a record holds only finite numbers.
                Some(error) => errors.push([distance, error.min(f64::MAX)]),
                None => missing = missing.or(Some(distance)),
            }
        }
        let worst = errors.iter().copied().max_by(|a, b| a[1].total_cmp(&b[1]));
        let name = quantity.name();
        let flaw = match (missing, worst) {
            (Some(distance), _) => Some((
                Flaw::Missing(quantity),
                format!("{name} is missing or not finite at {}", station(distance)),
            )),
            (None, Some([distance, error])) if error > allowed => Some((
                Flaw::Off(quantity),
                format!(
                    "{name} is {} off at {}",
                    quantity.show(error),
                    station(distance)
                ),
            )),
            _ => None,
        };
        let outcome = if flaw.is_some() {
            Outcome::Fail
        } else {
            Outcome::Pass
        };
        let worst = worst.map(|[_, error]| error);
        self.aspects.push(Aspect {
            quantity,
            outcome,
            allowed,
            worst,
            missing: missing.is_some(),
            errors,
        });
        self.flaws.extend(flaw);
    }

    pub(super) fn not_offered(&mut self, quantity: Quantity, allowed: f64) {
        let outcome = Outcome::Unsupported;
        self.aspects.push(Aspect {
            quantity,
            outcome,
            allowed,
            worst: None,
            missing: false,
            errors: Vec::new(),
        });
    }

    /// Direction and bank are extras, but a case about cant is not passed without cant.
    pub(super) fn conclude(self, frame_gives_cant: bool) -> Judgement {
        let lacks_cant =
            |a: &Aspect| a.quantity == Quantity::Cant && a.outcome == Outcome::Unsupported;
        let judgement = if let Some((first, _)) = self.flaws.first() {
            let all: Vec<&str> = self.flaws.iter().map(|(_, words)| words.as_str()).collect();
            Judgement::failed(*first, all.join("; "))
        } else if self.aspects.iter().any(lacks_cant) && !frame_gives_cant {
            Judgement::new(
                Outcome::Unsupported,
                Some("the position is right, but it gives no cant".into()),
            )
        } else {
            Judgement::new(Outcome::Pass, None)
        };
        Judgement {
            aspects: self.aspects,
            ..judgement
        }
    }
}

/// A distance along the curve, to the micrometre.
pub(super) fn station(distance: f64) -> String {
    format!(
        "distance {} m",
        text::number((distance * 1e6).round() / 1e6 + 0.0)
    )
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
