//! The alignment entities of IFC4X1, IFC4X2 and IFC4X3_RC1.

use super::placement::start_point;
use crate::design::{
    Bend, CantSegment, HorizontalSegment, Origin, PlanShape, ProfileShape, Transition,
    VerticalSegment,
};
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Finding;
use crate::geometry::{Form, Law};
use crate::model::record::Record;
use crate::schema::Kind;

/// IfcTransitionCurveType. The biquadratic parabola is the Helmert curve (U6).
pub(crate) const TRANSITION_TYPES: [(&str, Form); 6] = [
    ("CLOTHOIDCURVE", Form::Spiral(Law::Linear)),
    ("BLOSSCURVE", Form::Spiral(Law::Bloss)),
    ("COSINECURVE", Form::Spiral(Law::Cosine)),
    ("SINECURVE", Form::Spiral(Law::Sine)),
    ("BIQUADRATICPARABOLA", Form::Spiral(Law::Helmert)),
    ("CUBICPARABOLA", Form::CubicAlongX),
];

pub(crate) fn is_abstract(record: &Record) -> Error {
    record.error(
        ErrorKind::Invalid,
        "",
        "the entity is abstract, so it says nothing of the shape",
    )
}

/// What IfcAlignment2DSegment and IfcAlignmentParameterSegment say of a segment.
pub(crate) fn origin(segment: &Record) -> Origin {
    Origin {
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
        form: segment.choice("TransitionCurveType", &TRANSITION_TYPES)?,
        start_radius: signed_radius(segment, "StartRadius", "IsStartRadiusCCW", warnings)?,
        end_radius: signed_radius(segment, "EndRadius", "IsEndRadiusCCW", warnings)?,
    })
}

/// IfcCurveSegment2D
pub(crate) fn curve_segment(
    curve: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<HorizontalSegment> {
    let shape = match curve.kind {
        Kind::IfcLineSegment2D => PlanShape::Line,
        Kind::IfcCircularArcSegment2D => {
            let radius = curve.positive("Radius")?;
            PlanShape::Arc {
                radius: if curve.boolean("IsCCW")? {
                    radius
                } else {
                    -radius
                },
            }
        }
        Kind::IfcTransitionCurveSegment2D => PlanShape::Transition(transition(curve, warnings)?),
        _ => return Err(is_abstract(curve)),
    };
    Ok(HorizontalSegment {
        origin: origin(curve),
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
        &wrapper.entity("CurveGeometry", Kind::IfcCurveSegment2D)?,
        warnings,
    )?;
    let origin = Origin {
        instance: segment.origin.instance,
        wrapper: Some(wrapper.id),
        ..origin(wrapper)
    };
    Ok(HorizontalSegment { origin, ..segment })
}

/// IfcAlignment2DVerticalSegment. Convex is a crest, whatever the page's images say (U1).
pub(crate) fn vertical_segment(
    segment: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<VerticalSegment> {
    let bend = |radius| -> Result<Bend> {
        let size = segment.positive(radius)?;
        Ok(Bend::Radius(if segment.boolean("IsConvex")? {
            -size
        } else {
            size
        }))
    };
    let shape = match segment.kind {
        Kind::IfcAlignment2DVerSegLine => ProfileShape::Line,
        Kind::IfcAlignment2DVerSegCircularArc => ProfileShape::Circle(bend("Radius")?),
        Kind::IfcAlignment2DVerSegParabolicArc => ProfileShape::Parabola(bend("ParabolaConstant")?),
        Kind::IfcAlignment2DVerSegTransition => {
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
        origin: origin(segment),
        start_dist_along: segment.number("StartDistAlong")?,
        horizontal_length: segment.non_negative("HorizontalLength")?,
        start_height: segment.number("StartHeight")?,
        start_gradient: segment.number("StartGradient")?,
        shape,
    })
}

/// IfcAlignment2DCantSegment. A transition's type names its law, and its radii add nothing (U10).
pub(crate) fn cant_segment(segment: &Record) -> Result<CantSegment> {
    let law = match segment.kind {
        Kind::IfcAlignment2DCantSegLine => Law::Linear,
        Kind::IfcAlignment2DCantSegTransition => {
            match segment.choice("TransitionCurveType", &TRANSITION_TYPES)? {
                Form::Spiral(law) => law,
                Form::CubicAlongCurve | Form::CubicAlongX => Law::Linear,
            }
        }
        _ => return Err(is_abstract(segment)),
    };
    cant_segment_of(segment, Some(law))
}

/// The attributes that legacy and IFC 4.3 cant segments share.
pub(super) fn cant_segment_of(segment: &Record, law: Option<Law>) -> Result<CantSegment> {
    Ok(CantSegment {
        origin: origin(segment),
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
