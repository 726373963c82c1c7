//! The segments of the IFC 4.3 layout.

use super::legacy::{cant_segment_of, header, vertical_segment_of};
use super::placement::start_point;
use crate::design::{
    ArcParameter, CantSegment, HorizontalSegment, PlanShape, ProfileShape, Transition,
    VerticalSegment,
};
use crate::error::Result;
use crate::finding::{Finding, code};
use crate::geometry::{Law, TransitionType};
use crate::model::record::Record;

/// The transitions of IfcAlignmentHorizontalSegmentTypeEnum.
pub(crate) const TRANSITION_TYPES: [(&str, TransitionType); 7] = [
    ("CLOTHOID", TransitionType::Spiral(Law::Linear)),
    ("BLOSSCURVE", TransitionType::Spiral(Law::Bloss)),
    ("COSINECURVE", TransitionType::Spiral(Law::Cosine)),
    ("SINECURVE", TransitionType::Spiral(Law::Sine)),
    ("HELMERTCURVE", TransitionType::Spiral(Law::Helmert)),
    ("VIENNESEBEND", TransitionType::Spiral(Law::Viennese)),
    ("CUBIC", TransitionType::CubicAlongCurve),
];

/// IfcAlignmentCantSegmentTypeEnum
pub(crate) const CANT_TYPES: [(&str, Option<Law>); 7] = [
    ("CONSTANTCANT", None),
    ("LINEARTRANSITION", Some(Law::Linear)),
    ("BLOSSCURVE", Some(Law::Bloss)),
    ("COSINECURVE", Some(Law::Cosine)),
    ("SINECURVE", Some(Law::Sine)),
    ("HELMERTCURVE", Some(Law::Helmert)),
    ("VIENNESEBEND", Some(Law::Viennese)),
];

/// Warns if `end`, which the segment's type makes redundant, is not `start` again.
fn note_ignored(segment: &Record, end: &str, start: f64, warnings: &mut Vec<Finding>) {
    let differs = |stated: &f64| (stated - start).abs() > 1e-6 * start.abs().max(1.0);
    if let Some(stated) = segment
        .get(end)
        .and_then(|value| value.number())
        .filter(differs)
    {
        let type_name = segment.enumeration("PredefinedType").unwrap_or_default();
        let message = format!("{end} is {stated}, but a {type_name} keeps {start}");
        warnings.push(
            segment
                .finding(code::REDUNDANT_VALUE, end, message)
                .into_warning(),
        );
    }
}

/// IfcAlignmentHorizontalSegment
pub(crate) fn horizontal_segment(
    segment: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<HorizontalSegment> {
    let shape = match segment.enumeration("PredefinedType")? {
        "LINE" => {
            note_ignored(segment, "StartRadiusOfCurvature", 0.0, warnings);
            note_ignored(segment, "EndRadiusOfCurvature", 0.0, warnings);
            PlanShape::Line
        }
        "CIRCULARARC" => {
            let radius = segment.number("StartRadiusOfCurvature")?;
            note_ignored(segment, "EndRadiusOfCurvature", radius, warnings);
            PlanShape::Arc { radius }
        }
        _ => PlanShape::Transition(Transition {
            transition_type: segment.choice("PredefinedType", &TRANSITION_TYPES)?,
            start_radius: segment.number("StartRadiusOfCurvature")?,
            end_radius: segment.number("EndRadiusOfCurvature")?,
        }),
    };
    Ok(HorizontalSegment {
        header: header(segment),
        start_point: start_point(segment, warnings)?,
        start_direction: segment.number("StartDirection")?,
        segment_length: segment.non_negative("SegmentLength")?,
        gravity_center_line_height: segment.optional("GravityCenterLineHeight", Record::number)?,
        shape,
    })
}

/// IfcAlignmentVerticalSegment. The gradients fix the shape; the radius only repeats it (U4).
pub(crate) fn vertical_segment(
    segment: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<VerticalSegment> {
    if segment.enumeration("PredefinedType")? == "CONSTANTGRADIENT" {
        note_ignored(
            segment,
            "EndGradient",
            segment.number("StartGradient")?,
            warnings,
        );
        return vertical_segment_of(segment, ProfileShape::Line);
    }
    let end_gradient = segment.number("EndGradient")?;
    let shapes = [
        (
            "CIRCULARARC",
            ProfileShape::Circle(ArcParameter::EndGradient(end_gradient)),
        ),
        (
            "PARABOLICARC",
            ProfileShape::Parabola(ArcParameter::EndGradient(end_gradient)),
        ),
        ("CLOTHOID", ProfileShape::Clothoid { end_gradient }),
    ];
    vertical_segment_of(segment, segment.choice("PredefinedType", &shapes)?)
}

/// IfcAlignmentCantSegment
pub(crate) fn cant_segment(segment: &Record, warnings: &mut Vec<Finding>) -> Result<CantSegment> {
    let cant = cant_segment_of(segment, segment.choice("PredefinedType", &CANT_TYPES)?)?;
    if cant.law.is_none() {
        note_ignored(segment, "EndCantLeft", cant.start_cant[0], warnings);
        note_ignored(segment, "EndCantRight", cant.start_cant[1], warnings);
    }
    Ok(cant)
}
