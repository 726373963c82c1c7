//! Calls ifc-lite without the adapter, on a file in metres, and prints x, y and z line by line.
//!
//! Usage: `direct axis|curve|polyline FILE ID DISTANCE...`

use std::error::Error;
use std::{env, fs};

use ifc_lite_core::{EntityDecoder, IfcSchema};
use ifc_lite_geometry::{AlignmentAxis, AlignmentCurve, ProfileProcessor, TessellationQuality};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [call, file, id, distances @ ..] = arguments.as_slice() else {
        return Err("usage: direct axis|curve|polyline FILE ID DISTANCE...".into());
    };
    let (content, id) = (fs::read(file)?, id.parse()?);
    let mut decoder = EntityDecoder::new(&content);
    let entity = decoder.decode_by_id(id)?;
    let print = |[x, y, z]: [f64; 3]| println!("{x} {y} {z}");
    match call.as_str() {
        "axis" => {
            let axis = AlignmentAxis::from_content(&content, id)?;
            for distance in distances {
                print(axis.evaluate(axis.length_m().min(distance.parse()?))?.point);
            }
        }
        "curve" => {
            let curve = AlignmentCurve::parse(&entity, &mut decoder)?.ok_or("no directrix")?;
            for distance in distances {
                print(curve.evaluate(distance.parse()?).origin.into());
            }
        }
        _ => ProfileProcessor::new(IfcSchema::new())
            .get_curve_points(&entity, &mut decoder, TessellationQuality::Highest)?
            .into_iter()
            .for_each(|vertex| print(vertex.into())),
    }
    Ok(())
}
