//! An alignment that is written from its far end runs through the same points.

use ifc_gauge_kernel::internal::{PlanShape, ProfileShape, Track, Transition};

use super::bounds::Bounds;
use super::symmetry::{negate, other_side};
use super::{Subject, at, lower, negated, probes};
use crate::fuzzing::generate::plan_radii;
use crate::protocol::Point;

pub(super) fn check(
    Subject {
        design,
        track,
        bounds,
    }: &Subject,
) {
    let mut reversed = design.clone();
    let from_end = |start: f64, length: f64| track.length() - (start + length);
    for (segment, link) in reversed.horizontal.iter_mut().zip(track.path.links()) {
        let end = link.segment.at(link.length);
        (segment.start_point, segment.start_direction) =
            (end.point.into(), (-end.tangent).to_angle());
        negate(plan_radii(&mut segment.shape));
        if let PlanShape::Transition(transition) = &mut segment.shape {
            exchange_ends(transition);
        }
    }
    for (segment, link) in reversed.vertical.iter_mut().zip(track.profile.links()) {
        let end = link.segment.at(link.length);
        (segment.start_height, segment.start_gradient) = (end.height, -end.gradient);
        segment.start_dist_along = from_end(link.start, link.length);
        if let ProfileShape::Transition(transition) = &mut segment.shape {
            exchange_ends(transition);
        }
    }
    for segment in &mut reversed.cant {
        let ([left, right], [end_left, end_right]) = (segment.start_cant, segment.reached_cant());
        (segment.start_cant, segment.end_cant) = ([end_right, end_left], [Some(right), Some(left)]);
        segment.start_dist_along = from_end(segment.start_dist_along, segment.horizontal_length);
    }
    reversed.horizontal.reverse();
    reversed.vertical.reverse();
    reversed.cant.reverse();
    assert_reverses(track, &lower(&reversed), bounds);
}

pub(super) fn assert_reverses(track: &Track, reversed: &Track, bounds: &Bounds) {
    for distance in probes(track) {
        let point = at(track, distance);
        let expected = Point {
            tx: negated(point.tx),
            ty: negated(point.ty),
            tz: negated(point.tz),
            gradient: negated(point.gradient),
            ..other_side(point)
        };
        bounds.assert_close(
            "reversed",
            distance,
            expected,
            at(reversed, track.length() - distance),
        );
    }
}

/// Every law is symmetric: f(1 − t) = 1 − f(t).
fn exchange_ends(transition: &mut Transition) {
    std::mem::swap(&mut transition.start_radius, &mut transition.end_radius);
}
