//! Polynomial curves: each coordinate is Σ cᵢuⁱ.

use glam::DVec2;

use super::{Degenerate, Pose};
use crate::numerics::{ArcLength, substitute, unit_direction};

/// A plane polynomial curve, constant term first.
#[derive(Debug, Clone)]
pub struct Polynomial(Vec<DVec2>);

impl Polynomial {
    pub fn new(coefficients: Vec<DVec2>) -> Self {
        Self(coefficients)
    }

    /// The point and the first two derivatives at u.
    fn derivatives(&self, u: f64) -> [DVec2; 3] {
        let horner = |[point, first, second]: [DVec2; 3], &coefficient| {
            [
                point * u + coefficient,
                first * u + point,
                second * u + 2.0 * first,
            ]
        };
        self.0.iter().rev().fold([DVec2::ZERO; 3], horner)
    }

    fn speed(&self, u: f64) -> f64 {
        self.derivatives(u)[1].length()
    }

    /// v ↦ self(start + sense·v) − self(start). Shifting the coefficients, rather than
    /// subtracting points, keeps the digits of a stretch far from u = 0.
    fn onwards(&self, start: f64, sense: f64) -> Self {
        let mut coefficients = self.0.clone();
        substitute(&mut coefficients, start, sense);
        coefficients
            .iter_mut()
            .take(1)
            .for_each(|constant| *constant = DVec2::ZERO);
        Self(coefficients)
    }

    /// The same curve, turned to leave its start along +x.
    fn along_x(self) -> Result<Self, Degenerate> {
        let leading = self
            .0
            .iter()
            .find(|coefficient| **coefficient != DVec2::ZERO)
            .ok_or(Degenerate::NoDirection)?;
        let back = unit_direction(*leading).ok_or(Degenerate::Overflow)? * DVec2::new(1.0, -1.0);
        Ok(Self(
            self.0
                .iter()
                .map(|coefficient| back.rotate(*coefficient))
                .collect(),
        ))
    }

    /// The arc lengths from u = 0 up to at least `length`.
    fn lengths_up_to(&self, length: f64) -> Result<ArcLength, Degenerate> {
        // No single term may carry the curve much further than that, or the table would spend
        // its accuracy beyond the end.
        let reach = |(power, coefficient): (usize, &DVec2)| {
            (length / coefficient.length()).powf(1.0 / power as f64)
        };
        let mut end = self
            .0
            .iter()
            .enumerate()
            .skip(1)
            .map(reach)
            .fold(f64::INFINITY, f64::min);
        loop {
            let lengths = ArcLength::new(|u| self.speed(u), end)?;
            if lengths.total() >= length {
                return Ok(lengths);
            }
            end = (1.5 * end).max(f64::MIN_POSITIVE);
        }
    }

    /// The parameter at a signed arc length from u = 0.
    pub fn parameter_at(&self, distance: f64) -> Result<f64, Degenerate> {
        if distance == 0.0 {
            return Ok(0.0);
        }
        let onwards = self.onwards(0.0, distance.signum());
        let lengths = onwards.lengths_up_to(distance.abs())?;
        Ok(lengths
            .parameter_at(|v| onwards.speed(v), distance.abs())
            .copysign(distance))
    }

    /// The signed arc length from the parameter `start` to `start + extent`.
    pub fn length(&self, start: f64, extent: f64) -> Result<f64, Degenerate> {
        let onwards = self.onwards(start, extent.signum());
        Ok(ArcLength::new(|v| onwards.speed(v), extent.abs())?
            .total()
            .copysign(extent))
    }

    /// The curve from the parameter `start` on, by arc length up to `length`. Without a length,
    /// the parameter stands in for distance.
    pub(super) fn arc(
        &self,
        start: f64,
        sense: f64,
        length: Option<f64>,
    ) -> Result<PolynomialArc, Degenerate> {
        let curve = self.onwards(start, sense).along_x()?;
        let lengths = length
            .map(|length| curve.lengths_up_to(length))
            .transpose()?;
        Ok(PolynomialArc { curve, lengths })
    }

    /// The g₀ and c of y = g₀x + c·x², if the curve is that parabola from `start` on.
    pub fn as_parabola(&self, start: f64, sense: f64) -> Option<(f64, f64)> {
        let Self(coefficients) = self.onwards(start, sense);
        let [_, linear, quadratic, higher @ ..] = coefficients.as_slice() else {
            return None;
        };
        let is_parabola =
            linear.x > 0.0 && quadratic.x == 0.0 && higher.iter().all(|term| *term == DVec2::ZERO);
        is_parabola.then(|| (linear.y / linear.x, quadratic.y / linear.x / linear.x))
    }
}

/// A stretch of a polynomial curve, by distance.
#[derive(Debug, Clone)]
pub struct PolynomialArc {
    curve: Polynomial,
    lengths: Option<ArcLength>,
}

impl PolynomialArc {
    pub fn at(&self, s: f64) -> Pose {
        let u = self.lengths.as_ref().map_or(s, |lengths| {
            lengths.parameter_at(|u| self.curve.speed(u), s)
        });
        let [point, velocity, acceleration] = self.curve.derivatives(u);
        Pose::from_derivatives(point, velocity, acceleration)
    }
}
