//! Shortcuts in arithmetic.

use glam::DVec2;
use ifc_gauge_kernel::internal::{HeightReference, Law, PlanShape, Transition, TransitionType};

use super::{Original, SeededFault};
use crate::protocol::Point;

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_point("Rounds coordinates to millimetres", |_, _, point| {
        let rounded = |value: Option<f64>| value.map(|value| (1e3 * value).round() / 1e3);
        Some(Point {
            x: rounded(point.x),
            y: rounded(point.y),
            z: rounded(point.z),
            ..point
        })
    }),
    SeededFault::in_point("Swaps x and y", |_, _, point| {
        Some(Point {
            x: point.y,
            y: point.x,
            tx: point.ty,
            ty: point.tx,
            ..point
        })
    }),
    SeededFault::in_point("Takes heights below sea level for 0", |_, _, point| {
        Some(Point {
            z: Some(point.z?.max(0.0)),
            ..point
        })
    }),
    SeededFault::in_point("Rounds coordinates to single precision", |_, _, point| {
        let single = |value: Option<f64>| value.map(|value| f64::from(value as f32));
        Some(Point {
            x: single(point.x),
            y: single(point.y),
            z: single(point.z),
            ..point
        })
    }),
    SeededFault::in_point(
        "Cuts the clothoid's series off after two terms in x and y",
        |original, distance, point| clothoid_series(original, distance, point, 2),
    ),
    SeededFault::in_point(
        "Cuts the clothoid's series off after four terms in x and y",
        |original, distance, point| clothoid_series(original, distance, point, 4),
    ),
    SeededFault::in_point(
        "Loses digits by going through the far centre of a flat arc",
        |original, distance, point| {
            let current = PlanSegment::at(original, distance)?;
            let PlanShape::Arc { radius } = current.shape else {
                return None;
            };
            let radius = original.design.as_ref()?.units.length(radius);
            let centre = current.start + current.direction.perp() * radius;
            let heading = current.direction.to_angle() + current.along / radius;
            (radius != 0.0)
                .then(|| moved(point, centre - DVec2::from_angle(heading).perp() * radius))
        },
    ),
    SeededFault::in_point(
        "Measures along chords of about 1 m, not along the curve",
        along_chords,
    ),
    SeededFault::in_point(
        "Integrates transition curves by the trapezoidal rule, in steps of up to 2 m",
        trapezoids,
    ),
    SeededFault::in_point(
        "Divides by the length of the closing segment",
        |original, distance, point| {
            let last = original
                .centreline
                .path
                .segments()
                .last()
                .filter(|built| distance >= built.start)?;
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
struct PlanSegment {
    shape: PlanShape,
    start: DVec2,
    direction: DVec2,
    length: f64,
    /// How far into the segment the distance is.
    along: f64,
}

impl PlanSegment {
    fn at(original: &Original, distance: f64) -> Option<Self> {
        let centreline =
            Some(&original.centreline).filter(|centreline| centreline.placement.is_none())?;
        let (built, along) = centreline.path.find(distance, centreline.tolerance)?;
        let mut segments = original.design.as_ref()?.horizontal.iter();
        let shape = segments
            .find(|segment| segment.header.instance == built.instance)?
            .shape;
        let start = built.geometry.at(0.0);
        Some(Self {
            shape,
            start: start.point,
            direction: start.tangent,
            length: built.length,
            along,
        })
    }
}

/// A clothoid from a straight: x + iy = s·Σ (iθ)ⁿ/(n!·(2n + 1)), where θ = s²/2RL.
pub(super) fn clothoid_series(
    original: &Original,
    distance: f64,
    point: Point,
    terms: u32,
) -> Option<Point> {
    let PlanSegment {
        shape,
        start,
        direction,
        length,
        along,
    } = PlanSegment::at(original, distance)?;
    let PlanShape::Transition(Transition {
        transition_type: TransitionType::Spiral(Law::Linear),
        start_radius: 0.0,
        end_radius,
    }) = shape
    else {
        return None;
    };
    let turn = along * along / (2.0 * original.design.as_ref()?.units.length(end_radius) * length);
    let (mut sum, mut power) = (DVec2::ZERO, DVec2::X);
    for n in (0..2 * terms).map(f64::from) {
        sum += power / (2.0 * n + 1.0);
        power = power.perp() * turn / (n + 1.0);
    }
    turn.is_finite()
        .then(|| moved(point, start + direction.rotate(sum * along)))
}

/// Each segment in plan is cut into equal chords of at most 1 m.
fn along_chords(original: &Original, distance: f64, point: Point) -> Option<Point> {
    let centreline = Some(&original.centreline).filter(|centreline| {
        centreline.placement.is_none() && centreline.height_reference != HeightReference::Path
    })?;
    let step = |length: f64| length / length.ceil();
    // A chord is shorter than its arc h by κ²h³/24.
    let mut shortfall = 0.0;
    for built in centreline
        .path
        .segments()
        .iter()
        .filter(|built| built.length > 0.0 && built.start < distance)
    {
        let run = built.length.min(distance - built.start);
        let bend = mean(|share| built.geometry.at(share * run).curvature.powi(2));
        shortfall += run * bend * step(built.length).powi(2) / 24.0;
    }
    // The last chord runs on beyond the end.
    let (built, _) = centreline.path.find(
        centreline.length().min(distance + shortfall),
        centreline.tolerance,
    )?;
    let along = distance + shortfall - built.start;
    let step = step(built.length);
    let before = (along / step).floor().min(built.length.ceil() - 1.0);
    let corner = |n: f64| built.geometry.at(built.length.min(n * step)).point;
    (built.length > 0.0).then(|| {
        moved(
            point,
            corner(before).lerp(corner(before + 1.0), along / step - before),
        )
    })
}

/// The mean of a function from 0 to 1, by Simpson's rule.
pub(super) fn mean(function: impl Fn(f64) -> f64) -> f64 {
    (function(0.0) + 4.0 * function(0.5) + function(1.0)) / 6.0
}

fn trapezoids(original: &Original, distance: f64, point: Point) -> Option<Point> {
    let current = PlanSegment::at(original, distance)
        .filter(|current| matches!(current.shape, PlanShape::Transition(_)))?;
    let (built, along) = original
        .centreline
        .path
        .find(distance, original.centreline.tolerance)?;
    let steps = (0.5 * along).ceil().clamp(16.0, 4096.0);
    let tangent = |n: u32| built.geometry.at(along * f64::from(n) / steps).tangent;
    let inner: DVec2 = (1..steps as u32).map(tangent).sum();
    let sum = inner + 0.5 * (tangent(0) + tangent(steps as u32));
    Some(moved(point, current.start + sum * along / steps))
}
