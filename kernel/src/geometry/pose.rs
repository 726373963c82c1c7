//! A point of a plane curve.

use glam::DVec2;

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
