//! IfcClothoid: the spiral whose curvature grows in proportion to arc length. It is in IFC 4.3,
//! and has no WHERE rule.

use std::f64::consts::PI as π;

use glam::DVec2;

use super::ifc_spiral::{IfcSpiral, coefficient, term};
use crate::file::{Record, Result};
use crate::ifc::reader::Reader;
use crate::numerics::{Series, integrate_heading};

pub(super) struct IfcClothoid {
    clothoid_constant: f64,
}

impl IfcClothoid {
    pub fn read(record: &Record, L: f64, reader: &mut Reader) -> Result<Self> {
        let clothoid_constant = term(record, "ClothoidConstant", L, reader)?;
        Ok(Self { clothoid_constant })
    }

    /// The arc length of a unit of parameter, in the file's units. The page has s = A·u·√π, but
    /// exporters wrote plain lengths until ADD2 (U12).
    pub fn length_per_parameter(
        record: &Record,
        segment: &Record,
        reader: &mut Reader,
    ) -> Result<f64> {
        let schema = record.model.schema_name().unwrap_or_default();
        let is_trial = reader.reads_other_clothoid_parameter;
        let (scale, message) = if schema.to_ascii_uppercase().ends_with("ADD2") != is_trial {
            (
                record.number("ClothoidConstant")?.abs() * π.sqrt(),
                "every IfcParameterValue u on a clothoid is read as the length |A|·√π·u (U12)",
            )
        } else {
            (
                1.0,
                "every IfcParameterValue on a clothoid is read as a plain length, as files before IFC4X3_ADD2 mean it (U12)",
            )
        };
        if !std::mem::replace(&mut reader.has_told_of_clothoid_parameter, true) && !is_trial {
            reader.assume(segment, "", message);
        }
        Ok(scale)
    }
}

impl IfcSpiral for IfcClothoid {
    /// The integral of κ = A·s/|A³|.
    fn θ(&self, s: f64) -> f64 {
        let A = self.clothoid_constant;
        A * s * s / (2.0 * A.powi(3).abs())
    }

    /// λ(u) = C + A√π(∫₀ᵘ cos(πAt²/2|A|) dt·x + ∫₀ᵘ sin(πAt²/2|A|) dt·y), with s = A·u·√π.
    fn λ(&self, s: f64) -> Option<DVec2> {
        let A = self.clothoid_constant;
        let u = s / (A * π.sqrt());
        Some(A * π.sqrt() * integrate_heading(|t| π * A * t * t / (2.0 * A.abs()), [0.0, u])?)
    }

    fn exact(&self) -> Series {
        Series::polynomial(&[0.0, coefficient(self.clothoid_constant, 1)])
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(A in 50.0..1e3f64, is_left: bool, start in -200.0..200.0f64, L in -200.0..200.0f64) {
            let clothoid = format!("IFCCLOTHOID(#91,{:?})", if is_left { A } else { -A });
            assert!(Forms::of_parent(&clothoid, start, L).gap() < 1e-10);
        }
    }
}
