//! Numbers that define no curve.

use super::limits;
use crate::numerics::Overflow;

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

impl From<Overflow> for Degenerate {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

/// A segment that defines no curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct DegenerateSegment {
    /// The number of the instance that it was made from.
    pub instance: Option<u64>,
    /// Why it defines none.
    pub cause: Degenerate,
}
