//! IfcAlignment2DCantSegTransition: a curved cant ramp. Only IFC4X3_RC1 has it. It has no WHERE rule.

use super::ifc_alignment_2d_cant_segment::IfcAlignment2DCantSegment;
use super::ifc_alignment_cant_segment_type_enum::base_formula;
use crate::file::{Record, Result};
use crate::geometry::{Law, TransitionType};
use crate::ifc::design::CantSegment;
use crate::ifc::formulas::CantFormulas;
use crate::ifc::geometry_resource::TRANSITION_CURVE_TYPES;

/// StartRadius, EndRadius and their flags are not read. One pair of radii cannot describe two
/// rails, and the end cants leave them nothing to decide (U10).
pub(crate) struct IfcAlignment2DCantSegTransition {
    supertype: IfcAlignment2DCantSegment,
    /// The law that the type names. A cubic stands for a clothoid, and so is linear.
    transition_curve_type: Law,
}

impl IfcAlignment2DCantSegTransition {
    pub fn read(record: &Record) -> Result<Self> {
        let transition_curve_type =
            match record.choice("TransitionCurveType", &TRANSITION_CURVE_TYPES)? {
                TransitionType::Spiral(law) => law,
                TransitionType::CubicAlongCurve | TransitionType::CubicAlongX => Law::Linear,
            };
        let supertype = IfcAlignment2DCantSegment::read(record)?;
        Ok(Self {
            supertype,
            transition_curve_type,
        })
    }
}

impl CantFormulas for IfcAlignment2DCantSegTransition {
    /// The page prints no formula, so this is the one that its successor prints for the same name.
    fn printed(&self, x: f64) -> [f64; 2] {
        self.supertype
            .printed(x, |ξ| base_formula(self.transition_curve_type, ξ))
    }

    fn exact(&self) -> CantSegment {
        self.supertype.exact(Some(self.transition_curve_type))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(end in -0.2..0.2f64, (name, _) in proptest::sample::select(&TRANSITION_CURVE_TYPES)) {
            let ramp = format!("IFCALIGNMENT2DCANTSEGTRANSITION($,$,$,10.,80.,0.,$,0.05,{end:?},$,$,.T.,.T.,.{name}.)");
            assert!(Forms::of_legacy(&ramp).gap() < 1e-13);
        }
    }
}
