//! IfcAlignment2DVerSegLine: a constant gradient, in IFC4X1 to IFC4X3_RC1. It adds no attributes
//! and no rules to its supertype.

use super::ifc_alignment_2d_vertical_segment::IfcAlignment2DVerticalSegment;
use crate::file::{Record, Result};
use crate::ifc::design::{ProfileShape, VerticalSegment};
use crate::ifc::formulas::VerticalFormulas;

pub(crate) struct IfcAlignment2DVerSegLine(IfcAlignment2DVerticalSegment);

impl IfcAlignment2DVerSegLine {
    pub fn read(record: &Record) -> Result<Self> {
        IfcAlignment2DVerticalSegment::read(record).map(Self)
    }
}

impl VerticalFormulas for IfcAlignment2DVerSegLine {
    /// The page has only words: a line from the start point, at the start gradient.
    fn printed(&self, x: f64) -> Option<f64> {
        Some(self.0.start_height + self.0.start_gradient * x)
    }

    /// The same formula.
    fn exact(&self) -> VerticalSegment {
        self.0.with_shape(ProfileShape::Line)
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(g in -1.0..1.0f64) {
            let line = format!("IFCALIGNMENT2DVERSEGLINE($,$,$,0.,100.,50.,{g:?})");
            assert!(Forms::of_legacy(&line).gap() < 1e-12);
        }
    }
}
