//! IfcLocalPlacement: a frame relative to another placement, or to the world. All releases have it.

use glam::DAffine3;

use crate::file::{Entity, Record, Result, code};
use crate::ifc::geometry_resource::ifc_placement::frame;
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

/// The frame in metres, before PlacementRelTo.
pub(crate) fn relative_placement(record: &Record, reader: &mut Reader) -> Result<DAffine3> {
    if record.entity != Entity::IfcLocalPlacement {
        return Err(record.abstract_error());
    }
    frame(record, "RelativePlacement", reader)
}

/// WR21, by the function IfcCorrectLocalPlacement.
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    (rules.entity_in("RelativePlacement")? == Entity::IfcAxis2Placement3D).then_some(())?;
    let parent = rules
        .record
        .entity("PlacementRelTo", Entity::IfcLocalPlacement)
        .ok()?;
    parent
        .entity("RelativePlacement", Entity::IfcAxis2Placement2D)
        .ok()?;
    let message = "a 3D placement cannot be relative to a 2D one";
    rules.broken(code::DIMENSION, "RelativePlacement", message)
}
