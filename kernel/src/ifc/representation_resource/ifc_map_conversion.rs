//! IfcMapConversion: the shift, turn and scale from a model to a map. It is in every release since
//! IFC4. RC3 and RC4 add ScaleY and ScaleZ.

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::ifc_coordinate_reference_system::map_unit;
use crate::file::{Entity, Record, Result, Schema, code};
use crate::ifc::formulas::MapFormulas;
use crate::ifc::measure_resource::Units;
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

pub(crate) struct IfcMapConversion {
    /// Eastings, Northings and OrthogonalHeight, in the map unit.
    pub(super) shift: DVec3,
    /// XAxisAbscissa and XAxisOrdinate, of any length.
    x_axis: DVec2,
    /// Scale, ScaleY and ScaleZ. They carry the change of unit (U31).
    pub(super) scale: DVec3,
    pub(super) project_unit: Units,
    pub(super) map_unit: Units,
}

impl IfcMapConversion {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        let stated = |name| record.optional(name, Record::number);
        let (abscissa, ordinate) = (stated("XAxisAbscissa")?, stated("XAxisOrdinate")?);
        let mut x_axis = DVec2::new(abscissa.unwrap_or(1.0), ordinate.unwrap_or(0.0));
        if x_axis == DVec2::ZERO {
            x_axis = DVec2::X;
            let message = "XAxisAbscissa and XAxisOrdinate give no direction; the x axis is taken to point east";
            reader.assume(record, "XAxisAbscissa", message);
        } else if abscissa.is_some() != ordinate.is_some() && x_axis != DVec2::X {
            let message = format!(
                "only one of XAxisAbscissa and XAxisOrdinate is given; the x axis is taken along {x_axis}"
            );
            reader.assume(record, "XAxisAbscissa", message);
        }
        let scale = record.optional("Scale", Record::positive)?.unwrap_or(1.0);
        let or_scale = |name| Ok(record.optional(name, Record::positive)?.unwrap_or(scale));
        let map_unit = map_unit(record, reader.units)?;
        let ratio = reader.units.metres / map_unit.metres;
        if (scale / ratio - 1.0).abs() > 0.01 {
            let message = format!(
                "the Scale of {scale:?} is used as written, but the ratio of the project's unit to the map's is {ratio:?} (U31)"
            );
            reader.assume(record, "Scale", message);
        }
        Ok(Self {
            shift: DVec3::new(
                record.number("Eastings")?,
                record.number("Northings")?,
                record.number("OrthogonalHeight")?,
            ),
            x_axis,
            scale: DVec3::new(scale, or_scale("ScaleY")?, or_scale("ScaleZ")?),
            project_unit: reader.units,
            map_unit,
        })
    }

    /// The page has θ = arctan(XAxisOrdinate/XAxisAbscissa), which loses the quadrant. Its text
    /// calls the pair a direction, and so does the exact form.
    pub(super) fn θ(&self) -> f64 {
        (self.x_axis.y / self.x_axis.x).atan()
    }
}

/// TargetCRSOnlyProjected
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let is_final = rules.record.model.schema() == Schema::Ifc4x3;
    (is_final && rules.entity_in("TargetCRS")? == Entity::IfcGeographicCRS).then_some(())?;
    rules.broken(
        code::ATTRIBUTE_TYPE,
        "TargetCRS",
        "TargetCRS must be an IfcProjectedCRS",
    )
}

impl MapFormulas for IfcMapConversion {
    /// E = Eastings + m(x cos θ − y sin θ), N = Northings + m(x sin θ + y cos θ) and
    /// H = OrthogonalHeight + mz, from project units to map units.
    fn printed(&self, point: DVec3) -> DVec3 {
        let ([mx, my, mz], θ) = (
            (self.scale * point / self.project_unit.metres).to_array(),
            self.θ(),
        );
        let E = self.shift.x + (mx * θ.cos() - my * θ.sin());
        let N = self.shift.y + (mx * θ.sin() + my * θ.cos());
        let H = self.shift.z + mz;
        DVec3::new(E, N, H) * self.map_unit.metres
    }

    /// The unit vector is taken without an angle, so that a quarter turn stays exact.
    fn exact(&self) -> (DAffine3, DVec3) {
        let x = (self.x_axis / self.x_axis.abs().max_element()).normalize();
        let turn = DMat3::from_cols(x.extend(0.0), x.perp().extend(0.0), DVec3::Z);
        let shift = self.shift.map(|it| self.map_unit.length(it));
        let scale = self.scale * self.map_unit.metres / self.project_unit.metres;
        (DAffine3::from_mat3_translation(turn, shift), scale)
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::map_gap;

    proptest::proptest! {
        #[test]
        fn the_forms_agree_unless_x_points_west(x in 0.1..2.0f64, y in -2.0..2.0f64, m in 0.5..2.0f64, scales in "(,0[.]9,1[.]1)?") {
            let gap = |x: f64| map_gap(&format!("IFCMAPCONVERSION(#2,#3,700.,-500.,30.,{x:?},{y:?},{m:?}{scales})"));
            assert!(gap(x) < 1e-12 && gap(-x) > 0.1);
        }
    }
}
