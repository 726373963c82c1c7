//! Calls ifc-lite without the adapter, and prints x, y and z line by line.
//!
//! Usage: `direct axis|curve|polyline|product|solid FILE ID DISTANCE...`
//!
//! A line from `curve` goes on with the bank angle and the heading in plan. `polyline` and `product`
//! are in the file's units, and the others in metres. `solid` prints the corners of each triangle.

use std::error::Error;
use std::{env, fs};

use ifc_lite_core::{EntityDecoder, IfcSchema};
use ifc_lite_geometry::placement::resolve_chain;
use ifc_lite_geometry::{
    AlignmentAxis, AlignmentCurve, GeometryRouter, ProfileProcessor, TessellationQuality,
};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [call, file, id, distances @ ..] = arguments.as_slice() else {
        return Err("usage: direct axis|curve|polyline|product|solid FILE ID DISTANCE...".into());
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
            let metres = decoder.length_unit_scale();
            for distance in distances {
                let frame = curve.evaluate(distance.parse::<f64>()? / metres);
                let [x, y, z] = (frame.origin * metres).into();
                println!("{x} {y} {z} 0 {}", frame.tangent.y.atan2(frame.tangent.x));
            }
        }
        "product" => {
            let placement = decoder.decode_by_id(entity.get_ref(5).ok_or("no placement")?)?;
            let matrix = resolve_chain(&placement, &mut decoder)?;
            print([0, 1, 2].map(|row| matrix[(row, 3)]));
        }
        "solid" => {
            let router =
                GeometryRouter::with_scale_and_local_frame(decoder.length_unit_scale(), true);
            let mesh = router.process_element(&entity, &mut decoder)?;
            for index in mesh.indices {
                let corner = &mesh.positions[3 * index as usize..];
                print([0, 1, 2].map(|axis| mesh.origin[axis] + f64::from(corner[axis])));
            }
        }
        _ => ProfileProcessor::new(IfcSchema::new())
            .get_curve_points(&entity, &mut decoder, TessellationQuality::Highest)?
            .into_iter()
            .for_each(|vertex| print(vertex.into())),
    }
    Ok(())
}
