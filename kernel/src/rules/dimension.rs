//! The derived attribute Dim, and the rules that compare it.

use std::collections::HashMap;

use super::Findings;
use crate::finding::code;
use crate::instance::Value;
use crate::limits;
use crate::model::{Model, record::Record};
use crate::schema::Entity;

#[derive(Default)]
pub(super) struct Dimensions(HashMap<u64, Option<usize>>);

impl Model {
    /// The derived Dim of a point, direction, placement, segment or curve.
    #[doc(hidden)]
    pub fn dimension(&self, id: u64) -> Option<usize> {
        Dimensions::default().of(self, id, 0)
    }
}

impl Dimensions {
    /// IfcCurveDim and its like.
    fn of(&mut self, model: &Model, id: u64, depth: usize) -> Option<usize> {
        if let Some(known) = self.0.get(&id) {
            return *known;
        }
        let record = model
            .record(id)
            .ok()
            .filter(|_| depth < limits::REFERENCE_DEPTH)?;
        let count = |attribute| {
            record
                .items(attribute)
                .ok()
                .map(<[Value]>::len)
                .filter(|count| (2..=3).contains(count))
        };
        let mut through = |attribute| {
            let value = record.get(attribute)?;
            self.of(
                model,
                value
                    .items()
                    .map_or(Some(value), <[Value]>::first)?
                    .reference()?,
                depth + 1,
            )
        };
        let dimension = match record.entity {
            Entity::IfcCartesianPoint => count("Coordinates"),
            Entity::IfcDirection => count("DirectionRatios"),
            Entity::IfcCartesianPointList2D => Some(2),
            Entity::IfcCartesianPointList3D
            | Entity::IfcGradientCurve
            | Entity::IfcSegmentedReferenceCurve => Some(3),
            Entity::IfcPolynomialCurve if record.get("CoefficientsZ").is_some() => Some(3),
            kind if kind.is_a(Entity::IfcCurveSegment2D) => Some(2),
            _ => {
                let sources = [
                    "Location",
                    "Orientation",
                    "Pnt",
                    "Position",
                    "Points",
                    "BasisCurve",
                    "ParentCurve",
                    "Segments",
                ];
                sources.into_iter().find_map(&mut through)
            }
        };
        self.0.insert(id, dimension);
        dimension
    }

    pub fn check(&mut self, record: &Record, findings: &mut Findings) {
        let mut of = |value: &Value| self.of(record.model, value.reference()?, 0);
        let first_of = |attribute| record.items(attribute).ok().and_then(<[Value]>::first);
        let (attributes, wanted): (&[&str], _) = match record.entity {
            Entity::IfcCartesianPoint
                if record
                    .items("Coordinates")
                    .is_ok_and(|coordinates| coordinates.len() == 1) =>
            {
                return findings.error(
                    record,
                    code::DIMENSION,
                    "Coordinates",
                    "a point needs two or three coordinates",
                );
            }
            Entity::IfcAxis2Placement2D => (&["Location", "RefDirection"], Some(2)),
            Entity::IfcAxis2Placement3D => (&["Location", "Axis", "RefDirection"], Some(3)),
            Entity::IfcLine => (&["Dir"], record.get("Pnt").and_then(&mut of)),
            Entity::IfcPolyline => (&["Points"], first_of("Points").and_then(&mut of)),
            Entity::IfcPolynomialCurve if record.get("CoefficientsZ").is_some() => {
                (&["Position"], Some(3))
            }
            Entity::IfcLocalPlacement => return local_placement(record, findings),
            kind if kind.is_a(Entity::IfcCompositeCurve) => {
                (&["Segments"], first_of("Segments").and_then(&mut of))
            }
            kind if kind.is_a(Entity::IfcCurveSegment2D) => (&["StartPoint"], Some(2)),
            _ => return,
        };
        let Some(wanted) = wanted else { return };
        for &attribute in attributes {
            let Some(value) = record.get(attribute) else {
                continue;
            };
            let items = value.items().unwrap_or(std::slice::from_ref(value));
            if let Some((item, found)) = items
                .iter()
                .find_map(|item| Some((item, of(item).filter(|found| *found != wanted)?)))
            {
                let message = format!("{attribute} must be {wanted}D here, but {item} is {found}D");
                findings.add(record.model.finding(
                    code::DIMENSION,
                    Some(record.id),
                    item.span,
                    message,
                ));
            }
        }
    }
}

/// IfcCorrectLocalPlacement: a 3D placement cannot be relative to a 2D one.
fn local_placement(placement: &Record, findings: &mut Findings) {
    let kind = |placement: &Record| {
        placement
            .model
            .entity_of(placement.get("RelativePlacement")?.reference()?)
    };
    let parent = placement
        .entity("PlacementRelTo", Entity::IfcLocalPlacement)
        .ok()
        .filter(|_| kind(placement) == Some(Entity::IfcAxis2Placement3D));
    if parent.is_some_and(|parent| kind(&parent) == Some(Entity::IfcAxis2Placement2D)) {
        findings.error(
            placement,
            code::DIMENSION,
            "RelativePlacement",
            "a 3D placement cannot be relative to a 2D one",
        );
    }
}
