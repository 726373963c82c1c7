//! A product's mesh.

use ifc_lite_core::{EntityDecoder, build_entity_index};
use ifc_lite_geometry::{GeometryRouter, format_unsupported_breakdown};

use crate::protocol::{Mesh, Outcome, Refusal, Request};
use crate::{read, refusal};

pub fn mesh(request: &Request) -> Outcome<Mesh> {
    let (content, id) = read(request)?;
    let mut decoder = EntityDecoder::with_index(&content, build_entity_index(&content));
    let product = decoder.decode_by_id(id).map_err(refusal)?;
    let mut router = GeometryRouter::with_scale_and_local_frame(decoder.length_unit_scale(), true);
    let offset = router
        .detect_rtc_offset_for_file(&content, &mut decoder)
        .map_or_else(Default::default, |verdict| verdict.offset());
    router.set_rtc_offset(offset);
    let parts = router
        .process_element_parts(&product, &mut decoder)
        .map_err(refusal)?;
    let declined = router.take_unsupported_items();
    if !declined.is_empty() {
        let why = format!("it skips {}", format_unsupported_breakdown(&declined));
        return Err(Refusal::Unsupported(why));
    }

    let offset: [f64; 3] = offset.into();
    let mut mesh = Mesh::default();
    for part in parts {
        let in_project = |position: &[f32; 3]| {
            [0, 1, 2].map(|axis| offset[axis] + part.origin[axis] + f64::from(position[axis]))
        };
        let positions = part.positions.as_chunks().0.iter();
        mesh.add(positions.map(in_project), &part.indices);
    }
    Ok(mesh)
}
