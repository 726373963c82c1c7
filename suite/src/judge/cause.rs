//! Naming the mistake behind a failure, so that a report can group failures by it.

use super::{Flaw, Judgement, Question, likeness};
use crate::protocol::{Capabilities, Quantity};
use crate::record::Outcome;

/// The one place where a failed result gets its cause.
pub(crate) fn cause(
    question: Question,
    judgement: &Judgement,
    capabilities: &Capabilities,
) -> Option<String> {
    if judgement.outcome != Outcome::Fail {
        return None;
    }
    let seeded =
        |quantity| likeness::only_fault(question.request, judgement, quantity, capabilities);
    let cause = match judgement.flaw? {
        Flaw::Off(quantity) => seeded(quantity)?,
        Flaw::Missing(quantity) => return Some(format!("Gives no finite {}", quantity.name())),
        Flaw::PointCount => "Gives the wrong number of points",
        Flaw::WrongEnds => seeded(Quantity::Position)
            .unwrap_or("Follows the curve, but begins or ends in the wrong place"),
        Flaw::Backwards => "Runs against the direction of travel",
        Flaw::DoublesBack => return None,
        Flaw::TooFewChords => "Draws a curve with too few chords",
        Flaw::RejectsValid => "Rejects a valid file",
        Flaw::FalseAlarm => "Reports a violation in a valid file",
        Flaw::AcceptsInvalid => "Accepts an invalid file",
    };
    Some(cause.into())
}
