//! Circular arcs.

use super::Pose;
use crate::numerics::unit_vector;

/// The arc of curvature κ that leaves the origin along +x.
///
/// About its centre it is P = (sin κs, 1 − cos κs)/κ, which loses a digit for every factor of ten
/// in the radius. The chord form is equal and does not: P = 2·sin(κs/2)/κ·(cos κs/2, sin κs/2).
#[inline]
pub(super) fn at(curvature: f64, diameter: f64, s: f64) -> Pose {
    let half_turn = unit_vector(0.5 * curvature * s);
    Pose {
        point: half_turn * (half_turn.y * diameter),
        tangent: half_turn.rotate(half_turn),
        curvature,
    }
}
