//! Circles and ellipses: λ(u) = C + a·cos u·x + b·sin u·y, with a = b = R for a circle.

use std::cell::OnceCell;
use std::f64::consts::TAU;

use glam::DVec2;

use super::{Degenerate, Pose};
use crate::numerics::{ArcLength, unit_vector};

/// The part of a conic from the parameter `start` through the signed angle `sweep`.
#[derive(Debug, Clone)]
pub struct Conic {
    semi_axes: DVec2,
    start: f64,
    /// Its cosine and sine.
    circular_start: DVec2,
    sweep: f64,
    /// A circle needs none.
    lengths: Option<ArcLength>,
}

impl Conic {
    pub fn new(semi_axes: DVec2, start: f64, sweep: f64) -> Result<Self, Degenerate> {
        let mut conic = Self {
            semi_axes,
            start,
            circular_start: DVec2::from_angle(start),
            sweep,
            lengths: None,
        };
        if semi_axes.x != semi_axes.y {
            conic.lengths = Some(ArcLength::new(|v| conic.speed(v), sweep.abs())?);
        }
        Ok(conic)
    }

    /// The parameter of the local point. It is not the polar angle, except on a circle.
    pub fn parameter_of(semi_axes: DVec2, point: DVec2) -> f64 {
        (point / semi_axes).to_angle()
    }

    /// The angle within which two parameters are one point: that of `tolerance` metres along the
    /// curve, but no more than the 1e-9 rad by which 2π written to ten digits is off.
    pub fn same_angle(semi_axes: DVec2, tolerance: f64) -> f64 {
        (tolerance / semi_axes.max_element()).min(1e-9)
    }

    /// (cos u, sin u) after sweeping the angle v.
    fn circular(&self, v: f64) -> DVec2 {
        // Turning rather than adding keeps the digits of a small v.
        self.circular_start
            .rotate(DVec2::from_angle(v * self.sweep.signum()))
    }

    fn speed(&self, v: f64) -> f64 {
        (self.circular(v).perp() * self.semi_axes).length()
    }

    /// The same for angles near the first that is asked, since a small turn from there is quick.
    fn speed_nearby(&self) -> impl Fn(f64) -> f64 {
        let first = OnceCell::new();
        move |v| {
            let (from, circular) = *first.get_or_init(|| (v, self.circular(v)));
            let turn = unit_vector((v - from) * self.sweep.signum());
            (circular.rotate(turn).perp() * self.semi_axes).length()
        }
    }

    fn pose(&self, circular: DVec2) -> Pose {
        let point = circular * self.semi_axes;
        Pose::from_derivatives(
            point,
            circular.perp() * self.semi_axes * self.sweep.signum(),
            -point,
        )
    }

    pub fn length(&self) -> f64 {
        self.lengths
            .as_ref()
            .map_or(self.semi_axes.x * self.sweep.abs(), ArcLength::total)
    }

    pub fn at(&self, s: f64) -> Pose {
        if let Some(lengths) = &self.lengths {
            return self.pose(self.circular(lengths.parameter_at(self.speed_nearby(), s)));
        }
        // Rounding s/R would move the point by up to four units in the last place of R, so the
        // remainder of the division is turned through as well.
        let radius = self.semi_axes.x;
        let v = s / radius;
        let remainder = (-v).mul_add(radius, s) / radius;
        self.pose(
            self.circular(v)
                .rotate(DVec2::new(1.0, remainder * self.sweep.signum())),
        )
    }

    /// The distance and pose at the conic's own parameter u, taken modulo a turn, if that is on
    /// this part or within `tolerance` metres of it.
    pub fn at_parameter(&self, u: f64, tolerance: f64) -> Option<(f64, Pose)> {
        let onwards = (u - self.start) * self.sweep.signum();
        let play = Self::same_angle(self.semi_axes, tolerance) + 4.0 * f64::EPSILON * u.abs();
        let is_within = |v: &f64| (-play..=self.sweep.abs() + play).contains(v);
        let wrapped = onwards.rem_euclid(TAU);
        let v = [onwards, wrapped, wrapped - TAU]
            .into_iter()
            .find(is_within)?
            .clamp(0.0, self.sweep.abs());
        let distance = match &self.lengths {
            Some(lengths) => lengths.distance_at(|v| self.speed(v), v),
            None => self.semi_axes.x * v,
        };
        Some((distance, self.pose(DVec2::from_angle(u))))
    }
}
