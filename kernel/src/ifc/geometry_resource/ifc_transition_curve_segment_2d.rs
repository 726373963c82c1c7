//! IfcTransitionCurveSegment2D: a curve in plan that leads from one radius to another. It is in
//! IFC4X1 to IFC4X3_RC1, and has no WHERE rule.

use glam::DVec2;

use super::ifc_curve_segment_2d::IfcCurveSegment2D;
use super::ifc_transition_curve_type::{self, TRANSITION_CURVE_TYPES};
use crate::file::{Finding, Record, Result};
use crate::ifc::design::{HorizontalSegment, PlanShape, Transition};
use crate::ifc::formulas::HorizontalFormulas;

pub(super) struct IfcTransitionCurveSegment2D {
    supertype: IfcCurveSegment2D,
    /// StartRadius and EndRadius, signed by their flags, and TransitionCurveType.
    transition: Transition,
}

impl IfcTransitionCurveSegment2D {
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        Ok(Self {
            transition: read_transition(record, warnings)?,
            supertype: IfcCurveSegment2D::read(record, warnings)?,
        })
    }
}

/// The five attributes that IfcAlignment2DVerSegTransition has too. An omitted radius is infinite.
pub(crate) fn read_transition(record: &Record, warnings: &mut Vec<Finding>) -> Result<Transition> {
    let mut signed = |radius: &str, flag| match record.optional(radius, Record::non_negative)? {
        None => Ok(0.0),
        Some(0.0) => {
            let message = format!("{radius} is 0, which is read as infinite; it should be omitted");
            warnings.push(record.assumption(radius, message));
            Ok(0.0)
        }
        Some(size) => record
            .boolean(flag)
            .map(|is_ccw| if is_ccw { size } else { -size }),
    };
    Ok(Transition {
        transition_type: record.choice("TransitionCurveType", &TRANSITION_CURVE_TYPES)?,
        start_radius: signed("StartRadius", "IsStartRadiusCCW")?,
        end_radius: signed("EndRadius", "IsEndRadiusCCW")?,
    })
}

impl HorizontalFormulas for IfcTransitionCurveSegment2D {
    /// The formulas of IfcTransitionCurveType, which lead only from a straight into an arc.
    fn printed(&self, l: f64, _: Option<f64>) -> Option<DVec2> {
        let (R, L) = (self.transition.end_radius, self.supertype.segment_length);
        (self.transition.start_radius == 0.0 && R != 0.0).then_some(())?;
        ifc_transition_curve_type::printed(self.transition.transition_type, l, R, L)
    }

    /// Most of those formulas are truncated series or approximations of a curve that their name
    /// defines exactly. `Spiral` follows that curve's law of curvature, between any two radii (U6).
    fn exact(&self) -> HorizontalSegment {
        self.supertype
            .with_shape(PlanShape::Transition(self.transition))
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{Forms, flag};

    proptest::proptest! {
        #[test]
        fn the_forms_agree_up_to_the_first_omitted_term(R in 200.0..1e4f64, is_ccw: bool) {
            // The turn of the whole segment.
            let τ = 100.0 / (2.0 * R);
            for (name, omitted) in [
                ("BLOSSCURVE", 0.0),
                ("CUBICPARABOLA", 0.0),
                ("CLOTHOIDCURVE", τ.powi(6) / 9360.0),
                ("COSINECURVE", τ.powi(4) / 216.0),
                ("SINECURVE", τ.powi(4) / 216.0),
                ("BIQUADRATICPARABOLA", τ.powi(2) / 10.0),
            ] {
                let curve = format!("#1=IFCTRANSITIONCURVESEGMENT2D(#90,0.,100.,$,{R:?},.T.,{},.{name}.);", flag(is_ccw));
                assert!(Forms::of(&curve).gap() < 1e-11 + 100.0 * omitted, "{name}");
            }
        }
    }
}
