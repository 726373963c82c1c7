//! IfcSine: what RC3 and RC4 of IFC 4.3 have in place of IfcSineSpiral. It has no WHERE rule.
//! Where its terms are lengths it is read as its successor; this file has the other reading.

use std::f64::consts::PI as π;

use super::draft_terms::DraftPolynomial;
use super::ifc_spiral::IfcSpiral;
use crate::file::{Record, Result};
use crate::ifc::reader::Reader;
use crate::numerics::{Series, Wave};

/// κ = ConstantTerm + s/LinearTerm + SineTerm·sin(2πs/L)
pub(super) struct IfcSine {
    /// A curvature, per metre.
    sine_term: f64,
    other_terms: DraftPolynomial,
    /// The length of the segment (U13).
    L: f64,
}

impl IfcSine {
    pub fn read(record: &Record, L: f64, reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            sine_term: record.number("SineTerm")? / reader.units.metres,
            other_terms: DraftPolynomial::read(record, reader)?,
            L,
        })
    }
}

impl IfcSpiral for IfcSine {
    /// No page prints this form. It is the integral of the κ above.
    fn θ(&self, s: f64) -> f64 {
        let (A, L) = (self.sine_term, self.L);
        self.other_terms.θ(s) + A * L / (2.0 * π) * (1.0 - (2.0 * π * s / L).cos())
    }

    fn exact(&self) -> Series {
        let wave = (self.sine_term != 0.0).then_some(Wave {
            cosine: 0.0,
            sine: self.sine_term,
            frequency: if self.L > 0.0 { 2.0 * π / self.L } else { 1.0 },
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
            assert!(Forms::of_parent(&format!("IFCSINE($,{A:?},-64000.,{A0:?})"), start, L).gap() < 1e-10);
        }
    }
}
