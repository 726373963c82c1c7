//! IfcAxis2PlacementLinear: a frame whose Location is an IfcPointByDistanceExpression, and whose
//! axes follow the curve unless they are given. It is in every release since IFC4X3_RC2.

use glam::{DMat3, DVec3};

use super::ifc_direction::direction;
use super::ifc_placement::are_parallel;
use crate::file::{Entity, Record, Result, code};
use crate::ifc::formulas::AxesFormulas;
use crate::ifc::rules::Rules;

/// The directions are unit vectors in the curve's own coordinates, and do not turn with it (U25).
/// The Location is read apart, as it does not depend on them.
pub(crate) struct IfcAxis2PlacementLinear {
    axis: Option<DVec3>,
    ref_direction: Option<DVec3>,
}

impl IfcAxis2PlacementLinear {
    pub fn read(record: &Record) -> Result<Self> {
        Ok(Self {
            axis: record.optional("Axis", direction)?,
            ref_direction: record.optional("RefDirection", direction)?,
        })
    }
}

/// WR1 and WR2
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let location = rules.entity_in("Location");
    if location.is_some_and(|it| matches!(it, Entity::IfcCartesianPoint | Entity::Other)) {
        let message = "Location must be an IfcPointByDistanceExpression";
        rules.broken(code::ATTRIBUTE_TYPE, "Location", message);
    }
    let placement = IfcAxis2PlacementLinear::read(rules.record).ok()?;
    are_parallel(placement.axis?, placement.ref_direction?).then_some(())?;
    rules.broken(
        code::PLACEMENT_AXES,
        "RefDirection",
        "RefDirection is parallel to Axis",
    )
}

impl AxesFormulas for IfcAxis2PlacementLinear {
    /// Z is the Axis, or U (U24). X is the RefDirection, or T, without its part along Z. Y = Z × X.
    fn printed(&self, [T, _, U]: [DVec3; 3]) -> [DVec3; 3] {
        let (Z, R) = (self.axis.unwrap_or(U), self.ref_direction.unwrap_or(T));
        let X = (R - R.dot(Z) * Z).normalize();
        [X, Z.cross(X), Z]
    }

    /// Two cross products keep the axes square even if the directions are nearly parallel.
    fn exact(&self, curve: &DMat3) -> Result<DMat3, &'static str> {
        let z = self.axis.unwrap_or(curve.z_axis);
        let reference = self.ref_direction.unwrap_or(curve.x_axis);
        if are_parallel(z, reference) {
            return Err(match (self.axis, self.ref_direction) {
                (_, None) => "Axis is parallel to the tangent",
                (None, _) => "RefDirection is parallel to the curve's up direction",
                _ => "RefDirection is parallel to Axis",
            });
        }
        let x = z.cross(reference).cross(z).normalize();
        Ok(DMat3::from_cols(x, z.cross(x), z))
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{CANTED_CURVE, placement_gap};

    proptest::proptest! {
        #[test]
        fn the_forms_agree(x in -1.0..1.0f64, y in 1.0..2.0f64, axes in "(#4|[$]),(#5|[$])") {
            let placement = format!(
                "#1=IFCLINEARPLACEMENT($,#2,$);#2=IFCAXIS2PLACEMENTLINEAR(#3,{axes});{CANTED_CURVE}
                 #3=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(40.),$,$,$,#72);
                 #4=IFCDIRECTION(({x:?},0.,3.));#5=IFCDIRECTION((2.,{y:?},{x:?}));"
            );
            assert!(placement_gap(&placement) < 1e-12);
        }
    }
}
