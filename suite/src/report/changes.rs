//! What changed between two runs of one library.

use super::contents::{Report, is_same_case};
use super::grouping::grouped;
use super::run::Run;
use crate::record::{CaseResult, Outcome};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ChangeKind {
    Broke,
    Fixed,
    NewlySupported,
    Other,
}

impl ChangeKind {
    /// A failure that became unsupported is not fixed, and a pass that did so has broken.
    fn of(before: &CaseResult, after: &CaseResult) -> Option<Self> {
        match (before.outcome, after.outcome) {
            (old, new) if old == new => (before.readings != after.readings).then_some(Self::Other),
            (Outcome::Pass, _) => Some(Self::Broke),
            (old, new) if new.is_fault() && !old.is_fault() => Some(Self::Broke),
            (Outcome::Unsupported, Outcome::Pass) => Some(Self::NewlySupported),
            (old, Outcome::Pass | Outcome::Open) if old.is_fault() => Some(Self::Fixed),
            _ => Some(Self::Other),
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Broke => "broke",
            Self::Fixed => "fixed",
            Self::NewlySupported => "newly supported",
            Self::Other => "changed otherwise",
        }
    }

    /// The outcome whose colour and sign it takes.
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Broke => "fail",
            Self::Fixed | Self::NewlySupported => "pass",
            Self::Other => "open",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Change<'s> {
    pub before: &'s CaseResult,
    pub after: &'s CaseResult,
}

pub(super) struct Comparison<'s> {
    pub before: &'s Run<'s>,
    pub after: &'s Run<'s>,
    /// Only the kinds that occur.
    pub changes: Vec<(ChangeKind, Vec<Change<'s>>)>,
    /// How many cases only one of the runs had, or had in another form.
    pub uncompared: usize,
}

impl Comparison<'_> {
    /// Such as `3 broke, 12 fixed`.
    pub(super) fn in_words(&self) -> String {
        let counts = self
            .changes
            .iter()
            .map(|(kind, cases)| format!("{} {}", cases.len(), kind.words()));
        Some(counts.collect::<Vec<_>>().join(", "))
            .filter(|words| !words.is_empty())
            .unwrap_or_else(|| "no outcome changed".into())
    }
}

/// Each run against the same library's run before it.
pub(super) fn all<'s>(report: &'s Report) -> Vec<Comparison<'s>> {
    let compare = |after: &'s Run<'s>| {
        let before = &report.runs[after.previous?];
        let (mut changes, mut uncompared) = (Vec::new(), 0);
        for case in &report.cases {
            match (case.results[before.index], case.results[after.index]) {
                (Some(before), Some(after)) if is_same_case(before, after) => {
                    changes.extend(
                        ChangeKind::of(before, after).map(|kind| (kind, Change { before, after })),
                    );
                }
                (None, None) => {}
                _ => uncompared += 1,
            }
        }
        let by_kind = grouped(changes, |(kind, _)| kind).into_iter();
        let changes =
            by_kind.map(|(kind, pairs)| (kind, pairs.into_iter().map(|pair| pair.1).collect()));
        Some(Comparison {
            before,
            after,
            changes: changes.collect(),
            uncompared,
        })
    };
    report.runs.iter().filter_map(compare).collect()
}
