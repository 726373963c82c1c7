//! A conic satisfies its equation and is measured by arc length, however it is trimmed and written.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use ifc_gauge_kernel::Curve;
use ifc_gauge_kernel::internal::Units;

use super::bounds::Bounds;
use super::chords::{by_arc_length, point, pose_in_space, somewhere};
use super::reverse::assert_reverses;
use super::{at, probes, read};
use crate::fuzzing::generate::{Conic, Draw, Geometry, Specimen, Trim, draw_units};
use crate::protocol::Dialect;

pub(super) fn check(conic: &Conic, draw: &mut Draw) {
    let curve = written(conic, Units::default());
    let centreline = curve.centreline();
    let bounds = Bounds::of_conic(conic, centreline);
    let range = [0.0, centreline.length()];
    let pose = |distance| pose_in_space(centreline, distance);
    let [a, b] = conic.semi_axes();
    by_arc_length(pose, range, a.max(b) / a.min(b).powi(2), &bounds, draw);
    assert_on_conic(conic, pose(somewhere(range, draw)).0, &bounds);

    let ends = conic.trim.map_or([0.0; 2], |trim| trim.parameters);
    for (u, distance) in ends.into_iter().zip(range) {
        let gap = pose(distance).0.distance(conic.point(u));
        assert!(
            gap <= bounds.position(),
            "the end at u = {u} is {gap:e} off"
        );
    }
    let assert_same = |what, other: Curve, from: f64| {
        let other = other.centreline();
        for distance in probes(other) {
            bounds.assert_close(
                what,
                distance,
                at(centreline, from + distance),
                at(other, distance),
            );
        }
        other.length()
    };
    let assert_length = |what, length: f64| {
        let gap = (length - centreline.length()).abs();
        assert!(gap <= bounds.position(), "{what} is {gap:e} off in length");
    };
    assert_length(
        "other units",
        assert_same("other units", written(conic, draw_units(draw)), 0.0),
    );

    let Some(trim) = conic.trim else {
        return assert_length("the perimeter", perimeter(a, b));
    };
    let trimmed = |trim| {
        written(
            &Conic {
                trim: Some(trim),
                ..conic.clone()
            },
            Units::default(),
        )
    };
    let between = |parameters| trimmed(Trim { parameters, ..trim });
    assert_reverses(centreline, trimmed(trim.reversed()).centreline(), &bounds);
    let turn = draw.sign() * TAU;
    assert_length(
        "2π added",
        assert_same("2π added", between(ends.map(|u| u + turn)), 0.0),
    );
    let sense = if trim.sense_agreement { 1.0 } else { -1.0 };
    let middle = (ends[0] + sense * trim.sweep() * somewhere([0.1, 0.9], draw)).rem_euclid(TAU);
    let by_parameter = curve
        .at_parameter(middle)
        .expect("the middle is between the trims");
    for found in [point(&by_parameter), pose(by_parameter.distance).0] {
        let gap = found.distance(conic.point(middle));
        assert!(gap <= bounds.position(), "u = {middle} is {gap:e} off");
    }
    let first = assert_same("first part", between([ends[0], middle]), 0.0);
    assert_length(
        "split",
        first + assert_same("second part", between([middle, ends[1]]), first),
    );
}

fn written(conic: &Conic, units: Units) -> Curve {
    let specimen = Specimen {
        dialect: Dialect::Curve,
        units,
        geometry: Geometry::Conic(conic.clone()),
    };
    let rendered = specimen.write().expect("a conic can be written");
    read(&rendered.file, rendered.curve)
}

/// F = x²/a² + y²/b² − 1 is 0 on the conic, and F/|∇F| is the distance from it.
fn assert_on_conic(conic: &Conic, point: DVec3, bounds: &Bounds) {
    let frame = conic.frame.transform();
    let local = frame.matrix3.transpose() * (point - frame.translation);
    let semi_axes = DVec2::from(conic.semi_axes());
    let scaled = local.truncate() / semi_axes;
    let off = (scaled.length_squared() - 1.0) / (2.0 * (scaled / semi_axes).length());
    assert!(
        off.hypot(local.z) <= bounds.position(),
        "{local} is off its conic"
    );
}

/// By the arithmetic-geometric mean (Gauss and Legendre), which shares nothing with quadrature.
fn perimeter(mut a: f64, mut b: f64) -> f64 {
    /// The digits double with each step.
    const STEPS: i32 = 8;
    let mut sum = (a * a + b * b) / 2.0;
    for step in 0..STEPS {
        sum -= 2f64.powi(step) * ((a - b) / 2.0).powi(2);
        (a, b) = ((a + b) / 2.0, (a * b).sqrt());
    }
    2.0 * PI * sum / a
}
