//! IfcCurveSegment2D: where a segment in plan starts, in which direction, and how long it is. It
//! is abstract, and in IFC4X1 to IFC4X3_RC1. IfcAlignmentHorizontalSegment took over its attributes.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::ifc_cartesian_point::coordinates;
use crate::file::{Entity, Finding, Record, Result, code};
use crate::geometry::Degenerate;
use crate::ifc::design::{HorizontalSegment, PlanShape};
use crate::ifc::formulas::{CurveFormulas, HorizontalFormulas, Path};
use crate::ifc::measure_resource::Units;
use crate::ifc::rules::Rules;

/// 2π written to 15 digits is already 4e-15 too large, so the limit needs some play (U3).
pub(crate) const DIRECTION_PLAY: f64 = 1e-9;

/// In the file's units.
pub(crate) struct IfcCurveSegment2D {
    pub start_point: [f64; 2],
    /// Counter-clockwise from +x.
    pub start_direction: f64,
    pub segment_length: f64,
}

impl IfcCurveSegment2D {
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        let point = coordinates(&record.entity("StartPoint", Entity::IfcCartesianPoint)?)?;
        if point.z != 0.0 {
            let message = "StartPoint must be 2D; its third coordinate is ignored";
            warnings.push(record.assumption("StartPoint", message));
        }
        Ok(Self {
            start_point: [point.x, point.y],
            start_direction: record.number("StartDirection")?,
            segment_length: record.non_negative("SegmentLength")?,
        })
    }

    pub fn with_shape(&self, shape: PlanShape) -> HorizontalSegment {
        HorizontalSegment {
            start_point: self.start_point,
            start_direction: self.start_direction,
            segment_length: self.segment_length,
            shape,
            ..HorizontalSegment::default()
        }
    }
}

/// The entity has no WHERE rule, but its page wants a 2D point and limits the direction.
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    rules.require_dimension("StartPoint", 2);
    direction_range(rules)
}

/// StartDirection is within a full turn either way.
pub(crate) fn direction_range(rules: &mut Rules) -> Option<()> {
    let stated = rules.record.number("StartDirection").ok()?;
    let units = rules.record.model.project().ok()?.units;
    (units.angle(stated).abs() > TAU + DIRECTION_PLAY).then_some(())?;
    let turn = TAU / units.radians;
    let message =
        format!("StartDirection is {stated:?}; it must be within a full turn, ±{turn:.6}");
    rules.broken(code::DIRECTION_RANGE, "StartDirection", message)
}

/// A subtype's printed point at s, turned by StartDirection and moved to StartPoint, in metres.
pub(crate) fn printed(
    segment: &dyn HorizontalFormulas,
    s: f64,
    Δψ: Option<f64>,
    units: Units,
) -> Option<DVec2> {
    let start = segment.exact();
    let direction = DVec2::from_angle(units.angle(start.start_direction));
    let point = DVec2::from(start.start_point) + direction.rotate(segment.printed(s, Δψ)?);
    Some(point.map(|value| units.length(value)))
}

/// A subtype as a curve of its own, outside any alignment.
pub(super) struct AsCurve(pub Box<dyn HorizontalFormulas>, pub Units);

impl CurveFormulas for AsCurve {
    fn printed_length(&self) -> Option<f64> {
        Some(self.1.length(self.0.exact().segment_length))
    }

    fn printed(&self, distance: f64) -> Option<DVec3> {
        Some(printed(&*self.0, distance / self.1.metres, None, self.1)?.extend(0.0))
    }

    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        let (segment, units) = (self.0.exact(), self.1);
        path.push((
            segment.geometry(units, 0.0)?,
            units.length(segment.segment_length),
        ))
    }
}
