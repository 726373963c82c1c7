//! IfcAlignment2DHorizontal: the plan in IFC4X1 to IFC4X3_RC1. Each of its Segments is an
//! IfcAlignment2DHorizontalSegment, whose CurveGeometry is an IfcCurveSegment2D. Its own
//! StartDistAlong moves nothing in plan (U16).

use super::ifc_alignment_2d_segment::header;
use crate::file::{Entity, Finding, Record, Result};
use crate::ifc::design::SegmentHeader;
use crate::ifc::formulas::HorizontalFormulas;
use crate::ifc::geometry_resource::ifc_curve::segment_2d;

/// IfcAlignment2DHorizontalSegment
pub(crate) fn segment(
    record: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<(SegmentHeader, Box<dyn HorizontalFormulas>)> {
    let curve = record.entity("CurveGeometry", Entity::IfcCurveSegment2D)?;
    let header = SegmentHeader {
        instance: Some(curve.id),
        wrapper: Some(record.id),
        ..header(record)
    };
    Ok((header, segment_2d(&curve, warnings)?))
}
