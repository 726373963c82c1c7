//! Curves, by way of the crate ifc-geometry.

use axiolid_contracts::ExecutionOptions;
use axiolid_curve::Curve3;
use ifc_geometry::compile::{
    PolylineCompiler, Tolerance, compile_product_polylines, default_backend,
};
use ifc_geometry::lower::{LoweringSession, RepresentationPurpose, lower_curve_node};
use ifc_geometry::{GeometryError, GeometryNode, Transform, units};
use ifc_model::{EntityId, Model};

use crate::protocol::{Curve, Outcome, Refusal};
use crate::{Centreline, unsupported};

/// How far a chord may stray, in metres: half the precision that the files declare.
pub const CHORD_ERROR: f64 = 5e-6;

fn tolerance() -> Tolerance {
    Tolerance::new(CHORD_ERROR, Tolerance::METRE.angular()).expect("both are positive")
}

pub fn open(model: &Model, id: EntityId) -> Outcome<Curve> {
    let entity = model.get(id);
    if entity.is_some_and(|entity| entity.type_name.eq_ignore_ascii_case("IFCALIGNMENT")) {
        return axis(model, id);
    }
    let units = units::resolve(model);
    let mut session = LoweringSession::new(model, &units);
    let node = lower_curve_node(&mut session, id, Transform::identity())?;
    let lowered = session.finish(node)?;
    if let Some(GeometryNode::Curve3(Curve3::Elevated(curve))) = lowered.graph.get(node) {
        let centreline = Centreline::Space(curve.clone());
        return Ok(Curve::AtDistance(Box::new(move |at| centreline.at(at))));
    }
    let polyline = default_backend()
        .compile_polyline(&lowered.graph, node, &ExecutionOptions::new(tolerance()))
        .map_err(|error| refused(format!("{error:?}")))?;
    Ok(Curve::polyline(polyline.points))
}

fn axis(model: &Model, alignment: EntityId) -> Outcome<Curve> {
    let purpose = RepresentationPurpose::Axis;
    let polylines = compile_product_polylines(model, alignment, purpose, tolerance())?;
    match <[_; 1]>::try_from(polylines.unwrap_or_default()) {
        Ok([polyline]) => Ok(Curve::polyline(polyline.points)),
        Err(_) => Err(unsupported("the Axis representation is not one curve")),
    }
}

/// The library passes on its backend's error only in this printed form.
fn refused(reason: String) -> Refusal {
    if reason.starts_with("Unsupported") || reason.starts_with("BudgetExceeded") {
        Refusal::Unsupported(reason)
    } else {
        Refusal::Rejected(reason)
    }
}

impl From<GeometryError> for Refusal {
    fn from(error: GeometryError) -> Self {
        match error {
            GeometryError::CompilationRefused { reason, .. } => refused(reason),
            _ if error.is_unsupported() => Self::Unsupported(error.to_string()),
            _ => Self::Rejected(error.to_string()),
        }
    }
}
