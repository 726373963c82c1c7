//! Holding an answer against that of a seeded fault.

use glam::DVec3;

use crate::faults::{Drawn, Original, SeededFault};
use crate::judgement::{Bank, Judgement, Terms, paired};
use crate::protocol::{Capabilities, Point, Polyline, Quantity, Question, Request, Sample};
use crate::questions;
use crate::questions::curve::points::on_its_line;
use crate::questions::curve::trace::{View, gap, off_chord};
use crate::record::{Aspect, Flaw, Outcome};

/// A fault may leave this share of the error unexplained.
const UNEXPLAINED: f64 = 0.01;

/// Chords to stand for a faulty curve. Their sag, 2e-5 of the radius on a whole circle, can only hide a match.
const CHORDS: u32 = 512;

/// An answer contradicts a fault if it is this many tolerances from the fault's.
const MARGIN: f64 = 10.0;

/// One answer, ready to be held against many faults.
pub(super) struct Comparison<'a> {
    question: Question,
    original: Original<'a>,
    judgement: Judgement,
    capabilities: &'a Capabilities,
    omits: Vec<Quantity>,
    /// The quantity that is off, and how near a fault must come in it.
    off: Option<(Quantity, f64)>,
    /// The points against the right curve, where there are points.
    right: Option<Judgement>,
}

impl<'a> Comparison<'a> {
    /// `None` if there is no answer to compare.
    pub(super) fn new(
        request: &'a Request,
        mut judgement: Judgement,
        capabilities: &'a Capabilities,
    ) -> Option<Self> {
        // A record keeps too little of a mesh.
        judgement
            .aspects
            .first()
            .filter(|_| request.question != Question::Solid)?;
        let unoffered = judgement
            .aspects
            .iter()
            .filter(|aspect| aspect.outcome == Outcome::Unsupported);
        let omits = unoffered.map(|aspect| aspect.quantity).collect();
        if judgement.outcome == Outcome::Pass && judgement.polyline.take().is_some() {
            judgement.got.clone_from(&judgement.expected);
        }
        let mut comparison = Self {
            question: request.question,
            original: Original::read(request)?,
            judgement,
            capabilities,
            omits,
            off: None,
            right: None,
        };
        comparison.right = comparison.retrial(&comparison.original.drawn());
        comparison.off = comparison.limit();
        Some(comparison)
    }

    fn terms(&self) -> Terms<'_> {
        Terms {
            capabilities: self.capabilities,
            omits: &self.omits,
            tolerance: self.judgement.aspects[0].allowed,
            bank: Bank::AnyReading,
        }
    }

    fn retrial(&self, drawn: &Drawn) -> Option<Judgement> {
        let has_points = !self.judgement.got.is_empty();
        has_points.then(|| retrial(self.question, drawn, &self.judgement, self.terms()))?
    }

    fn limit(&self) -> Option<(Quantity, f64)> {
        let quantity = match self.judgement.flaw? {
            Flaw::Off(quantity) => quantity,
            Flaw::WrongEnds | Flaw::Backwards => Quantity::Position,
            _ => return None,
        };
        let error = self.distance(&self.original.drawn(), quantity, f64::INFINITY)?;
        // Any two curves that are far too small, or far away, look alike beside the size of the error.
        let size = match quantity {
            Quantity::Position if self.question == Question::Curve => {
                extent(&self.judgement) + self.terms().tolerance
            }
            _ => error,
        };
        Some((quantity, UNEXPLAINED * error.min(size)))
    }

    fn distance(&self, drawn: &Drawn, quantity: Quantity, limit: f64) -> Option<f64> {
        match &self.judgement.polyline {
            Some(polyline) => from_polyline(drawn, polyline, self.terms(), limit),
            None => from_points(self.right.as_ref()?, &self.retrial(drawn)?, quantity),
        }
    }

    fn drawn_with(&self, fault: &SeededFault) -> Option<Drawn<'_>> {
        fault
            .apply(&self.original)
            .filter(|drawn| !drawn.is_untouched())
    }

    /// Whether the fault gives this wrong answer.
    pub(super) fn is_reproduced_by(&self, fault: &SeededFault) -> bool {
        self.off.is_some_and(|(quantity, limit)| {
            let rest = self
                .drawn_with(fault)
                .and_then(|drawn| self.distance(&drawn, quantity, limit));
            rest.is_some_and(|rest| rest < limit)
        })
    }

    /// Whether the fault alone would make the answer wrong.
    pub(super) fn is_affected_by(&self, fault: &SeededFault) -> bool {
        let Some(drawn) = self.drawn_with(fault) else {
            return false;
        };
        let right = paired(&self.judgement.expected, &self.original.drawn().points());
        let wrong = drawn.points();
        let definition = questions::of(self.question);
        let terms = Terms {
            capabilities: &Capabilities::new([], Quantity::ALL),
            omits: &[],
            ..self.terms()
        };
        right.len() == wrong.len()
            && definition
                .judge_points(&right, &wrong, terms)
                .flaw
                .is_some()
    }

    /// Whether the fault would have made the answer plainly worse than it is.
    pub(super) fn contradicts(&self, fault: &SeededFault) -> bool {
        let faulty = self
            .drawn_with(fault)
            .and_then(|drawn| self.retrial(&drawn));
        let (Some(right), Some(faulty)) = (&self.right, faulty) else {
            return false;
        };
        right
            .aspects
            .iter()
            .any(|aspect| is_worse(&faulty, aspect, MARGIN))
    }
}

fn worst(judgement: &Judgement, quantity: Quantity) -> Option<f64> {
    let mut aspects = judgement.aspects.iter();
    aspects.find(|aspect| aspect.quantity == quantity)?.worst
}

/// Whether an answer is farther from the faulty curve than from the right one, by some tolerances.
fn is_worse(faulty: &Judgement, right: &Aspect, tolerances: f64) -> bool {
    worst(faulty, right.quantity) > right.worst.map(|worst| worst + tolerances * right.allowed)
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
fn retrial(
    question: Question,
    drawn: &Drawn,
    judgement: &Judgement,
    terms: Terms,
) -> Option<Judgement> {
    let in_its_place = |(wanted, point): (&Sample, Point)| {
        // Heights and axes count just where the case has them. Cant counts everywhere, as evidence.
        let like =
            |wanted: Option<f64>, own: Option<f64>| wanted.map_or(Some(None), |_| own.map(Some));
        let point = Point {
            z: like(wanted.point.z, point.z)?,
            tz: like(wanted.point.tz, point.tz)?,
            tx: wanted.point.tx.and(point.tx),
            up: wanted.point.up.and(point.up),
            ..point
        };
        point.finite().x.and(Some(Sample { point, ..*wanted }))
    };
    let supposed = judgement
        .expected
        .iter()
        .zip(drawn.points())
        .map(in_its_place);
    let got: Vec<Point> = judgement.got.iter().map(|sample| sample.point).collect();
    let supposed: Vec<Sample> = supposed.collect::<Option<_>>()?;
    (supposed.len() == got.len())
        .then(|| questions::of(question).judge_points(&supposed, &got, terms))
}

/// The error that a fault leaves, unless it would also spoil a quantity that the answer has right.
fn from_points(right: &Judgement, faulty: &Judgement, quantity: Quantity) -> Option<f64> {
    let is_spoilt = |other: &Aspect| other.quantity != quantity && is_worse(faulty, other, 1.0);
    worst(faulty, quantity).filter(|_| !right.aspects.iter().any(is_spoilt))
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
