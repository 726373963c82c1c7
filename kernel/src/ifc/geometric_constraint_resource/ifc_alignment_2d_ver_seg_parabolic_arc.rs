//! IfcAlignment2DVerSegParabolicArc: a crest or a sag whose gradient changes evenly with distance
//! in plan. It is in IFC4X1 to IFC4X3_RC1, and has no WHERE rule.

use super::ifc_alignment_2d_vertical_segment::IfcAlignment2DVerticalSegment;
use crate::file::{Record, Result};
use crate::ifc::design::{ArcParameter, ProfileShape, VerticalSegment};
use crate::ifc::formulas::VerticalFormulas;

pub(crate) struct IfcAlignment2DVerSegParabolicArc {
    supertype: IfcAlignment2DVerticalSegment,
    /// The radius at the vertex.
    parabola_constant: f64,
    is_convex: bool,
}

impl IfcAlignment2DVerSegParabolicArc {
    pub fn read(record: &Record) -> Result<Self> {
        Ok(Self {
            parabola_constant: record.positive("ParabolaConstant")?,
            is_convex: record.boolean("IsConvex")?,
            supertype: IfcAlignment2DVerticalSegment::read(record)?,
        })
    }

    /// The page's signed ParabolaConstant.
    fn R(&self) -> f64 {
        self.parabola_constant * if self.is_convex { -1.0 } else { 1.0 }
    }
}

impl VerticalFormulas for IfcAlignment2DVerSegParabolicArc {
    fn printed(&self, x: f64) -> Option<f64> {
        let (R, s0) = (self.R(), self.supertype.start_dist_along);
        let (z0, g0) = (self.supertype.start_height, self.supertype.start_gradient);
        let s1 = s0 + x;
        let g1 = (s1 - s0) / R + g0;
        let z1 = (s1 - s0) * (g1 + g0) / 2.0 + z0;
        Some(z1)
    }

    /// `Profile::parabola` is the same formula, multiplied out.
    fn exact(&self) -> VerticalSegment {
        let radius = ArcParameter::Radius(self.R());
        self.supertype.with_shape(ProfileShape::Parabola(radius))
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{Forms, flag};

    proptest::proptest! {
        #[test]
        fn the_forms_agree(R in 100.0..1e5f64, g in -1.0..1.0f64, is_convex: bool) {
            let arc = format!("IFCALIGNMENT2DVERSEGPARABOLICARC($,$,$,0.,100.,50.,{g:?},{R:?},{})", flag(is_convex));
            assert!(Forms::of_legacy(&arc).gap() < 1e-12);
        }
    }
}
