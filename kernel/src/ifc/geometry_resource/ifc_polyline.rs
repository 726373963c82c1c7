//! IfcPolyline: straight lines through a list of points. All releases have it.

use glam::DVec3;

use super::ifc_cartesian_point;
use crate::file::{Entity, Record, Result};
use crate::geometry::{Degenerate, PlacedShape};
use crate::ifc::formulas::{CurveFormulas, Path, part_at};
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

pub(super) struct IfcPolyline {
    /// In metres.
    pub points: Vec<DVec3>,
}

impl IfcPolyline {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        let points = record.entities("Points", Entity::IfcCartesianPoint)?;
        let points = points.map(|point| ifc_cartesian_point::read(&point?, reader));
        let points: Vec<DVec3> = points.collect::<Result<_>>()?;
        reader.spend(points.len(), record)?;
        Ok(Self { points })
    }

    fn lengths(&self) -> impl Iterator<Item = Option<f64>> {
        self.points.windows(2).map(|P| Some(P[0].distance(P[1])))
    }
}

/// SameDim
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let wanted = rules.dimension("Points")?;
    rules.require_dimension("Points", wanted)
}

impl CurveFormulas for IfcPolyline {
    fn printed_length(&self) -> Option<f64> {
        self.lengths().sum()
    }

    /// λ(u) = Pᵢ(i − u) + Pᵢ₊₁(u + 1 − i) for i − 1 ≤ u ≤ i, with the points counted from 1.
    fn printed(&self, distance: f64) -> Option<DVec3> {
        let (before, along) = part_at(self.lengths(), distance)?;
        let (P_i, P_next) = (self.points[before], self.points[before + 1]);
        let i = before as f64 + 1.0;
        let u = i - 1.0 + along / P_i.distance(P_next);
        Some(P_i * (i - u) + P_next * (u + 1.0 - i))
    }

    /// Each line is measured from its own start. A repeated point gives none.
    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        let pairs = self.points.windows(2);
        pairs
            .filter_map(|pair| PlacedShape::line(pair[0], pair[1]))
            .try_for_each(|line| path.push(line))
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(x in 31.0..1e3f64, y in -1e3..1e3f64) {
            let polyline = format!("#1=IFCPOLYLINE((#90,#2,#2,#3));#2=IFCCARTESIANPOINT(({x:?},{y:?}));#3=IFCCARTESIANPOINT((0.,9.));");
            assert!(Forms::of(&polyline).gap() < 1e-11);
        }
    }
}
