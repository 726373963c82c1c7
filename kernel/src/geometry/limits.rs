//! Bounds on the work that a curve can ask for, each far above real use.

/// Turns of one circular arc.
pub const ARC_TURNS: f64 = 1e6;
/// Turns of one spiral.
pub const SPIRAL_TURNS: f64 = 1e3;
/// Segments and integration panels in one curve, at about 200 bytes each.
pub const PIECES_PER_CURVE: usize = 2_000_000;
