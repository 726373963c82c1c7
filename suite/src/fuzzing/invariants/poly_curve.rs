//! Lines and arcs run through their points, in space and as the plan and profile of an alignment.

use glam::DVec3;
use ifc_gauge_kernel::internal::Centreline;

use super::bounds::Bounds;
use super::chords::{by_arc_length, pose_in_space, somewhere};
use crate::fuzzing::generate::{Draw, Leg, PolyCurve};
use crate::fuzzing::{show, spf};

pub(super) fn check(poly_curve: &PolyCurve, draw: &mut Draw) {
    let (file, curve, alignment) = poly_curve.write_as_alignment();
    show(&file);
    let model = spf::open(file.as_bytes()).expect("a generated file opens");
    assert_eq!(model.validate(), []);
    let curve = model.curve(curve, None).expect("a generated curve is read");
    let (legs, centreline) = (poly_curve.legs(), curve.centreline());
    assert_eq!(centreline.path.segments().len(), legs.len());
    let bounds = Bounds::of_poly_curve(centreline);
    let pose = |distance| pose_in_space(centreline, distance);
    for (leg, built) in legs.iter().zip(centreline.path.segments()) {
        let range = [built.start, built.end()];
        by_arc_length(pose, range, curvature(leg).length(), &bounds, draw);
        let gap = pose(range[0]).0.distance(leg.from) + pose(range[1]).0.distance(leg.to);
        assert!(gap <= bounds.position(), "{leg:?} is {gap:e} off its ends");
        let angle = pose(range[0]).1.distance(tangent(leg));
        assert!(angle <= bounds.direction(), "{leg:?} starts {angle:e} off");
        assert_on(leg, pose(somewhere(range, draw)).0, &bounds);
    }
    match model.curve(alignment, None) {
        Ok(alignment) => in_plan(&legs, alignment.centreline(), &bounds, draw),
        Err(error) => assert!(legs.iter().any(has_plumb_plane), "{error}"),
    }
}

/// Each leg is where it was, and distance is now measured in plan.
fn in_plan(legs: &[Leg], centreline: &Centreline, bounds: &Bounds, draw: &mut Draw) {
    assert_eq!(centreline.path.segments().len(), legs.len());
    for (leg, built) in legs.iter().zip(centreline.path.segments()) {
        // A distance stands for the next leg from a few roundings before its start.
        let range = [built.start, built.end() - bounds.position()];
        if range[0] < range[1] {
            let distances = [range[0], somewhere(range, draw)];
            let [start, inner] = distances.map(|at| pose_in_space(centreline, at).0);
            assert_on(leg, inner, bounds);
            let excess =
                start.truncate().distance(inner.truncate()) - (distances[1] - distances[0]);
            assert!(
                excess <= bounds.position(),
                "a chord in plan is {excess:e} longer than its arc"
            );
        }
    }
}

/// Whether the leg may run straight up somewhere, and so have no profile.
fn has_plumb_plane(leg: &Leg) -> bool {
    match leg.via {
        Some(_) => curvature(leg).normalize().z.abs() <= 1e-9,
        None => (leg.to - leg.from).truncate().length() == 0.0,
    }
}

/// Along the normal of the leg's plane. A circle through three points has κ = 4·area/abc.
fn curvature(&Leg { from, via, to }: &Leg) -> DVec3 {
    via.map_or(DVec3::ZERO, |via| {
        let sides = via.distance(from) * to.distance(via) * to.distance(from);
        2.0 * (via - from).cross(to - via) / sides
    })
}

/// At the start. Inversion about that point makes the circle a line, which runs along it.
fn tangent(&Leg { from, via, to }: &Leg) -> DVec3 {
    let inverted = |point: DVec3| (point - from) / point.distance_squared(from);
    let way = via.map_or(to - from, |via| inverted(via) - inverted(to));
    way.normalize()
}

/// The circle that leaves a point along T has κ|w|²/2 = T × w for each chord w from there, and so has a line.
fn assert_on(leg: &Leg, point: DVec3, bounds: &Bounds) {
    let chord = point - leg.from;
    let off = (0.5 * curvature(leg) * chord.length_squared()).distance(tangent(leg).cross(chord));
    assert!(off <= bounds.position(), "{point} is {off:e} off {leg:?}");
}
