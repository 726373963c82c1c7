//! A rigid motion, a mirror or another whole turn changes an alignment in just that way.

use std::f64::consts::TAU;

use glam::DVec2;

use super::{Original, negated};
use crate::fuzzing::generate::{Draw, plan_radii, profile_radii};
use crate::protocol::Point;

pub(super) fn moved(original: &Original, draw: &mut Draw) {
    let (angle, reach) = (draw.within(TAU), draw.pick(&[100.0, 1e7]));
    let turn = DVec2::from_angle(angle);
    let (shift, lift) = (
        DVec2::new(draw.within(reach), draw.within(reach)),
        draw.within(1000.0),
    );
    let mut design = original.design.clone();
    for segment in &mut design.horizontal {
        segment.start_point = (turn.rotate(segment.start_point.into()) + shift).into();
        segment.start_direction += angle;
    }
    for segment in &mut design.vertical {
        segment.start_height += lift;
    }
    original.assert_maps("moved", &design, |point| {
        let pair = |x: Option<f64>, y: Option<f64>| Some(turn.rotate(DVec2::new(x?, y?)));
        let (place, tangent) = (pair(point.x, point.y), pair(point.tx, point.ty));
        Point {
            x: place.map(|it| it.x + shift.x),
            y: place.map(|it| it.y + shift.y),
            z: point.z.map(|z| z + lift),
            tx: tangent.map(|it| it.x),
            ty: tangent.map(|it| it.y),
            ..point
        }
    });
}

pub(super) fn turned_once_more(original: &Original, draw: &mut Draw) {
    let mut design = original.design.clone();
    for segment in &mut design.horizontal {
        segment.start_direction += draw.sign() * TAU;
    }
    original.assert_maps("2π added", &design, |point| point);
}

pub(super) fn mirrored_in_plan(original: &Original) {
    let mut design = original.design.clone();
    for segment in &mut design.horizontal {
        negate([&mut segment.start_point[1], &mut segment.start_direction]);
        negate(plan_radii(&mut segment.shape));
    }
    for segment in &mut design.cant {
        segment.start_cant.reverse();
        segment.end_cant.reverse();
    }
    original.assert_maps("mirrored", &design, |point| Point {
        y: negated(point.y),
        ty: negated(point.ty),
        ..other_side(point)
    });
}

pub(super) fn crest_for_sag(original: &Original) {
    let mut design = original.design.clone();
    for segment in &mut design.vertical {
        negate([&mut segment.start_height, &mut segment.start_gradient]);
        negate(profile_radii(&mut segment.shape));
    }
    original.assert_maps("crest for sag", &design, |point| Point {
        z: negated(point.z),
        tz: negated(point.tz),
        gradient: negated(point.gradient),
        ..point
    });
}

/// The point with left and right exchanged.
pub(super) fn other_side(point: Point) -> Point {
    Point {
        curvature: negated(point.curvature),
        cant_left: point.cant_right,
        cant_right: point.cant_left,
        bank: negated(point.bank),
        ..point
    }
}

pub(super) fn negate<'a>(values: impl IntoIterator<Item = &'a mut f64>) {
    values.into_iter().for_each(|value| *value = -*value);
}
