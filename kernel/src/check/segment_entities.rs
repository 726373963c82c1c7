//! The segments of a curve are all of one entity (ALS011 and GEM011).

use std::collections::HashSet;

use super::Check;
use super::shapes::{items, shape_of, unseen};
use crate::file::{Entity, Model, Record, Value, code};

/// What is wrong with the Segments of a composite, gradient or reference curve.
fn fault(curve: &Record) -> Option<String> {
    let ids = curve
        .items("Segments")
        .ok()?
        .iter()
        .filter_map(Value::reference);
    let mut segments = ids.filter_map(|id| Some((id, curve.model.entity_of(id)?)));
    let named = |id| Some(format!("#{id} is an {}", curve.model.entity_name(id)?));
    if curve.entity == Entity::IfcCompositeCurve {
        let (first, kind) = segments.next()?;
        let (other, _) = segments.find(|(_, other)| *other != kind)?;
        return Some(format!(
            "Segments mixes two entities: {}, and {}",
            named(first)?,
            named(other)?
        ));
    }
    let (other, _) = segments.find(|(_, kind)| *kind != Entity::IfcCurveSegment)?;
    Some(format!(
        "Segments must all be IfcCurveSegment here, but {}",
        named(other)?
    ))
}

/// The items that represent these products, and the base curves of those.
fn curves_of<'m>(model: &Model, products: impl Iterator<Item = Record<'m>>) -> HashSet<u64> {
    let (mut seen, mut curves) = (HashSet::new(), HashSet::new());
    for representation in products.flat_map(|product| unseen(&product, &mut seen)) {
        for item in items(&representation) {
            let mut next = Some(item);
            while let Some(id) = next.filter(|id| curves.insert(*id)) {
                next = model
                    .record(id)
                    .ok()
                    .and_then(|curve| curve.get("BaseCurve")?.reference());
            }
        }
    }
    curves
}

impl Check<'_, '_> {
    pub(super) fn segment_entities(&mut self) {
        let model = self.model;
        let curves = self.all(Entity::IfcCompositeCurve);
        let faults: Vec<_> = curves
            .filter_map(|curve| Some((curve.id, fault(&curve)?)))
            .collect();
        if faults.is_empty() {
            return;
        }
        let of_alignments = curves_of(model, self.all(Entity::IfcAlignment));
        // Most products are not in the table, but all start with the attributes of IfcProduct.
        let attributes = Entity::IfcProduct.attributes(model.schema());
        let mut others = model
            .records()
            .filter(|it| it.entity != Entity::IfcAlignment);
        let has_other_shapes = others.any(|it| {
            let shape = shape_of(&Record { attributes, ..it }).and_then(|id| model.entity_of(id));
            shape == Some(Entity::IfcProductDefinitionShape)
        });
        for (id, message) in faults {
            if !of_alignments.contains(&id) {
                self.disagrees(code::MIXED_PRODUCT_SEGMENTS, id, "Segments", message);
                continue;
            }
            self.disagrees(code::MIXED_SEGMENTS, id, "Segments", &message);
            // GEM011 then goes through every curve of the file, whoever uses it.
            if has_other_shapes {
                let message = format!("{message}, in a file where other products have a shape too");
                self.disagrees(code::MIXED_PRODUCT_SEGMENTS, id, "Segments", message);
            }
        }
    }
}
