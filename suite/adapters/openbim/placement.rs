//! Where a product or a station is.

use std::collections::HashMap;

use axiolid_evaluate::ReferenceCurveEvaluator;
use ifc_alignment::{AlignmentError, Stationing};
use ifc_geometry::{
    CachedPositionPolicy, Transform, UnitScale, product_world_transform_with_evaluator, units,
};
use ifc_georef::{GeorefError, resolve_project_to_map};
use ifc_model::{EntityId, Model};
use serde_json::{Value, json};

use crate::protocol::{Curve, Outcome, Question, Refusal, Request, placed};
use crate::{alignment_units, read, unsupported};

pub fn ask(question: Question, request: &Request) -> Outcome<Value> {
    let (model, id) = read(request)?;
    let scale = units::resolve(&model);
    if question == Question::Station {
        let stationing = Stationing::resolve(&model, id, alignment_units(&scale))?;
        let point = |station: &f64| match stationing.distance_at(*station) {
            Ok(distance) => Ok(json!({ "distance_along": distance })),
            Err(AlignmentError::OutOfRange { .. }) => Ok(Value::Null),
            Err(error) => Err(error),
        };
        let points: Result<Vec<_>, _> = request.stations.iter().map(point).collect();
        return Ok(json!({ "points": points? }));
    }
    let frame = frame(&model, &scale, id)?;
    let axes = [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]].map(|axis| frame.apply_direction(axis));
    let origin = frame.apply([0.0; 3]);
    if question == Question::Placement {
        return Ok(placed(origin, Some(axes)));
    }

    let (operation, _) = [
        "IFCMAPCONVERSION",
        "IFCMAPCONVERSIONSCALED",
        "IFCRIGIDOPERATION",
    ]
    .into_iter()
    .find_map(|entity| model.of_type(entity).next())
    .ok_or_else(|| unsupported("the file has no coordinate operation to resolve"))?;
    let map = resolve_project_to_map(&model, operation, scale.length_to_metres)?;
    Ok(placed(map.map_point(origin), None))
}

/// For the benchmark, which names placements where the library takes their products.
pub fn origins(model: &'static Model) -> Curve {
    const OBJECT_PLACEMENT: usize = 5;
    let scale = units::resolve(model);
    let products: HashMap<EntityId, EntityId> = model
        .of_type("IFCBUILDINGELEMENTPROXY")
        .filter_map(|(id, product)| Some((product.reference(OBJECT_PLACEMENT)?, id)))
        .collect();
    Curve::Placements(Box::new(move |placement| {
        let product = products.get(&EntityId(placement));
        let product = product.ok_or_else(|| unsupported("the placement places no proxy"))?;
        Ok(frame(model, &scale, *product)?.apply([0.0; 3]))
    }))
}

fn frame(model: &Model, scale: &UnitScale, product: EntityId) -> Outcome<Transform> {
    let (evaluator, policy) = (
        ReferenceCurveEvaluator::default(),
        CachedPositionPolicy::default(),
    );
    Ok(product_world_transform_with_evaluator(
        model, scale, product, &evaluator, policy,
    )?)
}

impl From<GeorefError> for Refusal {
    fn from(error: GeorefError) -> Self {
        match error {
            GeorefError::UnsupportedOperation { .. } | GeorefError::UnsupportedSchema { .. } => {
                Self::Unsupported(error.to_string())
            }
            _ => Self::Rejected(error.to_string()),
        }
    }
}
