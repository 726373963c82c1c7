//! Vertical segments: height against distance in plan.

use glam::DVec2;

use super::{Degenerate, PlacedShape, Shape};
use crate::numerics::root;

/// A point of a profile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ProfilePoint {
    pub height: f64,
    pub gradient: f64,
    /// (cos α, sin α)
    pub direction: DVec2,
}

impl ProfilePoint {
    #[inline]
    pub fn new(height: f64, gradient: f64) -> Self {
        Self {
            height,
            gradient,
            direction: DVec2::new(1.0, gradient) / (1.0 + gradient * gradient).sqrt(),
        }
    }

    #[inline]
    pub fn heading(height: f64, direction: DVec2) -> Self {
        Self {
            height,
            gradient: direction.y / direction.x,
            direction,
        }
    }
}

#[derive(Debug, Clone)]
enum Formula {
    /// z″, which is 0 on a constant gradient.
    Parabola(f64),
    /// κ
    Circle(f64),
    /// A curve in the (x, z) plane, with its length and its width in plan.
    Curve(Box<PlacedShape>, f64, f64),
    /// Height in proportion to the y of the conic that is the plan.
    OverConic(Box<Shape>, f64),
}

/// One vertical segment.
#[derive(Debug, Clone)]
pub struct Profile {
    start: ProfilePoint,
    formula: Formula,
}

impl Profile {
    /// z = z₀ + g₀x
    pub fn line(start: ProfilePoint) -> Self {
        Self::parabola(start, 0.0)
    }

    /// z = z₀ + g₀x + x²/2R, where `rate` = 1/R is positive in a sag.
    pub fn parabola(start: ProfilePoint, rate: f64) -> Self {
        Self {
            start,
            formula: Formula::Parabola(rate),
        }
    }

    /// The circle of curvature κ, which is 1/R in a sag and −1/R on a crest. With
    /// sin α = sin α₀ + κx it is z = z₀ + x·(sin α₀ + sin α)/(cos α₀ + cos α).
    pub fn circle(start: ProfilePoint, curvature: f64, width: f64) -> Result<Self, Degenerate> {
        let reaches_end = circle_direction(start.direction, curvature * width).x > 0.0;
        if reaches_end {
            Ok(Self {
                start,
                formula: Formula::Circle(curvature),
            })
        } else {
            Err(Degenerate::Vertical)
        }
    }

    /// The curve that `shape` makes for the arc length at which it is `width` wide in plan.
    pub fn fitted(
        start: ProfilePoint,
        width: f64,
        shape: impl Fn(f64) -> Result<Shape, Degenerate>,
    ) -> Result<Self, Degenerate> {
        if width == 0.0 {
            return Ok(Self::line(start));
        }
        // The secant method, from the empty curve and the straight one.
        let (mut earlier, mut earlier_width) = (0.0, 0.0);
        let mut length = width / start.direction.x;
        for _ in 0..40 {
            let shape = shape(length).map_err(|cause| {
                if cause == Degenerate::TooManyTurns {
                    Degenerate::Vertical
                } else {
                    cause
                }
            })?;
            // A curve that stays short of the vertical needs few panels, and this bounds the work.
            if shape.weight() > 256 {
                break;
            }
            let reached = start.direction.rotate(shape.at(length).point).x;
            if (reached - width).abs() <= 8.0 * f64::EPSILON * length {
                return Ok(Self::along(start, shape, length)?.0);
            }
            let step = (width - reached) * (length - earlier) / (reached - earlier_width);
            (earlier, earlier_width) = (length, reached);
            length += step;
            if !(length.is_finite() && length > 0.0) {
                break;
            }
        }
        Err(Degenerate::Vertical)
    }

    /// That length of `shape`, and its width in plan.
    pub fn along(
        start: ProfilePoint,
        shape: Shape,
        length: f64,
    ) -> Result<(Self, f64), Degenerate> {
        const PROBES: u32 = 32;
        let placed = PlacedShape::in_plan(DVec2::ZERO, start.direction, shape);
        let width = placed.at(length).point.x;
        let runs_onwards = |probe| {
            placed
                .at(length * f64::from(probe) / f64::from(PROBES))
                .tangent
                .x
                > 0.0
        };
        if !(0..=PROBES).all(runs_onwards) || width < 0.0 {
            return Err(Degenerate::Vertical);
        }
        Ok((
            Self {
                start,
                formula: Formula::Curve(Box::new(placed), length, width),
            },
            width,
        ))
    }

    /// z = `centre_height` + `slope`·y, where y is that of `plan` at the same distance.
    pub(super) fn over_conic(centre_height: f64, plan: Shape, slope: f64) -> Self {
        Self {
            start: ProfilePoint::new(centre_height, 0.0),
            formula: Formula::OverConic(Box::new(plan), slope),
        }
    }

    #[inline(always)]
    pub fn at(&self, x: f64) -> ProfilePoint {
        let ProfilePoint {
            height,
            gradient,
            direction,
        } = self.start;
        match self.formula {
            Formula::Parabola(rate) => ProfilePoint::new(
                height + x * (gradient + 0.5 * rate * x),
                gradient + rate * x,
            ),
            Formula::Circle(curvature) => {
                let here = circle_direction(direction, curvature * x);
                ProfilePoint::heading(
                    height + x * (direction.y + here.y) / (direction.x + here.x),
                    here,
                )
            }
            _ => self.on_curve(x).0,
        }
    }

    /// The point and the curvature of the kinds that have no closed form.
    #[inline(never)]
    fn on_curve(&self, x: f64) -> (ProfilePoint, f64) {
        match &self.formula {
            Formula::Curve(placed, length, width) => {
                let overshoot = |s| {
                    let pose = placed.at(s);
                    (pose.point.x - x, pose.tangent.x)
                };
                let pose = placed.at(root::of_rising(
                    overshoot,
                    [0.0, *length],
                    length * (x / width),
                ));
                (
                    ProfilePoint::heading(self.start.height + pose.point.y, pose.tangent),
                    pose.curvature,
                )
            }
            Formula::OverConic(plan, slope) => {
                let pose = plan.at(x);
                let point = ProfilePoint::new(
                    self.start.height + slope * pose.point.y,
                    slope * pose.tangent.y,
                );
                (
                    point,
                    slope * pose.curvature * pose.tangent.x * point.direction.x.powi(3),
                )
            }
            Formula::Parabola(_) | Formula::Circle(_) => (self.at(x), self.curvature(x)),
        }
    }

    /// The curvature in the (x, z) plane.
    pub fn curvature(&self, x: f64) -> f64 {
        match self.formula {
            Formula::Parabola(rate) => rate * self.at(x).direction.x.powi(3),
            Formula::Circle(curvature) => curvature,
            _ => self.on_curve(x).1,
        }
    }

    /// The curve and sloping length of a profile that was fitted or laid along a shape.
    pub fn curve(&self) -> Option<(&PlacedShape, f64)> {
        if let Formula::Curve(placed, length, _) = &self.formula {
            Some((placed, *length))
        } else {
            None
        }
    }
}

/// (cos α, sin α) where sin α = sin α₀ + `rise`. Starting from cos²α₀ keeps the digits of a steep
/// start. Past the vertical the cosine is NaN.
#[inline]
fn circle_direction(start: DVec2, rise: f64) -> DVec2 {
    DVec2::new(
        (start.x * start.x - rise * (2.0 * start.y + rise)).sqrt(),
        start.y + rise,
    )
}
