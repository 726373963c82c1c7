//! An alignment that is written from its far end runs through the same points.

use ifc_gauge_kernel::internal::{Centreline, PlanShape, ProfileShape, Transition};

use super::bounds::Bounds;
use super::symmetry::{negate, other_side};
use super::{Original, at, centreline_of, negated, probes};
use crate::fuzzing::generate::plan_radii;
use crate::protocol::Point;

pub(super) fn check(
    Original {
        design,
        centreline,
        bounds,
        ..
    }: &Original,
) {
    let mut reversed = design.clone();
    let from_end = |start: f64, length: f64| centreline.length() - (start + length);
    for (segment, built) in reversed
        .horizontal
        .iter_mut()
        .zip(centreline.path.segments())
    {
        let end = built.geometry.at(built.length);
        (segment.start_point, segment.start_direction) =
            (end.point.into(), (-end.tangent).to_angle());
        negate(plan_radii(&mut segment.shape));
        if let PlanShape::Transition(transition) = &mut segment.shape {
            exchange_ends(transition);
        }
    }
    for (segment, built) in reversed
        .vertical
        .iter_mut()
        .zip(centreline.profile.segments())
    {
        let end = built.geometry.at(built.length);
        (segment.start_height, segment.start_gradient) = (end.height, -end.gradient);
        segment.start_dist_along = from_end(built.start, built.length);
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
    assert_reverses(centreline, &centreline_of(&reversed), bounds);
}

pub(super) fn assert_reverses(centreline: &Centreline, reversed: &Centreline, bounds: &Bounds) {
    for distance in probes(centreline) {
        let point = at(centreline, distance);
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
            at(reversed, centreline.length() - distance),
        );
    }
}

/// Every law is symmetric: f(1 − t) = 1 − f(t).
fn exchange_ends(transition: &mut Transition) {
    std::mem::swap(&mut transition.start_radius, &mut transition.end_radius);
}
