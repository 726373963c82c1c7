//! Cant: the heights of the two rail heads above the profile.

use super::Law;
use crate::numerics::Ramp;

/// One cant segment. Each rail follows c(t) = c₀ + Δc·f(t). Pairs are `[left, right]`.
#[derive(Debug, Clone)]
pub struct Cant {
    start: [f64; 2],
    change: [f64; 2],
    /// f, unless it is t itself.
    ramp: Option<Box<Ramp>>,
}

impl Cant {
    pub fn new(start: [f64; 2], end: [f64; 2], ramp: Ramp) -> Self {
        let is_linear = start == end || ramp == Law::Linear.ramp();
        Self {
            start,
            change: [end[0] - start[0], end[1] - start[1]],
            ramp: (!is_linear).then(|| Box::new(ramp)),
        }
    }

    /// The rail heights at t, and the derivative by t of their mean.
    #[inline]
    pub fn at(&self, t: f64) -> ([f64; 2], f64) {
        let (f, slope) = self
            .ramp
            .as_ref()
            .map_or((t, 1.0), |ramp| ramp.series(t).at(t));
        (
            [0, 1].map(|rail| self.start[rail] + self.change[rail] * f),
            Self::centre(self.change) * slope,
        )
    }

    /// How far the track centre rises.
    #[inline]
    pub fn centre([left, right]: [f64; 2]) -> f64 {
        0.5 * (left + right)
    }

    /// sin ψ = D/b, with D = right − left and b the rail head distance (U8).
    #[inline]
    pub fn bank_sine([left, right]: [f64; 2], rail_head_distance: f64) -> f64 {
        (right - left) / rail_head_distance
    }

    /// The rail heights that have this centre and this sin ψ.
    pub fn rails(centre: f64, bank_sine: f64, rail_head_distance: f64) -> [f64; 2] {
        let half = 0.5 * bank_sine * rail_head_distance;
        [centre - half, centre + half]
    }
}
