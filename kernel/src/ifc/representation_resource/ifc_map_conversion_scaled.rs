//! IfcMapConversionScaled: a map conversion with a factor for each axis, such as the scale of a
//! grid. It is in IFC4X3_ADD1 and ADD2, and adds no WHERE rule.

use glam::{DAffine3, DVec3};

use super::ifc_map_conversion::IfcMapConversion;
use crate::file::{Record, Result};
use crate::ifc::formulas::MapFormulas;
use crate::ifc::reader::Reader;

pub(crate) struct IfcMapConversionScaled {
    supertype: IfcMapConversion,
    /// FactorX, FactorY and FactorZ.
    factors: DVec3,
}

impl IfcMapConversionScaled {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            supertype: IfcMapConversion::read(record, reader)?,
            factors: DVec3::new(
                record.positive("FactorX")?,
                record.positive("FactorY")?,
                record.positive("FactorZ")?,
            ),
        })
    }
}

impl MapFormulas for IfcMapConversionScaled {
    /// E = Eastings + m(fx·x cos θ − fy·y sin θ), N = Northings + m(fx·x sin θ + fy·y cos θ) and
    /// H = OrthogonalHeight + m·fz·z, from project units to map units.
    fn printed(&self, point: DVec3) -> DVec3 {
        let base = &self.supertype;
        let ([x, y, z], [fx, fy, fz]) = (
            (point / base.project_unit.metres).to_array(),
            self.factors.to_array(),
        );
        let (m, θ) = (base.scale.x, base.θ());
        let E = base.shift.x + m * (fx * x * θ.cos() - fy * y * θ.sin());
        let N = base.shift.y + m * (fx * x * θ.sin() + fy * y * θ.cos());
        let H = base.shift.z + m * fz * z;
        DVec3::new(E, N, H) * base.map_unit.metres
    }

    /// The factors join the scale of the supertype.
    fn exact(&self) -> (DAffine3, DVec3) {
        let (frame, scale) = self.supertype.exact();
        (frame, scale * self.factors)
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::map_gap;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(x in 0.1..2.0f64, [m, fx, fy, fz] in proptest::array::uniform4(0.5..2.0f64)) {
            assert!(map_gap(&format!("IFCMAPCONVERSIONSCALED(#2,#3,700.,-500.,30.,{x:?},1.,{m:?},{fx:?},{fy:?},{fz:?})")) < 1e-12);
        }
    }
}
