//! Shortcuts in arithmetic.

use glam::DVec2;
use ifc_gauge_kernel::internal::{Form, Law, PlanShape, Transition};

use super::{Fault, Subject};
use crate::protocol::Point;

pub(super) const FAULTS: &[Fault] = &[
    Fault::in_point("Rounds coordinates to single precision", |_, _, point| {
        let single = |value: Option<f64>| value.map(|value| f64::from(value as f32));
        Some(Point {
            x: single(point.x),
            y: single(point.y),
            z: single(point.z),
            ..point
        })
    }),
    Fault::in_point(
        "Cuts the clothoid's series off after two terms in x and y",
        |subject, distance, point| clothoid_series(subject, distance, point, 2),
    ),
    Fault::in_point(
        "Cuts the clothoid's series off after four terms in x and y",
        |subject, distance, point| clothoid_series(subject, distance, point, 4),
    ),
    Fault::in_point(
        "Loses digits by going through the far centre of a flat arc",
        |subject, distance, point| {
            let stretch = Stretch::at(subject, distance)?;
            let PlanShape::Arc { radius } = stretch.shape else {
                return None;
            };
            let radius = subject.design.as_ref()?.units.length(radius);
            let centre = stretch.start + stretch.direction.perp() * radius;
            let heading = stretch.direction.to_angle() + stretch.along / radius;
            (radius != 0.0)
                .then(|| moved(point, centre - DVec2::from_angle(heading).perp() * radius))
        },
    ),
    Fault::in_point(
        "Interpolates between points 1 m apart",
        |subject, distance, point| {
            let before = subject.track.at(distance.floor())?;
            let after = subject
                .track
                .at(distance.ceil().min(subject.track.length()))?;
            let share = (distance - before.distance) / (after.distance - before.distance);
            let chord = DVec2::new(before.x, before.y).lerp(DVec2::new(after.x, after.y), share);
            share.is_finite().then(|| moved(point, chord))
        },
    ),
    Fault::in_point(
        "Divides by the length of the closing segment",
        |subject, distance, point| {
            let last = subject
                .track
                .path
                .links()
                .last()
                .filter(|link| distance >= link.start)?;
            let share = (distance - last.start) / last.length;
            let here = DVec2::new(point.x?, point.y?);
            Some(moved(point, here + 0.0 * share))
        },
    ),
];

fn moved(point: Point, to: DVec2) -> Point {
    Point {
        x: Some(to.x),
        y: Some(to.y),
        ..point
    }
}

/// The horizontal segment at some distance, in metres.
struct Stretch {
    shape: PlanShape,
    start: DVec2,
    direction: DVec2,
    length: f64,
    /// How far into the segment the distance is.
    along: f64,
}

impl Stretch {
    fn at(subject: &Subject, distance: f64) -> Option<Self> {
        let track = Some(&subject.track).filter(|track| track.placement.is_none())?;
        let (link, along) = track.path.find(distance, track.slack)?;
        let mut segments = subject.design.as_ref()?.horizontal.iter();
        let shape = segments
            .find(|segment| segment.origin.instance == link.instance)?
            .shape;
        let start = link.segment.at(0.0);
        Some(Self {
            shape,
            start: start.point,
            direction: start.tangent,
            length: link.length,
            along,
        })
    }
}

/// A clothoid from a straight: x + iy = s·Σ (iθ)ⁿ/(n!·(2n + 1)), where θ = s²/2RL.
pub(super) fn clothoid_series(
    subject: &Subject,
    distance: f64,
    point: Point,
    terms: u32,
) -> Option<Point> {
    let Stretch {
        shape,
        start,
        direction,
        length,
        along,
    } = Stretch::at(subject, distance)?;
    let PlanShape::Transition(Transition {
        form: Form::Spiral(Law::Linear),
        start_radius: 0.0,
        end_radius,
    }) = shape
    else {
        return None;
    };
    let turn = along * along / (2.0 * subject.design.as_ref()?.units.length(end_radius) * length);
    let (mut sum, mut power) = (DVec2::ZERO, DVec2::X);
    for n in (0..2 * terms).map(f64::from) {
        sum += power / (2.0 * n + 1.0);
        power = power.perp() * turn / (n + 1.0);
    }
    turn.is_finite()
        .then(|| moved(point, start + direction.rotate(sum * along)))
}
