//! The alignment entities of IFC4X1, IFC4X2 and IFC4X3_RC1.

use super::placement::start_point;
use crate::design::{
    ArcParameter, CantSegment, HorizontalSegment, PlanShape, ProfileShape, SegmentHeader,
    Transition, VerticalSegment,
};
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Finding;
use crate::geometry::{Law, TransitionType};
use crate::model::record::Record;
use crate::schema::Entity;

/// IfcTransitionCurveType. The biquadratic parabola is the Helmert curve (U6).
pub(crate) const TRANSITION_TYPES: [(&str, TransitionType); 6] = [
    ("CLOTHOIDCURVE", TransitionType::Spiral(Law::Linear)),
    ("BLOSSCURVE", TransitionType::Spiral(Law::Bloss)),
    ("COSINECURVE", TransitionType::Spiral(Law::Cosine)),
    ("SINECURVE", TransitionType::Spiral(Law::Sine)),
    ("BIQUADRATICPARABOLA", TransitionType::Spiral(Law::Helmert)),
    ("CUBICPARABOLA", TransitionType::CubicAlongX),
];

pub(crate) fn is_abstract(record: &Record) -> Error {
    record.error(
        ErrorKind::Invalid,
        "",
        "the entity is abstract, so it says nothing of the shape",
    )
}

/// What IfcAlignment2DSegment and IfcAlignmentParameterSegment say of a segment.
pub(crate) fn header(segment: &Record) -> SegmentHeader {
    SegmentHeader {
        instance: Some(segment.id),
        wrapper: None,
        tangential_continuity: segment
            .get("TangentialContinuity")
            .and_then(|_| segment.boolean("TangentialContinuity").ok()),
        start_tag: segment.text("StartTag").map(str::to_owned),
        end_tag: segment.text("EndTag").map(str::to_owned),
    }
}

/// A radius that is positive if the flag is true. Exporters write 0 for an infinite one.
fn signed_radius(
    segment: &Record,
    radius: &str,
    flag: &str,
    warnings: &mut Vec<Finding>,
) -> Result<f64> {
    match segment.optional(radius, Record::non_negative)? {
        None => Ok(0.0),
        Some(0.0) => {
            warnings.push(segment.assumption(
                radius,
                format!("{radius} is 0, which is read as infinite; it should be omitted"),
            ));
            Ok(0.0)
        }
        Some(size) => Ok(if segment.boolean(flag)? { size } else { -size }),
    }
}

fn transition(segment: &Record, warnings: &mut Vec<Finding>) -> Result<Transition> {
    Ok(Transition {
        transition_type: segment.choice("TransitionCurveType", &TRANSITION_TYPES)?,
        start_radius: signed_radius(segment, "StartRadius", "IsStartRadiusCCW", warnings)?,
        end_radius: signed_radius(segment, "EndRadius", "IsEndRadiusCCW", warnings)?,
    })
}

/// IfcCurveSegment2D
pub(crate) fn curve_segment(
    curve: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<HorizontalSegment> {
    let shape = match curve.entity {
        Entity::IfcLineSegment2D => PlanShape::Line,
        Entity::IfcCircularArcSegment2D => {
            let radius = curve.positive("Radius")?;
            PlanShape::Arc {
                radius: if curve.boolean("IsCCW")? {
                    radius
                } else {
                    -radius
                },
            }
        }
        Entity::IfcTransitionCurveSegment2D => PlanShape::Transition(transition(curve, warnings)?),
        _ => return Err(is_abstract(curve)),
    };
    Ok(HorizontalSegment {
        header: header(curve),
        start_point: start_point(curve, warnings)?,
        start_direction: curve.number("StartDirection")?,
        segment_length: curve.non_negative("SegmentLength")?,
        gravity_center_line_height: None,
        shape,
    })
}

/// IfcAlignment2DHorizontalSegment
pub(crate) fn horizontal_segment(
    wrapper: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<HorizontalSegment> {
    let segment = curve_segment(
        &wrapper.entity("CurveGeometry", Entity::IfcCurveSegment2D)?,
        warnings,
    )?;
    let header = SegmentHeader {
        instance: segment.header.instance,
        wrapper: Some(wrapper.id),
        ..header(wrapper)
    };
    Ok(HorizontalSegment { header, ..segment })
}

/// IfcAlignment2DVerticalSegment. Convex is a crest, whatever the page's images say (U1).
pub(crate) fn vertical_segment(
    segment: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<VerticalSegment> {
    let bend = |radius| -> Result<ArcParameter> {
        let size = segment.positive(radius)?;
        Ok(ArcParameter::Radius(if segment.boolean("IsConvex")? {
            -size
        } else {
            size
        }))
    };
    let shape = match segment.entity {
        Entity::IfcAlignment2DVerSegLine => ProfileShape::Line,
        Entity::IfcAlignment2DVerSegCircularArc => ProfileShape::Circle(bend("Radius")?),
        Entity::IfcAlignment2DVerSegParabolicArc => {
            ProfileShape::Parabola(bend("ParabolaConstant")?)
        }
        Entity::IfcAlignment2DVerSegTransition => {
            ProfileShape::Transition(transition(segment, warnings)?)
        }
        _ => return Err(is_abstract(segment)),
    };
    vertical_segment_of(segment, shape)
}

/// The attributes that legacy and IFC 4.3 vertical segments share.
pub(super) fn vertical_segment_of(
    segment: &Record,
    shape: ProfileShape,
) -> Result<VerticalSegment> {
    Ok(VerticalSegment {
        header: header(segment),
        start_dist_along: segment.number("StartDistAlong")?,
        horizontal_length: segment.non_negative("HorizontalLength")?,
        start_height: segment.number("StartHeight")?,
        start_gradient: segment.number("StartGradient")?,
        shape,
    })
}

/// IfcAlignment2DCantSegment. A transition's type names its law, and its radii add nothing (U10).
pub(crate) fn cant_segment(segment: &Record) -> Result<CantSegment> {
    let law = match segment.entity {
        Entity::IfcAlignment2DCantSegLine => Law::Linear,
        Entity::IfcAlignment2DCantSegTransition => {
            match segment.choice("TransitionCurveType", &TRANSITION_TYPES)? {
                TransitionType::Spiral(law) => law,
                TransitionType::CubicAlongCurve | TransitionType::CubicAlongX => Law::Linear,
            }
        }
        _ => return Err(is_abstract(segment)),
    };
    cant_segment_of(segment, Some(law))
}

/// The attributes that legacy and IFC 4.3 cant segments share.
pub(super) fn cant_segment_of(segment: &Record, law: Option<Law>) -> Result<CantSegment> {
    Ok(CantSegment {
        header: header(segment),
        start_dist_along: segment.number("StartDistAlong")?,
        horizontal_length: segment.non_negative("HorizontalLength")?,
        start_cant: [
            segment.number("StartCantLeft")?,
            segment.number("StartCantRight")?,
        ],
        end_cant: [
            segment.optional("EndCantLeft", Record::number)?,
            segment.optional("EndCantRight", Record::number)?,
        ],
        law,
    })
}
