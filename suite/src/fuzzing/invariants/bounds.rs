//! How far two evaluations of the same curve may differ. Nothing here is fitted to observed errors.
//!
//! Each evaluation keeps the kernel's promise: 1e-9 m plus four units in the last place of the
//! largest coordinate, and 1e-12 in direction. The two inputs also differ by rounding, which the
//! curve magnifies by its length, its curvature and its slopes.

use std::f64::consts::TAU;

use ifc_gauge_kernel::internal::{Centreline, Design, HorizontalSegment};

use super::probes;
use crate::fuzzing::generate::{Conic, plan_radii, profile_radii};
use crate::judge::strict::{ANGLE, LENGTH};
use crate::protocol::Point;

/// Four units in the last place, relative to a number.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The most that a transition law magnifies the rounding of its terms: the Viennese bend's
/// coefficients sum to 35 + 84 + 70 + 20, and multiply a change of up to twice the curvature.
const CANCELLATION: f64 = 2.0 * 209.0;

/// The most that curvature changes by t, over its largest value. No ramp is steeper than 35/16,
/// and the Viennese swing t²(1 − t)²(1 − 2t) has a slope of 7 times its height.
const STEEPEST_LAW: f64 = 7.0;

/// The height of the Viennese swing, times the 420 in front of it.
const SWING: f64 = 7.52;

#[derive(Debug, Clone, Copy)]
pub(super) struct Bounds {
    /// The largest coordinate.
    reach: f64,
    /// What magnifies the rounding of a coordinate.
    leverage: f64,
    length: f64,
    /// The angle through which the curve turns, all told.
    turning: f64,
    /// The largest curvature, in plan or in profile, and the most that it changes in a metre.
    curvature: f64,
    curvature_rate: f64,
    /// 1 + g² at the steepest gradient g, which is the derivative of g by its angle.
    steepness: f64,
    /// The most that a rail rises in a metre.
    cant_rate: f64,
    /// How far rounding may shift the start along the curve.
    slip: f64,
}

impl Bounds {
    pub(super) fn of_design(design: &Design, centreline: &Centreline) -> Self {
        let plan = design
            .horizontal
            .iter()
            .map(|it| (plan_curvature(it, design), it.segment_length));
        let profile = design.vertical.iter().map(|it| {
            (
                largest_curvature(profile_radii(&mut it.shape.clone())),
                it.horizontal_length,
            )
        });
        let bends: Vec<(f64, f64)> = plan.chain(profile).collect();
        let gradients = probes(centreline)
            .into_iter()
            .filter_map(|distance| centreline.at(distance)?.gradient);
        let steepness = 1.0 + largest(gradients).powi(2);
        let cant_rates = design.cant.iter().flat_map(|it| {
            [0, 1]
                .map(|rail| (it.reached_cant()[rail] - it.start_cant[rail]) / it.horizontal_length)
        });
        let bounds = Self {
            reach: 0.0,
            leverage: 1.0,
            length: centreline.length(),
            turning: bends
                .iter()
                .map(|(curvature, length)| curvature * length)
                .sum(),
            curvature: largest(bends.iter().map(|(curvature, _)| *curvature)),
            curvature_rate: STEEPEST_LAW
                * largest(bends.iter().map(|(curvature, length)| curvature / length)),
            steepness,
            cant_rate: STEEPEST_LAW * largest(cant_rates),
            slip: 0.0,
        };
        bounds.reaching(centreline)
    }

    pub(super) fn of_conic(conic: &Conic, centreline: &Centreline) -> Self {
        let [a, b] = conic.semi_axes();
        let (major, minor) = (a.max(b), a.min(b));
        let curvature = major / (minor * minor);
        let reach = largest(conic.frame.location) + major;
        // A trim is an angle of up to two turns, or a point whose error across the minor axis
        // becomes one along the major axis.
        let by_points = conic.trim.is_some_and(|trim| trim.by_points);
        let leverage = if by_points { 2.0 * major / minor } else { 1.0 };
        let of_points = if by_points { reach * leverage } else { 0.0 };
        Self {
            reach,
            leverage,
            length: centreline.length(),
            turning: 0.0,
            curvature,
            curvature_rate: 3.0 * curvature * curvature,
            steepness: 1.0,
            cant_rate: 0.0,
            // An ellipse's arc length is itself only good to the promise.
            slip: LENGTH + ROUNDING * (2.0 * TAU * major + of_points),
        }
    }

    /// Of lines and arcs through given points. Directions are held only at those points.
    pub(super) fn of_poly_curve(centreline: &Centreline) -> Self {
        let bounds = Self {
            reach: 0.0,
            leverage: 1.0,
            length: centreline.length(),
            turning: 0.0,
            curvature: 0.0,
            curvature_rate: 0.0,
            steepness: 1.0,
            cant_rate: 0.0,
            slip: 0.0,
        };
        bounds.reaching(centreline)
    }

    /// The bounds for a comparison with `centreline`, which may lie farther out.
    pub(super) fn reaching(self, centreline: &Centreline) -> Self {
        let start = centreline.at(0.0).unwrap_or_default();
        let reach = largest([start.x, start.y, start.z.unwrap_or(0.0)]) + centreline.length();
        Self {
            reach: self.reach.max(reach),
            ..self
        }
    }

    /// Between two distances that stand for the same point.
    pub(super) fn distance(&self) -> f64 {
        2.0 * (self.slip + ROUNDING * self.length)
    }

    fn heading(&self) -> f64 {
        2.0 * (ANGLE + ROUNDING * CANCELLATION * self.turning)
    }

    pub(super) fn direction(&self) -> f64 {
        self.heading() + self.curvature * self.distance() * self.steepness
    }

    pub(super) fn position(&self) -> f64 {
        let evaluations = 2.0 * (LENGTH + ROUNDING * self.reach * self.leverage);
        evaluations + (self.heading() * self.length + self.distance()) * self.steepness
    }

    pub(super) fn cant(&self) -> f64 {
        2.0 * LENGTH + self.cant_rate * self.distance()
    }

    /// Compares the values that `expected` has.
    #[track_caller]
    pub(super) fn assert_close(&self, what: &str, distance: f64, expected: Point, got: Point) {
        let curvature = self.curvature * self.heading() + self.curvature_rate * self.distance();
        let values = |p: Point| {
            [
                ("x", p.x, self.position()),
                ("y", p.y, self.position()),
                ("z", p.z, self.position()),
                ("tx", p.tx, self.direction()),
                ("ty", p.ty, self.direction()),
                ("tz", p.tz, self.direction()),
                ("curvature", p.curvature, curvature),
                ("gradient", p.gradient, self.direction() * self.steepness),
                ("cant_left", p.cant_left, self.cant()),
                ("cant_right", p.cant_right, self.cant()),
                // Two rails, more than a metre apart.
                ("bank", p.bank, 2.0 * self.cant()),
            ]
        };
        for ((name, expected, bound), (_, got, _)) in values(expected).into_iter().zip(values(got))
        {
            let Some(expected) = expected else { continue };
            assert!(
                got.is_some_and(|got| (got - expected).abs() <= bound),
                "{what}: {name} at {distance} is {got:?}, not {expected:?} ± {bound:e}"
            );
        }
    }
}

/// No point of the segment is curved more than this.
pub(super) fn plan_curvature(segment: &HorizontalSegment, design: &Design) -> f64 {
    // The bank changes by less than half a radian.
    let height = segment
        .gravity_center_line_height
        .filter(|_| !design.cant.is_empty());
    let gravity_center_shift = 0.5 * height.unwrap_or(0.0);
    largest_curvature(plan_radii(&mut segment.shape.clone()))
        + SWING * gravity_center_shift / segment.segment_length.powi(2)
}

pub(super) fn largest_curvature(radii: Vec<&mut f64>) -> f64 {
    let curved = radii.into_iter().filter(|radius| **radius != 0.0);
    largest(curved.map(|radius| radius.recip()))
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).fold(0.0, f64::max)
}
