//! A plane curve, and its place in space.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::limits;
use super::polynomial::{Polynomial, PolynomialArc};
use super::spiral::Spiral;
use super::{Conic, Degenerate, Pose, arc};
use crate::numerics::Ramp;

/// A plane curve by distance. A conic lies about its centre; the others leave the origin along +x.
#[derive(Debug, Clone)]
pub enum Shape {
    Line,
    Arc {
        curvature: f64,
        diameter: f64,
    },
    Spiral(Box<Spiral>),
    Polynomial(Box<PolynomialArc>),
    Conic(Box<Conic>),
    /// A shape of the given length, run from its end to its start.
    Reversed(Box<Shape>, f64),
}

impl Shape {
    pub fn arc(curvature: f64, length: f64) -> Result<Self, Degenerate> {
        let diameter = 2.0 / curvature;
        if !curvature.is_finite() {
            Err(Degenerate::Overflow)
        } else if (curvature * length).abs() > limits::ARC_TURNS * TAU {
            Err(Degenerate::TooManyTurns)
        } else if diameter.is_finite() {
            Ok(Self::Arc {
                curvature,
                diameter,
            })
        } else {
            Ok(Self::Line)
        }
    }

    /// The curve whose curvature at t = s/`length` is `curvature`.
    pub fn spiral(curvature: Ramp, length: f64) -> Result<Self, Degenerate> {
        let start = curvature.value(0.0);
        if length == 0.0 || (curvature.first.is_constant() && curvature.series(1.0).is_constant()) {
            return Self::arc(start, length);
        }
        Ok(Self::Spiral(Box::new(Spiral::new(curvature, length)?)))
    }

    /// That arc length of a polynomial from the parameter `start`, forwards for a `sense` of 1 and
    /// backwards for −1.
    pub fn polynomial(
        curve: &Polynomial,
        start: f64,
        sense: f64,
        length: f64,
    ) -> Result<Self, Degenerate> {
        if length == 0.0 {
            return Ok(Self::Line);
        }
        Ok(Self::Polynomial(Box::new(curve.arc(
            start,
            sense,
            Some(length),
        )?)))
    }

    #[inline(always)]
    pub fn at(&self, s: f64) -> Pose {
        match self {
            Self::Line => Pose {
                point: DVec2::new(s, 0.0),
                tangent: DVec2::X,
                curvature: 0.0,
            },
            Self::Arc {
                curvature,
                diameter,
            } => arc::at(*curvature, *diameter, s),
            Self::Spiral(spiral) => spiral.at(s),
            Self::Polynomial(polynomial) => polynomial.at(s),
            Self::Conic(conic) => conic.at(s),
            Self::Reversed(shape, length) => shape.backwards_at(length - s),
        }
    }

    #[inline(never)]
    fn backwards_at(&self, s: f64) -> Pose {
        let Pose {
            point,
            tangent,
            curvature,
        } = self.at(s);
        Pose {
            point,
            tangent: -tangent,
            curvature: -curvature,
        }
    }

    /// What the shape counts towards `limits::PIECES_PER_CURVE`.
    pub fn weight(&self) -> usize {
        if let Self::Spiral(spiral) = self {
            spiral.weight()
        } else {
            1
        }
    }
}

/// A shape in the plane that the unit vectors `x` and `y` span at `origin`.
#[derive(Debug, Clone)]
pub struct PlacedShape {
    pub origin: DVec3,
    pub x: DVec3,
    pub y: DVec3,
    pub shape: Shape,
}

impl PlacedShape {
    /// The line between two points, and its length, unless they coincide.
    pub fn line(from: DVec3, to: DVec3) -> Option<(Self, f64)> {
        let length = (to - from).length();
        (length > 0.0).then(|| (Self::ray(from, (to - from) / length), length))
    }

    /// What holds the place of a segment whose length alone is known.
    pub fn unplaced() -> Self {
        Self::ray(DVec3::ZERO, DVec3::X)
    }

    pub fn ray(origin: DVec3, direction: DVec3) -> Self {
        Self {
            origin,
            x: direction,
            y: DVec3::Z.cross(direction),
            shape: Shape::Line,
        }
    }

    /// The arc from `start` through `middle` to `end`, and its length, unless the
    /// points are in line. Its curvature is signed about +z if `is_plane`, and positive otherwise.
    ///
    /// By the inscribed angle theorem the arc turns by twice the angle between its two chords,
    /// and leaves its first chord by the angle that this chord subtends at the end. Neither needs
    /// the centre, which is ill-conditioned for a flat arc.
    pub fn arc_through([start, middle, end]: [DVec3; 3], is_plane: bool) -> Option<(Self, f64)> {
        let (first, second, whole) = (middle - start, end - middle, end - start);
        let normal = first.cross(second);
        let sine = normal.length() / (first.length() * second.length());
        if sine.is_nan() || sine <= 4.0 * f64::EPSILON {
            return None;
        }
        let half_turn = normal.length().atan2(first.dot(second));
        let (sin, cos) = normal.length().atan2(whole.dot(second)).sin_cos();
        let (axis, chord) = (normal.normalize(), first.normalize());
        let x = chord * cos - axis.cross(chord) * sin;
        let side = if is_plane { axis.z.signum() } else { 1.0 };
        let (curvature, length) = (
            2.0 * sine / whole.length(),
            whole.length() * half_turn / sine,
        );
        let shape = Shape::arc(side * curvature, length).ok()?;
        Some((
            Self {
                origin: start,
                x,
                y: axis.cross(x) * side,
                shape,
            },
            length,
        ))
    }

    /// The shape in the xy plane of `frame`.
    pub fn in_frame(frame: DAffine3, shape: Shape) -> Self {
        Self {
            origin: frame.translation,
            x: frame.matrix3.x_axis,
            y: frame.matrix3.y_axis,
            shape,
        }
    }

    pub fn in_plan(origin: DVec2, direction: DVec2, shape: Shape) -> Self {
        Self {
            origin: origin.extend(0.0),
            x: direction.extend(0.0),
            y: direction.perp().extend(0.0),
            shape,
        }
    }

    /// The point and tangent in space of a pose of the shape.
    #[inline]
    pub fn place(&self, pose: Pose) -> (DVec3, DVec3) {
        let turn = |local: DVec2| self.x * local.x + self.y * local.y;
        (self.origin + turn(pose.point), turn(pose.tangent))
    }

    /// The pose at distance s of a shape that lies level, seen from above.
    #[inline(always)]
    pub fn at(&self, s: f64) -> Pose {
        self.seen_from_above(self.shape.at(s))
    }

    #[inline(always)]
    pub(super) fn seen_from_above(&self, pose: Pose) -> Pose {
        let (x, y) = (self.x.truncate(), self.y.truncate());
        Pose {
            point: self.origin.truncate() + (x * pose.point.x + y * pose.point.y),
            tangent: x * pose.tangent.x + y * pose.tangent.y,
            curvature: pose.curvature * x.perp_dot(y).signum(),
        }
    }

    pub fn reversed(self, length: f64) -> Self {
        Self {
            shape: Shape::Reversed(Box::new(self.shape), length),
            ..self
        }
    }
}
