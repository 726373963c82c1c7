//! IfcLine: a straight without ends, through a point and along an IfcVector. All releases have
//! both. The property test is that of IfcTrimmedCurve, which gives it ends.

use glam::DVec3;

use super::ifc_cartesian_point;
use super::ifc_direction::direction;
use crate::file::{Entity, Record, Result, code};
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

pub(super) struct IfcLine {
    /// In metres.
    pub pnt: DVec3,
    /// Dir.Orientation, as a unit vector.
    pub orientation: DVec3,
    /// Dir.Magnitude, in the file's units.
    pub magnitude: f64,
}

impl IfcLine {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        let pnt = record.entity("Pnt", Entity::IfcCartesianPoint)?;
        let pnt = ifc_cartesian_point::read(&pnt, reader)?;
        let dir = record.entity("Dir", Entity::IfcVector)?;
        Ok(Self {
            pnt,
            orientation: direction(&dir, "Orientation")?,
            magnitude: dir.non_negative("Magnitude")?,
        })
    }

    /// λ(u) = P + uV, with V of length 1 m: a trim has been multiplied by Magnitude already.
    pub fn λ(&self, u: f64) -> DVec3 {
        let (P, V) = (self.pnt, self.orientation);
        P + u * V
    }
}

/// SameDim
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let wanted = rules.dimension("Pnt")?;
    rules.require_dimension("Dir", wanted)
}

/// MagGreaterOrEqualZero of IfcVector
pub(crate) fn vector_rules(rules: &mut Rules) -> Option<()> {
    let magnitude = rules
        .record
        .number("Magnitude")
        .ok()
        .filter(|it| *it < 0.0)?;
    let message = format!("Magnitude is {magnitude:?}; it must be 0 or more");
    rules.broken(code::NON_NEGATIVE_MEASURE, "Magnitude", message)
}
