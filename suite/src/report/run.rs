//! One run as the report presents it: its name, its scores and its verdict.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::folder::{self, BADGES};
use super::tally::Tally;
use super::words;
use crate::cases::Verdict;
use crate::record::{Outcome, RunRecord};
use crate::text;

const NAME_CHARS: usize = 48;
const NOTE_CHARS: usize = 500;
const MOST_NOTES: usize = 12;

/// One record: a column of every table.
pub(super) struct Run<'a> {
    pub record: &'a RunRecord,
    /// The column's place.
    pub index: usize,
    pub name: String,
    pub version: String,
    /// The name, and what tells the run from others of that name.
    pub label: String,
    /// Names its page and badge. The latest run of a library has the plain name.
    pub stem: String,
    /// The column of this library's previous run.
    pub previous: Option<usize>,
    pub valid: Tally,
    pub invalid: Tally,
    pub open: Tally,
}

impl<'a> Run<'a> {
    pub(super) fn new((index, record): (usize, &'a RunRecord)) -> Self {
        let tally = |verdict| {
            record
                .results
                .iter()
                .filter(|result| result.verdict == verdict)
                .collect()
        };
        let name = Some(words::line(&record.implementation.name, NAME_CHARS))
            .filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| "unnamed".into());
        Self {
            record,
            index,
            version: words::line(&record.implementation.version, NAME_CHARS),
            label: name.clone(),
            stem: folder::stem(&text::slug(&name)),
            name,
            previous: None,
            valid: tally(Verdict::Valid),
            invalid: tally(Verdict::Invalid),
            open: tally(Verdict::Open),
        }
    }

    /// Relative to the folder of pages.
    pub(super) fn link(&self) -> String {
        format!("implementations/{}.html", self.stem)
    }

    pub(super) fn badge_path(&self) -> String {
        format!("{BADGES}{}.svg", self.stem)
    }

    pub(super) fn suite_version(&self) -> String {
        words::line(&self.record.suite_version, NAME_CHARS)
    }

    pub(super) fn tolerance(&self) -> String {
        text::length(self.record.tolerance)
    }

    pub(super) fn time(&self) -> String {
        words::time(self.record.started)
    }

    pub(super) fn faults(&self) -> usize {
        self.valid.counts.faults() + self.invalid.counts.faults() + self.open.counts.faults()
    }

    /// Whether it was given every built-in case.
    pub(super) fn is_whole(&self) -> bool {
        self.selection().is_none()
    }

    /// What was run, unless it was the whole suite. Completes a sentence that begins with the name.
    pub(super) fn selection(&self) -> Option<String> {
        let (chosen, run) = (&self.record.selection, self.record.results.len());
        let mut how = Vec::new();
        how.extend(
            chosen
                .filter
                .iter()
                .map(|text| format!("filter “{}”", words::line(text, 80))),
        );
        how.extend(
            chosen
                .shard
                .iter()
                .map(|shard| format!("shard {}", words::line(shard, 80))),
        );
        how.extend((!chosen.cases.is_empty()).then(|| "chosen by name".to_owned()));
        let how = if how.is_empty() {
            String::new()
        } else {
            format!(" ({})", how.join(", "))
        };
        let part = format!(
            "only {run} of {}{how}",
            text::count(chosen.available, "case")
        );
        let folder = chosen
            .folder
            .as_deref()
            .map(|folder| words::line(folder, 80));
        match (run < chosen.available, folder) {
            (false, None) => None,
            (true, None) => Some(format!("was run on {part}")),
            (false, Some(folder)) => Some(format!(
                "was run on the cases in “{folder}”, not on the suite’s own"
            )),
            (true, Some(folder)) => Some(format!(
                "was run on {part} in “{folder}”, not on the suite’s own"
            )),
        }
    }

    /// The run in a few words, and the outcome whose look they take.
    pub(super) fn verdict(&self) -> (Outcome, &'static str) {
        match self.valid.counts {
            _ if self.faults() > 0 => (Outcome::Fail, "Does not conform"),
            valid if valid.pass == 0 => (Outcome::Unsupported, "Not shown to conform"),
            valid if valid.pass < valid.total() => (Outcome::Unsupported, "Right where supported"),
            _ if !self.is_whole() => (Outcome::Pass, "Passes the cases run"),
            _ => (Outcome::Pass, "Conforms"),
        }
    }

    /// What the adapter says about how the library was driven.
    pub(super) fn notes(&self) -> Vec<String> {
        let notes = self.record.implementation.notes.iter().take(MOST_NOTES);
        notes.map(|note| words::line(note, NOTE_CHARS)).collect()
    }

    /// Only a web address is made a link; any other scheme could run a script.
    pub(super) fn homepage(&self) -> Option<&str> {
        let address = self.record.implementation.homepage.as_deref()?;
        let is_web = address.starts_with("https://") || address.starts_with("http://");
        (is_web && address.len() < 300 && address.chars().all(|c| c.is_ascii_graphic()))
            .then_some(address)
    }
}

/// Gives runs their own labels and file names, and links each to the library's run before it.
pub(super) fn tell_apart(runs: &mut [Run]) {
    let mut latest_first: Vec<usize> = (0..runs.len()).collect();
    latest_first.sort_by_key(|&index| Reverse((runs[index].record.started, index)));
    let mut taken = BTreeSet::new();
    for &index in &latest_first {
        let namesakes: Vec<usize> = latest_first
            .iter()
            .copied()
            .filter(|&i| runs[i].name == runs[index].name)
            .collect();
        let newer = namesakes
            .iter()
            .take_while(|&&other| other != index)
            .count();
        let version = |run: usize| &runs[run].record.implementation.version;
        let same_version = namesakes
            .iter()
            .filter(|&&other| version(other) == version(index))
            .count();
        let run = &mut runs[index];
        run.previous = namesakes.get(newer + 1).copied();
        if same_version > 1 {
            run.version = format!("{}, run {}", run.version, namesakes.len() - newer);
        }
        if namesakes.len() > 1 {
            run.label = format!("{} {}", run.name, run.version);
        }
        let plain = run.stem.clone();
        let mut number = 1;
        while !taken.insert(run.stem.clone()) {
            number += 1;
            run.stem = format!("{plain}.{number}");
        }
    }
}
