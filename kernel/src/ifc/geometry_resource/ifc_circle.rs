//! IfcCircle: the points of a plane that are equally far from a centre.
//!
//! All releases have it. An arc of it is an IfcTrimmedCurve or, in IFC 4.3, an IfcCurveSegment.

use glam::{DVec2, DVec3};

use super::ifc_conic::{ConicFormulas, IfcConic};
use crate::file::{Record, Result};
use crate::ifc::reader::Reader;

pub(super) struct IfcCircle {
    /// Position.
    supertype: IfcConic,
    /// In metres.
    pub radius: f64,
}

impl IfcCircle {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        let radius = Self::read_unplaced(record, reader)?.radius;
        let supertype = IfcConic::read(record, reader)?;
        Ok(Self { supertype, radius })
    }

    /// The circle about the origin, for an IfcCurveSegment, in which Position cancels out.
    pub fn read_unplaced(record: &Record, reader: &Reader) -> Result<Self> {
        Ok(Self {
            supertype: IfcConic::default(),
            radius: reader.units.length(record.positive("Radius")?),
        })
    }

    // The entity has no WHERE rule. Its type makes Radius greater than zero, and its derived Dim is
    // that of Position.

    /// T = (−C_y, C_x, 0), the positive sense at the point (x, y) of the placement coordinate
    /// system. C is here not the centre but C(x, y, z) = x² + y² − R², and the subscripts are its
    /// partial derivatives (U18).
    pub fn T(x: f64, y: f64) -> DVec3 {
        let (C_x, C_y) = (2.0 * x, 2.0 * y);
        DVec3::new(-C_y, C_x, 0.0)
    }
}

impl ConicFormulas for IfcCircle {
    fn conic(&self) -> &IfcConic {
        &self.supertype
    }

    /// λ(u) = C + R(cos(u)x + sin(u)y)
    fn λ(&self, u: f64) -> DVec3 {
        let ([C, x, y], R) = (self.supertype.C_x_y(), self.radius);
        C + R * (u.cos() * x + u.sin() * y)
    }

    /// The exact form is the same formula, as a `Conic` with a = b = R. It is asked by distance s,
    /// and turns through the remainder of s/R too, which rounding u would drop.
    ///
    /// An IfcCurveSegment takes `Shape::arc` instead. There the centre cancels out, and going by
    /// way of it would cost a digit for every factor of ten in R.
    fn semi_axes(&self) -> DVec2 {
        DVec2::splat(self.radius)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(R in 0.01..1e4f64) {
            assert!(Forms::of(&format!("#1=IFCCIRCLE(#92,{R:?});")).gap() < 1e-10);
        }

        #[test]
        fn the_exact_form_has_the_printed_equation_and_sense(R in 0.01..1e4f64, u in 0.0..6.0f64) {
            let circle = format!("#1=IFCCIRCLE(#2,{R:?});#2=IFCAXIS2PLACEMENT2D(#3,$);#3=IFCCARTESIANPOINT((0.,0.));");
            let crate::geometry::Sample { x, y, tx, ty, .. } = Forms::of(&circle).exact.at_parameter(u).unwrap();
            assert!((x * x + y * y - R * R).abs() < 1e-14 * R * R);
            assert!(IfcCircle::T(x, y).normalize().distance(DVec3::new(tx, ty, 0.0)) < 1e-14);
        }
    }
}
