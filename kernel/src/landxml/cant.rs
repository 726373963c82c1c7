//! Cant: a ramp or a constant cant from each CantStation to the next.

use super::plan::{CLOTHOID, ROTATIONS, SPIRAL_TYPES};
use super::reader::{Reader, named};
use crate::compare::{DesignedAlignment, Quantity};
use crate::file::{Element, Result, excerpt};
use crate::geometry::{Law, TransitionType};
use crate::ifc::{CantSegment, PlanShape};

/// A cant station this near to a joint of the plan, in metres, is meant to lie on it.
const ON_A_JOINT: f64 = 0.01;
const TRUTHS: [(&str, bool); 4] = [("true", true), ("false", false), ("1", true), ("0", false)];

struct Station<'e> {
    element: &'e Element,
    distance: f64,
    /// Left and right, unless the file does not say which is raised.
    rails: Option<[f64; 2]>,
}

pub(super) fn read(
    reader: &Reader,
    parent: &Element,
    alignment: &mut DesignedAlignment,
) -> Result<()> {
    let mut all = parent
        .children_named("Cant")
        .filter(|it| it.child("CantStation").is_some());
    let Some(cant) = all.next() else {
        return Ok(());
    };
    for other in all {
        reader.assume(
            alignment,
            other,
            "is not the alignment's first, and is not used",
        );
    }
    let gauge = reader.number(cant, "gauge").ok().filter(|it| *it > 0.0);
    let gauge_unit = if reader.is_imperial { 0.3048 } else { 1.0 };
    alignment.design.rail_head_distance = gauge.map(|it| it * gauge_unit);

    let station = |element| {
        Ok(Station {
            element,
            distance: reader.length(element, "station")? - alignment.start_station,
            rails: rails(reader, cant, element)?,
        })
    };
    let stations = cant.children_named("CantStation").map(station);
    let mut stations: Vec<Station> = stations.collect::<Result<_>>()?;
    let mut joints = vec![0.0];
    for segment in &alignment.design.horizontal {
        joints.push(joints[joints.len() - 1] + segment.segment_length);
    }
    if let Some(first) = counted_from_zero(&stations, &joints, alignment) {
        let remark = "and those after it fit the plan only if they count from 0 and not from staStart, and are read so";
        reader.assume(alignment, stations[first].element, remark);
        for station in &mut stations[first..] {
            station.distance += alignment.start_station;
        }
    }
    stations.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    for pair in stations
        .windows(2)
        .filter(|it| it[1].distance > it[0].distance)
    {
        let (from, to) = (&pair[0], &pair[1]);
        let passed = joints.partition_point(|it| *it <= from.distance.midpoint(to.distance));
        let beside = alignment.design.horizontal.get(passed.wrapping_sub(1));
        match segment(from, to, beside.map(|it| it.shape)) {
            Ok(segment) => alignment.design.cant.push(segment),
            Err((element, doubt)) => {
                let stretch = [from.distance, to.distance];
                let unknown = reader.unknown(Quantity::Cant, stretch, element, &doubt);
                alignment.unknown.push(unknown);
            }
        }
    }
    Ok(())
}

fn rails(reader: &Reader, cant: &Element, station: &Element) -> Result<Option<[f64; 2]>> {
    let unit = if reader.is_imperial { 0.0254 } else { 1e-3 };
    let applied = reader.number(station, "appliedCant")? * unit;
    if applied == 0.0 {
        return Ok(Some([0.0; 2]));
    }
    let Some(sense) = reader.choice(station, "curvature", &ROTATIONS)? else {
        return Ok(None);
    };
    let is_adverse = reader.choice(station, "adverse", &TRUTHS)? == Some(true);
    let difference = applied * if is_adverse { -sense } else { sense };
    // How much of right minus left is the left rail's sinking.
    let sinking = match cant.value("rotationPoint") {
        Some("leftRail") => 0.0,
        Some("rightRail") => 1.0,
        Some("insideRail") => 0.5 * (1.0 - sense),
        Some("outsideRail") => 0.5 * (1.0 + sense),
        _ => 0.5,
    };
    Ok(Some([-sinking, 1.0 - sinking].map(|it| it * difference)))
}

/// The segment, or the element that leaves it in doubt and why. `beside` is the plan there.
fn segment<'e>(
    from: &Station<'e>,
    to: &Station<'e>,
    beside: Option<PlanShape>,
) -> Result<CantSegment, (&'e Element, String)> {
    let rails = |it: &Station<'e>| {
        let doubt = "has no curvature to say which rail is raised";
        it.rails.ok_or_else(|| (it.element, doubt.to_owned()))
    };
    let (start, end) = (rails(from)?, rails(to)?);
    let name = from.element.value("transitionType");
    let is_beside_other_law =
        matches!(beside, Some(PlanShape::Transition(it)) if it.transition_type != CLOTHOID);
    let law = match (name, named(&SPIRAL_TYPES, name)) {
        _ if start == end => None,
        (_, Some(TransitionType::Spiral(law))) => Some(law),
        (None, _) if is_beside_other_law => {
            let doubt = "has no transitionType, and the ramp lies on a spiral that is no clothoid";
            return Err((from.element, doubt.into()));
        }
        (None | Some("linear"), _) => Some(Law::Linear),
        (Some(name), _) => {
            let name = excerpt(name);
            let doubt =
                format!("has transitionType=\"{name}\", which no IFC type is sure to match");
            return Err((from.element, doubt));
        }
    };
    Ok(CantSegment {
        start_dist_along: from.distance,
        horizontal_length: to.distance - from.distance,
        start_cant: start,
        end_cant: end.map(Some),
        law,
        ..CantSegment::default()
    })
}

/// The first station after an equation, if from there on the file gives distances for stations.
/// That is so if most of them then lie on joints of the plan, and fewer do as they are written.
fn counted_from_zero(
    stations: &[Station],
    joints: &[f64],
    alignment: &DesignedAlignment,
) -> Option<usize> {
    let equation = alignment.equations.first()?.distance;
    let first = (1..stations.len()).find(|&position| {
        let distance = stations[position].distance;
        distance > equation + ON_A_JOINT || distance < stations[position - 1].distance - ON_A_JOINT
    })?;
    let on_joints = |shift: f64| {
        let is_on_a_joint = |station: &&Station| {
            let distance = station.distance + shift;
            let next = joints.get(joints.partition_point(|it| *it < distance - ON_A_JOINT));
            next.is_some_and(|it| *it <= distance + ON_A_JOINT)
        };
        stations[first..].iter().filter(is_on_a_joint).count()
    };
    let from_zero = on_joints(alignment.start_station);
    (from_zero > on_joints(0.0) && 2 * from_zero > stations.len() - first).then_some(first)
}
