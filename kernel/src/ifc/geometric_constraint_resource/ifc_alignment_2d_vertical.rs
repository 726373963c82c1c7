//! IfcAlignment2DVertical: the profile in IFC4X1 to IFC4X3_RC1, as a list of Segments.

use super::ifc_alignment_2d_ver_seg_circular_arc::IfcAlignment2DVerSegCircularArc;
use super::ifc_alignment_2d_ver_seg_line::IfcAlignment2DVerSegLine;
use super::ifc_alignment_2d_ver_seg_parabolic_arc::IfcAlignment2DVerSegParabolicArc;
use super::ifc_alignment_2d_ver_seg_transition::IfcAlignment2DVerSegTransition;
use crate::file::{Entity, Finding, Record, Result};
use crate::ifc::formulas::VerticalFormulas;

pub(crate) fn segment(
    record: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<Box<dyn VerticalFormulas>> {
    Ok(match record.entity {
        Entity::IfcAlignment2DVerSegLine => Box::new(IfcAlignment2DVerSegLine::read(record)?),
        Entity::IfcAlignment2DVerSegCircularArc => {
            Box::new(IfcAlignment2DVerSegCircularArc::read(record)?)
        }
        Entity::IfcAlignment2DVerSegParabolicArc => {
            Box::new(IfcAlignment2DVerSegParabolicArc::read(record)?)
        }
        Entity::IfcAlignment2DVerSegTransition => {
            Box::new(IfcAlignment2DVerSegTransition::read(record, warnings)?)
        }
        _ => return Err(record.abstract_error()),
    })
}
