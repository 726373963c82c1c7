//! CoordGeom: the plan. Each element starts at its own Start, and its points give its direction.

use std::f64::consts::TAU;

use glam::DVec2;

use super::reader::{Reader, named};
use crate::compare::{DesignedAlignment, Quantity};
use crate::file::{Element, Result, excerpt, words};
use crate::geometry::{Law, TransitionType};
use crate::ifc::{HorizontalSegment, PlanShape, Transition, Units};

/// The values of spiType and transitionType whose names leave no doubt. The schema gives no formulas.
pub(super) const SPIRAL_TYPES: [(&str, TransitionType); 8] = [
    ("clothoid", CLOTHOID),
    ("bloss", TransitionType::Spiral(Law::Bloss)),
    ("cosine", TransitionType::Spiral(Law::Cosine)),
    ("sinusoid", TransitionType::Spiral(Law::Sine)),
    ("biquadratic", TransitionType::Spiral(Law::Helmert)),
    ("biquadraticParabola", TransitionType::Spiral(Law::Helmert)),
    ("cubicParabola", TransitionType::CubicAlongCurve),
    ("weinerBogen", TransitionType::Spiral(Law::Viennese)),
];
pub(super) const CLOTHOID: TransitionType = TransitionType::Spiral(Law::Linear);
/// The sign of a radius, and of the cant that suits it.
pub(super) const ROTATIONS: [(&str, f64); 2] = [("ccw", 1.0), ("cw", -1.0)];

/// What rounding leaves between a computed end and the stated End in real files, in metres.
const ROUNDING: f64 = 1e-3;

/// Appends the segments, and returns the pieces that they have spent.
pub(super) fn read<'e>(
    reader: &Reader,
    geometry: impl Iterator<Item = &'e Element>,
    alignment: &mut DesignedAlignment,
    spend: &mut impl FnMut(usize, &Element) -> Result<()>,
) -> Result<usize> {
    let (mut distance, mut pieces) = (0.0, 0);
    for element in geometry.flat_map(|it| &it.children) {
        let segments = match element.name.as_str() {
            "Line" => lines(&[
                reader.point(element, "Start")?,
                reader.point(element, "End")?,
            ]),
            "IrregularLine" => lines(&irregular_line(reader, element)?),
            "Chain" => lines(&chain(reader, element)?),
            "Curve" => vec![arc(reader, element)?],
            "Spiral" => vec![spiral(reader, element)?],
            "Feature" => continue,
            _ => return Err(reader.invalid(element, "is not an element of a plan")),
        };
        for segment in segments.into_iter().filter(|it| it.segment_length > 0.0) {
            let stretch = [distance, distance + segment.segment_length];
            let built = segment.geometry(Units::default(), 0.0);
            let built =
                built.map_err(|cause| reader.invalid(element, &format!("is no curve: {cause}")))?;
            spend(built.shape.weight(), element)?;
            pieces += built.shape.weight();
            if segment.shape != PlanShape::Line {
                let end = built.at(segment.segment_length).point;
                test_end(reader, element, end, stretch, &segment, alignment)?;
            }
            alignment.design.horizontal.push(segment);
            distance = stretch[1];
        }
    }
    Ok(pieces)
}

fn segment(start: DVec2, heading: DVec2, length: f64, shape: PlanShape) -> HorizontalSegment {
    HorizontalSegment {
        start_point: start.into(),
        start_direction: heading.to_angle(),
        segment_length: length,
        shape,
        ..HorizontalSegment::default()
    }
}

fn lines(points: &[DVec2]) -> Vec<HorizontalSegment> {
    let line = |ends: &[DVec2]| {
        let way = ends[1] - ends[0];
        segment(ends[0], way, way.length(), PlanShape::Line)
    };
    points.windows(2).map(line).collect()
}

/// Some exporters repeat Start and End in the list, and some give only the list.
fn irregular_line(reader: &Reader, element: &Element) -> Result<Vec<DVec2>> {
    let end = |name| element.child(name).map(|it| reader.coordinates(it));
    let mut points = Vec::from_iter(end("Start").transpose()?);
    for (name, width) in [("PntList2D", 2), ("PntList3D", 3)] {
        if let Some(list) = element.child(name) {
            let numbers = reader.lengths(list)?;
            if numbers.len() % width != 0 {
                let complaint = format!("must hold {width} numbers for each point");
                return Err(reader.invalid(list, &complaint));
            }
            points.extend(numbers.chunks(width).map(|it| DVec2::new(it[1], it[0])));
            break;
        }
    }
    points.extend(end("End").transpose()?);
    Ok(points)
}

fn chain(reader: &Reader, element: &Element) -> Result<Vec<DVec2>> {
    let point = |name| reader.coordinates(reader.named_point(element, name)?);
    element.text.split_whitespace().map(point).collect()
}

fn arc(reader: &Reader, element: &Element) -> Result<HorizontalSegment> {
    let sense = reader.required_choice(element, "rot", &ROTATIONS)?;
    let [start, centre, end] = ["Start", "Center", "End"].map(|it| reader.point(element, it));
    let (start, centre, end) = (start?, centre?, end?);
    let (from, to) = (start - centre, end - centre);
    let (radius, angle) = (from.length(), sense * from.perp_dot(to).atan2(from.dot(to)));
    // Points cannot tell no turn from a whole one, but the stated length can.
    let is_closed = start.distance(end) <= ROUNDING;
    let sweep = if is_closed {
        angle
    } else {
        angle.rem_euclid(TAU)
    };
    let stated = reader.optional_length(element, "length")?.unwrap_or(0.0);
    let turns = (stated / radius - sweep) / TAU;
    let is_whole = turns > 0.5 && (turns - turns.round()).abs() < 1e-3;
    let sweep = sweep + if is_whole { TAU * turns.round() } else { 0.0 };
    if radius == 0.0 && !is_closed {
        return Err(reader.invalid(element, "has its Center on its Start"));
    }
    let shape = PlanShape::Arc {
        radius: sense * radius,
    };
    Ok(segment(start, sense * from.perp(), radius * sweep, shape))
}

/// A type with no sure match is given a clothoid, which only holds its place.
fn spiral(reader: &Reader, element: &Element) -> Result<HorizontalSegment> {
    let sense = reader.required_choice(element, "rot", &ROTATIONS)?;
    let (start, length) = (
        reader.point(element, "Start")?,
        reader.size(element, "length")?,
    );
    let heading = reader.point(element, "PI")? - start;
    if heading == DVec2::ZERO && length > ROUNDING {
        return Err(reader.invalid(element, "has its PI on its Start, and so no direction"));
    }
    let transition = Transition {
        transition_type: named(&SPIRAL_TYPES, element.value("spiType")).unwrap_or(CLOTHOID),
        start_radius: sense * reader.radius(element, "radiusStart")?,
        end_radius: sense * reader.radius(element, "radiusEnd")?,
    };
    Ok(segment(
        start,
        heading,
        length,
        PlanShape::Transition(transition),
    ))
}

/// Holds the computed `end` to the stated one. An arc or a clothoid that misses it is used all the
/// same, but any other type was only a name, and is then not known.
fn test_end(
    reader: &Reader,
    element: &Element,
    end: DVec2,
    stretch: [f64; 2],
    segment: &HorizontalSegment,
    alignment: &mut DesignedAlignment,
) -> Result<()> {
    let miss = end.distance(reader.point(element, "End")?);
    let is_missed = miss > ROUNDING + 4.0 * last_digit(element) * reader.units.metres;
    let miss = words::length(miss);
    let name = element.value("spiType");
    let is_spiral = matches!(segment.shape, PlanShape::Transition(_));
    let doubt = match (name.map(excerpt), named(&SPIRAL_TYPES, name)) {
        (None, _) if is_spiral => "has no spiType".into(),
        (Some(name), None) if is_spiral => {
            format!("has spiType=\"{name}\", which no IFC type is sure to match")
        }
        (Some(name), Some(kind)) if is_spiral && is_missed && kind != CLOTHOID => {
            format!("has spiType=\"{name}\", but IFC's curve of that name ends {miss} from its End")
        }
        _ => {
            if is_missed {
                let remark = format!("ends {miss} from its own End, which is not used");
                reader.assume(alignment, element, &remark);
            }
            return Ok(());
        }
    };
    let unknown = reader.unknown(Quantity::Plan, stretch, element, &doubt);
    alignment.unknown.push(unknown);
    Ok(())
}

/// The step that an element's points are written in, in the file's unit, if they have three decimals or more.
fn last_digit(element: &Element) -> f64 {
    let words = element
        .children
        .iter()
        .flat_map(|it| it.text.split_whitespace());
    let decimals = words.filter_map(|it| Some(it.split_once('.')?.1.len()));
    0.1_f64.powi(decimals.max().unwrap_or(0).clamp(3, 15) as i32)
}
