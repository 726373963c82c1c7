//! IfcAlignmentHorizontalSegment: one segment of the plan, with the formulas of
//! IfcAlignmentHorizontalSegmentTypeEnum. It is in IFC 4.3 from RC2 on.

use std::f64::consts::PI as π;

use glam::DVec2;

use super::ifc_alignment_parameter_segment::{EARLY_HELMERT, note_redundant};
use crate::file::{ErrorKind, Finding, Record, Result};
use crate::geometry::{Law, TransitionType};
use crate::ifc::design::{HorizontalSegment, PlanShape, Transition, curvature};
use crate::ifc::formulas::HorizontalFormulas;
use crate::ifc::geometry_resource::ifc_curve_segment_2d::{IfcCurveSegment2D, direction_range};
use crate::ifc::rules::Rules;
use crate::numerics::{ArcLength, integrate_heading, integrate_in_panels};

/// The items of the enumeration besides LINE and CIRCULARARC.
pub(crate) const HORIZONTAL_TRANSITION_TYPES: [(&str, TransitionType); 7] = [
    ("CLOTHOID", TransitionType::Spiral(Law::Linear)),
    ("BLOSSCURVE", TransitionType::Spiral(Law::Bloss)),
    ("COSINECURVE", TransitionType::Spiral(Law::Cosine)),
    ("SINECURVE", TransitionType::Spiral(Law::Sine)),
    ("HELMERTCURVE", TransitionType::Spiral(Law::Helmert)),
    ("VIENNESEBEND", TransitionType::Spiral(Law::Viennese)),
    ("CUBIC", TransitionType::CubicAlongCurve),
];

pub(crate) struct IfcAlignmentHorizontalSegment {
    /// StartPoint, StartDirection and SegmentLength, as in its predecessor.
    start: IfcCurveSegment2D,
    /// PredefinedType, with those of StartRadiusOfCurvature and EndRadiusOfCurvature that it uses.
    /// A radius is positive to the left, and 0 is straight.
    predefined_type: PlanShape,
    gravity_center_line_height: Option<f64>,
}

impl IfcAlignmentHorizontalSegment {
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        let predefined_type = match record.enumeration("PredefinedType")? {
            "LINE" => {
                note_redundant(record, "StartRadiusOfCurvature", 0.0, warnings);
                note_redundant(record, "EndRadiusOfCurvature", 0.0, warnings);
                PlanShape::Line
            }
            "CIRCULARARC" => {
                let radius = record.number("StartRadiusOfCurvature")?;
                note_redundant(record, "EndRadiusOfCurvature", radius, warnings);
                PlanShape::Arc { radius }
            }
            "CUBICSPIRAL" => {
                let message = "CUBICSPIRAL, which only RC2 and RC3 have, is not supported";
                return Err(record.error(ErrorKind::Unsupported, "PredefinedType", message));
            }
            item => PlanShape::Transition(Transition {
                transition_type: match item {
                    EARLY_HELMERT => TransitionType::Spiral(Law::Helmert),
                    _ => record.choice("PredefinedType", &HORIZONTAL_TRANSITION_TYPES)?,
                },
                start_radius: record.number("StartRadiusOfCurvature")?,
                end_radius: record.number("EndRadiusOfCurvature")?,
            }),
        };
        Ok(Self {
            start: IfcCurveSegment2D::read(record, warnings)?,
            predefined_type,
            gravity_center_line_height: record
                .optional("GravityCenterLineHeight", Record::number)?,
        })
    }
}

/// The entity has no WHERE rule, but its page limits StartDirection in words.
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    direction_range(rules)
}

/// The base formula of each transition bend, κ(s).
#[rustfmt::skip]
fn κ(item: Law, s: f64, [L, κ1, Δκ, h, Δψ]: [f64; 5]) -> f64 {
    let ξ = s / L;
    match item {
        Law::Linear => κ1 + ξ * Δκ,
        Law::Helmert if ξ <= 0.5 => κ1 + 2.0 * ξ.powi(2) * Δκ,
        Law::Helmert => κ1 + (1.0 - 2.0 * (1.0 - ξ).powi(2)) * Δκ,
        Law::Bloss => κ1 + (3.0 - 2.0 * ξ) * ξ.powi(2) * Δκ,
        Law::Cosine => κ1 + 0.5 * (1.0 - (π * ξ).cos()) * Δκ,
        Law::Sine => κ1 + (ξ - (2.0 * π * ξ).sin() / (2.0 * π)) * Δκ,
        Law::Viennese => κ1 + (
            Δκ * ξ.powi(2) * (35.0 - 84.0 * ξ + 70.0 * ξ.powi(2) - 20.0 * ξ.powi(3))
            - 420.0 * h * Δψ / L.powi(2) * (1.0 - 4.0 * ξ + 5.0 * ξ.powi(2) - 2.0 * ξ.powi(3))
        ) * ξ.powi(2),
    }
}

/// The page's generic calculation: φ(s) = ∫κ ds, x(s) = ∫cos φ ds and y(s) = ∫sin φ ds. Each half
/// of the segment is integrated by itself, since a Helmert curve changes its formula between them.
fn intrinsic_coordinates(κ: impl Fn(f64) -> f64, s: f64, L: f64) -> Option<DVec2> {
    let halves = |s: f64| [[0.0, s.min(L / 2.0)], [s.min(L / 2.0), s]];
    let φ = |s| {
        halves(s)
            .map(|half| integrate_in_panels(&κ, half, 1))
            .iter()
            .sum()
    };
    halves(s)
        .map(|half| integrate_heading(φ, half))
        .into_iter()
        .sum()
}

/// CUBIC, which the page gives only from a straight, at the arc length s (U5).
fn cubic(s: f64, R: f64, L: f64) -> Option<DVec2> {
    let y = |x: f64| x.powi(3) / (6.0 * R * L);
    let speed = |x: f64| (x * x / (2.0 * R * L)).hypot(1.0);
    let x = ArcLength::new(speed, L).ok()?.parameter_at(speed, s);
    Some(DVec2::new(x, y(x)))
}

impl HorizontalFormulas for IfcAlignmentHorizontalSegment {
    fn printed(&self, s: f64, Δψ: Option<f64>) -> Option<DVec2> {
        let L = self.start.segment_length;
        let bend = match self.predefined_type {
            _ if L == 0.0 => return Some(DVec2::ZERO),
            PlanShape::Line => return intrinsic_coordinates(|_| 0.0, s, L),
            PlanShape::Arc { radius } => return intrinsic_coordinates(|_| curvature(radius), s, L),
            PlanShape::Transition(bend) => bend,
        };
        let TransitionType::Spiral(item) = bend.transition_type else {
            return cubic(s, bend.end_radius, L).filter(|_| bend.start_radius == 0.0);
        };
        let κ1 = curvature(bend.start_radius);
        let Δκ = curvature(bend.end_radius) - κ1;
        let (h, Δψ) = match item {
            Law::Viennese => (self.gravity_center_line_height?, Δψ?),
            _ => (0.0, 0.0),
        };
        intrinsic_coordinates(|s| κ(item, s, [L, κ1, Δκ, h, Δψ]), s, L)
    }

    /// Quadrature takes thousands of operations for each point. `Spiral` works the same integrals
    /// into short polynomials once, and an arc has a closed form. The Viennese bend takes ΔD/b for
    /// Δψ, which is what reproduces the published tables (U8).
    fn exact(&self) -> HorizontalSegment {
        HorizontalSegment {
            gravity_center_line_height: self.gravity_center_line_height,
            ..self.start.with_shape(self.predefined_type)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config::with_cases(64))]

        #[test]
        fn the_forms_agree(
            (name, _) in proptest::sample::select(&HORIZONTAL_TRANSITION_TYPES),
            start in 50.0..5e3f64, end in -5e3..-50.0f64, direction in -6.0..6.0f64,
        ) {
            let start = if name == "CUBIC" { 0.0 } else { start };
            // With so little cant, Δψ and ΔD/b are the same to 1e-10.
            let cant = "0.,100.,0.,0.,0.,0.001,.VIENNESEBEND.";
            for name in [name, "CIRCULARARC", "LINE"] {
                let segment = format!("#90,{direction:?},{start:?},{end:?},100.,1.8,.{name}.");
                assert!(Forms::of_layouts([&segment, "", cant]).gap() < 1e-9);
            }
        }
    }
}
