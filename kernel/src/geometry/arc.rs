//! Lines and circular arcs.

use glam::{DVec2, DVec3};

use super::series::polynomial;
use super::{PlacedShape, Pose, Shape};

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

/// (cos φ, sin φ). Up to half a radian, which is most arcs of a road or railway, the Taylor series
/// is exact to rounding after eight terms and is faster than the library's general routine.
#[inline]
fn unit_vector(angle: f64) -> DVec2 {
    /// (−1)ⁿ/(2n)! and (−1)ⁿ/(2n + 1)!
    const TAYLOR: [DVec2; 8] = [
        DVec2::new(1.0, 1.0),
        DVec2::new(-1.0 / 2.0, -1.0 / 6.0),
        DVec2::new(1.0 / 24.0, 1.0 / 120.0),
        DVec2::new(-1.0 / 720.0, -1.0 / 5040.0),
        DVec2::new(1.0 / 40320.0, 1.0 / 362880.0),
        DVec2::new(-1.0 / 3628800.0, -1.0 / 39916800.0),
        DVec2::new(1.0 / 479001600.0, 1.0 / 6227020800.0),
        DVec2::new(-1.0 / 87178291200.0, -1.0 / 1307674368000.0),
    ];
    if angle.abs() > 0.5 {
        return DVec2::from_angle(angle);
    }
    polynomial(&TAYLOR, angle * angle) * DVec2::new(1.0, angle)
}

impl PlacedShape {
    /// The line between two points, and its length, unless they coincide.
    pub fn line(from: DVec3, to: DVec3) -> Option<(Self, f64)> {
        let length = (to - from).length();
        (length > 0.0).then(|| (Self::ray(from, (to - from) / length), length))
    }

    pub fn ray(origin: DVec3, direction: DVec3) -> Self {
        Self {
            origin,
            x: direction,
            y: DVec3::Z.cross(direction),
            shape: Shape::Line,
        }
    }

    /// IfcArcIndex: the arc from `start` through `middle` to `end`, and its length, unless the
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
}
