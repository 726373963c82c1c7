//! The judge: a pure function from a question, a reply, the capabilities and the tolerance to an outcome.

pub(crate) mod points;
mod polyline;
pub(crate) mod strict;
pub(crate) mod trace;

use crate::cases::{Case, Reading, Verdict};
use crate::protocol::{
    Answer, Capabilities, Height, Implementation, Polyline, Quantity, Reply, Request, Sample,
};
use crate::record::{self, Aspect, CaseResult, Flaw, Outcome};
use crate::text;
use points::Bank;

pub(crate) const DEFAULT_TOLERANCE: f64 = record::EXACT;

/// Enough of a library's message to act on, and little enough for thousands of results.
const MESSAGE_CHARS: usize = 1500;

/// A request, and what the right reply to it is.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub request: &'a Request,
    pub verdict: Verdict,
    /// One for a valid file, none for an invalid one.
    pub readings: &'a [Reading],
}

impl<'a> Question<'a> {
    pub(crate) fn of(case: &'a Case, request: &'a Request) -> Self {
        Self {
            request,
            verdict: case.verdict,
            readings: &case.readings,
        }
    }
}

/// The fields mean what they mean in [`CaseResult`].
#[derive(Debug, Clone)]
pub(crate) struct Judgement {
    pub outcome: Outcome,
    pub flaw: Option<Flaw>,
    pub message: Option<String>,
    pub expected: Vec<Sample>,
    pub got: Vec<Sample>,
    pub polyline: Option<Polyline>,
    pub chord_stray: Option<f64>,
    pub aspects: Vec<Aspect>,
    pub readings: Vec<String>,
}

impl Judgement {
    fn new(outcome: Outcome, message: Option<String>) -> Self {
        Self {
            outcome,
            flaw: None,
            message,
            expected: Vec::new(),
            got: Vec::new(),
            polyline: None,
            chord_stray: None,
            aspects: Vec::new(),
            readings: Vec::new(),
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

    fn failed(flaw: Flaw, message: String) -> Self {
        Self {
            flaw: Some(flaw),
            ..Self::new(Outcome::Fail, Some(message))
        }
    }

    /// Whether what was measured is the expected curve, however coarsely it is drawn.
    fn agrees(&self) -> bool {
        let shows_shape = self.polyline.as_ref().is_some_and(polyline::shows_shape);
        let is_coarse = self.flaw == Some(Flaw::TooFewChords) && shows_shape;
        (self.flaw.is_none() || is_coarse) && !self.aspects.is_empty()
    }
}

/// What an answer is held to.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    pub capabilities: &'a Capabilities,
    pub omits: &'a [Quantity],
    pub tolerance: f64,
}

impl Terms<'_> {
    fn offers(&self, quantity: Quantity) -> bool {
        let omitted = quantity != Quantity::Position && self.omits.contains(&quantity);
        self.capabilities.offers(quantity) && !omitted
    }

    fn at_track_centre(&self) -> bool {
        self.capabilities.height == Height::TrackCentre
    }
}

/// An infinite tolerance would pass anything, and NaN would compare as never exceeded.
pub(crate) fn check_tolerance(tolerance: f64) -> Result<f64, &'static str> {
    let is_usable = tolerance.is_finite() && tolerance >= 0.0;
    is_usable
        .then_some(tolerance)
        .ok_or("the tolerance must be a length in metres, such as 0.001")
}

/// Reads the value of `--tolerance`.
pub(crate) fn parse_tolerance(text: &str) -> Result<f64, &'static str> {
    check_tolerance(text.parse().unwrap_or(f64::NAN))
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

/// Puts a request to an implementation, unless it lies outside the capabilities.
pub(crate) fn ask(
    implementation: &mut dyn Implementation,
    capabilities: &Capabilities,
    request: &Request,
) -> Reply {
    if !capabilities.dialects.contains(&request.dialect) {
        Answer::Unsupported(format!("does not read the {} dialect", request.dialect)).into()
    } else if !capabilities.formats.contains(&request.format) {
        Answer::Unsupported(format!(
            "does not read .{} files",
            request.format.extension()
        ))
        .into()
    } else {
        implementation.evaluate(request)
    }
}

pub(crate) fn judge(
    question: Question,
    reply: &Reply,
    capabilities: &Capabilities,
    tolerance: f64,
) -> Judgement {
    let terms = Terms {
        capabilities,
        omits: &reply.omits,
        tolerance,
    };
    let mut judgement = match (&reply.answer, question.verdict) {
        (Answer::Error(how), _) => Judgement::new(Outcome::Error, Some(how.clone())),
        (Answer::Timeout(how), _) => Judgement::new(Outcome::Timeout, Some(how.clone())),
        (_, Verdict::Invalid) => invalid(reply, capabilities),
        (_, Verdict::Valid) => valid(question, reply, terms),
        (_, Verdict::Open) => open(question, reply, terms),
    };
    if let (true, Some(first)) = (judgement.expected.is_empty(), question.readings.first()) {
        judgement.expected.clone_from(&first.samples);
    }
    judgement.message = judgement
        .message
        .map(|m| text::shorten(&m, MESSAGE_CHARS).into_owned());
    judgement
}

/// What the implementation says is wrong with the file, if anything.
fn objection(reply: &Reply) -> Option<String> {
    match &reply.answer {
        _ if !reply.violations.is_empty() => Some(reply.violations.join("; ")),
        Answer::Rejected(why) => Some(why.clone()),
        _ => None,
    }
}

fn invalid(reply: &Reply, capabilities: &Capabilities) -> Judgement {
    match (objection(reply), &reply.answer) {
        (Some(why), _) => Judgement::new(Outcome::Pass, Some(why)),
        (None, Answer::Unsupported(why)) => Judgement::new(Outcome::Unsupported, Some(why.clone())),
        _ if capabilities.validates => {
            Judgement::failed(Flaw::AcceptsInvalid, "accepted an invalid file".into())
        }
        _ => {
            let why = "accepted the file, and does not claim to validate";
            Judgement::new(Outcome::Unsupported, Some(why.into()))
        }
    }
}

fn valid(question: Question, reply: &Reply, terms: Terms) -> Judgement {
    let expected = question
        .readings
        .first()
        .map_or(&[][..], |reading| &reading.samples);
    let mut judgement = measure(
        question.request,
        expected,
        &reply.answer,
        terms,
        Bank::AnyReading,
    );
    // Were this free, objecting to every file would pass every invalid case.
    if let (None, Some(why)) = (judgement.flaw, objection(reply)) {
        judgement.outcome = Outcome::Fail;
        judgement.flaw = Some(Flaw::FalseAlarm);
        judgement.message = Some(format!("reports a violation in a valid file: {why}"));
    }
    judgement
}

fn open(question: Question, reply: &Reply, terms: Terms) -> Judgement {
    let (rejecting, evaluating): (Vec<_>, Vec<_>) = question
        .readings
        .iter()
        .partition(|reading| reading.rejects());
    let against_each = |bank| -> Vec<Judgement> {
        let one = |r: &&Reading| measure(question.request, &r.samples, &reply.answer, terms, bank);
        evaluating.iter().map(one).collect()
    };
    // The exact angle comes first, since the readings of bank may be the very doubt.
    let mut trials = against_each(Bank::Exact);
    if !trials.iter().any(Judgement::agrees) {
        trials = against_each(Bank::AnyReading);
    }
    if let Answer::Polyline(polyline) = &reply.answer {
        polyline::settle_by_ends(&mut trials, polyline, terms);
    }
    let agreeing = evaluating
        .iter()
        .zip(&trials)
        .filter(|(_, trial)| trial.agrees());
    let mut taken: Vec<String> = agreeing.map(|(reading, _)| reading.name.clone()).collect();
    let tells_apart = taken.len() < evaluating.len();
    let objection = objection(reply);
    if objection.is_some() {
        taken.extend(rejecting.iter().map(|reading| reading.name.clone()));
    }

    let closest = trials.iter().position(Judgement::agrees).unwrap_or(0);
    let mut judgement = trials
        .into_iter()
        .nth(closest)
        .unwrap_or_else(|| match &reply.answer {
            Answer::Unsupported(why) => Judgement::new(Outcome::Unsupported, Some(why.clone())),
            _ => Judgement::new(Outcome::Open, None),
        });
    let said_nothing = !judgement.agrees() || !tells_apart;
    if judgement.outcome == Outcome::Unsupported && said_nothing && objection.is_none() {
        return judgement;
    }
    judgement.message = match (taken.is_empty(), judgement.message.take()) {
        (true, Some(why)) => Some(format!(
            "takes none of the readings; against the first: {why}"
        )),
        (true, None) => Some("takes none of the readings".into()),
        (false, _) => objection,
    };
    Judgement {
        outcome: Outcome::Open,
        flaw: None,
        readings: taken,
        ..judgement
    }
}

/// Holds an answer against one list of expected samples.
fn measure(
    request: &Request,
    expected: &[Sample],
    answer: &Answer,
    terms: Terms,
    bank: Bank,
) -> Judgement {
    match answer {
        Answer::Points(got) => points::judge(expected, got, terms, bank),
        Answer::Polyline(got) => polyline::judge(request, expected, got, terms),
        Answer::Rejected(why) => {
            Judgement::failed(Flaw::RejectsValid, format!("rejected the file: {why}"))
        }
        Answer::Unsupported(why) | Answer::Error(why) | Answer::Timeout(why) => {
            Judgement::new(Outcome::Unsupported, Some(why.clone()))
        }
    }
}

#[cfg(test)]
mod tests;
