//! Curves and solids, by way of the crate ifc-geometry.

use axiolid_contracts::{ExecutionOptions, GeomError};
use axiolid_curve::Curve3;
use axiolid_mesh_compile_contract::MeshCompiler;
use ifc_geometry::compile::{PolylineCompiler, Tolerance, default_backend};
use ifc_geometry::lower::{
    LoweringSession, RepresentationPurpose, lower_curve_node, lower_product_representation,
};
use ifc_geometry::{GeometryError, GeometryNode, Transform, units};
use ifc_model::{EntityId, Model};

use crate::protocol::{Curve, Mesh, Outcome, Refusal, Request};
use crate::{Centreline, read, unsupported};

/// How far a chord may stray, in metres: half the precision that the files declare.
pub const CHORD_ERROR: f64 = 5e-6;
/// The same for a mesh. At the default of 1 mm, the library takes minutes to prove its bound on an elliptic pipe.
pub const FACET_ERROR: f64 = 0.02;

pub fn open(model: &Model, id: EntityId) -> Outcome<Curve> {
    let units = units::resolve(model);
    let mut session = LoweringSession::new(model, &units);
    let entity = model.get(id);
    let node = if entity.is_some_and(|e| e.type_name.eq_ignore_ascii_case("IFCALIGNMENT")) {
        lower_product_representation(&mut session, id, RepresentationPurpose::Axis)?
            .ok_or_else(|| unsupported("the alignment has no Axis representation"))?
    } else {
        lower_curve_node(&mut session, id, Transform::identity())?
    };
    let lowered = session.finish(node)?;
    if let Some(GeometryNode::Curve3(Curve3::Elevated(curve))) = lowered.graph.get(node) {
        let centreline = Centreline::Space(curve.clone());
        return Ok(Curve::AtDistance(Box::new(move |at| centreline.at(at))));
    }
    let tolerance = Tolerance::new(CHORD_ERROR, Tolerance::METRE.angular());
    let options = ExecutionOptions::new(tolerance.expect("both are positive"));
    let polyline = default_backend().compile_polyline(&lowered.graph, node, &options)?;
    Ok(Curve::polyline(polyline.points))
}

pub fn solid(request: &Request) -> Outcome<Mesh> {
    let (model, product) = read(request)?;
    let units = units::resolve(&model);
    let mut session = LoweringSession::new(&model, &units);
    let mut mesh = Mesh::default();
    if let Some(node) =
        lower_product_representation(&mut session, product, RepresentationPurpose::Body)?
    {
        let graph = session.finish(node)?.graph;
        let compile = |options| default_backend().compile_mesh(&graph, node, &options);
        let usual = || ExecutionOptions::new(Tolerance::MILLIMETRE);
        let coarse = usual().with_chord_error(FACET_ERROR);
        // So coarse a setting leaves nothing of a thin disk, which is no fault of the library.
        let body = compile(coarse.expect("it is positive")).or_else(|_| compile(usual()))?;
        mesh.add(body.positions, &body.indices);
    }
    Ok(mesh)
}

impl From<GeomError> for Refusal {
    fn from(error: GeomError) -> Self {
        match error {
            GeomError::Unsupported { .. }
            | GeomError::UnsupportedInput { .. }
            | GeomError::BudgetExceeded { .. } => Self::Unsupported(error.to_string()),
            _ => Self::Rejected(error.to_string()),
        }
    }
}

impl From<GeometryError> for Refusal {
    fn from(error: GeometryError) -> Self {
        if error.is_unsupported() {
            Self::Unsupported(error.to_string())
        } else {
            Self::Rejected(error.to_string())
        }
    }
}
