//! IfcCircularArcSegment2D: a circular arc in plan that leaves StartPoint along StartDirection,
//! with SegmentLength as its arc length.
//!
//! It is in IFC4X1, IFC4X2 and IFC4X3_RC1. Its successor is an IfcAlignmentHorizontalSegment of
//! the type CIRCULARARC.

use glam::DVec2;

use super::ifc_curve_segment_2d::IfcCurveSegment2D;
use crate::file::{Finding, Record, Result};
use crate::ifc::design::{HorizontalSegment, PlanShape};
use crate::ifc::formulas::HorizontalFormulas;

pub(super) struct IfcCircularArcSegment2D {
    /// StartPoint, StartDirection and SegmentLength.
    supertype: IfcCurveSegment2D,
    radius: f64,
    /// True if it turns counter-clockwise, which is to the left.
    is_ccw: bool,
}

impl IfcCircularArcSegment2D {
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        Ok(Self {
            radius: record.positive("Radius")?,
            is_ccw: record.boolean("IsCCW")?,
            supertype: IfcCurveSegment2D::read(record, warnings)?,
        })
    }
}

// The entity has no WHERE rule. Its types make Radius and SegmentLength positive, its derived Dim
// is 2, and it inherits the limit of a full turn on StartDirection (U3).

impl HorizontalFormulas for IfcCircularArcSegment2D {
    /// The page has only words and two figures. The centre C lies Radius to the left or to the
    /// right of the start, and the start turns about it by the angle s/R.
    fn printed(&self, s: f64, _: Option<f64>) -> Option<DVec2> {
        let (R, u) = (self.radius, s / self.radius);
        let side = if self.is_ccw { 1.0 } else { -1.0 };
        let C = DVec2::new(0.0, side * R);
        Some(C + R * DVec2::new(u.sin(), -side * u.cos()))
    }

    /// Going by way of the centre subtracts two numbers near R, and loses a digit for every factor
    /// of ten in it. With κ = ±1/R the same point lies at the end of the chord,
    /// 2·sin(κs/2)/κ·(cos κs/2, sin κs/2), which loses none. That is `Shape::arc`.
    fn exact(&self) -> HorizontalSegment {
        let radius = self.radius * if self.is_ccw { 1.0 } else { -1.0 };
        self.supertype.with_shape(PlanShape::Arc { radius })
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{Forms, flag};

    proptest::proptest! {
        #[test]
        fn the_forms_agree(direction in -6.0..6.0f64, L in 0.1..1e3f64, R in 1.0..1e4f64, is_ccw: bool) {
            let arc = format!("#1=IFCCIRCULARARCSEGMENT2D(#90,{direction:?},{L:?},{R:?},{});", flag(is_ccw));
            assert!(Forms::of(&arc).gap() < 1e-11);
        }
    }
}
