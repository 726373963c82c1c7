//! IfcDistanceExpression: a distance along a curve that its user names, and three offsets. It is
//! in IFC4X1 to IFC4X3_RC1, and has no WHERE rule.

use glam::DVec3;

use super::distance_along::{DistanceAlong, PointFormulas, offsets};
use super::ifc_point_by_distance_expression::IfcPointByDistanceExpression;
use crate::file::{Record, Result};
use crate::geometry::Offset;
use crate::ifc::reader::Reader;

/// In metres.
pub(crate) struct IfcDistanceExpression {
    distance_along: f64,
    offset_lateral: f64,
    offset_vertical: f64,
    offset_longitudinal: f64,
    along_horizontal: bool,
}

impl IfcDistanceExpression {
    pub fn read(record: &Record, reader: &Reader) -> Result<Self> {
        let [offset_lateral, offset_vertical, offset_longitudinal] = offsets(record, reader)?;
        Ok(Self {
            distance_along: reader.units.length(record.number("DistanceAlong")?),
            offset_lateral,
            offset_vertical,
            offset_longitudinal,
            along_horizontal: record.optional("AlongHorizontal", Record::boolean)? == Some(true),
        })
    }

    /// The same numbers with a vertical offset that follows the frame, for a frame that rolls.
    pub fn inclined(self) -> IfcPointByDistanceExpression {
        IfcPointByDistanceExpression {
            distance_along: self.distance_along(),
            offset_lateral: self.offset_lateral,
            offset_vertical: self.offset_vertical,
            offset_longitudinal: self.offset_longitudinal,
        }
    }
}

impl PointFormulas for IfcDistanceExpression {
    /// Unless AlongHorizontal is true, the number is D = ∫₀ᵈ √(1 + g²), and d is solved for (U16).
    fn distance_along(&self) -> DistanceAlong {
        if self.along_horizontal {
            DistanceAlong::InPlan(self.distance_along)
        } else {
            DistanceAlong::AlongSlope(self.distance_along)
        }
    }

    /// P = C + aN + vk + lT: the vertical offset is plumb.
    fn printed(&self, C: DVec3, [T, N, _]: [DVec3; 3]) -> DVec3 {
        let (a, v, l) = (
            self.offset_lateral,
            self.offset_vertical,
            self.offset_longitudinal,
        );
        C + a * N + v * DVec3::Z + l * T
    }

    fn exact(&self) -> Offset {
        Offset {
            in_frame: DVec3::new(self.offset_longitudinal, self.offset_lateral, 0.0),
            plumb: self.offset_vertical,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{CANTED_CURVE, flag, model, placement_gap};

    proptest::proptest! {
        #[test]
        fn the_forms_agree(D in 0.0..100.0f64, a in -9.0..9.0f64, v in -9.0..9.0f64, l in -9.0..9.0f64, in_plan: bool) {
            let placement = format!(
                "#1=IFCLINEARPLACEMENT(#71,#2,$,$);#2=IFCDISTANCEEXPRESSION({D:?},{a:?},{v:?},{l:?},{});{CANTED_CURVE}", flag(in_plan)
            );
            assert!(placement_gap(&placement) < 1e-12);
        }

        /// The parabola z = x²/2R is R/2·(g√(1 + g²) + asinh g) long, with g = x/R.
        #[test]
        fn a_length_along_a_parabola_is_solved_for(x in 0.0..100.0f64, R in 100.0..1e4f64) {
            let g = x / R;
            let D = 0.5 * R * (g * g.hypot(1.0) + g.asinh());
            let file = model(&format!(
                "#1=IFCLINEARPLACEMENT(#3,#2,$,$);#2=IFCDISTANCEEXPRESSION({D:?},$,$,$,$);#3=IFCALIGNMENTCURVE(#4,#7,$);
                 #4=IFCALIGNMENT2DHORIZONTAL($,(#5));#5=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#6);#6=IFCLINESEGMENT2D(#90,0.,100.);
                 #7=IFCALIGNMENT2DVERTICAL((#8));#8=IFCALIGNMENT2DVERSEGPARABOLICARC($,$,$,0.,100.,0.,0.,{R:?},.F.);"
            ));
            assert!((file.placement(1).unwrap().origin[0] - 30.0 - x).abs() < 1e-12);
        }
    }
}
