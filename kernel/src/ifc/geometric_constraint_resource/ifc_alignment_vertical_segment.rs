//! IfcAlignmentVerticalSegment: one segment of the profile, with the formulas of
//! IfcAlignmentVerticalSegmentTypeEnum. It is in IFC 4.3 from RC2 on, and has no WHERE rule.

use super::ifc_alignment_2d_vertical_segment::IfcAlignment2DVerticalSegment;
use super::ifc_alignment_parameter_segment::note_redundant;
use crate::file::{Finding, Record, Result};
use crate::ifc::design::{ArcParameter, ProfileShape, VerticalSegment};
use crate::ifc::formulas::VerticalFormulas;

#[derive(Clone, Copy, PartialEq)]
enum PredefinedType {
    ConstantGradient,
    CircularArc,
    ParabolicArc,
    Clothoid,
}

const TYPES: [(&str, PredefinedType); 4] = [
    ("CONSTANTGRADIENT", PredefinedType::ConstantGradient),
    ("CIRCULARARC", PredefinedType::CircularArc),
    ("PARABOLICARC", PredefinedType::ParabolicArc),
    ("CLOTHOID", PredefinedType::Clothoid),
];

/// RadiusOfCurvature is not read. It only repeats what the gradients fix, often with the wrong
/// sign, and `check` compares the two (U4).
pub(crate) struct IfcAlignmentVerticalSegment {
    /// StartDistAlong, HorizontalLength, StartHeight and StartGradient, as in its predecessor.
    start: IfcAlignment2DVerticalSegment,
    end_gradient: f64,
    predefined_type: PredefinedType,
}

impl IfcAlignmentVerticalSegment {
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        let predefined_type = record.choice("PredefinedType", &TYPES)?;
        let start = IfcAlignment2DVerticalSegment::read(record)?;
        let end_gradient = if predefined_type == PredefinedType::ConstantGradient {
            note_redundant(record, "EndGradient", start.start_gradient, warnings);
            start.start_gradient
        } else {
            record.number("EndGradient")?
        };
        Ok(Self {
            start,
            end_gradient,
            predefined_type,
        })
    }
}

impl VerticalFormulas for IfcAlignmentVerticalSegment {
    fn printed(&self, s: f64) -> Option<f64> {
        let (L, z0) = (self.start.horizontal_length, self.start.start_height);
        let (g0, g1) = (self.start.start_gradient, self.end_gradient);
        let tangent = z0 + g0 * s;
        match self.predefined_type {
            _ if L == 0.0 => Some(z0),
            PredefinedType::ConstantGradient => Some(tangent),
            PredefinedType::ParabolicArc => Some(tangent + (g1 - g0) / (2.0 * L) * s * s),
            PredefinedType::CircularArc => {
                let Rv = L / (g1.atan().sin() - g0.atan().sin());
                let zc = s * s / (2.0 * Rv);
                Some(tangent + zc)
            }
            // Its formula needs a curvature at one end, which no attribute gives (U7).
            PredefinedType::Clothoid => None,
        }
    }

    /// The printed offset of a circle from its tangent is that of a parabola, and holds only for
    /// small angles. `Profile::circle` is the circle that the page defines in words.
    fn exact(&self) -> VerticalSegment {
        let end_gradient = self.end_gradient;
        let end = ArcParameter::EndGradient(end_gradient);
        self.start.with_shape(match self.predefined_type {
            PredefinedType::ConstantGradient => ProfileShape::Line,
            PredefinedType::CircularArc => ProfileShape::Circle(end),
            PredefinedType::ParabolicArc => ProfileShape::Parabola(end),
            PredefinedType::Clothoid => ProfileShape::Clothoid { end_gradient },
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{Forms, STRAIGHT};

    proptest::proptest! {
        #[test]
        fn the_forms_agree_but_for_the_third_order_of_a_circle(g0 in -0.1..0.1f64, g1 in -0.1..0.1f64) {
            let gap = |name| {
                let segment = format!("0.,100.,50.,{g0:?},{g1:?},$,.{name}.");
                Forms::of_layouts([STRAIGHT, &segment, ""]).gap()
            };
            assert!(gap("CONSTANTGRADIENT") < 1e-12 && gap("PARABOLICARC") < 1e-12);
            assert!(gap("CIRCULARARC") < 1e-12 + 100.0 * (g1 - g0).abs() * (g0 * g0).max(g1 * g1));
        }
    }
}
