//! The adapter for ifc-lite.

mod placement;
#[path = "../rust/protocol.rs"]
mod protocol;
mod solid;

use std::{fs, io};

use ifc_lite_core::{
    DecodedEntity, EntityDecoder, EntityScanner, IfcSchema, IfcType, build_entity_index, keyword_eq,
};
use ifc_lite_geometry::placement::resolve_chain;
use ifc_lite_geometry::{
    AlignmentAxis, AlignmentCurve, ProfileProcessor, TessellationQuality, locate_axis_curve,
};
use serde_json::json;

use protocol::{Curve, Outcome, Point, Refusal, Request};

/// In metres. The library refuses a distance past its own sum of the lengths, however slightly.
const END_ROUNDING: f64 = 1e-7;

// Attributes of IfcGradientCurve.
const SEGMENTS: usize = 0;
const BASE_CURVE: usize = 2;

fn main() -> io::Result<()> {
    let description = json!({
        "protocol": 1,
        "name": "ifc-lite",
        "version": protocol::version("ifc-lite-geometry"),
        "language": "Rust",
        "notes": [
            "Alignments are evaluated with AlignmentAxis, and their curves with AlignmentCurve.",
            "Other curves are polylines from ProfileProcessor::get_curve_points at TessellationQuality::Highest, its finest.",
            "Meshes come from GeometryRouter in single precision, set as its viewer sets it: default quality, a local origin for each mesh, and an offset for a model far from the origin.",
            "Products are placed by placement::resolve_chain, and put on the map by GeoReference::local_to_map.",
            "The library documents that it approximates IFC 4.3 geometry by chords, vertical circular \
             arcs by parabolas, and cubic and biquadratic transitions by other spirals. \
             These are judged like any other answer.",
        ],
        "capabilities": {
            "dialects": ["legacy", "geometry", "curve", "ifc2x3", "ifc4", "ifc4x3"],
            "questions": ["curve", "placement", "map", "solid"],
            "quantities": ["position", "direction"],
        },
    });
    protocol::serve(&description, open, placement::ask, solid::mesh)
}

/// The file, and the instance that is asked about.
fn read(request: &Request) -> Outcome<(Vec<u8>, u32)> {
    let content = fs::read(&request.file).map_err(|e| Refusal::Error(e.to_string()))?;
    let id = u32::try_from(request.instance)
        .map_err(|_| Refusal::Unsupported("instance numbers are limited to 32 bits".into()))?;
    Ok((content, id))
}

fn open(request: &Request) -> Outcome<Curve> {
    let (content, id) = read(request)?;
    if !request.placements.is_empty() {
        return Ok(placements(content.leak()));
    }
    if request.repeat.is_some()
        && let Ok(curve) = alignment(&content, id)
    {
        // A benchmark must not pay for a second index, built only to learn the entity's type.
        return Ok(curve);
    }
    let mut decoder = EntityDecoder::with_index(&content, build_entity_index(&content));
    let entity = decoder.decode_by_id(id).map_err(refusal)?;
    if entity.ifc_type == IfcType::IfcAlignment {
        alignment(&content, id)
    } else if request.dialect == "curve" {
        polyline(&entity, &mut decoder)
    } else {
        if request.repeat.is_none() {
            ask_strict_reader(&content, id, &mut decoder)?;
        }
        directrix(&entity, &mut decoder)
    }
}

/// One decoder serves all placements, so that they share whatever the library keeps in it.
fn placements(content: &'static [u8]) -> Curve {
    let mut decoder = EntityDecoder::with_index(content, build_entity_index(content));
    Curve::Placements(Box::new(move |id| {
        let id = u32::try_from(id).map_err(refusal)?;
        let placement = decoder.decode_by_id(id).map_err(refusal)?;
        let matrix = resolve_chain(&placement, &mut decoder).map_err(refusal)?;
        Ok([0, 1, 2].map(|row| matrix[(row, 3)]))
    }))
}

fn alignment(content: &[u8], id: u32) -> Outcome<Curve> {
    let axis = AlignmentAxis::from_content(content, id).map_err(refusal)?;
    let end = axis.length_m();
    // The chords that stand in for IFC 4.3 geometry are shorter than the curve.
    let slack = if axis.approximate { end } else { END_ROUNDING };
    Ok(Curve::AtDistance(Box::new(move |distance| {
        let at_end = distance > end && distance - end <= slack;
        let sample = axis
            .evaluate(if at_end { end } else { distance })
            .map_err(refusal)?;
        Ok(Point::in_space(sample.point, sample.tangent))
    })))
}

/// `AlignmentCurve` draws a chord for a segment that it does not know, where `AlignmentAxis` says
/// so. The library gets the credit for that refusal whenever the curve is part of an axis.
fn ask_strict_reader(content: &[u8], curve: u32, decoder: &mut EntityDecoder) -> Outcome<()> {
    let mut scanner = EntityScanner::new(content);
    while let Some((id, name, ..)) = scanner.next_entity() {
        if keyword_eq(name, "IFCALIGNMENT")
            && let Ok(alignment) = decoder.decode_by_id(id)
            && let Some(axis) = locate_axis_curve(&alignment, decoder)
            && (axis.id == curve || axis.get_ref(BASE_CURVE) == Some(curve))
            && let Err(error) = AlignmentAxis::from_content(content, id)
            && !declines_only_the_profile(&error.to_string(), &axis)
        {
            return Err(refusal(error));
        }
    }
    Ok(())
}

/// `AlignmentAxis` checks the plan first, and then holds the profile to the plan's list of parents,
/// which lacks the parabola. `AlignmentCurve` has a list for profiles, and refuses what is not on it.
fn declines_only_the_profile(error: &str, axis: &DecodedEntity) -> bool {
    let is_declined = |id: &u32| error.contains(&format!("CurveSegment #{id} is unsupported"));
    let segments = axis.get_refs(SEGMENTS).unwrap_or_default();
    axis.ifc_type == IfcType::IfcGradientCurve && segments.iter().any(is_declined)
}

/// An alignment's curve in its own coordinates. The library works in the file's units here.
fn directrix(entity: &DecodedEntity, decoder: &mut EntityDecoder) -> Outcome<Curve> {
    let Some(curve) = AlignmentCurve::parse(entity, decoder).map_err(refusal)? else {
        let why = format!("AlignmentCurve does not read this {}", entity.ifc_type);
        return Err(Refusal::Unsupported(why));
    };
    let metres = decoder.length_unit_scale();
    Ok(Curve::AtDistance(Box::new(move |distance| {
        let frame = curve.evaluate(distance / metres);
        let point = frame.origin * metres;
        Ok(Point::in_space(point.into(), frame.tangent.into()))
    })))
}

fn polyline(entity: &DecodedEntity, decoder: &mut EntityDecoder) -> Outcome<Curve> {
    let vertices = ProfileProcessor::new(IfcSchema::new())
        .get_curve_points(entity, decoder, TessellationQuality::Highest)
        .map_err(refusal)?;
    let metres = decoder.length_unit_scale();
    Ok(Curve::polyline(vertices.into_iter().map(|p| p * metres)))
}

/// The library has one kind of error for both refusals, so its words must tell them apart.
fn refusal(error: impl ToString) -> Refusal {
    let text = error.to_string();
    let lower = text.to_lowercase();
    let declining = ["unsupported", "no supported", "is not accepted"];
    if declining.iter().any(|words| lower.contains(words)) {
        Refusal::Unsupported(text)
    } else {
        Refusal::Rejected(text)
    }
}
