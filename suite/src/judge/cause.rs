//! Naming the mistake behind a failure, so that a report can group failures by it.

use super::{Flaw, Judgement, Question};
use crate::record::Outcome;

/// The one place where a failed result gets its cause.
pub(crate) fn cause(_question: Question, judgement: &Judgement) -> Option<String> {
    if judgement.outcome != Outcome::Fail {
        return None;
    }
    let cause = match judgement.flaw? {
        Flaw::Off(_) => return None,
        Flaw::Missing(quantity) => return Some(format!("Gives no finite {}", quantity.name())),
        Flaw::PointCount => "Gives the wrong number of points",
        Flaw::WrongEnds => "Follows the curve, but begins or ends in the wrong place",
        Flaw::Backwards => "Runs against the direction of travel",
        Flaw::TooFewChords => "Draws a curve with too few chords",
        Flaw::RejectsValid => "Rejects a valid file",
        Flaw::FalseAlarm => "Reports a violation in a valid file",
        Flaw::AcceptsInvalid => "Accepts an invalid file",
    };
    Some(cause.into())
}
