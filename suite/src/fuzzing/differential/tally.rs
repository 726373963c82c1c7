//! What a run has found so far. Trials come in the order of their inputs, so a seed always gives the same.

use std::collections::BTreeMap;

use super::shrink::Shrinker;
use super::trial::{Examiner, Trial};
use super::{Finding, FindingKind, Known};
use crate::record::Outcome;

/// Failures that look like an earlier finding may cost one question for so many inputs.
const INPUTS_PER_SECOND_LOOK: usize = 10;

#[derive(Default)]
pub(crate) struct Tally {
    /// How many inputs have had each outcome.
    pub outcomes: BTreeMap<Outcome, usize>,
    /// Why the first unsupported input was.
    pub first_refusal: Option<String>,
    /// In the order in which they were found.
    pub findings: Vec<Finding>,
    /// The kinds that findings have had, before their numbers were rounded too, each with its finding's index.
    seen: BTreeMap<FindingKind, usize>,
    /// The questions spent on failures that came to nothing new.
    repeated_questions: usize,
}

impl Tally {
    pub(crate) fn inputs(&self) -> usize {
        self.outcomes.values().sum()
    }

    /// Whether some answer was right, or wrong only as the library is confirmed to be. A writer may
    /// have one deviation in every file, and be judged on the rest all the same.
    pub(crate) fn has_judged_any(&self) -> bool {
        self.outcomes.contains_key(&Outcome::Pass)
            || self.findings.iter().any(|it| it.kind.deviation.is_some())
    }

    /// Takes the next trial. A disagreement that may be new is shrunk for as long as `has_time` says.
    pub(super) fn add(
        &mut self,
        trial: Trial,
        examiner: &mut Examiner,
        known: &Known,
        has_time: &dyn Fn() -> bool,
    ) {
        let outcome = trial.judgement.outcome;
        *self.outcomes.entry(outcome).or_default() += 1;
        if outcome == Outcome::Unsupported && self.first_refusal.is_none() {
            self.first_refusal.clone_from(&trial.judgement.message);
        }
        if !outcome.is_fault() {
            return;
        }
        let may_look_again = trial.deviation.is_none()
            && self.repeated_questions * INPUTS_PER_SECOND_LOOK < self.inputs();
        let index = match self.resembled_by(&trial.kind()) {
            Some(index) if !may_look_again => index,
            _ => self.shrink(Shrinker::new(examiner, trial, has_time), known),
        };
        self.findings[index].inputs += 1;
    }

    /// The earliest finding that an input of this kind may shrink to.
    fn resembled_by(&self, kind: &FindingKind) -> Option<usize> {
        let resembled = self
            .seen
            .iter()
            .filter(|(seen, _)| kind.may_shrink_to(seen));
        resembled.map(|(_, index)| *index).min()
    }

    fn find(&self, kind: &FindingKind) -> Option<usize> {
        match kind.deviation {
            Some(_) => self.resembled_by(kind),
            None => self.seen.get(kind).copied(),
        }
    }

    /// Returns the index of the finding that it comes to.
    fn shrink(&mut self, mut shrinker: Shrinker, known: &Known) -> usize {
        // A known deviation has its small file among the cases.
        let deviation = shrinker.best.deviation.as_deref();
        let is_settled = deviation.is_some_and(|name| known.has_deviation(name));
        if !is_settled {
            shrinker.remove_parts();
        }
        // The parts that remain decide the kind, so only the first of a kind is worth rounding.
        let unrounded = shrinker.best.kind();
        if self.find(&unrounded).is_none() && !is_settled {
            shrinker.finish();
        }
        let kind = shrinker.best.kind();
        let earlier = self.find(&kind);
        let index = earlier.unwrap_or(self.findings.len());
        if kind.deviation == unrounded.deviation {
            self.seen.insert(unrounded, index);
        }
        self.seen.insert(kind, index);
        match earlier {
            Some(_) => self.repeated_questions += shrinker.questions,
            None => {
                let finding = Finding::new(shrinker.best, self.inputs(), shrinker.examiner);
                self.findings.push(finding);
            }
        }
        index
    }
}
