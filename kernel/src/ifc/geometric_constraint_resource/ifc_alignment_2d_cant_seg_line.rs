//! IfcAlignment2DCantSegLine: constant cant or a straight ramp. Only IFC4X3_RC1 has it. It adds no
//! attributes and no rules to its supertype, whose property test is on this entity.

use super::ifc_alignment_2d_cant_segment::IfcAlignment2DCantSegment;
use crate::file::{Record, Result};
use crate::geometry::Law;
use crate::ifc::design::CantSegment;
use crate::ifc::formulas::CantFormulas;

pub(crate) struct IfcAlignment2DCantSegLine(IfcAlignment2DCantSegment);

impl IfcAlignment2DCantSegLine {
    pub fn read(record: &Record) -> Result<Self> {
        IfcAlignment2DCantSegment::read(record).map(Self)
    }
}

impl CantFormulas for IfcAlignment2DCantSegLine {
    fn printed(&self, x: f64) -> [f64; 2] {
        self.0.printed(x, |ξ| ξ)
    }

    fn exact(&self) -> CantSegment {
        self.0.exact(Some(Law::Linear))
    }
}
