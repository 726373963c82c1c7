//! Any alignment or curve as an [`OffsetCurve`], which for most is a plain [`Centreline`], from the exact forms of its entities.

use super::design::Doubts;
use super::formulas::Path;
use super::geometry_resource::{
    Basis, IfcGradientCurve, IfcOffsetCurveByDistances, IfcSegmentedReferenceCurve, ifc_curve,
};
use super::layouts::Layouts;
use super::product_extension::{
    AlignmentParts, Description, IfcAlignment, Layer, Stretch, origins, rail_head_distance,
};
use super::reader::Reader;
use crate::file::{Entity, ErrorKind, Record, Result};
use crate::geometry::{
    Centreline, Chain, Degenerate, HeightReference, OffsetCurve, PlacedShape, Segment,
};

/// Finding that a segment defines no curve can take as long as building a whole alignment.
const MOST_DEGENERATE_SEGMENTS: usize = 100;

/// Any instance that is or stands for a curve, in its own coordinates.
pub(crate) fn any_curve(
    record: &Record,
    layer: Option<Layer>,
    reader: &mut Reader,
) -> Result<OffsetCurve> {
    if record.entity.is_a(Entity::IfcLinearPositioningElement) {
        alignment(record, layer, reader)
    } else if record.entity == Entity::IfcOffsetCurveByDistances {
        offset_curve(record, false, reader)
    } else {
        finished(curve(record, None, reader)?, record, reader)
    }
}

/// The curve that a placement is measured along, banked by the IfcAlignment2DCant `cant`.
pub(crate) fn basis(record: &Record, cant: Option<u64>, reader: &mut Reader) -> Result<Basis> {
    let curve = match cant {
        None => any_curve(record, None, reader)?,
        Some(_) if record.entity == Entity::IfcAlignmentCurve => {
            let parts = AlignmentParts {
                cant,
                ..AlignmentParts::of(record, &mut reader.warnings)?
            };
            finished(layouts(&parts, record, reader)?, record, reader)?
        }
        Some(_) => {
            let message =
                "a placement with inclination is supported only along an IfcAlignmentCurve";
            return Err(record.error(ErrorKind::Unsupported, "", message));
        }
    };
    Basis::new(record, curve, cant.is_some())
}

/// With `in_plan`, a basis curve in space is measured in plan, as that of an alignment is.
fn offset_curve(record: &Record, in_plan: bool, reader: &mut Reader) -> Result<OffsetCurve> {
    reader.within(record, |reader| {
        let base = record.entity("BasisCurve", Entity::IfcCurve)?;
        let mut curve = match base.entity {
            Entity::IfcOffsetCurveByDistances => offset_curve(&base, in_plan, reader)?,
            _ => any_curve(&base, None, reader)?,
        };
        if in_plan {
            let tolerance = curve.basis.tolerance;
            curve.basis = Centreline {
                tolerance,
                ..curve.basis.in_plan().map_err(|cause| cause.at(&base))?
            };
        }
        let basis = Basis::new(&base, curve, false)?;
        let values = IfcOffsetCurveByDistances::read(record, &basis, reader)?.exact();
        let mut curve = basis.geometry.curve;
        curve.offsets.push(values);
        Ok(curve)
    })
}

/// Takes out the broken segments, and sets the tolerance.
fn finished(
    mut centreline: Centreline,
    record: &Record,
    reader: &mut Reader,
) -> Result<OffsetCurve> {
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
    Ok(centreline.into())
}

fn alignment(record: &Record, layer: Option<Layer>, reader: &mut Reader) -> Result<OffsetCurve> {
    let alignment = IfcAlignment::read(record, layer, reader)?;
    let centreline = match &alignment.description {
        Description::Layouts(parts) => layouts(parts, record, reader)?,
        Description::Curve(axis) if axis.entity == Entity::IfcOffsetCurveByDistances => {
            return offset_curve(axis, true, reader);
        }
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
    let height_reference = HeightReference::Profile;
    finished(
        Centreline {
            height_reference,
            ..centreline
        },
        record,
        reader,
    )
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
