//! The valid cases of a run by grade. The terminal, the summary, the badges and the pages all show these counts.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::outcome::{Counts, Grade, Outcome};
use super::result::CaseResult;
use super::written::Criterion;
use crate::cases::{Level, Subject, Verdict};
use crate::protocol::{Height, Quantity, Question};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Totals {
    /// Every level and subject together.
    #[serde(flatten)]
    pub valid: Grades,
    /// How each quantity fared in the answers to valid cases; `unsupported` where it was not offered.
    pub quantities: BTreeMap<Quantity, Counts>,
    /// By level, and then by subject.
    pub subjects: Vec<SubjectLine>,
}

/// One subject at one level.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct SubjectLine {
    pub level: Level,
    pub subject: Subject,
    #[serde(flatten)]
    pub grades: Grades,
}

/// Some valid cases, each counted in one of the first four fields. Collect it from their results.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Grades {
    pub exact: usize,
    pub close: usize,
    pub wrong: usize,
    pub unsupported: usize,
    /// The position is within the run's tolerance, whatever else is offered or wrong.
    pub right_position: usize,
    /// Exact or close, but beyond the tolerance in direction or bank.
    pub wrong_angle: usize,
    /// Right in every quantity, but the file was said to break a rule.
    pub false_alarm: usize,
    /// A polyline has its vertices on the right curve, and its chords stray beyond the tolerance.
    pub coarse_chords: usize,
    /// A mesh is right, and its facets stray beyond the tolerance.
    pub coarse_facets: usize,
    /// The largest error of position or cant, in metres, among the answers of the worst grade that occurs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst: Option<f64>,
}

impl Totals {
    pub(super) fn of(results: &[CaseResult], height: Height) -> Self {
        let valid = || results.iter().filter(|r| r.verdict == Verdict::Valid);
        let mut lines: BTreeMap<(Level, Subject), Vec<&CaseResult>> = BTreeMap::new();
        for result in valid() {
            let level = result.level.unwrap_or(Level::Core);
            lines
                .entry((level, result.subject))
                .or_default()
                .push(result);
        }
        let line = |((level, subject), results): (_, Vec<_>)| SubjectLine {
            level,
            subject,
            grades: results.into_iter().collect(),
        };
        let quantity = |quantity| {
            let judged = |result: &CaseResult| match outcome_in(result, quantity)? {
                // A frame at the track's centre is judged on its bank in place of cant.
                Outcome::Unsupported
                    if (quantity, height) == (Quantity::Cant, Height::TrackCentre) =>
                {
                    outcome_in(result, Quantity::Bank).or(Some(Outcome::Unsupported))
                }
                outcome => Some(outcome),
            };
            let counts: Counts = valid().filter_map(judged).collect();
            (counts.total() > 0).then_some((quantity, counts))
        };
        Self {
            valid: valid().collect(),
            quantities: Quantity::ALL.into_iter().filter_map(quantity).collect(),
            subjects: lines.into_iter().map(line).collect(),
        }
    }

    /// The level that headlines come from: core, unless no core case was run.
    pub(crate) fn first_level(&self) -> Option<Level> {
        self.subjects.first().map(|line| line.level)
    }

    /// The lines of that level.
    pub(crate) fn headlines(&self) -> impl Iterator<Item = &SubjectLine> {
        self.subjects
            .iter()
            .filter(|line| Some(line.level) == self.first_level())
    }

    /// The quantities that some answer left out.
    pub(crate) fn not_judged(&self) -> impl Iterator<Item = (Quantity, Counts)> {
        let all = self.quantities.iter().map(|(&q, &counts)| (q, counts));
        all.filter(|(_, counts)| counts.unsupported > 0)
    }
}

impl Criterion {
    /// How some results fare in it, and their largest departure.
    pub(crate) fn tally(self, results: &[CaseResult]) -> (Counts, Option<f64>) {
        let written = results.iter().filter_map(|result| result.written.as_ref());
        let checks = written.flat_map(|written| &written.checks);
        let checks = checks.filter(|check| check.criterion == self);
        let worst = checks.clone().filter_map(|check| check.worst);
        (
            checks.map(|check| check.outcome).collect(),
            worst.reduce(f64::max),
        )
    }
}

fn outcome_in(result: &CaseResult, quantity: Quantity) -> Option<Outcome> {
    let aspect = result.aspects.iter().find(|a| a.quantity == quantity)?;
    Some(aspect.outcome)
}

impl Grades {
    pub(crate) fn total(&self) -> usize {
        self.exact + self.close + self.wrong + self.unsupported
    }

    /// Whether every case is exact or close, with nothing else against it.
    pub(crate) fn is_right(&self) -> bool {
        self.wrong + self.unsupported + self.wrong_angle + self.false_alarm == 0
    }
}

impl<'a> FromIterator<&'a CaseResult> for Grades {
    fn from_iter<I: IntoIterator<Item = &'a CaseResult>>(results: I) -> Self {
        let mut all = Self::default();
        let mut worst: Option<(Grade, Option<f64>)> = None;
        for result in results {
            let fails_in = |quantity| outcome_in(result, quantity) == Some(Outcome::Fail);
            all.right_position +=
                usize::from(outcome_in(result, Quantity::Position) == Some(Outcome::Pass));
            *match result.question {
                Question::Solid => &mut all.coarse_facets,
                _ => &mut all.coarse_chords,
            } += usize::from(result.has_coarse_chords());
            let grade = match (result.outcome, result.grade) {
                (Outcome::Error | Outcome::Timeout, _) => Grade::Wrong,
                (Outcome::Unsupported, _) | (_, None) => {
                    all.unsupported += 1;
                    continue;
                }
                (_, Some(grade)) => grade,
            };
            *match grade {
                Grade::Exact => &mut all.exact,
                Grade::Close => &mut all.close,
                Grade::Wrong => &mut all.wrong,
            } += 1;
            if grade != Grade::Wrong && result.outcome == Outcome::Fail {
                all.wrong_angle +=
                    usize::from(fails_in(Quantity::Direction) || fails_in(Quantity::Bank));
                all.false_alarm += usize::from(!Quantity::ALL.into_iter().any(fails_in));
            }
            // An answer may be wrong for what it lacks, and then its small error says nothing.
            let tells = |quantity: &Quantity| {
                grade != Grade::Wrong
                    || result.is_off_in(*quantity)
                    || result.outcome == Outcome::Pass
            };
            let lengths = [Quantity::Position, Quantity::Cant]
                .into_iter()
                .filter(tells);
            let error = lengths.filter_map(|q| result.worst(q)).reduce(f64::max);
            if Some((grade, error)) > worst {
                worst = Some((grade, error));
            }
        }
        Self {
            worst: worst.and_then(|(_, error)| error),
            ..all
        }
    }
}
