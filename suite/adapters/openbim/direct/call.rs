//! Calls openbim's crates without the adapter, and prints x, y and z in metres line by line.
//!
//! Usage: `direct plan|centreline|track|polyline|product|solid|station FILE ID DISTANCE...`
//!
//! `station` takes stations, and prints their distances along. `solid` prints the corners of each triangle.

use std::env;
use std::error::Error;

use axiolid_contracts::ExecutionOptions;
use axiolid_evaluate::{ReferenceCurveEvaluator, evaluate2, evaluate3};
use ifc_alignment::{
    AlignmentUnits, AlignmentView, Stationing, gradient_curve3, lower_horizontal_plan,
    segmented_reference_curve3,
};
use ifc_geometry::compile::{PolylineCompiler, Tolerance, compile_product_mesh, default_backend};
use ifc_geometry::lower::{LoweringSession, lower_curve_node};
use ifc_geometry::{Transform, product_world_transform_with_evaluator, units};
use ifc_model::{Codec, EntityId};
use ifc_step::StepCodec;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [call, file, id, distances @ ..] = arguments.as_slice() else {
        return Err(
            "usage: direct plan|centreline|track|polyline|product|solid|station FILE ID DISTANCE..."
                .into(),
        );
    };
    let (model, id) = (StepCodec.read_path(file.as_ref())?, EntityId(id.parse()?));
    let scale = units::resolve(&model);
    if call == "solid" {
        let mesh = compile_product_mesh(&model, id, Tolerance::MILLIMETRE)?.ok_or("no body")?;
        for index in mesh.indices {
            let point = mesh.positions[index as usize];
            println!("{} {} {}", point.x, point.y, point.z);
        }
        return Ok(());
    }
    if call == "product" {
        let (evaluator, policy) = (ReferenceCurveEvaluator::default(), Default::default());
        let frame = product_world_transform_with_evaluator(&model, &scale, id, &evaluator, policy)?;
        let [x, y, z] = frame.apply([0.0; 3]);
        println!("{x} {y} {z}");
        return Ok(());
    }
    if call == "polyline" {
        let mut session = LoweringSession::new(&model, &scale);
        let node = lower_curve_node(&mut session, id, Transform::identity())?;
        let options = ExecutionOptions::new(Tolerance::new(5e-6, 1e-9)?);
        let graph = session.finish(node)?.graph;
        for point in default_backend()
            .compile_polyline(&graph, node, &options)?
            .points
        {
            println!("{} {} {}", point.x, point.y, point.z);
        }
        return Ok(());
    }
    let units = AlignmentUnits {
        length_to_metres: scale.length_to_metres,
        angle_to_radians: scale.angle_to_radians,
    };
    for distance in distances {
        let distance = distance.parse()?;
        if call == "station" {
            println!(
                "{}",
                Stationing::resolve(&model, id, units)?.distance_at(distance)?
            );
            continue;
        }
        let point = match call.as_str() {
            "plan" => {
                let horizontal = AlignmentView::for_model(&model)?.hierarchy(id)?.horizontal[0];
                let plan = lower_horizontal_plan(&model, horizontal, units, None)?;
                evaluate2(&plan.curve, distance)?.extend(0.0)
            }
            "centreline" => evaluate3(&gradient_curve3(&model, id, units)?, distance)?,
            _ => evaluate3(&segmented_reference_curve3(&model, id, units)?, distance)?,
        };
        println!("{} {} {}", point.x, point.y, point.z);
    }
    Ok(())
}
