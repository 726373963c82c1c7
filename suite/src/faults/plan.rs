//! Mistakes with the horizontal layout.

use std::f64::consts::FRAC_PI_2;

use ifc_gauge_kernel::internal::{Design, Law, PlanShape, Transition, TransitionType};

use super::SeededFault;

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_design("Swaps left and right turns", |design| {
        map_radii(design, |radius| -radius)
    }),
    SeededFault::in_design("Turns left, whichever way the segment says", |design| {
        map_radii(design, f64::abs)
    }),
    SeededFault::in_design("Takes a radius above 100 km for a straight", |design| {
        let limit = 1e5 / design.units.metres;
        map_radii(
            design,
            |radius| if radius.abs() > limit { 0.0 } else { radius },
        );
    }),
    SeededFault::in_design("Measures StartDirection clockwise from north", |design| {
        for segment in &mut design.horizontal {
            segment.start_direction = FRAC_PI_2 / design.units.radians - segment.start_direction;
        }
    }),
    SeededFault::in_design(
        "Gives each segment the direction that the one before ends on",
        smooth_kinks,
    ),
    SeededFault::in_design("Draws transition curves as straight lines", |design| {
        replace_transitions(design, |_| PlanShape::Line);
    }),
    SeededFault::in_design("Starts every transition curve from a straight", |design| {
        replace_transitions(design, |curve| {
            PlanShape::Transition(Transition {
                start_radius: 0.0,
                ..curve
            })
        });
    }),
    SeededFault::in_design(
        "Swaps the start and end radius of a transition curve",
        |design| {
            replace_transitions(design, |curve| {
                let (start_radius, end_radius) = (curve.end_radius, curve.start_radius);
                PlanShape::Transition(Transition {
                    start_radius,
                    end_radius,
                    ..curve
                })
            });
        },
    ),
    SeededFault::in_design("Evaluates other transition curves as clothoids", |design| {
        map_forms(design, |_| TransitionType::Spiral(Law::Linear));
    }),
    SeededFault::in_design("Evaluates clothoids as cubic parabolas", |design| {
        map_forms(design, |transition_type| {
            if transition_type == TransitionType::Spiral(Law::Linear) {
                TransitionType::CubicAlongX
            } else {
                transition_type
            }
        });
    }),
    SeededFault::in_design("Swaps sine and cosine transitions", |design| {
        map_forms(design, |transition_type| match transition_type {
            TransitionType::Spiral(Law::Sine) => TransitionType::Spiral(Law::Cosine),
            TransitionType::Spiral(Law::Cosine) => TransitionType::Spiral(Law::Sine),
            other => other,
        });
    }),
    SeededFault::in_design("Leaves the cant term out of the Viennese bend", |design| {
        for segment in &mut design.horizontal {
            segment.gravity_center_line_height = None;
        }
    }),
    SeededFault::in_design(
        "Gives the cant term of the Viennese bend the wrong sign",
        |design| {
            for segment in &mut design.horizontal {
                segment.gravity_center_line_height =
                    segment.gravity_center_line_height.map(|height| -height);
            }
        },
    ),
];

fn map_radii(design: &mut Design, seen: impl Fn(f64) -> f64) {
    for segment in &mut design.horizontal {
        match &mut segment.shape {
            PlanShape::Line => {}
            PlanShape::Arc { radius } => *radius = seen(*radius),
            PlanShape::Transition(curve) => {
                curve.start_radius = seen(curve.start_radius);
                curve.end_radius = seen(curve.end_radius);
            }
        }
    }
}

fn replace_transitions(design: &mut Design, seen: impl Fn(Transition) -> PlanShape) {
    for segment in &mut design.horizontal {
        if let PlanShape::Transition(curve) = segment.shape {
            segment.shape = seen(curve);
        }
    }
}

fn map_forms(design: &mut Design, seen: impl Fn(TransitionType) -> TransitionType) {
    replace_transitions(design, |curve| {
        PlanShape::Transition(Transition {
            transition_type: seen(curve.transition_type),
            ..curve
        })
    });
}

fn smooth_kinks(design: &mut Design) {
    let Ok(centreline) = design.centreline() else {
        return;
    };
    let links = centreline.path.segments();
    let mut kinks = 0.0;
    for (pair, segment) in links.windows(2).zip(design.horizontal.iter_mut().skip(1)) {
        let arriving = pair[0].geometry.at(pair[0].length).tangent;
        kinks += arriving.angle_to(pair[1].geometry.at(0.0).tangent);
        segment.start_direction -= kinks / design.units.radians;
    }
}
