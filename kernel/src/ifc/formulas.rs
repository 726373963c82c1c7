//! The two forms in which an entity gives its geometry: as its page prints it, and exactly.
//!
//! A printed form is `None` where the page has no formula. It never calls the exact one.

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::design::{CantSegment, HorizontalSegment, VerticalSegment};
use crate::geometry::{Degenerate, PlacedShape, Segment, limits};

/// A segment of a horizontal, in the file's units.
pub(crate) trait HorizontalFormulas {
    /// The point at distance s, with the start as origin and the start direction as x axis.
    /// `Δψ` is the change of the bank angle over the segment, if a cant segment gives it.
    fn printed(&self, s: f64, Δψ: Option<f64>) -> Option<DVec2>;
    fn exact(&self) -> HorizontalSegment;
}

/// The axes X, Y and Z of a linear placement, from the axes T, N and U of its curve.
pub(crate) trait AxesFormulas {
    fn printed(&self, curve: [DVec3; 3]) -> [DVec3; 3];
    /// An error says which two directions are parallel.
    fn exact(&self, curve: &DMat3) -> Result<DMat3, &'static str>;
}

/// An operation from a model to a map, with both in metres.
pub(crate) trait MapFormulas {
    fn printed(&self, point: DVec3) -> DVec3;
    /// The turn and shift, and the scale along each axis that comes before them.
    fn exact(&self) -> (DAffine3, DVec3);
}

/// A segment of a vertical, in the file's units.
pub(crate) trait VerticalFormulas {
    /// The height at distance x in plan from the segment's start.
    fn printed(&self, x: f64) -> Option<f64>;
    fn exact(&self) -> VerticalSegment;
}

/// A segment of a cant, in the file's units.
pub(crate) trait CantFormulas {
    /// The heights of the left and right rail at distance x in plan from the segment's start.
    fn printed(&self, x: f64) -> [f64; 2];
    fn exact(&self) -> CantSegment;
}

/// A curve with two ends, or a segment of one, in metres.
pub(crate) trait CurveFormulas {
    fn printed_length(&self) -> Option<f64>;
    /// The point at that arc length from the start.
    fn printed(&self, distance: f64) -> Option<DVec3>;
    fn exact(&self, path: &mut Path) -> Result<(), Degenerate>;
}

/// Of parts with these lengths, the position of the one at `distance` and how far into it that is.
pub(crate) fn part_at(
    lengths: impl Iterator<Item = Option<f64>>,
    distance: f64,
) -> Option<(usize, f64)> {
    let (mut start, mut found) = (0.0, None);
    for (position, length) in lengths.enumerate() {
        let length = length?;
        if found.is_none() || (length > 0.0 && start <= distance) {
            found = Some((position, distance - start));
        }
        start += length;
    }
    found
}

/// The exact form of a curve, as it is put together.
#[derive(Default)]
pub(crate) struct Path {
    pub segments: Vec<Segment<PlacedShape>>,
    /// The instance that new segments are made from.
    pub instance: Option<u64>,
    /// The work done so far.
    pub pieces: usize,
}

impl Path {
    pub fn push(&mut self, (placed, length): (PlacedShape, f64)) -> Result<(), Degenerate> {
        self.pieces += placed.shape.weight();
        if self.pieces > limits::PIECES_PER_CURVE {
            return Err(Degenerate::TooManyPieces);
        }
        self.segments
            .push(Segment::of_length(length, self.instance, placed));
        Ok(())
    }
}

/// A broken segment in plan whose length is known, so that those after it keep their distances.
pub(crate) struct Hole(pub f64);

impl HorizontalFormulas for Hole {
    fn printed(&self, _: f64, _: Option<f64>) -> Option<DVec2> {
        None
    }

    fn exact(&self) -> HorizontalSegment {
        HorizontalSegment {
            segment_length: self.0,
            ..HorizontalSegment::default()
        }
    }
}

impl CurveFormulas for Hole {
    fn printed_length(&self) -> Option<f64> {
        Some(self.0)
    }

    fn printed(&self, _: f64) -> Option<DVec3> {
        None
    }

    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        path.instance = None;
        path.push((PlacedShape::unplaced(), self.0))
    }
}
