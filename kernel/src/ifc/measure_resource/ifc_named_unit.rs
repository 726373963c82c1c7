//! IfcNamedUnit, with its subtypes IfcSIUnit and IfcConversionBasedUnit. All releases have them.

use crate::file::{Entity, ErrorKind, Record, Result, limits};

/// IfcSIPrefix
pub(crate) const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18),
    ("PETA", 1e15),
    ("TERA", 1e12),
    ("GIGA", 1e9),
    ("MEGA", 1e6),
    ("KILO", 1e3),
    ("HECTO", 1e2),
    ("DECA", 1e1),
    ("DECI", 1e-1),
    ("CENTI", 1e-2),
    ("MILLI", 1e-3),
    ("MICRO", 1e-6),
    ("NANO", 1e-9),
    ("PICO", 1e-12),
    ("FEMTO", 1e-15),
    ("ATTO", 1e-18),
];

#[derive(Clone, Copy)]
pub(crate) struct Quantity {
    pub unit_type: &'static str,
    pub base_unit: &'static str,
    pub name: &'static str,
}

pub(crate) const LENGTH: Quantity = Quantity {
    unit_type: "LENGTHUNIT",
    base_unit: "METRE",
    name: "length",
};

pub(crate) const ANGLE: Quantity = Quantity {
    unit_type: "PLANEANGLEUNIT",
    base_unit: "RADIAN",
    name: "plane angle",
};

/// The unit in metres or radians. A converted one is its factor times another unit.
pub(crate) fn size(unit: &Record, quantity: Quantity, depth: usize) -> Result<f64> {
    if depth > limits::REFERENCE_DEPTH {
        return Err(unit.invalid(
            "ConversionFactor",
            "leads to no SI unit: the units are defined by one another in a cycle",
        ));
    }
    if unit.entity == Entity::IfcSIUnit {
        if unit.enumeration("Name")? != quantity.base_unit {
            return Err(unit.invalid(
                "Name",
                format_args!(
                    "must be {} for a {} unit",
                    quantity.base_unit, quantity.name
                ),
            ));
        }
        return Ok(unit
            .optional("Prefix", |unit, name| unit.choice(name, &PREFIXES))?
            .unwrap_or(1.0));
    }
    if !unit.entity.is_a(Entity::IfcConversionBasedUnit) {
        return Err(unit.error(
            ErrorKind::Unsupported,
            "",
            "the unit has no stated relation to an SI unit",
        ));
    }
    if unit
        .optional("ConversionOffset", Record::number)?
        .is_some_and(|offset| offset != 0.0)
    {
        return Err(unit.error(
            ErrorKind::Unsupported,
            "ConversionOffset",
            format!("a {} unit with an offset is not supported", quantity.name),
        ));
    }
    let factor = unit.entity("ConversionFactor", Entity::IfcMeasureWithUnit)?;
    let size = factor.positive("ValueComponent")?
        * size(
            &factor.entity("UnitComponent", Entity::IfcNamedUnit)?,
            quantity,
            depth + 1,
        )?;
    if size.is_normal() {
        Ok(size)
    } else {
        Err(factor.invalid(
            "ValueComponent",
            "is too large or too small to compute with",
        ))
    }
}
