//! The frame that moves along a curve, and offsets in it.

use glam::{DAffine3, DVec3, FloatExt};

use crate::numerics::unit_direction;

/// The frame at `point` whose axes are the unit tangent, left and up, rolled by `bank`. `None`
/// where the tangent is plumb, and so has no left.
pub fn frame(point: DVec3, tangent: DVec3, bank: f64) -> Option<DAffine3> {
    let left = unit_direction(tangent.truncate().perp())?.extend(0.0);
    let (up, (sin, cos)) = (tangent.cross(left), bank.sin_cos());
    let (left, up) = (left * cos - up * sin, up * cos + left * sin);
    Some(DAffine3::from_cols(tangent, left, up, point))
}

/// The way from a point of a curve to one beside it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Offset {
    /// Ahead, to the left and up.
    pub in_frame: DVec3,
    /// Along +z, whatever the slope.
    pub plumb: f64,
}

impl Offset {
    pub fn vector(self, frame: &DAffine3) -> DVec3 {
        frame.transform_vector3(self.in_frame) + self.plumb * DVec3::Z
    }

    pub fn point(self, frame: &DAffine3) -> DVec3 {
        frame.translation + self.vector(frame)
    }

    /// The offset `along` metres into a straight change to `end` over `length`, and its change per metre.
    pub fn towards(self, end: Self, along: f64, length: f64) -> [Self; 2] {
        let here = Self {
            in_frame: self.in_frame.lerp(end.in_frame, along / length),
            plumb: self.plumb.lerp(end.plumb, along / length),
        };
        let rate = Self {
            in_frame: (end.in_frame - self.in_frame) / length,
            plumb: (end.plumb - self.plumb) / length,
        };
        [here, rate]
    }
}
