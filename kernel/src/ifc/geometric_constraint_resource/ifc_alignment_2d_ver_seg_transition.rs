//! IfcAlignment2DVerSegTransition: a transition curve in the plane of distance and height, where
//! counter-clockwise means bending upwards. Only IFC4X3_RC1 has it.

use super::ifc_alignment_2d_vertical_segment::{IfcAlignment2DVerticalSegment, short_of_vertical};
use crate::file::{Finding, Record, Result};
use crate::ifc::design::{ProfileShape, Transition, VerticalSegment};
use crate::ifc::formulas::VerticalFormulas;
use crate::ifc::geometry_resource::ifc_transition_curve_segment_2d::read_transition;
use crate::ifc::rules::Rules;

pub(crate) struct IfcAlignment2DVerSegTransition {
    supertype: IfcAlignment2DVerticalSegment,
    /// StartRadius and EndRadius, signed by their flags, and TransitionCurveType.
    transition: Transition,
}

impl IfcAlignment2DVerSegTransition {
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        Ok(Self {
            transition: read_transition(record, warnings)?,
            supertype: IfcAlignment2DVerticalSegment::read(record)?,
        })
    }
}

pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let transition = IfcAlignment2DVerSegTransition::read(rules.record, &mut Vec::new()).ok()?;
    short_of_vertical(transition.exact(), rules)
}

impl VerticalFormulas for IfcAlignment2DVerSegTransition {
    /// The formulas of IfcTransitionCurveType need the length along the curve, which this entity
    /// does not have (U7).
    fn printed(&self, _: f64) -> Option<f64> {
        None
    }

    /// `Profile::fitted` finds the length at which the curve is HorizontalLength wide.
    fn exact(&self) -> VerticalSegment {
        self.supertype
            .with_shape(ProfileShape::Transition(self.transition))
    }
}
