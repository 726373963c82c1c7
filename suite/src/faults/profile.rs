//! Mistakes with the vertical layout.

use ifc_gauge_kernel::internal::{ArcParameter, Design, ProfileShape, VerticalSegment};

use super::SeededFault;
use super::numerics::mean;
use crate::protocol::Point;

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_design("Evaluates vertical circular arcs as parabolas", |design| {
        reshape(design, |segment| match segment.shape {
            ProfileShape::Circle(bend) => ProfileShape::Parabola(bend),
            other => other,
        });
    }),
    SeededFault::in_design("Evaluates vertical parabolas as circular arcs", |design| {
        reshape(design, |segment| match segment.shape {
            ProfileShape::Parabola(bend) => ProfileShape::Circle(bend),
            other => other,
        });
    }),
    SeededFault::in_design("Swaps crest and sag", |design| {
        map_radii(design, |radius| -radius)
    }),
    SeededFault::in_design(
        "Ignores IsConvex, and draws every vertical curve as a sag",
        |design| {
            map_radii(design, f64::abs);
        },
    ),
    SeededFault::in_design(
        "Reads ParabolaConstant as a K value, a hundredth of the radius",
        |design| {
            reshape(design, |segment| match segment.shape {
                ProfileShape::Parabola(ArcParameter::Radius(k)) => {
                    ProfileShape::Parabola(ArcParameter::Radius(100.0 * k))
                }
                other => other,
            });
        },
    ),
    SeededFault::in_design(
        "Keeps the start gradient throughout a vertical curve",
        |design| {
            reshape(design, |_| ProfileShape::Line);
        },
    ),
    SeededFault::in_design("Reads gradients as angles", |design| {
        for segment in &mut design.vertical {
            segment.start_gradient = segment.start_gradient.tan();
        }
    }),
    SeededFault::in_design(
        "Starts the profile with the plan, whatever its StartDistAlong",
        |design| {
            let first = design
                .vertical
                .first()
                .map_or(0.0, |segment| segment.start_dist_along);
            for segment in &mut design.vertical {
                segment.start_dist_along -= first;
            }
        },
    ),
    SeededFault::in_point(
        "Measures distance along the slope, not in plan",
        |original, distance, point| {
            let (built, x) = original
                .centreline
                .profile
                .find(distance, original.centreline.tolerance)?;
            let height = |x| built.geometry.at(x).height;
            let in_plan = x * mean(|share| built.geometry.at(share * x).direction.x);
            Some(Point {
                z: Some(point.z? + height(in_plan) - height(x)),
                ..point
            })
        },
    ),
    SeededFault::in_point(
        "Takes each distance for a length in space, from the start",
        |original, distance, point| {
            const STEPS: u32 = 100;
            point.gradient?;
            let (curve, step) = (original.drawn(), distance / f64::from(STEPS));
            let run = |at: f64| step / curve.at(at).gradient.unwrap_or(0.0).hypot(1.0);
            Some(curve.at((0..STEPS).fold(0.0, |reached, _| reached + run(reached + step / 2.0))))
        },
    ),
    SeededFault::in_point("Leaves the gradient out of the tangent", |_, _, point| {
        Some(Point {
            tz: point.gradient.and(Some(0.0)).or(point.tz),
            ..point
        })
    }),
];

fn reshape(design: &mut Design, seen: impl Fn(&VerticalSegment) -> ProfileShape) {
    for segment in &mut design.vertical {
        segment.shape = seen(segment);
    }
}

/// Changes the radii of legacy vertical curves, which are positive in a sag.
fn map_radii(design: &mut Design, seen: impl Fn(f64) -> f64) {
    reshape(design, |segment| match segment.shape {
        ProfileShape::Circle(ArcParameter::Radius(radius)) => {
            ProfileShape::Circle(ArcParameter::Radius(seen(radius)))
        }
        ProfileShape::Parabola(ArcParameter::Radius(radius)) => {
            ProfileShape::Parabola(ArcParameter::Radius(seen(radius)))
        }
        other => other,
    });
}
