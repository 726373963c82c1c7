//! The WHERE rules, and the limits that the standard states only in words.
//!
//! A rule whose attributes cannot be read is passed over: another rule reports why.

use std::f64::consts::TAU;

use super::Findings;
use crate::design::Design;
use crate::entities::placement::{are_parallel, direction};
use crate::finding::code;
use crate::geometry::Degenerate;
use crate::instance::Value;
use crate::model::record::Record;
use crate::schema::Entity;

/// 2π written to 15 digits is already 4e-15 too large, so the limit needs some play (U3).
pub(crate) const DIRECTION_PLAY: f64 = 1e-9;

type Rule = fn(&Record, &mut Findings) -> Option<()>;

const RULES: [(Entity, Rule); 13] = [
    (Entity::IfcDirection, nonzero_direction),
    (Entity::IfcVector, vector_magnitude),
    (Entity::IfcAxis2Placement3D, placement_axes),
    (Entity::IfcPlacement, cartesian_location),
    (Entity::IfcProduct, has_placement),
    (Entity::IfcCurveSegment2D, direction_range),
    (Entity::IfcAlignmentHorizontalSegment, direction_range),
    (Entity::IfcAlignment2DVerticalSegment, short_of_vertical),
    (Entity::IfcTrimmedCurve, trim_values),
    (Entity::IfcCompositeCurve, curve_continuous),
    (Entity::IfcCompositeCurveSegment, bounded_parent),
    (Entity::IfcIndexedPolyCurve, poly_curve_indices),
    (Entity::IfcPolynomialCurve, polynomial_coefficients),
];

pub(super) fn check(record: &Record, findings: &mut Findings) {
    for (_, rule) in RULES.iter().filter(|(kind, _)| record.entity.is_a(*kind)) {
        rule(record, findings);
    }
}

fn kind_in(record: &Record, attribute: &str) -> Option<Entity> {
    record.model.entity_of(record.get(attribute)?.reference()?)
}

fn nonzero_direction(record: &Record, findings: &mut Findings) -> Option<()> {
    let ratios = record
        .numbers("DirectionRatios")
        .ok()
        .filter(|ratios| !ratios.is_empty())?;
    let is_zero = ratios.iter().all(|ratio| *ratio == 0.0);
    is_zero.then(|| {
        findings.error(
            record,
            code::ZERO_DIRECTION,
            "DirectionRatios",
            "DirectionRatios are all zero, which is no direction",
        )
    })
}

fn vector_magnitude(record: &Record, findings: &mut Findings) -> Option<()> {
    let magnitude = record.number("Magnitude").ok()?;
    (magnitude < 0.0).then(|| {
        findings.error(
            record,
            code::NON_NEGATIVE_MEASURE,
            "Magnitude",
            format!("Magnitude is {magnitude:?}; it must be 0 or more"),
        )
    })
}

fn placement_axes(record: &Record, findings: &mut Findings) -> Option<()> {
    if record.get("Axis").is_some() != record.get("RefDirection").is_some() {
        let omitted = if record.get("Axis").is_none() {
            "Axis"
        } else {
            "RefDirection"
        };
        findings.error(record, code::PLACEMENT_AXES, omitted, format!("{omitted} is omitted, but Axis and RefDirection must be given together or not at all"));
    }
    let is_parallel = are_parallel(
        record.optional("Axis", direction).ok()??,
        direction(record, "RefDirection").ok()?,
    );
    is_parallel.then(|| {
        findings.error(
            record,
            code::PLACEMENT_AXES,
            "RefDirection",
            "RefDirection is parallel to Axis",
        )
    })
}

fn cartesian_location(record: &Record, findings: &mut Findings) -> Option<()> {
    let is_other_point = kind_in(record, "Location")? == Entity::Other;
    let is_wider_type =
        record.attributes[0].of == crate::schema::types::Type::Entity(Entity::IfcPoint);
    (is_other_point && is_wider_type).then(|| {
        findings.error(
            record,
            code::ATTRIBUTE_TYPE,
            "Location",
            "Location must be an IfcCartesianPoint",
        )
    })
}

fn has_placement(record: &Record, findings: &mut Findings) -> Option<()> {
    let needs_one =
        record.entity.is_a(Entity::IfcPositioningElement) || record.get("Representation").is_some();
    let message = format!(
        "ObjectPlacement is omitted, but this {} needs one",
        record.entity.name()
    );
    (needs_one && record.get("ObjectPlacement").is_none())
        .then(|| findings.error(record, code::MISSING_PLACEMENT, "ObjectPlacement", message))
}

fn direction_range(record: &Record, findings: &mut Findings) -> Option<()> {
    let (stated, units) = (
        record.number("StartDirection").ok()?,
        record.model.project().ok()?.units,
    );
    (units.angle(stated).abs() > TAU + DIRECTION_PLAY).then(|| {
        let message = format!(
            "StartDirection is {stated:?}; it must be within a full turn, ±{:.6}",
            TAU / units.radians
        );
        findings.error(record, code::DIRECTION_RANGE, "StartDirection", message);
    })
}

fn short_of_vertical(record: &Record, findings: &mut Findings) -> Option<()> {
    let mut design = Design::default();
    design.add(record, None, &mut Vec::new()).ok()?;
    let cause = design.centreline().err()?.cause;
    (cause == Degenerate::Vertical).then(|| {
        findings.error(
            record,
            code::VERTICAL_TANGENT,
            "HorizontalLength",
            cause.to_string(),
        )
    })
}

fn trim_values(record: &Record, findings: &mut Findings) -> Option<()> {
    for attribute in ["Trim1", "Trim2"] {
        if let Ok([first, second]) = record.items(attribute)
            && first.reference().is_some() == second.reference().is_some()
            && (first.reference().is_none() || first != second)
        {
            findings.error(
                record,
                code::TRIM_VALUES,
                attribute,
                format!("{attribute} may hold one point and one parameter, not two of a kind"),
            );
        }
    }
    let is_bounded = kind_in(record, "BasisCurve")?.is_a(Entity::IfcBoundedCurve);
    is_bounded.then(|| {
        findings.error(
            record,
            code::TRIM_VALUES,
            "BasisCurve",
            "BasisCurve is bounded already and may not be trimmed",
        )
    })
}

/// CurveContinuous comes to this: only the last segment may be discontinuous.
fn curve_continuous(record: &Record, findings: &mut Findings) -> Option<()> {
    let (_, inner) = record.items("Segments").ok()?.split_last()?;
    let mut segments = inner
        .iter()
        .filter_map(|item| record.follow("Segments", item, Entity::IfcSegment).ok());
    let segment = segments.find(|segment| {
        segment
            .enumeration("Transition")
            .is_ok_and(|code| code == "DISCONTINUOUS")
    })?;
    findings.error(
        &segment,
        code::TRANSITION_CODE,
        "Transition",
        format!(
            "only the last segment of #{} may be DISCONTINUOUS",
            record.id
        ),
    );
    None
}

fn bounded_parent(record: &Record, findings: &mut Findings) -> Option<()> {
    let parent = kind_in(record, "ParentCurve")
        .filter(|kind| kind.is_a(Entity::IfcCurve) && !kind.is_a(Entity::IfcBoundedCurve))?;
    findings.error(
        record,
        code::ATTRIBUTE_TYPE,
        "ParentCurve",
        format!(
            "ParentCurve must be a bounded curve, not an {}",
            parent.name()
        ),
    );
    None
}

fn poly_curve_indices(record: &Record, findings: &mut Findings) -> Option<()> {
    let segments: Option<Vec<Vec<f64>>> = record
        .get("Segments")?
        .items()?
        .iter()
        .map(|segment| segment.items()?.iter().map(Value::number).collect())
        .collect();
    let segments = segments?;
    let count = record
        .entity("Points", Entity::IfcCartesianPointList)
        .ok()?
        .items("CoordList")
        .ok()?
        .len();
    let message = match segments
        .iter()
        .flatten()
        .find(|index| !(1.0..=count as f64).contains(*index))
    {
        Some(index) => {
            format!("Segments holds the index {index}, but the points are numbered 1 to {count}")
        }
        None => {
            let broken = segments
                .windows(2)
                .position(|pair| pair[0].last() != pair[1].first())?;
            format!(
                "segment {} does not start at the index that segment {} ends on",
                broken + 2,
                broken + 1
            )
        }
    };
    findings.error(record, code::POLY_CURVE_INDICES, "Segments", message);
    None
}

fn polynomial_coefficients(record: &Record, findings: &mut Findings) -> Option<()> {
    let given = ["CoefficientsX", "CoefficientsY", "CoefficientsZ"]
        .into_iter()
        .filter(|name| record.get(name).is_some());
    (given.count() < 2).then(|| {
        findings.error(
            record,
            code::POLYNOMIAL_COEFFICIENTS,
            "",
            "a polynomial curve needs coefficients for two coordinates at least",
        )
    })
}
