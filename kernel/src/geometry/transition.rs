//! Curves that lead from one curvature to another.

use glam::DVec2;

use super::{Degenerate, Law, Polynomial, Shape};

/// How a transition curve gets from κ₀ to κ₁.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TransitionType {
    /// The curvature follows a law.
    Spiral(Law),
    /// The cubic parabola, with distances along the curve, as IFC 4.3 words it.
    CubicAlongCurve,
    /// The cubic parabola with x = l, as IfcTransitionCurveType prints it.
    CubicAlongX,
}

impl TransitionType {
    /// `gravity_center_shift` is as in [`Law::curvature`].
    pub fn shape(
        self,
        curvatures: [f64; 2],
        length: f64,
        gravity_center_shift: f64,
    ) -> Result<Shape, Degenerate> {
        let [start, end] = curvatures;
        if length == 0.0 {
            return Shape::arc(start, length);
        }
        if let Self::Spiral(law) = self {
            return Shape::spiral(
                law.curvature(curvatures, length, gravity_center_shift),
                length,
            );
        }
        if start == end {
            return Shape::arc(start, length);
        }
        let (coefficient, offset) = Self::cubic(curvatures, length);
        let cubic = Polynomial::new(vec![
            DVec2::ZERO,
            DVec2::X,
            DVec2::ZERO,
            DVec2::new(0.0, coefficient),
        ]);
        if self == Self::CubicAlongX {
            return Ok(Shape::Polynomial(Box::new(cubic.arc(offset, 1.0, None)?)));
        }
        Shape::polynomial(&cubic, cubic.parameter_at(offset)?, 1.0, length)
    }

    /// The a of y = a·x³, which is Δκ/6L, and the segment's signed distance from the point of
    /// inflection, κ₀L/Δκ.
    pub fn cubic([start, end]: [f64; 2], length: f64) -> (f64, f64) {
        (
            (end - start) / (6.0 * length),
            start * length / (end - start),
        )
    }
}
