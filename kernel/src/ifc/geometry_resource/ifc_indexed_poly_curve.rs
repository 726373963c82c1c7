//! IfcIndexedPolyCurve: lines and three-point arcs through the points of an IfcCartesianPointList.
//! It is in every release since IFC4.

use std::f64::consts::TAU;

use glam::DVec3;

use super::ifc_cartesian_point::{in_metres, triple};
use super::ifc_composite_curve::IfcCompositeCurve;
use super::ifc_polyline::IfcPolyline;
use crate::file::{Entity, Record, Result, Value, code};
use crate::geometry::{Degenerate, PlacedShape};
use crate::ifc::formulas::{CurveFormulas, Path};
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

pub(super) struct IfcIndexedPolyCurve;

/// The points of an IfcArcIndex, in metres. An IfcLineIndex is a polyline.
struct IfcArcIndex {
    points: [DVec3; 3],
    is_plane: bool,
}

fn numbers(list: &Value) -> Option<Vec<f64>> {
    list.items()?.iter().map(Value::number).collect()
}

impl IfcIndexedPolyCurve {
    /// Its Segments, one after another, each with its Points looked up.
    pub fn read(record: &Record, reader: &mut Reader) -> Result<IfcCompositeCurve> {
        let list = record.entity("Points", Entity::IfcCartesianPointList)?;
        let point = |item| Some(in_metres(triple(&numbers(item)?)?, reader));
        let points: Option<Vec<DVec3>> = list.items("CoordList")?.iter().map(point).collect();
        let points = points
            .ok_or_else(|| list.invalid("CoordList", "must hold lists of two or three numbers"))?;
        reader.spend(points.len(), record)?;
        let mut curve = IfcCompositeCurve::default();
        let Some(segments) = record.optional("Segments", Record::items)? else {
            curve.push(record.id, IfcPolyline { points });
            return Ok(curve);
        };
        for segment in segments {
            let point = |index: f64| {
                points
                    .get((index as usize).checked_sub(1)?)
                    .filter(|_| index.fract() == 0.0)
                    .copied()
            };
            let chosen: Option<Vec<DVec3>> =
                numbers(segment).and_then(|indices| indices.into_iter().map(point).collect());
            let chosen = chosen.ok_or_else(|| {
                let complaint = format!("must hold lists of indices from 1 to {}", points.len());
                record.invalid("Segments", complaint)
            })?;
            reader.spend(chosen.len().saturating_sub(2), record)?;
            match (segment.type_name(), chosen.as_slice().try_into()) {
                (Some("IFCLINEINDEX"), _) => curve.push(record.id, IfcPolyline { points: chosen }),
                (Some("IFCARCINDEX"), Ok(points)) => curve.push(
                    record.id,
                    IfcArcIndex {
                        points,
                        is_plane: !reader.is_3d,
                    },
                ),
                _ => {
                    let complaint = "must hold IfcLineIndex lists, or IfcArcIndex lists of three";
                    return Err(record.invalid("Segments", complaint));
                }
            }
        }
        Ok(curve)
    }
}

/// Consecutive, and that each index has a point.
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let segments = rules.record.get("Segments")?.items()?;
    let segments: Vec<Vec<f64>> = segments.iter().map(numbers).collect::<Option<_>>()?;
    let list = rules
        .record
        .entity("Points", Entity::IfcCartesianPointList)
        .ok()?;
    let count = list.items("CoordList").ok()?.len();
    let is_outside = |index: &&f64| !(1.0..=count as f64).contains(*index);
    let message = if let Some(index) = segments.iter().flatten().find(is_outside) {
        format!("Segments holds the index {index}, but the points are numbered 1 to {count}")
    } else {
        let before = 1 + segments
            .windows(2)
            .position(|pair| pair[0].last() != pair[1].first())?;
        let after = before + 1;
        format!("segment {after} does not start at the index that segment {before} ends on")
    };
    rules.broken(code::POLY_CURVE_INDICES, "Segments", message)
}

impl IfcArcIndex {
    /// The page has only words: the circle through the three points, or a polyline if they are in
    /// line. This is its centre, and the radii to its start and to a quarter turn later.
    fn circle(&self) -> Option<[DVec3; 3]> {
        let [P1, P2, P3] = self.points;
        let (a, b) = (P2 - P1, P3 - P1);
        let n = a.cross(b);
        let C = P1
            + (a.length_squared() * b - b.length_squared() * a).cross(n)
                / (2.0 * n.length_squared());
        C.is_finite()
            .then(|| [C, P1 - C, n.normalize().cross(P1 - C)])
    }

    fn polyline(&self) -> IfcPolyline {
        let points = self.points.into();
        IfcPolyline { points }
    }
}

impl CurveFormulas for IfcArcIndex {
    fn printed_length(&self) -> Option<f64> {
        let Some([C, x, y]) = self.circle() else {
            return self.polyline().printed_length();
        };
        let end = self.points[2] - C;
        Some(x.length() * end.dot(y).atan2(end.dot(x)).rem_euclid(TAU))
    }

    fn printed(&self, distance: f64) -> Option<DVec3> {
        let Some([C, x, y]) = self.circle() else {
            return self.polyline().printed(distance);
        };
        let u = distance / x.length();
        Some(C + u.cos() * x + u.sin() * y)
    }

    /// The centre of a flat arc is ill-conditioned, so `PlacedShape::arc_through` does without it.
    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        match PlacedShape::arc_through(self.points, self.is_plane) {
            Some(arc) => path.push(arc),
            None => self.polyline().exact(path),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(x in -50.0..150.0f64, y in 5.0..100.0f64, z in -20.0..20.0f64) {
            let curve = format!(
                "#1=IFCINDEXEDPOLYCURVE(#2,(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,4))),$);
                 #2=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),({x:?},{y:?},{z:?}),(100.,0.,0.),(90.,-70.,3.)),$);"
            );
            assert!(Forms::of(&curve).gap() < 1e-10);
        }
    }
}
