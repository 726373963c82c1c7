//! Counting outcomes, and sizing errors.

use std::fmt;

use askama::Template;

use super::words::{self, NEGLIGIBLE};
use crate::cases::Verdict;
use crate::protocol::Quantity;
use crate::record::{CaseResult, Counts, Outcome};

/// Beyond this many metres, the size of an error says nothing more.
const ABSURD: f64 = 1e6;

/// How far an answer is off, as a length or an angle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Deviation {
    pub quantity: Quantity,
    pub size: f64,
}

impl Deviation {
    /// What made a result fail, or else its largest error of length. A failure of another kind has none.
    pub(super) fn of(result: &CaseResult) -> Option<Self> {
        let failed = result.outcome.is_fault();
        Self::worst(result.aspects.iter().filter_map(|aspect| {
            let deviation = Self {
                quantity: aspect.quantity,
                size: aspect.worst?,
            };
            let counts = if failed {
                deviation.size > aspect.allowed
            } else {
                deviation.is_length()
            };
            counts.then_some(deviation)
        }))
    }

    /// Lengths come before angles: they are what a reader can picture.
    pub(super) fn worst(deviations: impl Iterator<Item = Self>) -> Option<Self> {
        deviations.max_by(Self::order)
    }

    pub(super) fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.is_length()
            .cmp(&other.is_length())
            .then(self.size.total_cmp(&other.size))
    }

    pub(super) fn is_length(&self) -> bool {
        matches!(self.quantity, Quantity::Position | Quantity::Cant)
    }
}

impl fmt::Display for Deviation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.size.clamp(NEGLIGIBLE, ABSURD);
        let beyond = match self.size {
            size if size < shown => "< ",
            size if size > shown => "> ",
            _ => "",
        };
        write!(f, "{beyond}{}", self.quantity.show(shown))
    }
}

/// What one implementation made of some cases. It renders as a cell's bar, counts and worst error.
#[derive(Debug, Clone, Default, Template)]
#[template(path = "tally.html")]
pub(super) struct Tally {
    pub counts: Counts,
    /// The worst error among the failures, or among the passes if nothing went wrong.
    pub worst: Option<Deviation>,
    /// How many answers were judged as polylines.
    pub polylines: usize,
}

impl askama::filters::HtmlSafe for Tally {}

impl<'a> FromIterator<&'a CaseResult> for Tally {
    fn from_iter<I: IntoIterator<Item = &'a CaseResult>>(results: I) -> Self {
        let results: Vec<_> = results.into_iter().collect();
        let counts: Counts = results.iter().map(|result| result.outcome).collect();
        let telling = if counts.faults() > 0 {
            Outcome::Fail
        } else {
            Outcome::Pass
        };
        let sized = results
            .iter()
            .filter(|r| r.outcome == telling && r.verdict == Verdict::Valid);
        Self {
            counts,
            worst: Deviation::worst(sized.filter_map(|result| Deviation::of(result))),
            polylines: results
                .iter()
                .filter(|result| result.polyline.is_some())
                .count(),
        }
    }
}

/// An outcome that occurs in a tally.
pub(super) struct Share {
    pub class: &'static str,
    pub word: &'static str,
    pub count: usize,
}

impl Tally {
    pub(super) fn total(&self) -> usize {
        self.counts.total()
    }

    /// In the order of the bar: good, bad, and then what says neither.
    pub(super) fn shares(&self) -> Vec<Share> {
        use Outcome::*;
        let share = |outcome: Outcome| Share {
            class: outcome.name(),
            word: words::outcome(outcome),
            count: self.counts.of(outcome),
        };
        let all = [Pass, Open, Fail, Error, Timeout, Unsupported].map(share);
        all.into_iter().filter(|share| share.count > 0).collect()
    }

    /// The outcomes that occur, for the filter.
    pub(super) fn outcomes(&self) -> String {
        self.shares()
            .iter()
            .map(|share| share.class)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// Such as `12 passed, 3 failed`.
    pub(super) fn in_words(&self) -> String {
        let shares = self
            .shares()
            .into_iter()
            .map(|share| format!("{} {}", share.count, share.word));
        shares.collect::<Vec<_>>().join(", ")
    }

    /// The class that tints a cell. Only passing every case earns `good`.
    pub(super) fn state(&self) -> &'static str {
        match self.counts {
            counts if counts.total() == counts.unsupported => "none",
            counts if counts.faults() > counts.pass + counts.open => "bad",
            counts if counts.faults() > 0 => "mixed",
            counts if counts.pass == counts.total() => "good",
            _ => "partial",
        }
    }
}
