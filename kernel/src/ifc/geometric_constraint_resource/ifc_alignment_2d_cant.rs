//! IfcAlignment2DCant: the cant in IFC4X3_RC1, as a list of Segments and a RailHeadDistance.

use super::ifc_alignment_2d_cant_seg_line::IfcAlignment2DCantSegLine;
use super::ifc_alignment_2d_cant_seg_transition::IfcAlignment2DCantSegTransition;
use crate::file::{Entity, Record, Result};
use crate::ifc::formulas::CantFormulas;

pub(crate) fn segment(record: &Record) -> Result<Box<dyn CantFormulas>> {
    Ok(match record.entity {
        Entity::IfcAlignment2DCantSegLine => Box::new(IfcAlignment2DCantSegLine::read(record)?),
        Entity::IfcAlignment2DCantSegTransition => {
            Box::new(IfcAlignment2DCantSegTransition::read(record)?)
        }
        _ => return Err(record.abstract_error()),
    })
}
