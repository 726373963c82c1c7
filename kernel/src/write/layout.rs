//! A design as an IFC 4.3 layout, each part closed by a segment without length.

use super::{FileBuilder, Id, Unwritable, name_of};
use crate::file::spf::write::{List, Optional, Real};
use crate::geometry::{Centreline, Law, Profile, Segment, TransitionType};
use crate::ifc::{
    ArcParameter, CANT_TYPES, CantSegment, Design, HORIZONTAL_TRANSITION_TYPES, HorizontalSegment,
    PlanShape, ProfileShape, Transition, VerticalSegment,
};

/// The layout goes into `existing`, or else into a new alignment with a marker at its start.
pub(super) fn write(
    design: &Design,
    file: &mut FileBuilder,
    rail_head_distance: &str,
    existing: Option<Id>,
) -> Result<Id, Unwritable> {
    let design = closed(design, &design.unscaled()?);
    let centreline = design.unscaled()?;
    let (mut plan, mut profile, mut cant) = (Vec::new(), Vec::new(), Vec::new());
    for segment in &design.horizontal {
        plan.push(segment.header.or_write(|| horizontal(segment, file))?);
    }
    for (segment, built) in design.vertical.iter().zip(centreline.profile.segments()) {
        profile.push(segment.header.or_write(|| vertical(segment, built, file))?);
    }
    for segment in &design.cant {
        cant.push(segment.header.or_write(|| cant_segment(segment, file))?);
    }
    let alignment = existing.unwrap_or_else(|| file.alignment(&[]));
    let own = format!(",{rail_head_distance}");
    let mut layouts = Vec::new();
    for (entity, own, parameters) in [
        ("IFCALIGNMENTHORIZONTAL", "", plan),
        ("IFCALIGNMENTVERTICAL", "", profile),
        ("IFCALIGNMENTCANT", &own, cant),
    ] {
        if !parameters.is_empty() {
            let layout = file.rooted(entity, format_args!("$,$,$,$,${own}"));
            let segments: Vec<Id> = parameters
                .iter()
                .map(|id| file.rooted("IFCALIGNMENTSEGMENT", format_args!("$,$,$,$,$,{id}")))
                .collect();
            file.rooted(
                "IFCRELNESTS",
                format_args!("$,$,{layout},{}", List(&segments)),
            );
            layouts.push(layout);
        }
    }
    file.rooted(
        "IFCRELNESTS",
        format_args!("$,$,{alignment},{}", List(&layouts)),
    );
    if existing.is_none() {
        let first = design.horizontal.first();
        file.referent(alignment, first.map_or([0.0; 2], |it| it.start_point));
    }
    Ok(alignment)
}

/// The design with a straight of no length after each part that does not end in one.
pub(super) fn closed(design: &Design, centreline: &Centreline) -> Design {
    let mut closed = design.clone();
    if let Some(last) = centreline
        .path
        .segments()
        .last()
        .filter(|built| built.length > 0.0)
    {
        let end = last.geometry.at(last.length);
        let start_direction = end.tangent.to_angle() / design.units.radians;
        closed.horizontal.push(HorizontalSegment {
            start_point: end.point.into(),
            start_direction,
            ..HorizontalSegment::default()
        });
    }
    if let Some(last) = centreline
        .profile
        .segments()
        .last()
        .filter(|built| built.length > 0.0)
    {
        let end = last.geometry.at(last.length);
        closed.vertical.push(VerticalSegment {
            start_dist_along: last.end(),
            start_height: end.height,
            start_gradient: end.gradient,
            ..VerticalSegment::default()
        });
    }
    if let Some(last) = design
        .cant
        .last()
        .filter(|segment| segment.horizontal_length > 0.0)
    {
        let (start_dist_along, start_cant) = (
            last.start_dist_along + last.horizontal_length,
            last.reached_cant(),
        );
        closed.cant.push(CantSegment {
            start_dist_along,
            start_cant,
            end_cant: start_cant.map(Some),
            ..CantSegment::default()
        });
    }
    closed
}

fn horizontal(segment: &HorizontalSegment, file: &mut FileBuilder) -> Result<Id, Unwritable> {
    let (name, start_radius, end_radius) = match segment.shape {
        PlanShape::Line => ("LINE", 0.0, 0.0),
        PlanShape::Arc { radius } => ("CIRCULARARC", radius, radius),
        PlanShape::Transition(Transition {
            transition_type,
            start_radius,
            end_radius,
        }) => (
            name_of(
                &HORIZONTAL_TRANSITION_TYPES,
                transition_type,
                "a cubic measured along x",
            )?,
            start_radius,
            end_radius,
        ),
    };
    let (tags, point, height) = (
        segment.header.tags(),
        file.point(&segment.start_point),
        Optional(segment.gravity_center_line_height.map(Real)),
    );
    let [direction, start, end, length] = [
        segment.start_direction,
        start_radius,
        end_radius,
        segment.segment_length,
    ]
    .map(Real);
    Ok(file.add(format_args!("IFCALIGNMENTHORIZONTALSEGMENT({tags},{point},{direction},{start},{end},{length},{height},.{name}.)")))
}

fn vertical(
    segment: &VerticalSegment,
    built: &Segment<Profile>,
    file: &mut FileBuilder,
) -> Result<Id, Unwritable> {
    let end_gradient = match segment.shape {
        ProfileShape::Circle(ArcParameter::EndGradient(end))
        | ProfileShape::Parabola(ArcParameter::EndGradient(end))
        | ProfileShape::Clothoid { end_gradient: end } => end,
        _ => built.geometry.at(built.length).gradient,
    };
    let (name, radius) = match segment.shape {
        ProfileShape::Line => ("CONSTANTGRADIENT", 0.0),
        ProfileShape::Circle(ArcParameter::Radius(radius)) => ("CIRCULARARC", radius),
        ProfileShape::Circle(_) => ("CIRCULARARC", 1.0 / built.geometry.curvature(0.0)),
        ProfileShape::Parabola(_) => (
            "PARABOLICARC",
            built.length / (end_gradient - segment.start_gradient),
        ),
        ProfileShape::Clothoid { .. }
        | ProfileShape::Transition(Transition {
            transition_type: TransitionType::Spiral(Law::Linear),
            start_radius: 0.0,
            ..
        }) => ("CLOTHOID", 0.0),
        ProfileShape::Transition(_) => {
            return Err(Unwritable::Inexpressible(
                "a vertical transition other than a clothoid that leaves a straight",
            ));
        }
    };
    let (tags, radius) = (
        segment.header.tags(),
        Optional(radius.is_normal().then_some(Real(radius))),
    );
    let [distance, length, height, start, end] = [
        built.start,
        built.length,
        segment.start_height,
        segment.start_gradient,
        end_gradient,
    ]
    .map(Real);
    Ok(file.add(format_args!("IFCALIGNMENTVERTICALSEGMENT({tags},{distance},{length},{height},{start},{end},{radius},.{name}.)")))
}

fn cant_segment(segment: &CantSegment, file: &mut FileBuilder) -> Result<Id, Unwritable> {
    // IFC 4.3 has a type of its own for what the legacy entities write as a level ramp.
    let is_level = segment.law == Some(Law::Linear) && segment.reached_cant() == segment.start_cant;
    let name = name_of(&CANT_TYPES, segment.law.filter(|_| !is_level), "this cant")?;
    let ([left, right], [end_left, end_right]) = (
        segment.start_cant.map(Real),
        segment.end_cant.map(|end| Optional(end.map(Real))),
    );
    let (tags, distance, length) = (
        segment.header.tags(),
        Real(segment.start_dist_along),
        Real(segment.horizontal_length),
    );
    Ok(file.add(format_args!("IFCALIGNMENTCANTSEGMENT({tags},{distance},{length},{left},{end_left},{right},{end_right},.{name}.)")))
}
