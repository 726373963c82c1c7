//! Measures between vectors that the cases and the judges share.

use glam::DVec3;

/// Unlike an arc cosine, this keeps the digits of a small angle.
pub(crate) fn angle(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b))
}

/// The distance of a place from the straight between two others.
pub(crate) fn off_segment(place: DVec3, from: DVec3, to: DVec3) -> f64 {
    let (offset, chord) = (place - from, to - from);
    let along = offset.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE);
    (offset - chord * along.clamp(0.0, 1.0)).length()
}
