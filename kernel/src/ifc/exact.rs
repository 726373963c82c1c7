//! Any alignment or curve as a [`Centreline`], from the exact forms of its entities.

use glam::DAffine3;

use super::design::Doubts;
use super::formulas::Path;
use super::geometry_resource::{IfcGradientCurve, IfcSegmentedReferenceCurve, ifc_curve};
use super::layouts::Layouts;
use super::product_extension::{
    AlignmentParts, Description, IfcAlignment, Layer, Stretch, origins, rail_head_distance,
};
use super::reader::Reader;
use crate::file::{Entity, ErrorKind, Record, Result};
use crate::geometry::{Centreline, Chain, Degenerate, HeightReference, PlacedShape, Segment};

/// Finding that a segment defines no curve can take as long as building a whole alignment.
const MOST_DEGENERATE_SEGMENTS: usize = 100;

/// Any instance that is or stands for a curve.
pub(crate) fn centreline(
    record: &Record,
    layer: Option<Layer>,
    reader: &mut Reader,
) -> Result<Centreline> {
    let mut centreline = if record.entity.is_a(Entity::IfcLinearPositioningElement) {
        alignment(record, layer, reader)?
    } else {
        curve(record, None, reader)?
    };
    if let Some(error) = reader.plan_error.take() {
        // What only holds the place of a broken segment has no instance.
        centreline.path = centreline
            .path
            .filtered(|segment| segment.instance.is_some() && segment.length > 0.0);
        centreline.profile = centreline
            .profile
            .filtered(|segment| segment.instance.is_some());
        if centreline.path.segments().is_empty() {
            return Err(error);
        }
    }
    if !centreline.length().is_finite() {
        return Err(Degenerate::Overflow.at(record));
    }
    centreline.tolerance = reader.precision + 4.0 * f64::EPSILON * centreline.length();
    Ok(centreline)
}

fn alignment(record: &Record, layer: Option<Layer>, reader: &mut Reader) -> Result<Centreline> {
    let alignment = IfcAlignment::read(record, layer, reader)?;
    let centreline = match &alignment.description {
        Description::Layouts(parts) => layouts(parts, record, reader)?,
        Description::Curve(axis) => {
            let cant = alignment
                .parts
                .cant
                .and_then(|id| record.model.record(id).ok());
            let distance = cant.and_then(|cant| rail_head_distance(&cant).ok());
            let distance = distance.map(|distance| reader.units.length(distance));
            let centreline = curve(axis, distance, reader)?
                .in_plan()
                .map_err(|cause| cause.at(axis))?;
            // Only RC2 and RC3 have both a geometry layer and a station to count from.
            let horizontal = alignment
                .parts
                .horizontal
                .filter(|_| record.model.schema().is_candidate());
            match horizontal.and_then(|id| record.model.record(id).ok()) {
                Some(horizontal) => from_start_of(&horizontal, centreline, reader),
                None => centreline,
            }
        }
    };
    Ok(Centreline {
        height_reference: HeightReference::Profile,
        placement: Some(alignment.object_placement).filter(|moved| *moved != DAffine3::IDENTITY),
        ..centreline
    })
}

/// A geometry layer whose profile and cant count from the start of the plan.
fn from_start_of(
    horizontal: &Record,
    mut centreline: Centreline,
    reader: &mut Reader,
) -> Centreline {
    fn stretch<T>(chain: &Chain<T>) -> Option<Stretch> {
        Stretch::over(chain.segments().iter().map(|it| [it.start, it.length]))
    }
    fn shift<T: Clone>(chain: &mut Chain<T>, origin: f64) {
        if origin != 0.0 {
            let mut segments = chain.segments().to_vec();
            segments.iter_mut().for_each(|it| it.start -= origin);
            *chain = Chain::new(segments);
        }
    }
    let stretches = [stretch(&centreline.profile), stretch(&centreline.cant)];
    let [vertical, cant] = origins(horizontal, centreline.length(), stretches, reader);
    shift(&mut centreline.profile, reader.units.length(vertical));
    shift(&mut centreline.cant, reader.units.length(cant));
    centreline
}

fn layouts(parts: &AlignmentParts, owner: &Record, reader: &mut Reader) -> Result<Centreline> {
    let design = Layouts::read(parts, owner, reader)?.design(reader.units);
    let mut doubts = Doubts {
        most_left_out: MOST_DEGENERATE_SEGMENTS,
        ..Doubts::default()
    };
    let centreline = design
        .centreline_noting(&mut doubts)
        .map_err(|segment| segment.cause.at(&blamed(segment.instance, owner)))?;
    for (instance, message) in doubts.assumptions {
        reader.assume(&blamed(instance, owner), "", message);
    }
    for segment in doubts.left_out {
        let record = blamed(segment.instance, owner);
        if record.get("SegmentLength").is_some() {
            reader.plan_error.get_or_insert(segment.cause.at(&record));
        }
        reader.leave_out(owner, segment.cause.at(&record));
    }
    Ok(centreline)
}

fn blamed<'m>(instance: Option<u64>, owner: &Record<'m>) -> Record<'m> {
    let record = instance.and_then(|id| owner.model.record(id).ok());
    record.unwrap_or_else(|| owner.clone())
}

/// A curve in its own coordinates.
fn curve(
    record: &Record,
    rail_head_distance: Option<f64>,
    reader: &mut Reader,
) -> Result<Centreline> {
    if let Some(length) = reader.straight_length(record.id) {
        let straight = Segment::of_length(length, None, PlacedShape::unplaced());
        return Ok(Centreline {
            path: Chain::new(vec![straight]),
            ..Centreline::default()
        });
    }
    let base_curve = |reader: &mut Reader| {
        let base = record.entity("BaseCurve", Entity::IfcCurve)?;
        curve(&base, None, reader)?
            .in_plan()
            .map_err(|cause| cause.at(&base))
    };
    match record.entity {
        entity if AlignmentParts::are_held_by(entity) => {
            let parts = AlignmentParts::of(record, &mut reader.warnings)?;
            layouts(&parts, record, reader)
        }
        Entity::IfcGradientCurve => reader.within(record, |reader| {
            let base = base_curve(reader)?;
            IfcGradientCurve::read(record, reader)?.exact(base, reader)
        }),
        Entity::IfcSegmentedReferenceCurve => reader.within(record, |reader| {
            let base = base_curve(reader)?;
            IfcSegmentedReferenceCurve::read(record, reader)?.exact(
                base,
                rail_head_distance,
                reader,
            )
        }),
        _ => bounded_curve(record, reader),
    }
}

fn bounded_curve(record: &Record, reader: &mut Reader) -> Result<Centreline> {
    reader.is_3d = false;
    let curve = ifc_curve::read(record, reader)?;
    let mut path = Path {
        instance: Some(record.id),
        pieces: reader.pieces,
        ..Path::default()
    };
    let built = curve.exact(&mut path);
    reader.pieces = path.pieces;
    built.map_err(|cause| cause.at(&blamed(path.instance, record)))?;
    if path.segments.is_empty() {
        let empty = record.error(
            ErrorKind::Invalid,
            "",
            "the curve has no extent and so no direction",
        );
        return Err(reader.plan_error.take().unwrap_or(empty));
    }
    Ok(Centreline {
        height_reference: if reader.is_3d {
            HeightReference::Path
        } else {
            HeightReference::Profile
        },
        path: Chain::end_to_end(path.segments),
        ..Centreline::default()
    })
}
