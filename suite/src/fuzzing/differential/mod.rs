//! Differential fuzzing: generated curves put to an implementation, and judged against the kernel.

mod finding;
mod kind;
mod shrink;
#[cfg(test)]
mod tests;
mod trial;

use std::collections::BTreeMap;

use super::generate::{Draw, Scope, Specimen};
use super::random_bytes;
use crate::adapter::interrupt;
use crate::error::{Error, Result};
use crate::protocol::{Capabilities, Implementation, Quantity};
use crate::record::Outcome;
pub(crate) use finding::Finding;
pub(crate) use kind::{FindingKind, Known};
use shrink::Shrinker;
use trial::Examiner;

/// A run so far.
pub(crate) struct Search<'a> {
    examiner: Examiner<'a>,
    seed: u64,
    /// How many inputs have had each outcome.
    pub outcomes: BTreeMap<Outcome, usize>,
    /// Why the first unsupported input was.
    pub first_refusal: Option<String>,
    pub findings: BTreeMap<FindingKind, Finding>,
    /// The finding that each kind became when its numbers were rounded.
    rounded_to: BTreeMap<FindingKind, FindingKind>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        implementation: &'a mut dyn Implementation,
        seed: u64,
        tolerance: f64,
    ) -> Self {
        Self {
            examiner: Examiner::new(implementation, tolerance),
            seed,
            outcomes: BTreeMap::new(),
            first_refusal: None,
            findings: BTreeMap::new(),
            rounded_to: BTreeMap::new(),
        }
    }

    pub(crate) fn inputs(&self) -> usize {
        self.outcomes.values().sum()
    }

    /// Tries the next input. A disagreement is shrunk for as long as `has_time` says.
    pub(crate) fn step(&mut self, has_time: &dyn Fn() -> bool) -> Result<()> {
        let number = self.inputs() + 1;
        let specimen = input(self.seed, number, &self.examiner.capabilities)?;
        let trial = self.examiner.examine(specimen).map_err(|why| {
            let seed = self.seed;
            Error::new(format!(
                "a fault in ifc-gauge: input {number} of seed {seed} is unsound: {why}"
            ))
        })?;
        // An interrupt ends the adapter in mid-reply, which is no fault of its own.
        if interrupt::requested() {
            return Ok(());
        }
        let outcome = trial.judgement.outcome;
        *self.outcomes.entry(outcome).or_default() += 1;
        if outcome == Outcome::Unsupported && self.first_refusal.is_none() {
            self.first_refusal.clone_from(&trial.judgement.message);
        }
        if !outcome.is_fault() {
            return Ok(());
        }

        // The parts that remain decide the kind, so only the first of a kind is worth rounding.
        let mut shrinker = Shrinker::new(&mut self.examiner, trial, has_time);
        shrinker.remove_parts();
        let kind = self
            .rounded_to
            .entry(shrinker.best.kind())
            .or_insert_with(|| {
                shrinker.finish();
                shrinker.best.kind()
            });
        let trial = shrinker.best;
        let finding = self
            .findings
            .entry(kind.clone())
            .or_insert_with(|| Finding::new(trial, number, &self.examiner.capabilities));
        finding.inputs += 1;
        Ok(())
    }
}

/// The input of that number, counted from 1. It depends on nothing that the implementation has answered.
fn input(seed: u64, number: usize, capabilities: &Capabilities) -> Result<Specimen> {
    let mut dialects = capabilities.dialects.clone();
    dialects.sort();
    dialects.dedup();
    if dialects.is_empty() {
        return Err(Error::new("the implementation declares no dialect"));
    }
    let with_cant = capabilities.offers(Quantity::Cant) || capabilities.offers(Quantity::Bank);
    let bytes = random_bytes(seed, number as u64);
    let draw = &mut Draw::new(&bytes);
    let dialect = draw.pick(&dialects);
    Ok(Specimen::draw(draw, &Scope::REALISTIC, dialect, with_cant))
}
