//! Cutting segments in two changes nothing, where a part has the same type as the whole.

use ifc_gauge_kernel::internal::{Design, Law, PlanShape, ProfileShape, TransitionType};

use super::Original;
use super::chords::somewhere;
use crate::fuzzing::generate::Draw;

pub(super) fn check(original: &Original, draw: &mut Draw) {
    let Original {
        design, centreline, ..
    } = original;
    let mut split = Design {
        rail_head_distance: design.rail_head_distance,
        ..Design::default()
    };
    let mut cut = |length: f64| length * somewhere([0.01, 0.99], draw);
    for (segment, built) in design.horizontal.iter().zip(centreline.path.segments()) {
        let s = cut(built.length);
        let (pose, mut first, mut second) =
            (built.geometry.at(s), segment.clone(), segment.clone());
        (first.segment_length, second.segment_length) = (s, built.length - s);
        (second.start_point, second.start_direction) = (pose.point.into(), pose.tangent.to_angle());
        if let (PlanShape::Transition(before), PlanShape::Transition(after)) =
            (&mut first.shape, &mut second.shape)
        {
            if before.transition_type != TransitionType::Spiral(Law::Linear) {
                split.horizontal.push(segment.clone());
                continue;
            }
            (before.end_radius, after.start_radius) =
                (pose.curvature.recip(), pose.curvature.recip());
        }
        split.horizontal.extend([first, second]);
    }
    for (segment, built) in design.vertical.iter().zip(centreline.profile.segments()) {
        let x = cut(built.length);
        let (point, mut first, mut second) =
            (built.geometry.at(x), segment.clone(), segment.clone());
        (first.horizontal_length, second.horizontal_length) = (x, built.length - x);
        (second.start_height, second.start_gradient) = (point.height, point.gradient);
        second.start_dist_along += x;
        match segment.shape {
            ProfileShape::Transition(_) => split.vertical.push(segment.clone()),
            _ => split.vertical.extend([first, second]),
        }
    }
    for (segment, built) in design.cant.iter().zip(centreline.cant.segments()) {
        let x = cut(built.length);
        let (rails, _) = built.geometry.at(x / built.length);
        let (mut first, mut second) = (segment.clone(), segment.clone());
        (first.horizontal_length, second.horizontal_length) = (x, built.length - x);
        (first.end_cant, second.start_cant) = (rails.map(Some), rails);
        second.start_dist_along += x;
        match segment.law {
            None | Some(Law::Linear) => split.cant.extend([first, second]),
            Some(_) => split.cant.push(segment.clone()),
        }
    }
    original.assert_maps("split", &split, |point| point);
}
