//! Recognising a wrong answer as that of a seeded fault.
//!
//! A wrong accusation is worse than none, so the likeness must be close and have no rival.

use glam::DVec3;

use super::points::{self, Bank, on_its_line};
use super::trace::{View, gap, off_chord};
use super::{Judgement, Terms};
use crate::faults::{Drawn, Fault, Subject};
use crate::protocol::{Capabilities, Point, Polyline, Quantity, Request, Sample};
use crate::record::{Aspect, Outcome};

/// A fault may leave this share of the error unexplained.
const UNEXPLAINED: f64 = 0.01;

/// Chords to stand for a faulty curve. Their sag, 2e-5 of the radius on a whole circle, can only hide a likeness.
const CHORDS: u32 = 512;

/// The cause of the one fault whose answer this is, in the quantity that failed.
pub(super) fn only_fault(
    request: &Request,
    judgement: &Judgement,
    quantity: Quantity,
    capabilities: &Capabilities,
) -> Option<&'static str> {
    let subject = Subject::read(request)?;
    let aspect = judgement
        .aspects
        .iter()
        .find(|aspect| aspect.quantity == quantity)?;
    let unoffered = judgement
        .aspects
        .iter()
        .filter(|aspect| aspect.outcome == Outcome::Unsupported);
    let omits: Vec<Quantity> = unoffered.map(|aspect| aspect.quantity).collect();
    let terms = Terms {
        capabilities,
        omits: &omits,
        tolerance: aspect.allowed,
    };
    let right = retrial(&subject.drawn(), judgement, terms);
    let distance = |drawn: &Drawn, limit| match &judgement.polyline {
        Some(polyline) => from_polyline(drawn, polyline, terms, limit),
        None => from_points(
            right.as_ref()?,
            &retrial(drawn, judgement, terms)?,
            quantity,
        ),
    };
    let error = distance(&subject.drawn(), f64::INFINITY)?;
    // Any two curves that are far too small, or far away, look alike beside the size of the error.
    let size = if quantity == Quantity::Position {
        extent(judgement) + aspect.allowed
    } else {
        error
    };
    let limit = UNEXPLAINED * error.min(size);
    let mut alike = Fault::all().filter(|fault| {
        let drawn = fault.apply(&subject).filter(|drawn| !drawn.is_untouched());
        drawn
            .and_then(|drawn| distance(&drawn, limit))
            .is_some_and(|rest| rest < limit)
    });
    let (first, rival) = (alike.next()?, alike.next());
    rival.is_none().then_some(first.cause)
}

/// How far the answer reaches from its first point.
fn extent(judgement: &Judgement) -> f64 {
    let places: Vec<DVec3> = match &judgement.polyline {
        Some(polyline) => path(polyline).1,
        None => judgement
            .got
            .iter()
            .map(|got| View::Space.place(0.0, &got.point))
            .collect(),
    };
    places
        .iter()
        .map(|place| gap(*place, places[0]))
        .fold(0.0, f64::max)
}

/// How the points would be judged, were `drawn` the right curve.
fn retrial(drawn: &Drawn, judgement: &Judgement, terms: Terms) -> Option<Judgement> {
    let in_its_place = |(wanted, point): (&Sample, Point)| {
        // Heights count just where the case has them. Cant counts everywhere, as evidence.
        let like =
            |wanted: Option<f64>, own: Option<f64>| wanted.map_or(Some(None), |_| own.map(Some));
        let (z, tz) = (
            like(wanted.point.z, point.z)?,
            like(wanted.point.tz, point.tz)?,
        );
        point.finite().x.and(Some(Sample {
            point: Point { z, tz, ..point },
            ..*wanted
        }))
    };
    let supposed = judgement
        .expected
        .iter()
        .zip(drawn.points())
        .map(in_its_place);
    let got: Vec<Point> = judgement.got.iter().map(|sample| sample.point).collect();
    Some(points::judge(
        &supposed.collect::<Option<Vec<_>>>()?,
        &got,
        terms,
        Bank::AnyReading,
    ))
}

/// The error that a fault leaves, unless it would also spoil a quantity that the answer has right.
fn from_points(right: &Judgement, faulty: &Judgement, quantity: Quantity) -> Option<f64> {
    let left = |quantity| {
        faulty
            .aspects
            .iter()
            .find(|aspect| aspect.quantity == quantity)?
            .worst
    };
    let is_spoilt = |other: &Aspect| {
        other.quantity != quantity
            && left(other.quantity) > other.worst.map(|worst| worst + other.allowed)
    };
    left(quantity).filter(|_| !right.aspects.iter().any(is_spoilt))
}

fn path(polyline: &Polyline) -> (View, Vec<DVec3>) {
    if polyline.plan.is_empty() {
        (
            View::Space,
            polyline.space.iter().copied().map(DVec3::from).collect(),
        )
    } else {
        (
            View::Plan,
            polyline
                .plan
                .iter()
                .map(|&[x, y]| DVec3::new(x, y, 0.0))
                .collect(),
        )
    }
}

/// How far the polyline's ends and vertices are from those of `drawn`, or some distance beyond `limit`.
fn from_polyline(drawn: &Drawn, polyline: &Polyline, terms: Terms, limit: f64) -> Option<f64> {
    let (view, mut vertices) = path(polyline);
    // A wrong curve often ends with a leap to its closing segment, which has a place of its own.
    let closes = |vertex: &DVec3| {
        drawn
            .closing_point()
            .is_some_and(|end| end.distance(vertex.truncate()) <= terms.tolerance)
    };
    let own_end = drawn.at(drawn.length());
    if !closes(&View::Plan.place(0.0, &own_end)) {
        vertices.truncate(vertices.iter().rposition(|vertex| !closes(vertex))? + 1);
    }
    let point = |distance| on_its_line(drawn.at(distance), terms);
    let corner = |n| {
        view.place(
            0.0,
            &point(drawn.length() * f64::from(n) / f64::from(CHORDS)),
        )
    };
    let ends = [
        gap(*vertices.first()?, corner(0)),
        gap(*vertices.last()?, corner(CHORDS)),
    ];
    let within_plan = polyline
        .profile
        .iter()
        .filter(|[distance, _]| (0.0..=drawn.length()).contains(distance));
    let heights =
        within_plan.map(|&[distance, z]| point(distance).z.map_or(f64::MAX, |own| (own - z).abs()));
    let worst = ends
        .into_iter()
        .chain(heights)
        .try_fold(0.0, |worst: f64, gap| {
            (!gap.is_nan()).then(|| worst.max(gap))
        })?;
    if worst >= limit {
        return Some(worst);
    }
    let corners: Vec<DVec3> = (0..=CHORDS).map(corner).collect();
    let off = |vertex: &DVec3| {
        let chords = corners
            .windows(2)
            .map(|chord| off_chord(*vertex, chord[0], chord[1]));
        chords.fold(f64::MAX, f64::min)
    };
    Some(vertices.iter().map(off).fold(worst, f64::max))
}
