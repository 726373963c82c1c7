//! Where a product stands, in the project and on the map.

use ifc_lite_core::{EntityDecoder, EntityScanner, GeoRefExtractor, IfcType, build_entity_index};
use ifc_lite_geometry::placement::resolve_chain;
use serde_json::Value;

use crate::protocol::{Outcome, Question, Refusal, Request, placed};
use crate::{read, refusal};

/// The index of IfcProduct.ObjectPlacement.
const OBJECT_PLACEMENT: usize = 5;

pub fn ask(question: Question, request: &Request) -> Outcome<Value> {
    let (content, id) = read(request)?;
    let mut decoder = EntityDecoder::with_index(&content, build_entity_index(&content));
    let product = decoder.decode_by_id(id).map_err(refusal)?;
    let placement = product
        .get_ref(OBJECT_PLACEMENT)
        .ok_or_else(|| Refusal::Unsupported("the product has no placement to resolve".into()))?;
    let placement = decoder.decode_by_id(placement).map_err(refusal)?;
    let matrix = resolve_chain(&placement, &mut decoder).map_err(refusal)?;
    let column = |index: usize| [0, 1, 2].map(|row| matrix[(row, index)]);
    let (origin, metres) = (column(3), decoder.length_unit_scale());
    if question == Question::Placement {
        return Ok(placed(
            origin.map(|value| value * metres),
            Some([column(0), column(2)]),
        ));
    }

    let mut scanner = EntityScanner::new(&content);
    let entities = std::iter::from_fn(|| scanner.next_entity());
    let types: Vec<_> = entities
        .map(|(id, name, ..)| (id, IfcType::from_str(name)))
        .collect();
    let map = GeoRefExtractor::extract(&mut decoder, &types)
        .map_err(refusal)?
        .filter(|map| map.source.is_some())
        .ok_or_else(|| Refusal::Unsupported("GeoRefExtractor gives no conversion".into()))?;
    let on_map: [f64; 3] = map.local_to_map(origin[0], origin[1], origin[2]).into();
    let metres = map.map_unit_scale.unwrap_or(metres);
    Ok(placed(on_map.map(|value| value * metres), None))
}
