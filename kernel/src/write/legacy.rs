//! A design as the alignment entities of IFC4X1 or IFC4X3_RC1. Segments without length are left out.

use super::{FileBuilder, Id, Unwritable, Written, name_of};
use crate::file::Schema;
use crate::file::spf::write::{List, Optional, Real};
use crate::geometry::{Law, ProfilePoint, TransitionType};
use crate::ifc::{
    ArcParameter, CantSegment, Design, HorizontalSegment, PlanShape, ProfileShape, SegmentHeader,
    TRANSITION_CURVE_TYPES, Transition, VerticalSegment,
};

pub(super) fn first_schema(design: &Design) -> Schema {
    let has_transition = design
        .vertical
        .iter()
        .any(|segment| matches!(segment.shape, ProfileShape::Transition(_)));
    if has_transition || !design.cant.is_empty() {
        Schema::Ifc4x3Rc1
    } else {
        Schema::Ifc4x1
    }
}

pub(super) fn write(
    design: &Design,
    file: &mut FileBuilder,
    rail_head_distance: &str,
) -> Result<Written, Unwritable> {
    let counts = |header: &SegmentHeader, length: f64| length != 0.0 || header.instance.is_some();
    let (mut plan, mut profile, mut cant) = (Vec::new(), Vec::new(), Vec::new());
    for segment in design
        .horizontal
        .iter()
        .filter(|segment| counts(&segment.header, segment.segment_length))
    {
        plan.push(segment.header.or_write(|| horizontal(segment, file))?);
    }
    if plan.is_empty() {
        return Err(Unwritable::Inexpressible("an alignment without length"));
    }
    for segment in design
        .vertical
        .iter()
        .filter(|segment| counts(&segment.header, segment.horizontal_length))
    {
        profile.push(segment.header.or_write(|| vertical(segment, file))?);
    }
    for segment in design
        .cant
        .iter()
        .filter(|segment| counts(&segment.header, segment.horizontal_length))
    {
        cant.push(segment.header.or_write(|| cant_segment(segment, file))?);
    }
    let horizontal = file.add(format_args!("IFCALIGNMENT2DHORIZONTAL($,{})", List(&plan)));
    let vertical = (!profile.is_empty())
        .then(|| file.add(format_args!("IFCALIGNMENT2DVERTICAL({})", List(&profile))));
    let axis = file.add(format_args!(
        "IFCALIGNMENTCURVE({horizontal},{},$)",
        Optional(vertical)
    ));
    if !cant.is_empty() {
        let cant = file.add(format_args!(
            "IFCALIGNMENT2DCANT({},{rail_head_distance})",
            List(&cant)
        ));
        file.add(format_args!("IFCLINEARAXISWITHINCLINATION({axis},{cant})"));
    }
    Ok(Written {
        basis_curve: axis,
        ..Written::alignment(file.legacy_alignment(axis))
    })
}

fn boolean(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// The attributes of IfcAlignment2DSegment.
fn common(header: &SegmentHeader) -> String {
    format!(
        "{},{}",
        Optional(header.tangential_continuity.map(boolean)),
        header.tags()
    )
}

/// The attributes from StartRadius to TransitionCurveType.
fn transition(
    Transition {
        transition_type,
        start_radius,
        end_radius,
    }: Transition,
) -> Result<String, Unwritable> {
    let name = name_of(
        &TRANSITION_CURVE_TYPES,
        transition_type,
        "a Viennese bend, or a cubic measured along the curve",
    )?;
    let [start, end] = [start_radius, end_radius]
        .map(|radius| Optional((radius != 0.0).then_some(Real(radius.abs()))));
    let is_left = |radius: f64, other: f64| {
        boolean(if radius == 0.0 {
            other >= 0.0
        } else {
            radius > 0.0
        })
    };
    Ok(format!(
        "{start},{end},{},{},.{name}.",
        is_left(start_radius, end_radius),
        is_left(end_radius, start_radius)
    ))
}

fn horizontal(segment: &HorizontalSegment, file: &mut FileBuilder) -> Result<Id, Unwritable> {
    let start = format!(
        "{},{},{}",
        file.point(&segment.start_point),
        Real(segment.start_direction),
        Real(segment.segment_length)
    );
    let curve = file.add(match segment.shape {
        PlanShape::Line | PlanShape::Arc { radius: 0.0 } => format!("IFCLINESEGMENT2D({start})"),
        PlanShape::Arc { radius } => format!(
            "IFCCIRCULARARCSEGMENT2D({start},{},{})",
            Real(radius.abs()),
            boolean(radius > 0.0)
        ),
        PlanShape::Transition(curve) => format!(
            "IFCTRANSITIONCURVESEGMENT2D({start},{})",
            transition(curve)?
        ),
    });
    Ok(file.add(format_args!(
        "IFCALIGNMENT2DHORIZONTALSEGMENT({},{curve})",
        common(&segment.header)
    )))
}

fn vertical(segment: &VerticalSegment, file: &mut FileBuilder) -> Result<Id, Unwritable> {
    let VerticalSegment {
        start_dist_along,
        horizontal_length,
        start_height,
        start_gradient,
        ..
    } = *segment;
    let [distance, length, height, gradient] = [
        start_dist_along,
        horizontal_length,
        start_height,
        start_gradient,
    ]
    .map(Real);
    let start = format!(
        "{},{distance},{length},{height},{gradient}",
        common(&segment.header)
    );
    let sine = |gradient| ProfilePoint::new(0.0, gradient).direction.y;
    let (entity, radius) = match segment.shape {
        ProfileShape::Line => ("LINE", 0.0),
        ProfileShape::Circle(ArcParameter::Radius(radius)) => ("CIRCULARARC", radius),
        ProfileShape::Circle(ArcParameter::EndGradient(end)) => (
            "CIRCULARARC",
            horizontal_length / (sine(end) - sine(start_gradient)),
        ),
        ProfileShape::Parabola(ArcParameter::Radius(radius)) => ("PARABOLICARC", radius),
        ProfileShape::Parabola(ArcParameter::EndGradient(end)) => {
            ("PARABOLICARC", horizontal_length / (end - start_gradient))
        }
        ProfileShape::Transition(curve) => {
            return Ok(file.add(format_args!(
                "IFCALIGNMENT2DVERSEGTRANSITION({start},{})",
                transition(curve)?
            )));
        }
        ProfileShape::Clothoid { .. } => {
            return Err(Unwritable::Inexpressible(
                "a vertical clothoid given by its gradients",
            ));
        }
    };
    Ok(file.add(if radius.is_normal() {
        format!(
            "IFCALIGNMENT2DVERSEG{entity}({start},{},{})",
            Real(radius.abs()),
            boolean(radius < 0.0)
        )
    } else {
        format!("IFCALIGNMENT2DVERSEGLINE({start})")
    }))
}

fn cant_segment(segment: &CantSegment, file: &mut FileBuilder) -> Result<Id, Unwritable> {
    if segment.start_dist_along <= 0.0 {
        return Err(Unwritable::Inexpressible(
            "cant that starts at distance 0 or before (U2)",
        ));
    }
    let ([left, right], [end_left, end_right]) = (
        segment.start_cant.map(Real),
        segment.reached_cant().map(Real),
    );
    let (distance, length) = (
        Real(segment.start_dist_along),
        Real(segment.horizontal_length),
    );
    let shared = format!(
        "{},{distance},{length},{left},{end_left},{right},{end_right}",
        common(&segment.header)
    );
    let instance = match segment.law {
        None | Some(Law::Linear) => format!("IFCALIGNMENT2DCANTSEGLINE({shared})"),
        Some(law) => {
            let curve = transition(Transition {
                transition_type: TransitionType::Spiral(law),
                start_radius: 0.0,
                end_radius: 0.0,
            })?;
            format!("IFCALIGNMENT2DCANTSEGTRANSITION({shared},{curve})")
        }
    };
    Ok(file.add(instance))
}
