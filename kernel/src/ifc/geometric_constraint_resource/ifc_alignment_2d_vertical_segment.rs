//! IfcAlignment2DVerticalSegment: where a segment of the profile starts, and how far it runs in
//! plan. It is abstract, and in IFC4X1 to IFC4X3_RC1. IfcAlignmentVerticalSegment took over its
//! attributes. It has no formula: each subtype gives its own.

use crate::file::{Record, Result, code};
use crate::geometry::Degenerate;
use crate::ifc::design::{ProfileShape, SegmentHeader, VerticalSegment};
use crate::ifc::measure_resource::Units;
use crate::ifc::rules::Rules;

pub(crate) struct IfcAlignment2DVerticalSegment {
    pub start_dist_along: f64,
    pub horizontal_length: f64,
    pub start_height: f64,
    pub start_gradient: f64,
}

impl IfcAlignment2DVerticalSegment {
    pub fn read(record: &Record) -> Result<Self> {
        Ok(Self {
            start_dist_along: record.number("StartDistAlong")?,
            horizontal_length: record.non_negative("HorizontalLength")?,
            start_height: record.number("StartHeight")?,
            start_gradient: record.number("StartGradient")?,
        })
    }

    pub fn with_shape(&self, shape: ProfileShape) -> VerticalSegment {
        VerticalSegment {
            header: SegmentHeader::default(),
            start_dist_along: self.start_dist_along,
            horizontal_length: self.horizontal_length,
            start_height: self.start_height,
            start_gradient: self.start_gradient,
            shape,
        }
    }
}

/// A gradient is finite, so a curve must reach its HorizontalLength before it turns vertical.
pub(super) fn short_of_vertical(segment: VerticalSegment, rules: &mut Rules) -> Option<()> {
    let cause = segment.geometry(Units::default(), || 0.0).err();
    let cause = cause.filter(|cause| *cause == Degenerate::Vertical)?;
    rules.broken(
        code::VERTICAL_TANGENT,
        "HorizontalLength",
        cause.to_string(),
    )
}
