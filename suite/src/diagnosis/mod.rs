//! Working out from a whole run why its cases fail (docs/causes.md).
//!
//! A wrong cause is worse than none, so whatever the evidence does not settle stays unexplained.

mod comparison;
mod deviations;
mod mistakes;
mod observation;
#[cfg(test)]
mod tests;
mod traits;
mod trigger;

use std::cmp::Reverse;

use crate::cases::Level;
use crate::record::{Cause, Evidence, RunRecord};
pub(crate) use deviations::Deviations;
pub(crate) use mistakes::sole_mistake;
pub(crate) use observation::Observation;
use observation::{Explanation, Symptom};

/// Symptoms that are their own cause.
const MEASURED: [(Symptom, &str); 4] = [
    (
        Symptom::Chords,
        "Draws the right curve, with chords that stray beyond the tolerance",
    ),
    (
        Symptom::SinglePrecision,
        "Gives meshes in single precision, which is too coarse for their coordinates",
    ),
    (
        Symptom::OpenEnds,
        "Draws the wall of a swept disk, and leaves its ends open",
    ),
    (Symptom::Accepts, "Accepts an invalid file"),
];

/// Fills in the record's causes, and the `cause` of each failure that one of them explains.
pub(crate) fn diagnose(record: &mut RunRecord, deviations: &Deviations) {
    let capabilities = &record.implementation.capabilities;
    let results = record.results.iter().enumerate();
    let all: Vec<Observation> = results
        .map(|(index, result)| Observation::new(index, result, capabilities))
        .collect();
    let passes: Vec<&Observation> = all.iter().filter(|case| case.is_valid_pass()).collect();
    let mut left: Vec<&Observation> = all.iter().filter(|case| case.symptom.is_some()).collect();
    // Finding the traits of every pass would take a second.
    if left.is_empty() {
        return;
    }

    let mut failures = left.clone();
    failures.retain(|case| case.result.level.is_some());

    // A table of results shows some causes by itself.
    let mut explanations = Vec::new();
    while let Some(summary) = left.iter().find_map(|case| case.result.cause.clone()) {
        let has_it = |case: &mut &Observation| case.result.cause.as_ref() == Some(&summary);
        let cases = left.extract_if(.., has_it).collect();
        explanations.extend(Explanation::new(Evidence::Measured, summary, cases));
    }
    explanations.extend(deviations.explain(&mut left, &all));
    for (symptom, summary) in MEASURED {
        let cases = left
            .extract_if(.., |case| case.symptom == Some(symptom))
            .collect();
        explanations.extend(Explanation::new(Evidence::Measured, summary.into(), cases));
    }
    left.retain(|case| case.result.level.is_some());
    let triggered = trigger::plainly_triggered(&left, &passes);
    explanations.extend(mistakes::explain(&mut left, &passes, &triggered));
    explanations.extend(trigger::explain(left, &passes, &failures));

    explanations.sort_by_cached_key(|found| Reverse(seriousness(found)));
    let indexed = |Explanation { cause, cases }| -> (Cause, Vec<usize>) {
        (
            cause,
            cases.iter().map(|case: &&Observation| case.index).collect(),
        )
    };
    let causes: Vec<_> = explanations.into_iter().map(indexed).collect();
    drop(all);
    for (cause, indices) in causes {
        for index in indices {
            record.results[index].cause = Some(cause.summary.clone());
        }
        record.causes.push(cause);
    }
}

/// Confirmed causes first. Then the wrong and the close answers of each level, from the core on.
fn seriousness(found: &Explanation) -> (bool, [[usize; 2]; 3]) {
    let of_level = |level| {
        let cases = found
            .cases
            .iter()
            .filter(|case| case.result.level == Some(level));
        [
            cases.clone().filter(|case| case.is_wrong()).count(),
            cases.count(),
        ]
    };
    (
        found.cause.evidence == Evidence::Confirmed,
        Level::ALL.map(of_level),
    )
}
