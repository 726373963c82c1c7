//! Calls ifc-alignment without the adapter, on a file in metres and radians, and prints x, y and z.
//!
//! Usage: `direct plan|centreline|track FILE ID DISTANCE...`

use std::env;
use std::error::Error;

use axiolid_evaluate::{evaluate2, evaluate3};
use ifc_alignment::{
    AlignmentUnits, AlignmentView, gradient_curve3, lower_horizontal_plan,
    segmented_reference_curve3,
};
use ifc_model::{Codec, EntityId};
use ifc_step::StepCodec;

const UNITS: AlignmentUnits = AlignmentUnits {
    length_to_metres: 1.0,
    angle_to_radians: 1.0,
};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [call, file, id, distances @ ..] = arguments.as_slice() else {
        return Err("usage: direct plan|centreline|track FILE ID DISTANCE...".into());
    };
    let (model, id) = (StepCodec.read_path(file.as_ref())?, EntityId(id.parse()?));
    for distance in distances {
        let distance = distance.parse()?;
        let point = match call.as_str() {
            "plan" => {
                let horizontal = AlignmentView::for_model(&model)?.hierarchy(id)?.horizontal[0];
                let plan = lower_horizontal_plan(&model, horizontal, UNITS, None)?;
                evaluate2(&plan.curve, distance)?.extend(0.0)
            }
            "centreline" => evaluate3(&gradient_curve3(&model, id, UNITS)?, distance)?,
            _ => evaluate3(&segmented_reference_curve3(&model, id, UNITS)?, distance)?,
        };
        println!("{} {} {}", point.x, point.y, point.z);
    }
    Ok(())
}
