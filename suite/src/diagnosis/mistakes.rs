//! Naming a seeded fault as the cause of failures.

use std::collections::BTreeSet;

use super::comparison::Comparison;
use super::observation::{Explanation, Observation};
use crate::faults::SeededFault;
use crate::judgement::Judgement;
use crate::protocol::{Capabilities, Dialect, Request};
use crate::record::Evidence;

/// Every seeded fault is tried on this many failures, and only those that fit one are tried on all.
const PROBES: usize = 60;

/// The cause of the only seeded fault that gives this wrong answer.
pub(crate) fn sole_mistake(
    request: &Request,
    judgement: &Judgement,
    capabilities: &Capabilities,
) -> Option<&'static str> {
    let comparison = Comparison::new(request, judgement.clone(), capabilities)?;
    sole(SeededFault::all().filter(|fault| comparison.is_reproduced_by(fault)))
}

/// The cause of the only seeded fault that gives all of these wrong answers.
pub(super) fn shared_mistake(failures: &[&Observation]) -> Option<&'static str> {
    let comparisons: Option<Vec<Comparison>> = spread(failures).map(|case| compare(case)).collect();
    let comparisons = comparisons?;
    let fits = |fault: &&SeededFault| comparisons.iter().all(|case| case.is_reproduced_by(fault));
    sole(SeededFault::all().filter(fits))
}

fn sole(mut faults: impl Iterator<Item = &'static SeededFault>) -> Option<&'static str> {
    let (first, rival) = (faults.next()?, faults.next());
    rival.is_none().then_some(first.cause)
}

fn spread<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(PROBES).max(1))
}

pub(super) fn compare<'o>(case: &'o Observation) -> Option<Comparison<'o>> {
    // The seeded faults are mistakes of reading.
    if case.result.written.is_some() {
        return None;
    }
    Comparison::new(
        case.request(),
        Judgement::of(case.result),
        case.capabilities,
    )
}

/// Takes out of `left` the failures that a seeded fault reproduces, where no pass speaks against it,
/// and the others that it has a part in. `triggered` are failures that have one plain trigger.
pub(super) fn explain<'o>(
    left: &mut Vec<&'o Observation<'o>>,
    passes: &[&Observation],
    triggered: &[&Observation],
) -> Vec<Explanation<'o>> {
    let failures = compared(left);
    let is_suspect =
        |fault: &&SeededFault| spread(&failures).any(|(_, case)| case.is_reproduced_by(fault));
    let suspects: Vec<&SeededFault> = SeededFault::all().filter(is_suspect).collect();
    let passes = if suspects.is_empty() {
        Vec::new()
    } else {
        compared(passes)
    };
    let mut claims: Vec<(&SeededFault, BTreeSet<usize>)> = suspects
        .iter()
        .map(|&fault| (fault, claim(fault, &failures, &passes)))
        .collect();

    // A fault that gives only a few of those answers is a special case of the real bug.
    let triggered: BTreeSet<usize> = triggered.iter().map(|case| case.index).collect();
    claims.retain(|(_, cases)| !cases.is_subset(&triggered) || 3 * cases.len() >= triggered.len());

    let (mut explanations, mut named) = (Vec::new(), Vec::new());
    loop {
        claims.sort_by_key(|(_, cases)| cases.len());
        let Some((fault, claimed)) = claims.pop().filter(|(_, cases)| !cases.is_empty()) else {
            break;
        };
        let has_rival = claims.iter().any(|(_, cases)| *cases == claimed);
        for (_, cases) in &mut claims {
            cases.retain(|case| !claimed.contains(case));
        }
        if !has_rival {
            let cases = left
                .extract_if(.., |case| claimed.contains(&case.index))
                .collect();
            explanations.extend(Explanation::new(
                Evidence::Reproduced,
                fault.cause.into(),
                cases,
            ));
            named.push((fault, claimed));
        }
    }
    // Where a named fault meets another bug, the two together would get a trigger of their own.
    for (fault, claimed) in named {
        let own = failures
            .iter()
            .filter(|(case, _)| claimed.contains(&case.index));
        let dialects: BTreeSet<Dialect> = own.map(|(case, _)| case.result.dialect).collect();
        left.retain(|case| {
            !dialects.contains(&case.result.dialect)
                || !compare(case).is_some_and(|case| case.is_affected_by(fault))
        });
    }
    explanations
}

type Compared<'o> = (&'o Observation<'o>, Comparison<'o>);

fn compared<'o>(cases: &[&'o Observation<'o>]) -> Vec<Compared<'o>> {
    cases
        .iter()
        .filter_map(|&case| Some((case, compare(case)?)))
        .collect()
}

/// The failures that a fault accounts for. Libraries read each dialect with code of its own, so a
/// fault need only hold in those where it shows, but there it must hold throughout.
fn claim(fault: &SeededFault, failures: &[Compared], passes: &[Compared]) -> BTreeSet<usize> {
    let (reproduced, others): (Vec<_>, Vec<_>) = failures
        .iter()
        .partition(|(_, case)| case.is_reproduced_by(fault));
    let dialects: BTreeSet<Dialect> = reproduced
        .iter()
        .map(|(case, _)| case.result.dialect)
        .collect();
    let contradicts = |(case, comparison): &&Compared| {
        dialects.contains(&case.result.dialect) && comparison.contradicts(fault)
    };
    let is_refuted = passes.iter().any(|pass| contradicts(&pass))
        || others.into_iter().filter(contradicts).count() > reproduced.len();
    let claimed = reproduced.iter().filter(|_| !is_refuted);
    claimed.map(|(case, _)| case.index).collect()
}
