//! IfcUnitAssignment: the units of a project. All releases have it.

use super::ifc_named_unit::{Quantity, size};
use crate::file::{Entity, Record, Result};

/// The size of a file's length unit and plane angle unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Units {
    /// The length unit in metres.
    pub metres: f64,
    /// The plane angle unit in radians.
    pub radians: f64,
}

impl Default for Units {
    fn default() -> Self {
        Self {
            metres: 1.0,
            radians: 1.0,
        }
    }
}

impl Units {
    /// A length in metres.
    pub fn length(self, value: f64) -> f64 {
        // 1000 is exact in binary and 0.001 is not, so millimetres are divided.
        let per_metre = (1.0 / self.metres).round();
        if 1.0 / per_metre == self.metres {
            value / per_metre
        } else {
            value * self.metres
        }
    }

    /// An angle in radians.
    pub fn angle(self, value: f64) -> f64 {
        value * self.radians
    }
}

/// The instance and size of the assignment's unit for `quantity`.
pub(crate) fn assigned_unit(assignment: &Record, quantity: Quantity) -> Result<Option<(u64, f64)>> {
    let (mut found, mut unreadable) = (None, None);
    for item in assignment.items("Units")? {
        if item
            .reference()
            .and_then(|id| assignment.model.entity_of(id))
            == Some(Entity::Other)
        {
            continue;
        }
        match assignment.follow("Units", item, Entity::IfcNamedUnit) {
            Ok(unit)
                if unit
                    .enumeration("UnitType")
                    .is_ok_and(|stated| stated == quantity.unit_type) =>
            {
                let size = size(&unit, quantity, 0)?;
                if let Some((first, _)) = found.filter(|(_, first_size)| *first_size != size) {
                    return Err(assignment.invalid(
                        "Units",
                        format_args!(
                            "holds two {} units, #{first} and #{}",
                            quantity.name, unit.id
                        ),
                    ));
                }
                found = Some((unit.id, size));
            }
            Ok(unit) => unreadable = unreadable.or(unit.enumeration("UnitType").err()),
            Err(error) => unreadable = Some(error),
        }
    }
    // A unit that cannot be read matters only if it may be the one that is wanted.
    unreadable
        .filter(|_| found.is_none())
        .map_or(Ok(found), Err)
}
