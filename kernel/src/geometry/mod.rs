//! Curves in metres and radians. Nothing here knows of files or entities.
//!
//! Notation: s is the distance from a segment's start, L its length, and t = s/L. The heading θ
//! runs counter-clockwise from +x, and the curvature κ = dθ/ds is positive to the left and in a
//! sag. In a profile, x is the distance in plan, g the gradient and α = atan g. Subscripts 0 and
//! 1 mean start and end, and Δ is end minus start.

mod arc;
mod basis_curve;
mod cant;
mod centreline;
mod chain;
mod conic;
mod degenerate;
mod frame;
mod law;
pub(crate) mod limits;
mod offset_curve;
mod placed;
mod polynomial;
mod pose;
mod profile;
mod projection;
mod spiral;
mod transition;

#[cfg(test)]
mod tests;

pub use basis_curve::{BasisCurve, NoFrame};
pub use cant::Cant;
pub use centreline::{Centreline, HeightReference, Sample};
pub use chain::{Chain, Segment};
pub use conic::Conic;
pub use degenerate::{Degenerate, DegenerateSegment};
pub use frame::{Offset, frame};
pub use law::Law;
pub use offset_curve::{OffsetCurve, OffsetValues};
pub use placed::{PlacedShape, Shape};
pub use polynomial::Polynomial;
pub use pose::Pose;
pub use profile::{Profile, ProfilePoint};

pub use transition::TransitionType;
