//! IfcAlignmentCurve: a horizontal with an optional vertical, in IFC4X1 to IFC4X3_RC1. The last of
//! these adds IfcLinearAxisWithInclination, which pairs such a curve with a cant. RC2 kept
//! the curve, with the layouts of IFC 4.3 in it.

use crate::file::{Entity, Finding, Record, Result, Value};

pub(crate) struct IfcAlignmentCurve {
    pub horizontal: u64,
    pub vertical: Option<u64>,
    /// The Inclinating of the IfcLinearAxisWithInclination whose Directrix this is.
    pub cant: Option<u64>,
}

impl IfcAlignmentCurve {
    /// Reads either entity.
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        let (curve, axis) = match record.model.inclinations(record.id) {
            _ if record.entity == Entity::IfcLinearAxisWithInclination => (
                record.entity("Directrix", Entity::IfcAlignmentCurve)?,
                Some(record.clone()),
            ),
            [] => (record.clone(), None),
            [first, others @ ..] => {
                let message =
                    format!("several cants have this curve as Directrix; that of #{first} is used");
                warnings.extend(others.first().map(|_| record.assumption("", message)));
                (record.clone(), Some(record.model.record(*first)?))
            }
        };
        // A part is not decoded here, so that a broken one can be left out later.
        let part = |owner: &Record, name: &str, entity| {
            let id = owner.required(name)?.reference();
            let found = id.filter(|id| owner.model.entity_of(*id) == Some(entity));
            found.map_or_else(|| Ok(owner.entity(name, entity)?.id), Ok)
        };
        let first = curve.get("Horizontal").and_then(Value::reference);
        let [horizontal, vertical] = match first.and_then(|id| curve.model.entity_of(id)) {
            Some(layout @ Entity::IfcAlignmentHorizontal) => [layout, Entity::IfcAlignmentVertical],
            _ => [
                Entity::IfcAlignment2DHorizontal,
                Entity::IfcAlignment2DVertical,
            ],
        };
        Ok(Self {
            horizontal: part(&curve, "Horizontal", horizontal)?,
            vertical: curve.optional("Vertical", |curve, name| part(curve, name, vertical))?,
            cant: axis
                .map(|axis| part(&axis, "Inclinating", Entity::IfcAlignment2DCant))
                .transpose()?,
        })
    }
}
