//! Arc length of a curve that has another parameter: s(v) = ∫₀ᵛ speed.

use glam::FloatExt;

use super::chain::Sum;
use super::{Degenerate, root};

/// The positive nodes and the weights of the eight-point Gauss–Legendre rule on [−1, 1].
const GAUSS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_27),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
];
/// An interval is halved until that changes the whole length by no more than rounding does.
const TOLERANCE: f64 = 4.0 * f64::EPSILON;
/// Even an ellipse with axes of 1e12 to 1 needs only some hundreds.
const MOST_KNOTS: usize = 2048;

pub(super) fn integrate(function: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let (middle, half) = (from.midpoint(to), 0.5 * (to - from));
    let pair = |&(node, weight): &(f64, f64)| {
        weight * (function(middle - half * node) + function(middle + half * node))
    };
    half * GAUSS.iter().map(pair).sum::<f64>()
}

/// Pairs (v, s), so close that one Gauss rule is exact to rounding between neighbours.
#[derive(Debug, Clone)]
pub(super) struct ArcLength(Vec<(f64, f64)>);

impl ArcLength {
    /// The table for 0 ≤ v ≤ `end`.
    pub fn new(speed: impl Fn(f64) -> f64, end: f64) -> Result<Self, Degenerate> {
        let estimate = integrate(&speed, 0.0, end);
        let (mut knots, mut length) = (vec![(0.0, 0.0)], Sum::default());
        let mut pending = vec![(0.0, end, estimate)];
        while let Some((from, to, whole)) = pending.pop() {
            let middle = f64::midpoint(from, to);
            let (first, second) = (
                integrate(&speed, from, middle),
                integrate(&speed, middle, to),
            );
            if !(whole + first + second).is_finite() || knots.len() + pending.len() > MOST_KNOTS {
                return Err(Degenerate::Overflow);
            }
            if (first + second - whole).abs() > TOLERANCE * estimate {
                pending.extend([(middle, to, second), (from, middle, first)]);
                continue;
            }
            for (knot, part) in [(middle, first), (to, second)] {
                length.add(part);
                knots.push((knot, length.total()));
            }
        }
        Ok(Self(knots))
    }

    pub fn total(&self) -> f64 {
        self.0[self.0.len() - 1].1
    }

    /// The two neighbouring knots around the first of which `is_before` fails.
    fn interval(&self, is_before: impl Fn(&(f64, f64)) -> bool) -> [(f64, f64); 2] {
        let after = self.0.partition_point(is_before).clamp(1, self.0.len() - 1);
        [self.0[after - 1], self.0[after]]
    }

    pub fn distance_at(&self, speed: impl Fn(f64) -> f64, v: f64) -> f64 {
        let [(from, before), _] = self.interval(|(knot, _)| *knot <= v);
        before + integrate(speed, from, v)
    }

    pub fn parameter_at(&self, speed: impl Fn(f64) -> f64, s: f64) -> f64 {
        let [(from, before), (to, after)] = self.interval(|(_, distance)| *distance <= s);
        if s <= before {
            return from;
        }
        root::of_rising(
            |v| (integrate(&speed, from, v) - (s - before), speed(v)),
            [from, to],
            s.remap(before, after, from, to),
        )
    }
}
