//! IfcPolynomialCurve: each coordinate is a polynomial in u, constant term first. It is in IFC 4.3,
//! whose RC2 calls it IfcSeriesParameterCurve.
//!
//! Its Position is not read, since it cancels out in the IfcCurveSegment that uses it.

use glam::DVec2;

use crate::file::{ErrorKind, Record, Result, code};
use crate::geometry::Polynomial;
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;
use crate::numerics::ArcLength;

const MOST_COEFFICIENTS: usize = 32;

pub(super) struct IfcPolynomialCurve {
    /// CoefficientsX and CoefficientsY in pairs. Scaling them to metres leaves u as the file has it.
    coefficients: Vec<DVec2>,
}

impl IfcPolynomialCurve {
    pub fn read(record: &Record, reader: &Reader) -> Result<Self> {
        let axis = |name| {
            record
                .optional(name, Record::numbers)
                .map(Option::unwrap_or_default)
        };
        let (x, y, z) = (
            axis("CoefficientsX")?,
            axis("CoefficientsY")?,
            axis("CoefficientsZ")?,
        );
        if z.iter().skip(1).any(|coefficient| *coefficient != 0.0) {
            let message = "a polynomial that leaves its xy plane is not supported";
            return Err(record.error(ErrorKind::Unsupported, "CoefficientsZ", message));
        }
        let count = x.len().max(y.len());
        if count > MOST_COEFFICIENTS {
            let message = format!("more than {MOST_COEFFICIENTS} coefficients");
            return Err(record.error(ErrorKind::Limit, "", message));
        }
        let metres = |axis: &[f64], n: usize| reader.units.length(*axis.get(n).unwrap_or(&0.0));
        let pairs = (0..count).map(|n| DVec2::new(metres(&x, n), metres(&y, n)));
        let coefficients = pairs.collect();
        Ok(Self { coefficients })
    }
}

/// CorrectPositionDim and ValidCoefficients
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let [x, y, z] =
        ["CoefficientsX", "CoefficientsY", "CoefficientsZ"].map(|name| rules.record.get(name));
    if z.is_some() {
        rules.require_dimension("Position", 3);
    }
    ([x, y, z].iter().flatten().count() < 2).then_some(())?;
    let message = "a polynomial curve needs coefficients for two coordinates at least";
    rules.broken(code::POLYNOMIAL_COEFFICIENTS, "", message)
}

impl IfcPolynomialCurve {
    /// The page defines nothing (U14). Its attributes can only mean Σ cᵢuⁱ.
    pub fn λ(&self, u: f64) -> DVec2 {
        (0..)
            .zip(&self.coefficients)
            .map(|(i, c)| *c * u.powi(i))
            .sum()
    }

    /// dλ/du
    pub fn tangent(&self, u: f64) -> DVec2 {
        let terms = (0..).zip(&self.coefficients).skip(1);
        terms.map(|(i, c)| *c * f64::from(i) * u.powi(i - 1)).sum()
    }

    /// The parameter at a signed arc length from the parameter `start`.
    pub fn u(&self, start: f64, distance: f64) -> Option<f64> {
        let speed = |v: f64| self.tangent(start + v.copysign(distance)).length();
        let tables = (-30..60).map_while(|power| ArcLength::new(speed, 2f64.powi(power)).ok());
        let table = { tables }.find(|table| table.total() >= distance.abs())?;
        Some(start + table.parameter_at(speed, distance.abs()).copysign(distance))
    }

    /// `Polynomial` shifts its coefficients to where a segment starts, which keeps the digits of
    /// one far from u = 0.
    pub fn exact(&self) -> Polynomial {
        Polynomial::new(self.coefficients.clone())
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config::with_cases(64))]

        #[test]
        fn the_forms_agree(a in -1e-4..1e-4f64, b in -1e-2..1e-2f64, start in -50.0..50.0f64, L in -100.0..100.0f64) {
            let curve = format!("IFCPOLYNOMIALCURVE(#91,(5.,1.),(2.,0.1,{b:?},{a:?}),$)");
            assert!(Forms::of_parent(&curve, start, L).gap() < 1e-10);
        }
    }
}
