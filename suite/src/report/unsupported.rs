//! What one run does not support, by the reason that it gives.

use std::cmp::Reverse;

use super::grouping::{by_frequency, grouped};
use super::words;
use crate::record::{CaseResult, Outcome, RunRecord};

const REASON_CHARS: usize = 140;

pub(super) struct Unsupported<'a> {
    pub reason: String,
    pub results: Vec<&'a CaseResult>,
}

/// The most frequent reason first.
pub(super) fn by_reason(record: &RunRecord) -> Vec<Unsupported<'_>> {
    let results = record
        .results
        .iter()
        .filter(|r| r.outcome == Outcome::Unsupported);
    let reason =
        |r: &CaseResult| without_numbers(r.message.as_deref().unwrap_or("No reason given"));
    let groups = grouped(results, reason).into_iter();
    let mut all: Vec<_> = groups
        .map(|(reason, results)| Unsupported { reason, results })
        .collect();
    all.sort_by_key(|group| Reverse(group.results.len()));
    all
}

impl Unsupported<'_> {
    /// The subjects and dialects of its cases.
    pub(super) fn extent(&self) -> String {
        let subjects = by_frequency(self.results.iter().map(|r| r.subject.title().to_owned()));
        let dialects = by_frequency(self.results.iter().map(|r| words::dialect(r.dialect)));
        format!("{} ({})", words::some_of(&subjects, 3), dialects.join(", "))
    }
}

/// A message's first line without its numbers, which differ from case to case.
fn without_numbers(message: &str) -> String {
    let general = |word: &str| {
        let bare = word.trim_matches(|c: char| !c.is_alphanumeric());
        let is_measure =
            bare.parse::<f64>().is_ok() && bare.starts_with(|c: char| c.is_ascii_digit());
        if is_measure && bare != "4.3" {
            word.replace(bare, "…")
        } else {
            word.to_owned()
        }
    };
    let first = message
        .lines()
        .find(|line| !line.trim().is_empty())
        .unwrap_or_default();
    let general: Vec<String> = first.split_whitespace().map(general).collect();
    words::line(&general.join(" "), REASON_CHARS)
}

#[cfg(test)]
mod tests {
    use super::without_numbers;

    #[test]
    fn messages_that_differ_in_numbers_have_one_without_numbers() {
        assert_eq!(
            without_numbers("#12: radius -1.5e-3 in IFC4X1\ntrace"),
            "#…: radius -… in IFC4X1"
        );
        assert_eq!(
            without_numbers("#7: radius -20 in IFC4X1"),
            "#…: radius -… in IFC4X1"
        );
    }
}
