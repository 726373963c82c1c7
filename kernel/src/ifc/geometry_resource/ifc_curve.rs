//! IfcCurve: the abstract supertype of all curves. This file picks the subtype.

use super::ifc_circle::IfcCircle;
use super::ifc_circular_arc_segment_2d::IfcCircularArcSegment2D;
use super::ifc_composite_curve::IfcCompositeCurve;
use super::ifc_composite_curve_segment::IfcCompositeCurveSegment;
use super::ifc_conic::ConicArc;
use super::ifc_curve_segment::IfcCurveSegment;
use super::ifc_curve_segment_2d::AsCurve;
use super::ifc_ellipse::IfcEllipse;
use super::ifc_indexed_poly_curve::IfcIndexedPolyCurve;
use super::ifc_line_segment_2d::IfcLineSegment2D;
use super::ifc_polyline::IfcPolyline;
use super::ifc_transition_curve_segment_2d::IfcTransitionCurveSegment2D;
use super::ifc_trimmed_curve::IfcTrimmedCurve;
use crate::file::{Entity, Error, ErrorKind, Finding, Record, Result};
use crate::ifc::formulas::{CurveFormulas, HorizontalFormulas};
use crate::ifc::reader::Reader;

/// A curve that has two ends, or a segment of one.
pub(crate) fn read(curve: &Record, reader: &mut Reader) -> Result<Box<dyn CurveFormulas>> {
    reader.spend(curve.values.len(), curve)?;
    Ok(match curve.entity {
        Entity::IfcCircle => Box::new(ConicArc::whole(IfcCircle::read(curve, reader)?)),
        Entity::IfcEllipse => Box::new(ConicArc::whole(IfcEllipse::read(curve, reader)?)),
        Entity::IfcTrimmedCurve => Box::new(IfcTrimmedCurve::read(curve, reader)?),
        Entity::IfcPolyline => Box::new(IfcPolyline::read(curve, reader)?),
        Entity::IfcIndexedPolyCurve => Box::new(IfcIndexedPolyCurve::read(curve, reader)?),
        Entity::IfcCurveSegment => Box::new(IfcCurveSegment::read(curve, reader)?),
        Entity::IfcCompositeCurve => Box::new(IfcCompositeCurve::read(curve, reader, read)?),
        entity if entity.is_a(Entity::IfcCompositeCurveSegment) => {
            Box::new(IfcCompositeCurveSegment::read(curve, reader, read)?)
        }
        entity if entity.is_a(Entity::IfcCurveSegment2D) => Box::new(AsCurve(
            segment_2d(curve, &mut reader.warnings)?,
            reader.units,
        )),
        _ => return Err(refusal(curve)),
    })
}

/// A subtype of IfcCurveSegment2D.
pub(crate) fn segment_2d(
    curve: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<Box<dyn HorizontalFormulas>> {
    Ok(match curve.entity {
        Entity::IfcLineSegment2D => Box::new(IfcLineSegment2D::read(curve, warnings)?),
        Entity::IfcCircularArcSegment2D => {
            Box::new(IfcCircularArcSegment2D::read(curve, warnings)?)
        }
        Entity::IfcTransitionCurveSegment2D => {
            Box::new(IfcTransitionCurveSegment2D::read(curve, warnings)?)
        }
        _ => return Err(curve.abstract_error()),
    })
}

/// Says why an instance cannot be run along.
fn refusal(record: &Record) -> Error {
    let unsupported = |message: &str| record.error(ErrorKind::Unsupported, "", message);
    match record.entity {
        Entity::Other => {
            let name = record.model.entity_name(record.id).unwrap_or_default();
            unsupported(&format!(
                "an {name} is not an alignment or a supported curve"
            ))
        }
        entity if entity.is_abstract_in(record.model.schema()) => record.abstract_error(),
        entity if entity.is_a(Entity::IfcBoundedCurve) || entity.is_a(Entity::IfcOffsetCurve) => {
            unsupported("this curve is not supported as a part of another")
        }
        entity if entity.is_a(Entity::IfcCurve) => unsupported(
            "the curve has no ends; take the IfcCurveSegment or IfcTrimmedCurve that uses it",
        ),
        _ => record.error(
            ErrorKind::NotFound,
            "",
            "this is not an alignment or a curve",
        ),
    }
}
