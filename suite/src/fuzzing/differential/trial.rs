//! One input, asked and judged as a valid case would be, and put down to a confirmed deviation if one fits.

use super::generated::Generated;
use super::kind::{FindingKind, symptom};
use crate::cases::Verdict;
use crate::diagnosis::Deviations;
use crate::judge::{self, Expectation};
use crate::judgement::Judgement;
use crate::protocol::{Capabilities, Implementation, Quantity};
use crate::record::{Flaw, Outcome};

pub(super) struct Examiner<'a> {
    pub implementation: &'a mut dyn Implementation,
    pub capabilities: &'a Capabilities,
    pub deviations: &'a Deviations,
    pub tolerance: f64,
}

pub(super) struct Trial {
    pub generated: Generated,
    /// Its flaw is one that no deviation explains, if there is such a one.
    pub judgement: Judgement,
    /// The deviation that explains the first flaw, if every flaw has one.
    pub deviation: Option<String>,
}

impl Examiner<'_> {
    pub(super) fn examine(&mut self, generated: Generated) -> Trial {
        let request = &generated.request;
        let expectation = Expectation {
            request,
            verdict: Verdict::Valid,
            readings: std::slice::from_ref(&generated.reading),
        };
        let reply = judge::ask(self.implementation, self.capabilities, request);
        let mut judgement = judge::judge(expectation, &reply, self.capabilities, self.tolerance);
        let mut deviation = None;
        for part in each_flaw(&judgement) {
            let Some(name) = self
                .deviations
                .explaining(request, &part, self.capabilities)
            else {
                (judgement.flaw, deviation) = (part.flaw, None);
                break;
            };
            deviation.get_or_insert_with(|| name.to_owned());
        }
        Trial {
            generated,
            judgement,
            deviation,
        }
    }
}

impl Trial {
    pub(super) fn kind(&self) -> FindingKind {
        FindingKind::of(
            &self.generated.input,
            &self.judgement,
            self.deviation.clone(),
        )
    }
}

/// The judgement as it would be with each of its flaws alone, so that a known one hides no other.
/// A wrong position stands for all, since the other quantities follow from it.
fn each_flaw(judgement: &Judgement) -> Vec<Judgement> {
    let alone = |flaw, quantity| {
        let mut part = judgement.clone();
        part.flaw = Some(flaw);
        (part.aspects).retain(|it| it.quantity == quantity || it.outcome != Outcome::Fail);
        part
    };
    match judgement.flaw {
        _ if symptom(judgement).is_none() => Vec::new(),
        Some(flaw @ Flaw::Off(Quantity::Position)) => vec![alone(flaw, Quantity::Position)],
        Some(Flaw::Off(_)) => {
            let failed = judgement
                .aspects
                .iter()
                .filter(|it| it.outcome == Outcome::Fail);
            let flaws = failed.map(|it| match it.missing {
                true => alone(Flaw::Missing(it.quantity), it.quantity),
                false => alone(Flaw::Off(it.quantity), it.quantity),
            });
            flaws.collect()
        }
        _ => vec![judgement.clone()],
    }
}
