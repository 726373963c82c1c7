//! Arc length of a curve that has another parameter: s(v) = ∫₀ᵛ speed.

use glam::FloatExt;

use super::{Sum, integrate, root};

/// The numbers are too large or too small to compute with.
#[derive(Debug)]
pub(crate) struct Overflow;

/// An interval is halved until that changes the whole length by no more than rounding does.
const TOLERANCE: f64 = 4.0 * f64::EPSILON;
/// Even an ellipse with axes of 1e12 to 1 needs only some hundreds.
const MOST_KNOTS: usize = 2048;

/// Pairs (v, s), so close that one Gauss rule is exact to rounding between neighbours.
#[derive(Debug, Clone)]
pub(crate) struct ArcLength(Vec<(f64, f64)>);

impl ArcLength {
    /// The table for 0 ≤ v ≤ `end`.
    pub fn new(speed: impl Fn(f64) -> f64, end: f64) -> Result<Self, Overflow> {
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
                return Err(Overflow);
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
