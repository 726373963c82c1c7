//! IfcSecondOrderPolynomialSpiral, IfcThirdOrderPolynomialSpiral and
//! IfcSeventhOrderPolynomialSpiral: the parents of the Helmert curve, the Bloss curve and the
//! Viennese bend. They are in IFC 4.3, have no WHERE rule, and differ only in how many terms they have.

use super::ifc_spiral::{IfcSpiral, coefficient, term};
use crate::file::{Entity, Record, Result};
use crate::ifc::reader::Reader;
use crate::numerics::Series;

pub(super) const POLYNOMIAL_SPIRALS: [Entity; 3] = [
    Entity::IfcSecondOrderPolynomialSpiral,
    Entity::IfcThirdOrderPolynomialSpiral,
    Entity::IfcSeventhOrderPolynomialSpiral,
];

/// The attributes that the pages call A₀ to A₇.
pub(super) const TERMS: [&str; 8] = [
    "ConstantTerm",
    "LinearTerm",
    "QuadraticTerm",
    "CubicTerm",
    "QuarticTerm",
    "QuinticTerm",
    "SexticTerm",
    "SepticTerm",
];

pub(super) struct PolynomialSpiral {
    terms: [f64; 8],
}

impl PolynomialSpiral {
    pub fn read(record: &Record, L: f64, reader: &mut Reader) -> Result<Self> {
        let mut terms = [0.0; 8];
        for (A, attribute) in terms.iter_mut().zip(TERMS) {
            *A = term(record, attribute, L, reader)?;
        }
        Ok(Self { terms })
    }
}

impl IfcSpiral for PolynomialSpiral {
    /// θ(t) = … + A₃t⁴/4|A₃⁵| + t³/3A₂³ + A₁t²/2|A₁³| + t/A₀, over the terms that are given.
    fn θ(&self, t: f64) -> f64 {
        let given = (0..).zip(self.terms).filter(|(_, A)| A.is_finite());
        let terms = given.map(|(n, A): (i32, f64)| match n % 2 {
            0 => t.powi(n + 1) / (f64::from(n + 1) * A.powi(n + 1)),
            _ => A * t.powi(n + 1) / (f64::from(n + 1) * A.powi(n + 2).abs()),
        });
        terms.sum()
    }

    fn exact(&self) -> Series {
        let powers: [f64; 8] = std::array::from_fn(|n| coefficient(self.terms[n], n));
        Series::polynomial(&powers)
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree([a, b] in [100.0..1e3f64, -1e3..-100.0f64], start in -50.0..50.0f64, L in -50.0..50.0f64) {
            for spiral in [
                format!("IFCSECONDORDERPOLYNOMIALSPIRAL(#91,{b:?},{a:?},$)"),
                format!("IFCTHIRDORDERPOLYNOMIALSPIRAL(#91,{b:?},{a:?},$,{b:?})"),
                format!("IFCSEVENTHORDERPOLYNOMIALSPIRAL(#91,{b:?},{a:?},{a:?},{b:?},{a:?},{b:?},{b:?},{a:?})"),
            ] {
                assert!(Forms::of_parent(&spiral, start, L).gap() < 1e-10);
            }
        }
    }
}
