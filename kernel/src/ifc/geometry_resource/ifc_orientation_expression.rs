//! IfcOrientationExpression: the axes of a legacy linear placement. It is in IFC4X1 to IFC4X3_RC1,
//! and has no WHERE rule.

use glam::{DMat3, DVec3};

use super::ifc_direction::direction;
use super::ifc_placement::are_parallel;
use crate::file::{Record, Result};
use crate::ifc::formulas::AxesFormulas;

/// Unit vectors in the curve's own coordinates (U28). `None` follows the curve.
pub(crate) struct IfcOrientationExpression {
    lateral_axis_direction: Option<DVec3>,
    vertical_axis_direction: Option<DVec3>,
}

impl IfcOrientationExpression {
    /// What an omitted Orientation means: Y is to the left, and Z is plumb.
    pub const UPRIGHT: Self = Self {
        lateral_axis_direction: None,
        vertical_axis_direction: Some(DVec3::Z),
    };

    /// The same with an inclination, which Z rolls with.
    pub const INCLINED: Self = Self {
        lateral_axis_direction: None,
        vertical_axis_direction: None,
    };

    pub fn read(record: &Record) -> Result<Self> {
        Ok(Self {
            lateral_axis_direction: Some(direction(record, "LateralAxisDirection")?),
            vertical_axis_direction: Some(direction(record, "VerticalAxisDirection")?),
        })
    }
}

impl AxesFormulas for IfcOrientationExpression {
    /// Z is the vertical direction, and Y the lateral one without its part along Z. X = Y × Z.
    fn printed(&self, [_, N, U]: [DVec3; 3]) -> [DVec3; 3] {
        let Z = self.vertical_axis_direction.unwrap_or(U);
        let L = self.lateral_axis_direction.unwrap_or(N);
        let Y = (L - L.dot(Z) * Z).normalize();
        [Y.cross(Z), Y, Z]
    }

    /// Cross products alone keep the axes square even if the directions are nearly parallel.
    fn exact(&self, curve: &DMat3) -> Result<DMat3, &'static str> {
        let z = self.vertical_axis_direction.unwrap_or(curve.z_axis);
        let lateral = self.lateral_axis_direction.unwrap_or(curve.y_axis);
        if are_parallel(z, lateral) {
            return Err("LateralAxisDirection is parallel to VerticalAxisDirection");
        }
        let x = z.cross(lateral.cross(z)).cross(z).normalize();
        Ok(DMat3::from_cols(x, z.cross(x), z))
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{CANTED_CURVE, placement_gap};

    proptest::proptest! {
        #[test]
        fn the_forms_agree(x in -1.0..1.0f64, y in 1.0..2.0f64, orientation in "#3|[$]") {
            let placement = format!(
                "#1=IFCLINEARPLACEMENT(#71,#2,{orientation},$);#2=IFCDISTANCEEXPRESSION(40.,$,$,$,$);{CANTED_CURVE}
                 #3=IFCORIENTATIONEXPRESSION(#5,#4);#4=IFCDIRECTION(({x:?},0.,3.));#5=IFCDIRECTION((2.,{y:?},{x:?}));"
            );
            assert!(placement_gap(&placement) < 1e-12);
        }
    }
}
