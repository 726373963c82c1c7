//! A plane curve, and its place in space.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::polynomial::PolynomialArc;
use super::spiral::Spiral;
use super::{Conic, Degenerate, Ramp, arc};
use crate::limits;

/// A point of a plane curve, with the unit tangent and the signed curvature there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    pub point: DVec2,
    pub tangent: DVec2,
    pub curvature: f64,
}

impl Pose {
    /// The pose of a curve whose first two derivatives are known by some other parameter.
    pub(super) fn from_derivatives(point: DVec2, velocity: DVec2, acceleration: DVec2) -> Self {
        let speed = velocity.length();
        let tangent = velocity / speed;
        Self {
            point,
            tangent,
            curvature: tangent.perp_dot(acceleration) / (speed * speed),
        }
    }
}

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

    /// The pose of a level piece, seen from above.
    #[inline(always)]
    pub fn at(&self, s: f64) -> Pose {
        let pose = self.shape.at(s);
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
