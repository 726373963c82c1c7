//! Points, directions and placements.

use glam::{DAffine3, DVec3};

use super::units::Units;
use crate::error::{ErrorKind, Result};
use crate::finding::Finding;
use crate::limits;
use crate::model::record::Record;
use crate::schema::Entity;

/// Two or three numbers, and whether they are three.
pub(crate) fn triple(numbers: &[f64]) -> Option<(DVec3, bool)> {
    match *numbers {
        [x, y] => Some((DVec3::new(x, y, 0.0), false)),
        [x, y, z] => Some((DVec3::new(x, y, z), true)),
        _ => None,
    }
}

fn triple_of(record: &Record, attribute: &str) -> Result<(DVec3, bool)> {
    triple(&record.numbers(attribute)?)
        .ok_or_else(|| record.invalid(attribute, "must be two or three numbers"))
}

/// An IfcCartesianPoint in the file's units, and whether it is 3D.
pub(crate) fn coordinates(point: &Record) -> Result<(DVec3, bool)> {
    triple_of(point, "Coordinates")
}

/// The unit vector of the IfcDirection in `attribute`.
pub(crate) fn direction(owner: &Record, attribute: &str) -> Result<DVec3> {
    let direction = owner.entity(attribute, Entity::IfcDirection)?;
    let (ratios, _) = triple_of(&direction, "DirectionRatios")?;
    // Scaling first keeps the squares from overflowing or vanishing.
    let scaled = ratios / ratios.abs().max_element();
    if scaled.is_finite() {
        Ok(scaled / scaled.length())
    } else {
        Err(direction.invalid("DirectionRatios", "are all zero"))
    }
}

/// Whether two unit vectors are parallel, to rounding.
pub(crate) fn are_parallel(first: DVec3, second: DVec3) -> bool {
    first.cross(second).length() <= 2.0 * f64::EPSILON
}

/// The x and y of the StartPoint of a horizontal segment.
pub(crate) fn start_point(segment: &Record, warnings: &mut Vec<Finding>) -> Result<[f64; 2]> {
    let (point, _) = coordinates(&segment.entity("StartPoint", Entity::IfcCartesianPoint)?)?;
    if point.z != 0.0 {
        warnings.push(segment.assumption(
            "StartPoint",
            "StartPoint must be 2D; its third coordinate is ignored",
        ));
    }
    Ok([point.x, point.y])
}

/// The frame in metres of the IfcAxis2Placement in `attribute`, and whether it is 3D.
///
/// IfcBuildAxes: Z is the Axis, X the RefDirection without its part along Z, and Y = Z × X.
pub(crate) fn frame(
    owner: &Record,
    attribute: &str,
    units: Units,
    warnings: &mut Vec<Finding>,
) -> Result<(DAffine3, bool)> {
    let placement = owner.entity(attribute, Entity::IfcPlacement)?;
    if placement.entity == Entity::IfcPlacement {
        return Err(placement.error(ErrorKind::Invalid, "", "the entity is abstract"));
    }
    let is_3d = placement.entity == Entity::IfcAxis2Placement3D;
    let (location, _) = coordinates(&placement.entity("Location", Entity::IfcCartesianPoint)?)?;
    if !is_3d && location.z != 0.0 {
        warnings.push(placement.assumption(
            "Location",
            "Location must be 2D; its third coordinate is ignored",
        ));
    }
    let z = placement.optional("Axis", direction)?.unwrap_or(DVec3::Z);
    let reference = placement
        .optional("RefDirection", direction)?
        .unwrap_or_else(|| {
            if z == DVec3::NEG_X {
                warnings.push(placement.assumption(
                    "Axis",
                    "the standard has no default RefDirection for this Axis; (0,1,0) is used (U19)",
                ));
            }
            if z.abs() == DVec3::X {
                DVec3::Y
            } else {
                DVec3::X
            }
        });
    if are_parallel(z, reference) {
        return Err(placement.invalid(
            "RefDirection",
            "is parallel to Axis, so the two fix no frame",
        ));
    }
    // Two cross products keep the axes square even if the directions are nearly parallel.
    let x = z.cross(reference).cross(z).normalize();
    let location = if is_3d {
        location
    } else {
        location.with_z(0.0)
    };
    Ok((
        DAffine3::from_cols(x, z.cross(x), z, location.map(|value| units.length(value))),
        is_3d,
    ))
}

/// The product's ObjectPlacement in metres, through all that it is relative to.
pub(crate) fn object_placement(
    product: &Record,
    units: Units,
    warnings: &mut Vec<Finding>,
) -> Result<DAffine3> {
    let (mut total, mut seen) = (DAffine3::IDENTITY, Vec::new());
    let (mut owner, mut attribute) = (product.clone(), "ObjectPlacement");
    while owner.get(attribute).is_some() {
        let placement = owner.entity(attribute, Entity::IfcObjectPlacement)?;
        let id = placement.id;
        if seen.contains(&id) {
            return Err(owner.invalid(
                attribute,
                format_args!("leads back to #{id}: the placements form a cycle"),
            ));
        }
        if seen.len() == limits::REFERENCE_DEPTH {
            return Err(owner.error(
                ErrorKind::Limit,
                attribute,
                format!(
                    "placements are nested more than {} deep",
                    limits::REFERENCE_DEPTH
                ),
            ));
        }
        seen.push(id);
        (owner, attribute) = (placement, "PlacementRelTo");
        total = frame(&owner, "RelativePlacement", units, warnings)?.0 * total;
    }
    Ok(total)
}
