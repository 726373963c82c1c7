//! The judge: a pure function from what is expected, a reply, the capabilities and the tolerance to an outcome.

pub(crate) mod strict;

use crate::cases::{Case, Reading, Verdict};
use crate::judgement::{Bank, Judgement, Terms};
use crate::protocol::{Answer, Capabilities, Implementation, Question, Reply, Request};
use crate::questions::{self, curve::polyline, writing};
use crate::record::{self, Flaw, Outcome};
use crate::text;

pub(crate) const DEFAULT_TOLERANCE: f64 = record::EXACT;

/// Enough of a library's message to act on, and little enough for thousands of results.
const MESSAGE_CHARS: usize = 1500;

/// A request, and what the right reply to it is.
#[derive(Clone, Copy)]
pub(crate) struct Expectation<'a> {
    pub request: &'a Request,
    pub verdict: Verdict,
    /// One for a valid file, none for an invalid one.
    pub readings: &'a [Reading],
}

impl<'a> Expectation<'a> {
    pub(crate) fn of(case: &'a Case, request: &'a Request) -> Self {
        Self {
            request,
            verdict: case.verdict,
            readings: &case.readings,
        }
    }
}

/// Whether what was measured is the expected curve, however coarsely it is drawn.
fn agrees(judgement: &Judgement) -> bool {
    let shows_shape = judgement
        .polyline
        .as_ref()
        .is_some_and(polyline::shows_shape);
    let is_coarse = judgement.flaw == Some(Flaw::TooFewChords) && shows_shape;
    (judgement.flaw.is_none() || is_coarse) && !judgement.aspects.is_empty()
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

/// Puts a request to an implementation, unless it lies outside the capabilities.
pub(crate) fn ask(
    implementation: &mut dyn Implementation,
    capabilities: &Capabilities,
    request: &Request,
) -> Reply {
    if !capabilities.questions.contains(&request.question) {
        let question = request.question.name();
        Answer::Unsupported(format!("does not answer the {question} question")).into()
    } else if request.design.is_some() {
        // The file is the design as a layout, and so would be the answer.
        let file = Vec::new();
        implementation.evaluate(&Request {
            file,
            ..request.clone()
        })
    } else if !capabilities.dialects.contains(&request.dialect) {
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
    expectation: Expectation,
    reply: &Reply,
    capabilities: &Capabilities,
    tolerance: f64,
) -> Judgement {
    let terms = Terms {
        capabilities,
        omits: &reply.omits,
        tolerance,
        bank: Bank::AnyReading,
    };
    let mut judgement = match (&reply.answer, expectation.verdict) {
        (Answer::Error(how), _) => Judgement::new(Outcome::Error, Some(how.clone())),
        (Answer::Timeout(how), _) => Judgement::new(Outcome::Timeout, Some(how.clone())),
        (_, Verdict::Invalid) => invalid(reply, capabilities),
        (_, Verdict::Valid) => valid(expectation, reply, terms),
        (_, Verdict::Open) => open(expectation, reply, terms),
    };
    if let (true, Some(first)) = (judgement.expected.is_empty(), expectation.readings.first()) {
        judgement.expected.clone_from(&first.samples);
    }
    if let (None, Some(design)) = (&judgement.written, &expectation.request.design) {
        judgement.written = Some(writing::unanswered(design, judgement.outcome, capabilities));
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

fn valid(expectation: Expectation, reply: &Reply, terms: Terms) -> Judgement {
    let nothing = Reading::default();
    let expected = expectation.readings.first().unwrap_or(&nothing);
    let mut judgement = measure(expectation.request, expected, &reply.answer, terms);
    // Were this free, objecting to every file would pass every invalid case.
    if let (None, Some(why)) = (judgement.flaw, objection(reply)) {
        judgement.outcome = Outcome::Fail;
        judgement.flaw = Some(Flaw::FalseAlarm);
        judgement.message = Some(format!("reports a violation in a valid file: {why}"));
    }
    judgement
}

fn open(expectation: Expectation, reply: &Reply, terms: Terms) -> Judgement {
    let (rejecting, evaluating): (Vec<_>, Vec<_>) = expectation
        .readings
        .iter()
        .partition(|reading| reading.rejects());
    let against_each = |bank| -> Vec<Judgement> {
        let one = |r: &&Reading| {
            measure(
                expectation.request,
                r,
                &reply.answer,
                Terms { bank, ..terms },
            )
        };
        evaluating.iter().map(one).collect()
    };
    // The exact angle comes first, since the readings of bank may be the very doubt.
    let mut trials = against_each(Bank::Exact);
    if !trials.iter().any(agrees) {
        trials = against_each(Bank::AnyReading);
    }
    if let Answer::Polyline(polyline) = &reply.answer {
        polyline::settle_by_ends(&mut trials, polyline, terms);
    }
    let agreeing = evaluating
        .iter()
        .zip(&trials)
        .filter(|(_, trial)| agrees(trial));
    let mut taken: Vec<String> = agreeing.map(|(reading, _)| reading.name.clone()).collect();
    let tells_apart = taken.len() < evaluating.len();
    let objection = objection(reply);
    if objection.is_some() {
        taken.extend(rejecting.iter().map(|reading| reading.name.clone()));
    }

    let closest = trials.iter().position(agrees).unwrap_or(0);
    let mut judgement = trials
        .into_iter()
        .nth(closest)
        .unwrap_or_else(|| match &reply.answer {
            Answer::Unsupported(why) => Judgement::new(Outcome::Unsupported, Some(why.clone())),
            _ => Judgement::new(Outcome::Open, None),
        });
    let said_nothing = !agrees(&judgement) || !tells_apart;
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

/// Holds an answer against one reading.
fn measure(request: &Request, reading: &Reading, answer: &Answer, terms: Terms) -> Judgement {
    let expected = &reading.samples;
    let definition = questions::of(request.question);
    let miscount = |given: &str| {
        let asked = text::count(
            if request.question.is_about_a_product() {
                1
            } else {
                expected.len()
            },
            definition.form().asked_at.unwrap_or("product"),
        );
        Judgement::failed(Flaw::PointCount, format!("gave {given} for {asked}"))
    };
    match answer {
        Answer::Points(got)
            if got.len() != expected.len() && request.question != Question::Solid =>
        {
            miscount(&text::count(got.len(), "point"))
        }
        Answer::Points(got) => definition.judge_points(expected, got, terms),
        Answer::Polyline(got) => definition
            .judge_polyline(request, expected, got, terms)
            .unwrap_or_else(|| miscount("a polyline")),
        Answer::Mesh(got) => definition
            .judge_mesh(request, reading, got, terms)
            .unwrap_or_else(|| miscount("a mesh")),
        Answer::File(got) => definition
            .judge_file(request, &reading.samples, got, terms)
            .unwrap_or_else(|| miscount("a file")),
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
