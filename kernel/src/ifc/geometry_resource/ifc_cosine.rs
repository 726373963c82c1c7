//! IfcCosine: what RC3 and RC4 of IFC 4.3 have in place of IfcCosineSpiral. It has no WHERE rule.
//! Where its terms are lengths it is read as its successor; this file has the other reading.

use std::f64::consts::PI as π;

use super::draft_terms::DraftPolynomial;
use super::ifc_spiral::IfcSpiral;
use crate::file::{Record, Result};
use crate::ifc::reader::Reader;
use crate::numerics::{Series, Wave};

/// κ = ConstantTerm + CosineTerm·cos(πs/L)
pub(super) struct IfcCosine {
    /// A curvature, per metre.
    cosine_term: f64,
    other_terms: DraftPolynomial,
    /// The length of the segment (U13).
    L: f64,
}

impl IfcCosine {
    pub fn read(record: &Record, L: f64, reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            cosine_term: record.number("CosineTerm")? / reader.units.metres,
            other_terms: DraftPolynomial::read(record, reader)?,
            L,
        })
    }
}

impl IfcSpiral for IfcCosine {
    /// No page prints this form. It is the integral of the κ above.
    fn θ(&self, s: f64) -> f64 {
        let (A, L) = (self.cosine_term, self.L);
        self.other_terms.θ(s) + A * L / π * (π * s / L).sin()
    }

    fn exact(&self) -> Series {
        let wave = (self.cosine_term != 0.0).then_some(Wave {
            cosine: self.cosine_term,
            sine: 0.0,
            frequency: if self.L > 0.0 { π / self.L } else { 1.0 },
        });
        Series {
            wave,
            ..self.other_terms.exact()
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(A0 in -0.01..0.01f64, A in -0.01..0.01f64, start in 0.0..20.0f64, L in 20.0..200.0f64) {
            assert!(Forms::of_parent(&format!("IFCCOSINE($,{A:?},{A0:?})"), start, L).gap() < 1e-10);
        }
    }
}
