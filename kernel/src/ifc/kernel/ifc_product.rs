//! IfcProduct: anything with a placement and a shape. All releases have it.

use crate::file::{Entity, Record, Value, code};
use crate::ifc::rules::Rules;

/// The record with the attributes of IfcProduct, if it is one. Most subtypes are not in the schema
/// table, and are told by their GlobalId and by what stands where ObjectPlacement would.
pub(crate) fn read(record: Record<'_>) -> Option<Record<'_>> {
    if record.entity != Entity::Other {
        return record.entity.is_a(Entity::IfcProduct).then_some(record);
    }
    let attributes = Entity::IfcProduct.attributes(record.model.schema());
    let product = Record {
        attributes,
        ..record
    };
    let placement = product.get("ObjectPlacement").and_then(Value::reference);
    let is_placed = placement.is_some_and(|id| {
        let entity = product.model.entity_of(id);
        entity.is_none_or(|entity| entity.is_a(Entity::IfcObjectPlacement))
    });
    (is_placed && product.text("GlobalId").is_some()).then_some(product)
}

/// The attributes after those of IfcProduct, which drafts of the standard filled in different ways.
pub(crate) fn own_values<'a>(product: &'a Record) -> &'a [Value] {
    let inherited = Entity::IfcProduct.attributes(product.model.schema()).len();
    product.values.get(inherited..).unwrap_or_default()
}

/// Those of its representations that can be read.
pub(crate) fn representations<'m>(product: &Record<'m>) -> Vec<Record<'m>> {
    let Ok(shape) = product.entity("Representation", Entity::IfcProductRepresentation) else {
        return Vec::new();
    };
    let listed = shape.entities("Representations", Entity::IfcRepresentation);
    listed.into_iter().flatten().flatten().collect()
}

/// The items of all of its representations.
pub(crate) fn represented_by(product: &Record) -> Vec<u64> {
    let mut ids = Vec::new();
    for representation in representations(product) {
        let items = representation.items("Items").unwrap_or_default();
        ids.extend(items.iter().filter_map(Value::reference));
    }
    ids
}

/// PlacementForShapeRepresentation, and HasPlacement of IfcPositioningElement.
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let product = rules.record;
    let needs_one = product.entity.is_a(Entity::IfcPositioningElement)
        || product.get("Representation").is_some();
    (needs_one && product.get("ObjectPlacement").is_none()).then_some(())?;
    let name = product.entity.name();
    let message = format!("ObjectPlacement is omitted, but this {name} needs one");
    rules.broken(code::MISSING_PLACEMENT, "ObjectPlacement", message)
}
