//! What an entity's rules are written with, and the derived attribute Dim that many compare.
//!
//! A rule whose attributes cannot be read is passed over: another rule reports why.

use std::collections::HashMap;

use crate::file::{Entity, Findings, Model, Record, Value, code, limits};

/// The instance whose rules are being applied.
pub(crate) struct Rules<'a, 'm> {
    pub record: &'a Record<'m>,
    pub dimensions: &'a mut Dimensions,
    pub findings: &'a mut Findings,
}

impl Rules<'_, '_> {
    /// Reports that the instance breaks `rule`. Returns `None`, so that a rule can end with it.
    pub fn broken(
        &mut self,
        rule: &'static str,
        attribute: &str,
        message: impl Into<String>,
    ) -> Option<()> {
        self.findings
            .add(self.record.finding(rule, attribute, message));
        None
    }

    /// The entity of the instance that the attribute refers to.
    pub fn entity_in(&self, attribute: &str) -> Option<Entity> {
        self.record
            .model
            .entity_of(self.record.get(attribute)?.reference()?)
    }

    /// The Dim of the attribute, or of its first item.
    pub fn dimension(&mut self, attribute: &str) -> Option<usize> {
        self.dimensions.through(self.record, attribute, 0)
    }

    /// The attribute, or each of its items, must have that Dim.
    pub fn require_dimension(&mut self, attribute: &str, wanted: usize) -> Option<()> {
        let (model, value) = (self.record.model, self.record.get(attribute)?);
        let items = value.items().unwrap_or(std::slice::from_ref(value));
        let (item, found) = items.iter().find_map(|item| {
            let found = self.dimensions.of(model, item.reference()?, 0)?;
            (found != wanted).then_some((item, found))
        })?;
        let message = format!("{attribute} must be {wanted}D here, but {item} is {found}D");
        self.findings
            .add(model.finding(code::DIMENSION, Some(self.record.id), item.span, message));
        None
    }
}

#[derive(Default)]
pub(crate) struct Dimensions(HashMap<u64, Option<usize>>);

impl Model {
    /// The derived Dim of a point, direction, placement, segment or curve.
    #[doc(hidden)]
    pub fn dimension(&self, id: u64) -> Option<usize> {
        Dimensions::default().of(self, id, 0)
    }
}

impl Dimensions {
    /// The function IfcCurveDim, and its like for points and placements.
    fn of(&mut self, model: &Model, id: u64, depth: usize) -> Option<usize> {
        const SOURCES: [&str; 8] = [
            "Location",
            "Orientation",
            "Pnt",
            "Position",
            "Points",
            "BasisCurve",
            "ParentCurve",
            "Segments",
        ];
        if let Some(known) = self.0.get(&id) {
            return *known;
        }
        let record = model
            .record(id)
            .ok()
            .filter(|_| depth < limits::REFERENCE_DEPTH)?;
        let count = |name| Some(record.items(name).ok()?.len()).filter(|n| (2..=3).contains(n));
        let dimension = match record.entity {
            Entity::IfcCartesianPoint => count("Coordinates"),
            Entity::IfcDirection => count("DirectionRatios"),
            Entity::IfcCartesianPointList2D => Some(2),
            Entity::IfcCartesianPointList3D
            | Entity::IfcOffsetCurveByDistances
            | Entity::IfcGradientCurve
            | Entity::IfcSegmentedReferenceCurve => Some(3),
            Entity::IfcPolynomialCurve if record.get("CoefficientsZ").is_some() => Some(3),
            entity if entity.is_a(Entity::IfcCurveSegment2D) => Some(2),
            _ => SOURCES
                .into_iter()
                .find_map(|name| self.through(&record, name, depth + 1)),
        };
        self.0.insert(id, dimension);
        dimension
    }

    fn through(&mut self, record: &Record, attribute: &str, depth: usize) -> Option<usize> {
        let value = record.get(attribute)?;
        let first = value.items().map_or(Some(value), <[Value]>::first)?;
        self.of(record.model, first.reference()?, depth)
    }
}
