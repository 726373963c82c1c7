//! IfcCosineSpiral: the parent of the cosine transition. It is in the final IFC 4.3, and has no
//! WHERE rule.

use std::f64::consts::PI as π;

use super::ifc_spiral::{IfcSpiral, coefficient, term};
use crate::file::{Record, Result};
use crate::ifc::reader::Reader;
use crate::numerics::{Series, Wave};

pub(super) struct IfcCosineSpiral {
    cosine_term: f64,
    constant_term: f64,
    /// No attribute, though the page uses it: the length of the segment (U13).
    L: f64,
}

impl IfcCosineSpiral {
    pub fn read(record: &Record, L: f64, reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            constant_term: term(record, "ConstantTerm", L, reader)?,
            cosine_term: term(record, "CosineTerm", L, reader)?,
            L,
        })
    }
}

impl IfcSpiral for IfcCosineSpiral {
    fn θ(&self, s: f64) -> f64 {
        let (A0, A1, L) = (self.constant_term, self.cosine_term, self.L);
        s / A0 + L / (π * A1) * (π / L * s).sin()
    }

    /// This is the derivative of the printed θ. The page first printed a κ that is L times it (U13).
    fn exact(&self) -> Series {
        let constant = Series::polynomial(&[coefficient(self.constant_term, 0)]);
        let (cosine, frequency) = (coefficient(self.cosine_term, 0), π / self.L);
        let frequency = if self.L > 0.0 { frequency } else { 1.0 };
        let wave = (cosine != 0.0).then_some(Wave {
            cosine,
            sine: 0.0,
            frequency,
        });
        Series { wave, ..constant }
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(A0 in 100.0..1e3f64, A1 in -1e3..-100.0f64, start in 0.0..20.0f64, L in 20.0..200.0f64) {
            let spiral = format!("IFCCOSINESPIRAL(#91,{A1:?},{A0:?})");
            assert!(Forms::of_parent(&spiral, start, L).gap() < 1e-10);
        }
    }
}
