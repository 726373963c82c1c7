//! One run's failures under the causes that its record gives for them.

use std::collections::HashMap;

use super::error_size::ErrorSize;
use super::words;
use crate::cases::Level;
use crate::record::{CaseResult, Cause, Evidence, RunRecord};

const SUMMARY_CHARS: usize = 300;

pub(crate) struct Causes<'a> {
    /// Confirmed deviations first. Within that by the first level at which they show, and then as the record has them.
    pub explained: Vec<Explained<'a>>,
    pub unexplained: Failures<'a>,
}

/// A cause and the failures that it accounts for.
pub(crate) struct Explained<'a> {
    pub cause: &'a Cause,
    pub failures: Failures<'a>,
}

/// Failed results by level, with those of invalid and unclear cases last.
#[derive(Default)]
pub(crate) struct Failures<'a>(pub Vec<&'a CaseResult>);

impl<'a> Causes<'a> {
    pub(crate) fn of(record: &'a RunRecord) -> Self {
        let explained = |cause| Explained {
            cause,
            failures: Failures::default(),
        };
        let mut causes: Vec<Explained> = record.causes.iter().map(explained).collect();
        let summaries = record.causes.iter().map(|cause| cause.summary.as_str());
        let places: HashMap<&str, usize> = summaries.zip(0..).collect();
        let mut failed: Vec<_> = record
            .results
            .iter()
            .filter(|r| r.outcome.is_fault())
            .collect();
        failed.sort_by_key(|result| rank(result.level));
        let mut unexplained = Failures::default();
        for result in failed {
            match result.cause.as_deref().and_then(|cause| places.get(cause)) {
                Some(&place) => causes[place].failures.0.push(result),
                None => unexplained.0.push(result),
            }
        }
        causes.retain(|found| !found.failures.is_empty());
        causes.sort_by_key(|found| {
            let is_confirmed = found.cause.evidence == Evidence::Confirmed;
            (!is_confirmed, rank(found.failures.0[0].level))
        });
        Self {
            explained: causes,
            unexplained,
        }
    }

    /// A sentence on the share of core and edge failures that have a cause, if there are any such failures.
    pub(super) fn share_explained(&self) -> Option<String> {
        let counted = |failures: &Failures| {
            failures.at(Some(Level::Core)).count() + failures.at(Some(Level::Edge)).count()
        };
        let of = |is_chosen: fn(Evidence) -> bool| -> usize {
            let chosen = self
                .explained
                .iter()
                .filter(|found| is_chosen(found.cause.evidence));
            chosen.map(|found| counted(&found.failures)).sum()
        };
        let (explained, confirmed) = (of(|_| true), of(|e| e == Evidence::Confirmed));
        let all = explained + counted(&self.unexplained);
        // Rounded down, so that 100 % means all.
        let share = |part: usize| Some(format!("{part} ({} %)", (100 * part).checked_div(all)?));
        let confirmed = match confirmed {
            0 => String::new(),
            _ => format!(
                ", and the confirmed deviations alone for {}",
                share(confirmed)?
            ),
        };
        Some(format!(
            "Core and edge failures: {all}. The causes account for {}{confirmed}.",
            share(explained)?
        ))
    }
}

fn rank(level: Option<Level>) -> (bool, Option<Level>) {
    (level.is_none(), level)
}

impl<'a> Explained<'a> {
    pub(crate) fn summary(&self) -> String {
        words::line(&self.cause.summary, SUMMARY_CHARS)
    }

    pub(crate) fn evidence(&self) -> &'static str {
        match self.cause.evidence {
            Evidence::Confirmed => "confirmed deviation",
            Evidence::Reproduced => "known mistake",
            Evidence::Measured => "measured",
            Evidence::Trigger => "trigger",
        }
    }

    /// The record's choice, if that is among the failures.
    pub(super) fn example(&self) -> &'a CaseResult {
        let chosen = self
            .failures
            .0
            .iter()
            .find(|r| r.case == self.cause.example);
        chosen.unwrap_or(&self.failures.0[0])
    }
}

impl<'a> Failures<'a> {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn at(&self, level: Option<Level>) -> impl Iterator<Item = &'a CaseResult> {
        self.0.iter().copied().filter(move |r| r.level == level)
    }

    /// Such as `12 core, 3 extreme`.
    pub(super) fn by_level(&self) -> String {
        let levels = self.0.chunk_by(|a, b| a.level == b.level);
        let part =
            |same: &[&CaseResult]| format!("{} {}", same.len(), words::level_or_kind(same[0]));
        levels.map(part).collect::<Vec<_>>().join(", ")
    }

    /// The median and worst error at the first level that has a failure, or else how those cases end.
    pub(crate) fn size_in_words(&self) -> String {
        let Some(first) = self.0.first() else {
            return String::new();
        };
        let mut errors = Vec::from_iter(self.at(first.level).filter_map(ErrorSize::of));
        errors.sort_by(ErrorSize::order);
        let size = match errors.last().map(ErrorSize::to_string) {
            Some(worst) => match errors[errors.len() / 2].to_string() {
                median if median == worst => format!("up to {worst} off"),
                median => format!("typically {median}, up to {worst} off"),
            },
            None if self
                .at(first.level)
                .all(|r| words::result(r) == words::result(first)) =>
            {
                words::result(first).into()
            }
            None => "failed".into(),
        };
        match first.level {
            Some(level) => format!("{size} at {} level", level.name()),
            None => size,
        }
    }
}
