//! Recognising a wrong answer as that of a seeded fault.
//!
//! A wrong accusation is worse than none, so the likeness must be close and have no rival.

use glam::DVec3;

use super::points::{self, Bank, on_its_line};
use super::trace::{View, gap, off_chord};
use super::{Flaw, Judgement, Terms};
use crate::faults::{Drawn, Fault, Subject};
use crate::protocol::{Capabilities, Point, Polyline, Quantity, Request};
use crate::record::{Aspect, Outcome, Sample};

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
    let distance = |drawn: &Drawn, limit| match &judgement.polyline {
        Some(polyline) => from_polyline(drawn, polyline, terms, limit),
        None => from_points(drawn, judgement, quantity, terms),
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

/// The error that the answer would have, were `drawn` the right curve.
fn from_points(
    drawn: &Drawn,
    judgement: &Judgement,
    quantity: Quantity,
    terms: Terms,
) -> Option<f64> {
    let in_its_place = |(wanted, point): (&Sample, Point)| {
        let like =
            |wanted: Option<f64>, own: Option<f64>| wanted.map_or(Some(None), |_| own.map(Some));
        // The same values are compared as in the judgement, neither more nor fewer.
        let point = Point {
            z: like(wanted.point.z, point.z)?,
            tz: like(wanted.point.tz, point.tz)?,
            cant_left: like(wanted.point.cant_left, point.cant_left)?,
            cant_right: like(wanted.point.cant_right, point.cant_right)?,
            bank: like(wanted.point.bank, point.bank)?,
            ..point
        };
        point.finite().x.and(Some(Sample { point, ..*wanted }))
    };
    let supposed: Vec<Sample> = judgement
        .expected
        .iter()
        .zip(drawn.points())
        .map(in_its_place)
        .collect::<Option<_>>()?;
    let got: Vec<Point> = judgement.got.iter().map(|sample| sample.point).collect();
    let retrial = points::judge(&supposed, &got, terms, Bank::AnyReading);
    let aspect = retrial
        .aspects
        .iter()
        .find(|aspect| aspect.quantity == quantity)?;
    // A fault that would also spoil a quantity which the answer has right is not its cause.
    let spoils = |(before, after): (&Aspect, &Aspect)| {
        before.quantity != quantity
            && after.worst > before.worst.map(|worst| worst + before.allowed)
    };
    let is_contradicted = judgement.aspects.iter().zip(&retrial.aspects).any(spoils);
    aspect
        .worst
        .filter(|_| !is_contradicted && retrial.flaw != Some(Flaw::Missing(quantity)))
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
