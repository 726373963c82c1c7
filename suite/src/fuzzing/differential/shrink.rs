//! Making a disagreement as small and as round as it can be, with the same symptom.

use super::kind::symptom;
use super::trial::{Examiner, Trial};
use crate::fuzzing::generate::{Scope, Specimen, to_digits};

/// The most questions that one disagreement may cost.
const ATTEMPTS: usize = 1000;

pub(super) struct Shrinker<'a, 'b> {
    examiner: &'a mut Examiner<'b>,
    has_time: &'a dyn Fn() -> bool,
    attempts: usize,
    pub best: Trial,
}

impl<'a, 'b> Shrinker<'a, 'b> {
    pub(super) fn new(
        examiner: &'a mut Examiner<'b>,
        best: Trial,
        has_time: &'a dyn Fn() -> bool,
    ) -> Self {
        Self {
            examiner,
            has_time,
            attempts: 0,
            best,
        }
    }

    /// Removes segments and features until each that is left is needed. Returns whether any went.
    pub(super) fn remove_parts(&mut self) -> bool {
        let before = self.best.specimen.clone();
        loop {
            let (mut position, mut has_shrunk) = (0, false);
            while let Some(candidate) = self.best.specimen.simpler().into_iter().nth(position) {
                // After a success the list is shorter, and the next candidate has moved up.
                if self.still_fails(candidate) {
                    has_shrunk = true;
                } else {
                    position += 1;
                }
            }
            if !has_shrunk {
                return self.best.specimen != before;
            }
        }
    }

    /// Rounds the numbers, which may make more parts needless, and so on.
    pub(super) fn finish(&mut self) {
        self.round_numbers();
        while self.remove_parts() {
            self.round_numbers();
        }
    }

    fn round_numbers(&mut self) {
        let mut position = 0;
        while let Some(&number) = self.best.specimen.numbers().get(position) {
            for round in rounder(number) {
                if self.still_fails(self.best.specimen.with_number(position, round)) {
                    break;
                }
            }
            position += 1;
        }
    }

    /// Takes the candidate if it is still a realistic valid curve, and fails in the same way.
    fn still_fails(&mut self, candidate: Specimen) -> bool {
        if self.attempts == ATTEMPTS
            || !(self.has_time)()
            || !candidate.is_within(&Scope::REALISTIC)
        {
            return false;
        }
        self.attempts += 1;
        let wanted = symptom(&self.best.judgement);
        let trial = self.examiner.examine(candidate).ok();
        let same = trial.filter(|trial| symptom(&trial.judgement) == wanted);
        same.map(|trial| self.best = trial).is_some()
    }
}

/// Numbers that are rounder than this one, roundest first.
fn rounder(number: f64) -> Vec<f64> {
    if number == 0.0 {
        return Vec::new();
    }
    let power = |exponent: f64| to_digits(10f64.powf(exponent), 1).copysign(number);
    let exponent = number.abs().log10();
    let powers = [power(exponent.floor()), power(exponent.ceil())];
    let mut all = [[0.0].as_slice(), &powers].concat();
    all.extend([1, 2, 3, 4, 6].map(|digits| to_digits(number, digits)));
    all.dedup();
    all.into_iter()
        .take_while(|round| *round != number)
        .collect()
}
