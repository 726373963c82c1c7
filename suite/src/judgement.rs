//! What comes of holding an answer against the expected one, whatever the question.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::cases::{Subject, Verdict};
use crate::protocol::{Capabilities, Height, Point, Polyline, Quantity, Request, Sample};
use crate::record::{Aspect, CaseResult, Flaw, IfcFile, MeshOutline, Outcome, Written};
use crate::text;
use crate::vector::angle;

/// The fields mean what they mean in [`CaseResult`].
#[derive(Debug, Clone)]
pub(crate) struct Judgement {
    pub outcome: Outcome,
    pub flaw: Option<Flaw>,
    pub message: Option<String>,
    pub expected: Vec<Sample>,
    pub got: Vec<Sample>,
    pub polyline: Option<Polyline>,
    pub mesh: Option<MeshOutline>,
    pub chord_stray: Option<f64>,
    pub aspects: Vec<Aspect>,
    pub readings: Vec<String>,
    pub written: Option<Written>,
}

impl Judgement {
    pub(crate) fn new(outcome: Outcome, message: Option<String>) -> Self {
        Self {
            outcome,
            flaw: None,
            message,
            expected: Vec::new(),
            got: Vec::new(),
            polyline: None,
            mesh: None,
            chord_stray: None,
            aspects: Vec::new(),
            readings: Vec::new(),
            written: None,
        }
    }

    /// The judgement that a result was made from.
    pub(crate) fn of(result: &CaseResult) -> Self {
        Self {
            flaw: result.flaw,
            expected: result.expected.clone(),
            got: result.got.clone(),
            polyline: result.polyline.clone(),
            aspects: result.aspects.clone(),
            ..Self::new(result.outcome, None)
        }
    }

    /// The result of a valid case of which nothing is known but its request.
    pub(crate) fn into_result(self, request: &Request) -> CaseResult {
        CaseResult {
            case: request.case.clone(),
            outcome: self.outcome,
            id: String::new(),
            dialect: request.dialect,
            verdict: Verdict::Valid,
            level: None,
            grade: None,
            crashed: false,
            catches: String::new(),
            mistake: String::new(),
            clause: String::new(),
            tags: Vec::new(),
            rule: None,
            doubt: None,
            entity: request.entity.clone(),
            subject: Subject::Curve,
            question: request.question,
            attributes: BTreeMap::new(),
            file: IfcFile::new(request.format, &request.file),
            curve: request.curve,
            cause: None,
            flaw: self.flaw,
            expected: self.expected,
            expected_by_kernel: false,
            got: self.got,
            polyline: self.polyline,
            mesh: self.mesh,
            chord_stray: self.chord_stray,
            aspects: self.aspects,
            readings: self.readings,
            written: self.written,
            message: self.message,
            rerun: String::new(),
        }
    }

    pub(crate) fn failed(flaw: Flaw, message: String) -> Self {
        Self {
            flaw: Some(flaw),
            ..Self::new(Outcome::Fail, Some(message))
        }
    }
}

/// What an answer is held to.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    pub capabilities: &'a Capabilities,
    pub omits: &'a [Quantity],
    pub tolerance: f64,
    pub bank: Bank,
}

impl Terms<'_> {
    pub(crate) fn offers(&self, quantity: Quantity) -> bool {
        let omitted = quantity != Quantity::Position && self.omits.contains(&quantity);
        self.capabilities.offers(quantity) && !omitted
    }

    pub(crate) fn at_track_centre(&self) -> bool {
        self.capabilities.height == Height::TrackCentre
    }
}

/// Which bank angles are right.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bank {
    Exact,
    /// The standard gives asin(D/b) and then equates it with D/b and atan(D/b), so all between them,
    /// whether it is the rails or the angle that ramps.
    AnyReading,
}

/// The tolerance plus four units in the last place of the largest coordinate.
pub(crate) fn allowed(tolerance: f64, expected: &[Sample]) -> f64 {
    let coordinates = expected
        .iter()
        .flat_map(|s| [s.point.x, s.point.y, s.point.z])
        .flatten();
    let largest = coordinates.map(f64::abs).fold(0.0, f64::max);
    tolerance + 4.0 * (largest.next_up() - largest)
}

/// Each point where it was asked, without what is not finite.
pub(crate) fn paired(expected: &[Sample], got: &[Point]) -> Vec<Sample> {
    let pair = |(wanted, point): (&Sample, &Point)| Sample {
        distance: wanted.distance,
        point: point.finite(),
    };
    expected.iter().zip(got).map(pair).collect()
}

/// How far a value is off: 0 if none is expected, and `None` if it is missing.
pub(crate) fn difference(expected: Option<f64>, got: Option<f64>) -> Option<f64> {
    expected.map_or(Some(0.0), |wanted| Some((got? - wanted).abs()))
}

pub(crate) fn position_error(expected: &Point, got: &Point) -> Option<f64> {
    let in_plan = difference(expected.x, got.x)?.hypot(difference(expected.y, got.y)?);
    Some(in_plan.hypot(difference(expected.z, got.z)?))
}

/// The angle between the tangents, in space or in plan.
pub(crate) fn direction_error(expected: &Point, got: &Point, in_space: bool) -> Option<f64> {
    angle_between(tangent(expected, in_space)?, tangent(got, in_space)?)
}

pub(crate) fn angle_between(a: DVec3, b: DVec3) -> Option<f64> {
    Some(angle(a.try_normalize()?, b.try_normalize()?))
}

pub(crate) fn tangent(point: &Point, in_space: bool) -> Option<DVec3> {
    let rise = if in_space { point.tz? } else { 0.0 };
    DVec3::new(point.tx?, point.ty?, rise).try_normalize()
}

/// The aspects of one answer, and what is wrong with them.
pub(crate) struct Scores {
    allowed: f64,
    /// What the numbers asked at are called, if there are any.
    asked_at: Option<&'static str>,
    aspects: Vec<Aspect>,
    flaws: Vec<(Flaw, String)>,
}

impl Scores {
    pub(crate) fn new(allowed: f64, asked_at: Option<&'static str>) -> Self {
        Self {
            allowed,
            asked_at,
            aspects: Vec::new(),
            flaws: Vec::new(),
        }
    }

    /// Takes the errors of a quantity wherever it is expected, unless the implementation does not offer it.
    pub(crate) fn add(
        &mut self,
        quantity: Quantity,
        terms: Terms,
        along: impl Iterator<Item = (f64, Option<f64>)>,
    ) {
        let mut along = along.peekable();
        match along.peek() {
            None => {}
            Some(_) if terms.offers(quantity) => self.measured(quantity, along),
            Some(_) => self.not_offered(quantity),
        }
    }

    /// Fails the position, which has been measured, for more than its errors.
    pub(crate) fn fail_position(&mut self, flaw: Flaw, why: String) {
        self.aspects[0].outcome = Outcome::Fail;
        // Only wrong ends leave it open how far the rest is off.
        if flaw != Flaw::WrongEnds {
            self.flaws.clear();
        }
        self.flaws.insert(0, (flaw, why));
    }

    /// Takes the error at each distance; `None` where the value is missing.
    pub(crate) fn measured(
        &mut self,
        quantity: Quantity,
        along: impl Iterator<Item = (f64, Option<f64>)>,
    ) {
        let allowed = self.allowed;
        let at = |number| {
            self.asked_at.map_or(String::new(), |name| {
                format!(" at {name} {}", metres(number))
            })
        };
        let (mut errors, mut missing) = (Vec::new(), None);
        for (distance, error) in along {
            match error {
                // A wild answer can overflow, and a record holds only finite numbers.
                Some(error) => errors.push([distance, error.min(f64::MAX)]),
                None => missing = missing.or(Some(distance)),
            }
        }
        let worst = errors.iter().copied().max_by(|a, b| a[1].total_cmp(&b[1]));
        let name = quantity.name();
        let flaw = match (missing, worst) {
            (Some(distance), _) => Some((
                Flaw::Missing(quantity),
                format!("{name} is missing or not finite{}", at(distance)),
            )),
            (None, Some([distance, error])) if error > allowed => Some((
                Flaw::Off(quantity),
                format!("{name} is {} off{}", quantity.show(error), at(distance)),
            )),
            _ => None,
        };
        let outcome = if flaw.is_some() {
            Outcome::Fail
        } else {
            Outcome::Pass
        };
        let worst = worst.map(|[_, error]| error);
        self.aspects.push(Aspect {
            quantity,
            outcome,
            allowed,
            worst,
            missing: missing.is_some(),
            errors,
        });
        self.flaws.extend(flaw);
    }

    pub(crate) fn not_offered(&mut self, quantity: Quantity) {
        let (outcome, allowed) = (Outcome::Unsupported, self.allowed);
        self.aspects.push(Aspect {
            quantity,
            outcome,
            allowed,
            worst: None,
            missing: false,
            errors: Vec::new(),
        });
    }

    /// Direction and bank are extras, but a case about cant is not passed without cant.
    pub(crate) fn conclude(self, frame_gives_cant: bool) -> Judgement {
        let lacks_cant =
            |a: &Aspect| a.quantity == Quantity::Cant && a.outcome == Outcome::Unsupported;
        let judgement = if let Some((first, _)) = self.flaws.first() {
            let all: Vec<&str> = self.flaws.iter().map(|(_, words)| words.as_str()).collect();
            Judgement::failed(*first, all.join("; "))
        } else if self.aspects.iter().any(lacks_cant) && !frame_gives_cant {
            Judgement::new(
                Outcome::Unsupported,
                Some("the position is right, but it gives no cant".into()),
            )
        } else {
            Judgement::new(Outcome::Pass, None)
        };
        Judgement {
            aspects: self.aspects,
            ..judgement
        }
    }
}

/// A length along the curve, to the micrometre.
pub(crate) fn metres(distance: f64) -> String {
    format!("{} m", text::number((distance * 1e6).round() / 1e6 + 0.0))
}
