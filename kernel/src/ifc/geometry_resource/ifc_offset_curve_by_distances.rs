//! IfcOffsetCurveByDistances: a curve beside a BasisCurve, through offsets that are given at
//! distances along it. It is in every release since IFC4X1, and has no WHERE rule.

use glam::DVec3;

use super::distance_along::{Basis, PointFormulas};
use super::ifc_distance_expression::IfcDistanceExpression;
use super::ifc_point_by_distance_expression::IfcPointByDistanceExpression;
use crate::file::{Entity, Record, Result};
use crate::geometry::OffsetValues;
use crate::ifc::reader::Reader;

/// The BasisCurve may be any curve, so the caller reads it.
pub(crate) struct IfcOffsetCurveByDistances {
    /// Each with its distance d along the basis curve, ascending. There is at least one.
    offset_values: Vec<(f64, Box<dyn PointFormulas>)>,
}

impl IfcOffsetCurveByDistances {
    /// Refuses values that are out of order, on another curve, or off its ends (U27, U32).
    pub fn read(record: &Record, basis: &Basis, reader: &mut Reader) -> Result<Self> {
        let mut offset_values: Vec<(f64, Box<dyn PointFormulas>)> = Vec::new();
        reader.spend(record.items("OffsetValues")?.len(), record)?;
        for item in record.items("OffsetValues")? {
            let entity = item.reference().and_then(|id| record.model.entity_of(id));
            let entity = entity.filter(|it| *it == Entity::IfcDistanceExpression);
            let value = record.follow(
                "OffsetValues",
                item,
                entity.unwrap_or(Entity::IfcPointByDistanceExpression),
            )?;
            let point: Box<dyn PointFormulas> = if entity.is_some() {
                Box::new(IfcDistanceExpression::read(&value, reader)?)
            } else if value.required("BasisCurve")?.reference() == Some(basis.id) {
                Box::new(IfcPointByDistanceExpression::read(&value, reader)?)
            } else {
                let complaint = format!(
                    "must be #{}, which the offset curve #{} runs beside (U32)",
                    basis.id, record.id
                );
                return Err(value.invalid("BasisCurve", complaint));
            };
            let distance = basis.distance(&value, point.distance_along(), reader)?;
            if !basis.geometry.is_on(distance) {
                return Err(basis.off_the_curve(&value, distance));
            }
            if let Some((before, _)) = offset_values
                .last()
                .filter(|(before, _)| *before > distance)
            {
                let complaint = format!(
                    "are out of order: #{} at {distance:?} m follows one at {before:?} m (U32)",
                    value.id
                );
                return Err(record.invalid("OffsetValues", complaint));
            }
            offset_values.push((distance, point));
        }
        if offset_values.is_empty() {
            return Err(record.invalid("OffsetValues", "must hold at least one value"));
        }
        Ok(Self { offset_values })
    }

    /// The page gives the offsets at the values, and holds the first and the last to the ends of
    /// the basis curve. Between two values, each offset is taken as linear in d (U32).
    pub fn printed(&self, d: f64, C: DVec3, axes: [DVec3; 3]) -> DVec3 {
        let values = &self.offset_values;
        match values.iter().rposition(|(d_j, _)| *d_j <= d) {
            Some(j) if j + 1 < values.len() => {
                let [(d_0, P_0), (d_1, P_1)] = [&values[j], &values[j + 1]];
                let t = (d - d_0) / (d_1 - d_0);
                (1.0 - t) * P_0.printed(C, axes) + t * P_1.printed(C, axes)
            }
            j => values[j.unwrap_or(0)].1.printed(C, axes),
        }
    }

    /// The exact form finds a value without a search through all, and has a tangent and a curvature.
    pub fn exact(&self) -> OffsetValues {
        OffsetValues(
            self.offset_values
                .iter()
                .map(|(d, point)| (*d, point.exact()))
                .collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use crate::ifc::testing::{CANTED_CURVE, Forms};

    /// #1 beside `basis`. #10 is an offset curve too.
    fn forms(basis: i32, [a, v, l]: [f64; 3]) -> Forms {
        let value = |d, offsets, curve| {
            format!("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({d}.),{offsets},#{curve})")
        };
        let offsets = format!("{a:?},{v:?},{l:?}");
        Forms::of(&format!(
            "#1=IFCOFFSETCURVEBYDISTANCES(#{basis},(#2,#3),$);#2={};#3={};
             #10=IFCOFFSETCURVEBYDISTANCES(#72,(#11,#12),$);#11={};#12={};{CANTED_CURVE}",
            value(10, "1.,2.,$", basis),
            value(90, &offsets, basis),
            value(0, "-2.,1.,$", 72),
            value(100, "3.,$,1.", 72),
        ))
    }

    proptest::proptest! {
        #[test]
        fn the_forms_agree(offsets in [-9.0..9.0f64, -9.0..9.0, -9.0..9.0], basis in 70..73) {
            assert!(forms(basis, offsets).gap() < 1e-12);
        }

        #[test]
        fn tangent_and_curvature_are_those_of_the_points(
            offsets in [-9.0..9.0f64, -9.0..9.0, -9.0..9.0], d in 11.0..89.0f64, basis in proptest::sample::select(&[70, 71, 72, 10][..]),
        ) {
            let curve = forms(basis, offsets).exact;
            let point = |d| curve.at(d).map(|it| DVec3::new(it.x, it.y, it.z.unwrap())).unwrap();
            let (sample, step) = (curve.at(d).unwrap(), 0.003);
            let (first, second) = (point(d) - point(d - step), point(d + step) - point(d));
            let tangent = DVec3::new(sample.tx, sample.ty, sample.tz.unwrap());
            assert!((first + second).normalize().distance(tangent) < 1e-8);
            let (first, second) = (first.truncate(), second.truncate());
            let curvature = 2.0 * first.normalize().perp_dot(second.normalize()) / (first + second).length();
            assert!((curvature - sample.curvature).abs() < if basis == 10 { 1e-4 } else { 1e-7 });
        }
    }
}
