//! Tangents agree with finite differences, distance is arc length, and arcs lie on their circles.

use glam::{DVec2, DVec3};
use ifc_gauge_kernel::Sample;
use ifc_gauge_kernel::internal::{
    ArcParameter, Centreline, HorizontalSegment, PlanShape, ProfileShape, TransitionType,
};

use super::Original;
use super::bounds::{Bounds, largest_curvature, plan_curvature};
use crate::fuzzing::generate::{Draw, profile_radii};
use crate::judge::strict::ANGLE;

/// Long chords cover a segment without a gap, so that no jump can hide between them.
const LONG_CHORDS: usize = 8;

pub(super) fn check(original: &Original, draw: &mut Draw) {
    let Original {
        design,
        centreline,
        bounds,
        ..
    } = original;
    for (segment, built) in design.horizontal.iter().zip(centreline.path.segments()) {
        let in_plan = |distance| {
            let sample = unit_sample(centreline, distance);
            let tangent = DVec3::new(sample.tx, sample.ty, 0.0).normalize();
            (DVec3::new(sample.x, sample.y, 0.0), tangent)
        };
        let range = [built.start, built.end()];
        if is_measured_along_curve(segment) {
            by_arc_length(
                in_plan,
                range,
                plan_curvature(segment, design),
                bounds,
                draw,
            );
        }
        if let PlanShape::Arc { radius } = segment.shape {
            let point = in_plan(somewhere(range, draw)).0.truncate();
            let offset = point - DVec2::from(segment.start_point);
            assert_on_circle(offset, segment.start_direction, radius, bounds);
        }
    }
    for segment in &design.vertical {
        let start = segment.start_dist_along;
        let range = [start, start + segment.horizontal_length];
        let curvature = largest_curvature(profile_radii(&mut segment.shape.clone()));
        let point = |distance| {
            DVec2::new(
                distance,
                unit_sample(centreline, distance).z.unwrap_or(f64::NAN),
            )
        };
        let [from, to] = short_chord(range, curvature, bounds, draw);
        let (chord, middle) = (
            point(to) - point(from),
            unit_sample(centreline, from.midpoint(to)),
        );
        let tangent = DVec2::new(middle.tx.hypot(middle.ty), middle.tz.unwrap_or(f64::NAN));
        let by_gradient = DVec2::new(1.0, middle.gradient.unwrap_or(f64::NAN));
        assert!(
            angle_between(tangent, by_gradient).abs() <= 2.0 * ANGLE,
            "gradient of {middle:?}"
        );
        // Some tangent between the ends is parallel to the chord.
        let bound = curvature * chord.length() + bounds.position() / chord.length() + ANGLE;
        let angle = angle_between(tangent, chord);
        assert!(
            angle.abs() <= bound,
            "the profile's chord is {angle:e} off {middle:?}"
        );
        if let ProfileShape::Circle(ArcParameter::Radius(radius)) = segment.shape {
            let offset = point(somewhere(range, draw)) - DVec2::new(start, segment.start_height);
            assert_on_circle(offset, segment.start_gradient.atan(), radius, bounds);
        }
    }
}

/// One form of the cubic is measured along x instead.
pub(super) fn is_measured_along_curve(segment: &HorizontalSegment) -> bool {
    !matches!(segment.shape, PlanShape::Transition(it) if it.transition_type == TransitionType::CubicAlongX)
}

/// Holds chords against the point and unit tangent that `at` gives, on a curve that bends by no more than K.
pub(super) fn by_arc_length(
    at: impl Fn(f64) -> (DVec3, DVec3),
    range: [f64; 2],
    curvature: f64,
    bounds: &Bounds,
    draw: &mut Draw,
) {
    let step = (range[1] - range[0]) / LONG_CHORDS as f64;
    let long = (0..LONG_CHORDS).map(|n| [n, n + 1].map(|n| range[0] + n as f64 * step));
    for [from, to] in long.chain([short_chord(range, curvature, bounds, draw)]) {
        let (arc, chord) = (to - from, at(to).0 - at(from).0);
        // The tangent turns by at most K|s| on either side of the middle, and ∫K|s| = K·arc²/4.
        let off = chord.distance(at(from.midpoint(to)).1 * arc);
        let bound = curvature * arc * arc / 4.0 + bounds.position();
        assert!(
            off <= bound,
            "the chord from {from} to {to} is {off:e} off the tangent"
        );
        // No chord is longer than its arc, or shorter than on the circle of curvature K.
        let shortfall = arc - chord.length();
        let bound = arc * (curvature * arc).powi(2) / 24.0 + bounds.position();
        assert!(
            (-bounds.position()..=bound).contains(&shortfall),
            "the chord from {from} to {to} is {shortfall:e} shorter than its arc"
        );
    }
}

/// A chord on which bending and rounding count about the same, which makes the bounds tightest.
fn short_chord(range: [f64; 2], curvature: f64, bounds: &Bounds, draw: &mut Draw) -> [f64; 2] {
    let [start, end] = range;
    let length = (4.0 * bounds.position() / curvature)
        .sqrt()
        .min(end - start);
    let from = somewhere([start, end - length], draw);
    [from, from + length]
}

pub(super) fn somewhere([start, end]: [f64; 2], draw: &mut Draw) -> f64 {
    start + draw.within(1.0).abs() * (end - start)
}

pub(super) fn unit_sample(centreline: &Centreline, distance: f64) -> Sample {
    let sample = centreline
        .at(distance)
        .expect("the distance is on the curve");
    let norm = tangent(&sample).length();
    assert!((norm - 1.0).abs() <= ANGLE, "no unit tangent: {sample:?}");
    sample
}

/// The point and the unit tangent.
pub(super) fn pose_in_space(centreline: &Centreline, distance: f64) -> (DVec3, DVec3) {
    let sample = unit_sample(centreline, distance);
    (point(&sample), tangent(&sample))
}

pub(super) fn point(sample: &Sample) -> DVec3 {
    DVec3::new(sample.x, sample.y, sample.z.unwrap_or(0.0))
}

pub(super) fn tangent(sample: &Sample) -> DVec3 {
    DVec3::new(sample.tx, sample.ty, sample.tz.unwrap_or(0.0))
}

/// With u ahead and v to the left, the circle is (u² + v²)/2R − v = 0. That function has a
/// gradient of 1 on the circle, and unlike |P − C| − R it keeps its digits as R grows.
fn assert_on_circle(offset: DVec2, direction: f64, radius: f64, bounds: &Bounds) {
    let off =
        offset.length_squared() / (2.0 * radius) - DVec2::from_angle(direction).perp_dot(offset);
    assert!(
        off.abs() <= bounds.position(),
        "{offset} is {off:e} off its circle"
    );
}

/// Unlike an arc cosine, this keeps the digits of a small angle.
fn angle_between(from: DVec2, to: DVec2) -> f64 {
    from.perp_dot(to).atan2(from.dot(to))
}
