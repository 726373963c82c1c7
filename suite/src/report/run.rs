//! One run as the report presents it: its names, its claim and its causes.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::causes::Causes;
use super::claim::Claim;
use super::folder::{self, BADGES};
use super::words;
use crate::cases::Subject;
use crate::protocol::Dialect;
use crate::record::RunRecord;
use crate::text;

const NAME_CHARS: usize = 48;
const NOTE_CHARS: usize = 500;
const MOST_NOTES: usize = 12;

pub(super) struct Run<'a> {
    pub record: &'a RunRecord,
    /// Its place among the runs.
    pub index: usize,
    pub name: String,
    pub version: String,
    /// The name, and what tells the run from others of that name.
    pub label: String,
    /// Names its page and badge. The latest run of a library has the plain name.
    pub stem: String,
    /// The place of this library's previous run.
    pub previous: Option<usize>,
    pub claim: Claim<'a>,
    pub causes: Causes<'a>,
}

impl<'a> Run<'a> {
    pub(super) fn new((index, record): (usize, &'a RunRecord)) -> Self {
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
            claim: Claim(record),
            causes: Causes::of(record),
        }
    }

    /// Relative to the folder of pages.
    pub(super) fn link(&self) -> String {
        format!("implementations/{}.html", self.stem)
    }

    pub(super) fn badge_path(&self) -> String {
        format!("{BADGES}{}.svg", self.stem)
    }

    pub(super) fn subject_badge_path(&self, subject: Subject) -> String {
        format!("{BADGES}{}.{}.svg", self.stem, subject.name())
    }

    pub(super) fn tolerance(&self) -> String {
        text::length(self.record.tolerance)
    }

    pub(super) fn time(&self) -> String {
        words::time(self.record.started)
    }

    /// Whether it was given any file to read.
    pub(super) fn is_reader(&self) -> bool {
        self.record.results.iter().any(|it| it.written.is_none())
    }

    pub(super) fn is_writer(&self) -> bool {
        self.record.results.iter().any(|it| it.written.is_some())
    }

    /// The dialects that it does not claim to read, if there are any.
    pub(super) fn unread_dialects(&self) -> Option<String> {
        let read = &self.record.implementation.capabilities.dialects;
        let unread = Dialect::ALL.into_iter().filter(|d| !read.contains(d));
        Some(words::and(unread.map(|d| words::dialect(d).to_lowercase())))
            .filter(|names| !names.is_empty())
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
        let same_name: Vec<usize> = latest_first
            .iter()
            .copied()
            .filter(|&i| runs[i].name == runs[index].name)
            .collect();
        let newer = same_name
            .iter()
            .take_while(|&&other| other != index)
            .count();
        let version = |run: usize| &runs[run].record.implementation.version;
        let same_version = same_name
            .iter()
            .filter(|&&other| version(other) == version(index))
            .count();
        let run = &mut runs[index];
        run.previous = same_name.get(newer + 1).copied();
        if same_version > 1 {
            run.version = format!("{}, run {}", run.version, same_name.len() - newer);
        }
        if same_name.len() > 1 {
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
