//! Making a disagreement as small and as round as it can be, with the same symptom.

use super::generated::Generated;
use super::kind::symptom;
use super::trial::{Examiner, Trial};
use crate::adapter::interrupt;
use crate::fuzzing::generate::{Input, to_digits};
use crate::record::Outcome;

/// The most questions that one disagreement may cost.
const MOST_QUESTIONS: usize = 1000;

/// And the most of them that may run out of time.
const MOST_TIMEOUTS: usize = 3;

pub(super) struct Shrinker<'a, 'b> {
    pub examiner: &'a mut Examiner<'b>,
    has_time: &'a dyn Fn() -> bool,
    /// How many have been asked.
    pub questions: usize,
    timeouts: usize,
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
            questions: 0,
            timeouts: 0,
            best,
        }
    }

    /// Removes segments and features until each that is left is needed. Returns whether any went.
    pub(super) fn remove_parts(&mut self) -> bool {
        let before = self.input().clone();
        loop {
            let (mut position, mut has_shrunk) = (0, false);
            while let Some(candidate) = self.input().simpler().into_iter().nth(position) {
                // After a success the list is shorter, and the next candidate has moved up.
                if self.still_fails(candidate) {
                    has_shrunk = true;
                } else {
                    position += 1;
                }
            }
            if !has_shrunk {
                return *self.input() != before;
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
        while let Some(&number) = self.input().numbers().get(position) {
            for round in rounder(number) {
                if self.still_fails(self.input().with_number(position, round)) {
                    break;
                }
            }
            position += 1;
        }
    }

    fn input(&self) -> &Input {
        &self.best.generated.input
    }

    /// Takes the candidate if it is still valid, of no later level, and fails in the same way.
    ///
    /// A failure never shrinks into a confirmed deviation, which would hide it.
    fn still_fails(&mut self, candidate: Input) -> bool {
        if self.questions == MOST_QUESTIONS || self.timeouts == MOST_TIMEOUTS || !(self.has_time)()
        {
            return false;
        }
        let Ok(Some(generated)) = Generated::within(candidate, self.best.generated.level) else {
            return false;
        };
        self.questions += 1;
        let trial = self.examiner.examine(generated);
        self.timeouts += usize::from(trial.judgement.outcome == Outcome::Timeout);
        // An interrupt ends the adapter in mid-reply, which is no fault of its own.
        let is_same = !interrupt::requested()
            && symptom(&trial.judgement) == symptom(&self.best.judgement)
            && (trial.deviation.is_none() || trial.deviation == self.best.deviation);
        if is_same {
            self.best = trial;
        }
        is_same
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
