//! IfcCoordinateReferenceSystem, with its subtypes IfcProjectedCRS (since IFC4) and
//! IfcGeographicCRS (since IFC4X3_ADD1). Only its unit is read: no projection is ever computed.

use crate::file::{Entity, ErrorKind, Record, Result, code};
use crate::ifc::measure_resource::{LENGTH, Units, unit_size};
use crate::ifc::rules::Rules;

/// The MapUnit of the operation's TargetCRS or, if that is omitted, the project's length unit.
pub(super) fn map_unit(operation: &Record, project: Units) -> Result<Units> {
    let target = operation.entity("TargetCRS", Entity::IfcCoordinateReferenceSystem)?;
    if target.entity == Entity::IfcGeographicCRS {
        let message =
            "TargetCRS is geographic, and no easting follows from it without a projection";
        return Err(operation.error(ErrorKind::Unsupported, "TargetCRS", message));
    }
    let metres = target.optional("MapUnit", |target, name| {
        unit_size(&target.entity(name, Entity::IfcNamedUnit)?, LENGTH, 0)
    })?;
    Ok(metres.map_or(project, |metres| Units { metres, ..project }))
}

/// MapUnitIsLength, AngleUnitIsPlaneAngle and HeightUnitIsLength
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    for (attribute, wanted) in [
        ("MapUnit", "LENGTHUNIT"),
        ("AngleUnit", "PLANEANGLEUNIT"),
        ("HeightUnit", "LENGTHUNIT"),
    ] {
        let unit = rules
            .record
            .get(attribute)
            .and_then(|_| rules.record.entity(attribute, Entity::IfcNamedUnit).ok());
        if unit.is_some_and(|unit| {
            unit.enumeration("UnitType")
                .is_ok_and(|stated| stated != wanted)
        }) {
            rules.broken(
                code::ATTRIBUTE_TYPE,
                attribute,
                format!("{attribute} must be a {wanted}"),
            );
        }
    }
    None
}
