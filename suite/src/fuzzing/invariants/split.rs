//! Cutting segments in two changes nothing, where a part has the same type as the whole.

use ifc_gauge_kernel::internal::{Design, Form, Law, PlanShape, ProfileShape};

use super::Subject;
use super::chords::somewhere;
use crate::fuzzing::generate::Draw;

pub(super) fn check(subject: &Subject, draw: &mut Draw) {
    let Subject { design, track, .. } = subject;
    let mut split = Design {
        rail_head_distance: design.rail_head_distance,
        ..Design::default()
    };
    let mut cut = |length: f64| length * somewhere([0.01, 0.99], draw);
    for (segment, link) in design.horizontal.iter().zip(track.path.links()) {
        let s = cut(link.length);
        let (pose, mut first, mut second) = (link.segment.at(s), segment.clone(), segment.clone());
        (first.segment_length, second.segment_length) = (s, link.length - s);
        (second.start_point, second.start_direction) = (pose.point.into(), pose.tangent.to_angle());
        if let (PlanShape::Transition(before), PlanShape::Transition(after)) =
            (&mut first.shape, &mut second.shape)
        {
            if before.form != Form::Spiral(Law::Linear) {
                split.horizontal.push(segment.clone());
                continue;
            }
            (before.end_radius, after.start_radius) =
                (pose.curvature.recip(), pose.curvature.recip());
        }
        split.horizontal.extend([first, second]);
    }
    for (segment, link) in design.vertical.iter().zip(track.profile.links()) {
        let x = cut(link.length);
        let (level, mut first, mut second) = (link.segment.at(x), segment.clone(), segment.clone());
        (first.horizontal_length, second.horizontal_length) = (x, link.length - x);
        (second.start_height, second.start_gradient) = (level.height, level.gradient);
        second.start_dist_along += x;
        match segment.shape {
            ProfileShape::Transition(_) => split.vertical.push(segment.clone()),
            _ => split.vertical.extend([first, second]),
        }
    }
    for (segment, link) in design.cant.iter().zip(track.cant.links()) {
        let x = cut(link.length);
        let (rails, _) = link.segment.at(x / link.length);
        let (mut first, mut second) = (segment.clone(), segment.clone());
        (first.horizontal_length, second.horizontal_length) = (x, link.length - x);
        (first.end_cant, second.start_cant) = (rails.map(Some), rails);
        second.start_dist_along += x;
        match segment.law {
            None | Some(Law::Linear) => split.cant.extend([first, second]),
            Some(_) => split.cant.push(segment.clone()),
        }
    }
    subject.assert_maps("split", &split, |point| point);
}
