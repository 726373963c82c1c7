//! IfcAlignment2DSegment: what every segment of IFC4X1 to IFC4X3_RC1 says besides its shape. Its
//! successor, IfcAlignmentParameterSegment, has the two tags alone.

use crate::file::Record;
use crate::ifc::design::SegmentHeader;

pub(crate) fn header(segment: &Record) -> SegmentHeader {
    const CLAIM: &str = "TangentialContinuity";
    SegmentHeader {
        instance: Some(segment.id),
        wrapper: None,
        tangential_continuity: segment.get(CLAIM).and_then(|_| segment.boolean(CLAIM).ok()),
        start_tag: segment.text("StartTag").map(str::to_owned),
        end_tag: segment.text("EndTag").map(str::to_owned),
    }
}
