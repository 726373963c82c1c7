//! Curves in metres and radians. Nothing here knows of files or entities.
//!
//! Notation: s is the distance from a segment's start, L its length, and t = s/L. The heading θ
//! runs counter-clockwise from +x, and the curvature κ = dθ/ds is positive to the left and in a
//! sag. In a profile, x is the distance in plan, g the gradient and α = atan g. Subscripts 0 and
//! 1 mean start and end, and Δ is end minus start.

mod arc;
mod arc_length;
mod cant;
mod centreline;
mod chain;
mod conic;
mod law;
mod placed;
mod polynomial;
mod profile;
mod projection;
mod root;
mod series;
mod spiral;
mod starts;
mod transition;

#[cfg(test)]
mod tests;

pub use cant::Cant;
pub use centreline::{Centreline, HeightReference, Sample};
pub use chain::{Chain, Segment};
pub use conic::{Conic, SAME_ANGLE};
pub use law::Law;
pub use placed::{PlacedShape, Pose, Shape};
pub use polynomial::Polynomial;
pub use profile::{Profile, ProfilePoint};
pub use projection::project;
pub use series::{Ramp, Series, Wave};
pub use transition::TransitionType;

use crate::limits;

/// Why numbers define no curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Degenerate {
    #[error("the curve would reach or pass the vertical before its end")]
    Vertical,
    #[error("the curve has no direction at its start")]
    NoDirection,
    #[error(
        "the segment turns more often than the limit of {} turns for an arc and {} for a spiral",
        limits::ARC_TURNS,
        limits::SPIRAL_TURNS
    )]
    TooManyTurns,
    #[error(
        "the curve needs more than the limit of {} pieces",
        limits::PIECES_PER_CURVE
    )]
    TooManyPieces,
    #[error("the numbers are too large or too small to compute with")]
    Overflow,
    #[error("of curves in a tilted plane, only lines and three-point arcs can be an alignment")]
    Tilted,
}
