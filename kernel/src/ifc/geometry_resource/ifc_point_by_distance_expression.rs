//! IfcPointByDistanceExpression: a point by its distance along a BasisCurve and three offsets. It
//! is in every release since IFC4X3_RC2, and has no WHERE rule.

use glam::DVec3;

use super::distance_along::{DistanceAlong, PointFormulas, offsets};
use crate::file::{Record, Result};
use crate::geometry::Offset;
use crate::ifc::reader::Reader;

/// In metres. The BasisCurve is read apart, since many points share it.
pub(crate) struct IfcPointByDistanceExpression {
    pub distance_along: DistanceAlong,
    pub offset_lateral: f64,
    pub offset_vertical: f64,
    pub offset_longitudinal: f64,
}

impl IfcPointByDistanceExpression {
    pub fn read(record: &Record, reader: &Reader) -> Result<Self> {
        let number = record.number("DistanceAlong")?;
        let distance_along = match record.required("DistanceAlong")?.type_name() {
            Some("IFCPARAMETERVALUE") => DistanceAlong::Parameter(number),
            Some(name) if !name.ends_with("LENGTHMEASURE") => {
                let name = crate::file::excerpt(name);
                let complaint = format!("must be a length or a parameter, not an {name}");
                return Err(record.invalid("DistanceAlong", complaint));
            }
            _ => DistanceAlong::Length(reader.units.length(number)),
        };
        let [offset_lateral, offset_vertical, offset_longitudinal] = offsets(record, reader)?;
        Ok(Self {
            distance_along,
            offset_lateral,
            offset_vertical,
            offset_longitudinal,
        })
    }
}

impl PointFormulas for IfcPointByDistanceExpression {
    fn distance_along(&self) -> DistanceAlong {
        self.distance_along
    }

    /// P = C + aN + vU + lT. The page says this in words: the lateral offset is level and positive
    /// to the left, the vertical one is square to the tangent (U22), and the longitudinal one is
    /// applied last, along the tangent.
    fn printed(&self, C: DVec3, [T, N, U]: [DVec3; 3]) -> DVec3 {
        let (a, v, l) = (
            self.offset_lateral,
            self.offset_vertical,
            self.offset_longitudinal,
        );
        C + a * N + v * U + l * T
    }

    /// The offsets are summed before they meet C, so that a far origin rounds them only once.
    fn exact(&self) -> Offset {
        Offset {
            in_frame: DVec3::new(
                self.offset_longitudinal,
                self.offset_lateral,
                self.offset_vertical,
            ),
            plumb: 0.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{CANTED_CURVE, placement_gap};

    proptest::proptest! {
        #[test]
        fn the_forms_agree(d in 0.0..100.0f64, a in -9.0..9.0f64, v in -9.0..9.0f64, l in -9.0..9.0f64, curve in 70..73) {
            let placement = format!(
                "#1=IFCLINEARPLACEMENT($,#2,$);#2=IFCAXIS2PLACEMENTLINEAR(#3,$,$);
                 #3=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({d:?}),{a:?},{v:?},{l:?},#{curve});{CANTED_CURVE}"
            );
            assert!(placement_gap(&placement) < 1e-12);
        }
    }
}
