//! IfcSineSpiral: the parent of the sine transition. It is in the final IFC 4.3, and has no WHERE rule.

use std::f64::consts::PI as π;

use super::ifc_spiral::{IfcSpiral, coefficient, term};
use crate::file::{Record, Result};
use crate::ifc::reader::Reader;
use crate::numerics::{Series, Wave};

pub(super) struct IfcSineSpiral {
    sine_term: f64,
    linear_term: f64,
    constant_term: f64,
    /// No attribute, though the page uses it: the length of the segment (U13).
    L: f64,
}

impl IfcSineSpiral {
    pub fn read(record: &Record, L: f64, reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            constant_term: term(record, "ConstantTerm", L, reader)?,
            linear_term: term(record, "LinearTerm", L, reader)?,
            sine_term: term(record, "SineTerm", L, reader)?,
            L,
        })
    }
}

impl IfcSpiral for IfcSineSpiral {
    fn θ(&self, s: f64) -> f64 {
        let (A0, A1, A2, L) = (self.constant_term, self.linear_term, self.sine_term, self.L);
        s / A0 + 0.5 * A1.signum() * (s / A1.abs()).powi(2)
            - L / (2.0 * π * A2) * ((2.0 * π / L * s).cos() - 1.0)
    }

    /// This is the derivative of the printed θ. The printed κ is L times it (U13).
    fn exact(&self) -> Series {
        let line = Series::polynomial(&[
            coefficient(self.constant_term, 0),
            coefficient(self.linear_term, 1),
        ]);
        let (sine, frequency) = (coefficient(self.sine_term, 0), 2.0 * π / self.L);
        let frequency = if self.L > 0.0 { frequency } else { 1.0 };
        let wave = (sine != 0.0).then_some(Wave {
            cosine: 0.0,
            sine,
            frequency,
        });
        Series { wave, ..line }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_headings_agree_and_the_printed_curvature_is_l_times_too_large(
            [A0, A1, A2] in [100.0..1e3f64, -1e3..-100.0f64, 100.0..1e3f64], L in 20.0..200.0f64,
        ) {
            let forms = Forms::of_parent(&format!("IFCSINESPIRAL(#91,{A2:?},{A1:?},{A0:?})"), 0.0, L);
            assert!(forms.gap() < 1e-10);
            let s = 0.3 * L;
            let κ = L / A0 + A1 / A1.abs() * (L / A1.abs()).powi(2) * s / L + L / A2 * (2.0 * π / L * s).sin();
            assert!((κ - L * forms.exact.at(s).unwrap().curvature).abs() < 1e-12);
        }
    }
}
