//! IfcPlacement, with its subtypes IfcAxis2Placement2D and IfcAxis2Placement3D: a Location, and
//! axes from an optional Axis and RefDirection. All releases have them.

use glam::{DAffine3, DVec3};

use super::ifc_cartesian_point::coordinates;
use super::ifc_direction::direction;
use crate::file::{Entity, ErrorKind, Record, Result, Type, code};
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

/// The placement in `attribute`, in metres. Its axes are the derived attribute P.
///
/// IfcBuildAxes: Z is the Axis, X the RefDirection without its part along Z, and Y = Z × X.
pub(crate) fn frame(owner: &Record, attribute: &str, reader: &mut Reader) -> Result<DAffine3> {
    let placement = owner.entity(attribute, Entity::IfcPlacement)?;
    if placement.entity == Entity::IfcPlacement {
        return Err(placement.error(ErrorKind::Invalid, "", "the entity is abstract"));
    }
    if placement.entity == Entity::IfcAxis2PlacementLinear {
        let message = "a linear placement is not supported here";
        return Err(placement.error(ErrorKind::Unsupported, "", message));
    }
    let mut location = coordinates(&placement.entity("Location", Entity::IfcCartesianPoint)?)?;
    if placement.entity == Entity::IfcAxis2Placement3D {
        reader.is_3d = true;
    } else if std::mem::take(&mut location.z) != 0.0 {
        let message = "Location must be 2D; its third coordinate is ignored";
        reader.assume(&placement, "Location", message);
    }
    let z = placement.optional("Axis", direction)?.unwrap_or(DVec3::Z);
    let stated = placement.optional("RefDirection", direction)?;
    if stated.is_none() && z == DVec3::NEG_X {
        let message =
            "the standard has no default RefDirection for this Axis; (0,1,0) is used (U19)";
        reader.assume(&placement, "Axis", message);
    }
    let is_along_x = z.abs() == DVec3::X;
    let reference = stated.unwrap_or(if is_along_x { DVec3::Y } else { DVec3::X });
    if are_parallel(z, reference) {
        let complaint = "is parallel to Axis, so the two fix no frame";
        return Err(placement.invalid("RefDirection", complaint));
    }
    // Two cross products keep the axes square even if the directions are nearly parallel.
    let x = z.cross(reference).cross(z).normalize();
    let location = location.map(|value| reader.units.length(value));
    Ok(DAffine3::from_cols(x, z.cross(x), z, location))
}

/// Whether two unit vectors are parallel, to rounding.
pub(super) fn are_parallel(first: DVec3, second: DVec3) -> bool {
    first.cross(second).length() <= 2.0 * f64::EPSILON
}

/// LocationIsCP, in the releases whose Location may be any IfcPoint.
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let is_any_point = rules.record.attributes[0].of == Type::Entity(Entity::IfcPoint);
    let is_linear = rules.record.entity == Entity::IfcAxis2PlacementLinear;
    let location = rules.entity_in("Location")?;
    let is_other_point = matches!(
        location,
        Entity::Other | Entity::IfcPointByDistanceExpression
    );
    (is_any_point && is_other_point && !is_linear).then_some(())?;
    let message = "Location must be an IfcCartesianPoint";
    rules.broken(code::ATTRIBUTE_TYPE, "Location", message)
}

/// LocationIs2D and RefDirIs2D
pub(crate) fn axis2_placement_2d_rules(rules: &mut Rules) -> Option<()> {
    rules.require_dimension("Location", 2);
    rules.require_dimension("RefDirection", 2)
}

/// LocationIs3D, AxisIs3D, RefDirIs3D, AxisAndRefDirProvision and AxisToRefDirPosition
pub(crate) fn axis2_placement_3d_rules(rules: &mut Rules) -> Option<()> {
    let placement = rules.record;
    for attribute in ["Location", "Axis", "RefDirection"] {
        rules.require_dimension(attribute, 3);
    }
    let (attribute, complaint) = match ["Axis", "RefDirection"].map(|name| placement.get(name)) {
        [None, None] => return None,
        [None, Some(_)] => ("Axis", TOGETHER),
        [Some(_), None] => ("RefDirection", TOGETHER),
        [Some(_), Some(_)] => {
            let read = |name| direction(placement, name).ok();
            are_parallel(read("Axis")?, read("RefDirection")?)
                .then_some(("RefDirection", "is parallel to Axis"))?
        }
    };
    rules.broken(
        code::PLACEMENT_AXES,
        attribute,
        format!("{attribute} {complaint}"),
    )
}

const TOGETHER: &str = "is omitted, but Axis and RefDirection must be given together or not at all";
