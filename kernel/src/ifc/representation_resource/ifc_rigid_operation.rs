//! IfcRigidOperation: a shift from a model to a map, with no turn and no scale. It is in
//! IFC4X3_ADD1 and ADD2.

use glam::{DAffine3, DVec3};

use super::ifc_coordinate_reference_system::map_unit;
use crate::file::{ErrorKind, Record, Result, code};
use crate::ifc::formulas::MapFormulas;
use crate::ifc::measure_resource::Units;
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

/// In the map unit.
pub(crate) struct IfcRigidOperation {
    first_coordinate: f64,
    second_coordinate: f64,
    height: f64,
    map_unit: Units,
}

impl IfcRigidOperation {
    pub fn read(record: &Record, reader: &Reader) -> Result<Self> {
        let length = |name| match record.required(name)?.type_name() {
            Some(measure) if !measure.ends_with("LENGTHMEASURE") => {
                let message = format!(
                    "{name} is not a length, and no easting follows from angles without a projection"
                );
                Err(record.error(ErrorKind::Unsupported, name, message))
            }
            _ => record.number(name),
        };
        Ok(Self {
            first_coordinate: length("FirstCoordinate")?,
            second_coordinate: length("SecondCoordinate")?,
            height: record.optional("Height", Record::number)?.unwrap_or(0.0),
            map_unit: map_unit(record, reader.units)?,
        })
    }
}

/// SameCoordinateType
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let measure = |name| rules.record.get(name)?.type_name();
    let both = [measure("FirstCoordinate")?, measure("SecondCoordinate")?];
    let are = |ending| both.iter().all(|name| name.ends_with(ending));
    (!are("LENGTHMEASURE") && !are("PLANEANGLEMEASURE")).then_some(())?;
    let message = "FirstCoordinate and SecondCoordinate must be two lengths or two plane angles";
    rules.broken(code::ATTRIBUTE_TYPE, "SecondCoordinate", message)
}

impl MapFormulas for IfcRigidOperation {
    /// The page adds the three numbers to x, y and z. Being rigid, that keeps every length.
    fn printed(&self, point: DVec3) -> DVec3 {
        let [x, y, z] = (point / self.map_unit.metres).to_array();
        DVec3::new(
            x + self.first_coordinate,
            y + self.second_coordinate,
            z + self.height,
        ) * self.map_unit.metres
    }

    /// Only the shift changes its unit.
    fn exact(&self) -> (DAffine3, DVec3) {
        let shift = DVec3::new(self.first_coordinate, self.second_coordinate, self.height);
        (
            DAffine3::from_translation(shift.map(|it| self.map_unit.length(it))),
            DVec3::ONE,
        )
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::map_gap;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(x in -1e3..1e3f64, y in -1e3..1e3f64, height in "[$]|12[.]5") {
            assert!(map_gap(&format!("IFCRIGIDOPERATION(#2,#3,IFCLENGTHMEASURE({x:?}),IFCLENGTHMEASURE({y:?}),{height})")) < 1e-12);
        }
    }
}
