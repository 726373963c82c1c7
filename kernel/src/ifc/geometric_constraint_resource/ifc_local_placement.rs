//! IfcLocalPlacement: a frame relative to another placement, or to the world. All releases have it.

use glam::DAffine3;

use crate::file::{Entity, ErrorKind, Record, Result, code, limits::REFERENCE_DEPTH};
use crate::ifc::geometry_resource::ifc_placement::frame;
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

/// The product's ObjectPlacement in metres: each RelativePlacement, through every PlacementRelTo.
pub(crate) fn object_placement(product: &Record, reader: &mut Reader) -> Result<DAffine3> {
    let (mut total, mut seen, was_3d) = (DAffine3::IDENTITY, Vec::new(), reader.is_3d);
    let (mut owner, mut attribute) = (product.clone(), "ObjectPlacement");
    while owner.get(attribute).is_some() {
        let placement = owner.entity(attribute, Entity::IfcObjectPlacement)?;
        let id = placement.id;
        if seen.contains(&id) {
            let complaint = format!("leads back to #{id}: the placements form a cycle");
            return Err(owner.invalid(attribute, complaint));
        }
        if seen.len() == REFERENCE_DEPTH {
            let message = format!("placements are nested more than {REFERENCE_DEPTH} deep");
            return Err(owner.error(ErrorKind::Limit, attribute, message));
        }
        seen.push(id);
        (owner, attribute) = (placement, "PlacementRelTo");
        total = frame(&owner, "RelativePlacement", reader)? * total;
    }
    // Where a product stands says nothing of the dimension of its curve.
    reader.is_3d = was_3d;
    Ok(total)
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
