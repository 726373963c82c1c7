//! IfcLineSegment2D: a straight in plan, in IFC4X1 to IFC4X3_RC1. It adds no attributes and no
//! rules to its supertype.

use glam::DVec2;

use super::ifc_curve_segment_2d::IfcCurveSegment2D;
use crate::file::{Finding, Record, Result};
use crate::ifc::design::{HorizontalSegment, PlanShape};
use crate::ifc::formulas::HorizontalFormulas;

pub(super) struct IfcLineSegment2D(IfcCurveSegment2D);

impl IfcLineSegment2D {
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        IfcCurveSegment2D::read(record, warnings).map(Self)
    }
}

impl HorizontalFormulas for IfcLineSegment2D {
    /// The page has only words: a line from StartPoint along StartDirection.
    fn printed(&self, s: f64, _: Option<f64>) -> Option<DVec2> {
        Some(DVec2::new(s, 0.0))
    }

    /// The same formula.
    fn exact(&self) -> HorizontalSegment {
        self.0.with_shape(PlanShape::Line)
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(direction in -6.0..6.0f64, L in 0.1..1e3f64) {
            assert!(Forms::of(&format!("#1=IFCLINESEGMENT2D(#90,{direction:?},{L:?});")).gap() < 1e-12);
        }
    }
}
