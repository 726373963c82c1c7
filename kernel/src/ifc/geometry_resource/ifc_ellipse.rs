//! IfcEllipse: a conic with two semi-axes, of which either may be the larger. All releases have
//! it, and it has no WHERE rule.

use glam::{DVec2, DVec3};

use super::ifc_conic::{ConicFormulas, IfcConic};
use crate::file::{Record, Result};
use crate::ifc::reader::Reader;

/// In metres.
pub(super) struct IfcEllipse {
    supertype: IfcConic,
    semi_axis1: f64,
    semi_axis2: f64,
}

impl IfcEllipse {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            semi_axis1: reader.units.length(record.positive("SemiAxis1")?),
            semi_axis2: reader.units.length(record.positive("SemiAxis2")?),
            supertype: IfcConic::read(record, reader)?,
        })
    }
}

impl ConicFormulas for IfcEllipse {
    fn conic(&self) -> &IfcConic {
        &self.supertype
    }

    /// λ(u) = C + (R₁ cos u)x + (R₂ sin u)y, in which u is not the polar angle.
    fn λ(&self, u: f64) -> DVec3 {
        let ([C, x, y], R1, R2) = (self.supertype.C_x_y(), self.semi_axis1, self.semi_axis2);
        C + (R1 * u.cos()) * x + (R2 * u.sin()) * y
    }

    /// `Conic` is the same formula, with a table of arc lengths that is made once.
    fn semi_axes(&self) -> DVec2 {
        DVec2::new(self.semi_axis1, self.semi_axis2)
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(R1 in 1.0..1e3f64, R2 in 1.0..1e3f64) {
            assert!(Forms::of(&format!("#1=IFCELLIPSE(#92,{R1:?},{R2:?});")).gap() < 1e-10);
        }
    }
}
