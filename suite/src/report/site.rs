//! The records of a report, arranged by run and by case.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use super::folder::{self, BADGES};
use super::groups::grouped;
use super::subjects::Subject;
use super::tally::Tally;
use super::words;
use crate::cases::{Dialect, Verdict};
use crate::record::{CaseResult, Outcome, RunRecord};
use crate::text;

const NAME_CHARS: usize = 48;
const NOTE_CHARS: usize = 500;
const MOST_NOTES: usize = 12;

pub(super) struct Site<'a> {
    pub runs: Vec<Run<'a>>,
    /// Every case of any run: by subject, then as first run, with the dialects of an id together.
    pub cases: Vec<Case<'a>>,
}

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

/// One case in one dialect.
pub(super) struct Case<'a> {
    /// The first run's result, for what it says of the case itself.
    pub about: &'a CaseResult,
    pub subject: Subject,
    /// Names the page, which the dialects of an id share.
    pub stem: String,
    /// One for each run.
    pub results: Vec<Option<&'a CaseResult>>,
}

impl Case<'_> {
    /// Relative to the folder of pages.
    pub(super) fn link(&self) -> String {
        format!("cases/{}.html#{}", self.stem, self.about.dialect)
    }

    pub(super) fn name(&self) -> String {
        words::line(&self.about.case, 160)
    }
}

impl<'a> Site<'a> {
    pub(super) fn new(records: &'a [RunRecord]) -> Self {
        let mut runs: Vec<Run> = records.iter().enumerate().map(Run::new).collect();
        tell_apart(&mut runs);
        Self {
            runs,
            cases: cases(records),
        }
    }

    /// The cases that a run has a result for.
    pub(super) fn results_of(
        &self,
        run: &Run,
    ) -> impl Iterator<Item = (&Case<'a>, &'a CaseResult)> {
        let index = run.index;
        self.cases
            .iter()
            .filter_map(move |case| Some((case, case.results[index]?)))
    }

    /// The first dialect of each case id.
    pub(super) fn by_id(&self) -> HashMap<&str, &Case<'a>> {
        self.cases
            .iter()
            .rev()
            .map(|case| (case.about.id.as_str(), case))
            .collect()
    }

    pub(super) fn count(&self, verdict: Verdict) -> usize {
        self.cases
            .iter()
            .filter(|case| case.about.verdict == verdict)
            .count()
    }

    pub(super) fn suite_version(&self) -> String {
        self.distinct(Run::suite_version).join(" and ")
    }

    pub(super) fn tolerance(&self) -> String {
        self.distinct(Run::tolerance).join(" and ")
    }

    /// When the latest run began.
    pub(super) fn time(&self) -> String {
        words::time(
            self.runs
                .iter()
                .map(|run| run.record.started)
                .max()
                .unwrap_or(0),
        )
    }

    pub(super) fn has_changes(&self) -> bool {
        self.runs.iter().any(|run| run.previous.is_some())
    }

    /// Why the columns may not be taken at face value, or not be compared.
    pub(super) fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        for (selection, runs) in grouped(&self.runs, Run::selection) {
            let names: Vec<&str> = runs.iter().map(|run| run.label.as_str()).collect();
            let who = match names.len() {
                several if several > 1 && several == self.runs.len() => {
                    "Each implementation".into()
                }
                1 => names.concat(),
                _ => format!("Each of {}", names.join(", ")),
            };
            caveats.extend(selection.map(|selection| format!("{who} {selection}.")));
        }
        let mut if_different = |what: &str, value: fn(&Run<'a>) -> String| {
            if self.distinct(value).len() > 1 {
                let each: Vec<_> = self
                    .runs
                    .iter()
                    .map(|run| format!("{} for {}", value(run), run.label))
                    .collect();
                caveats.push(format!(
                    "The runs used different {what}: {}.",
                    each.join(", ")
                ));
            }
        };
        if_different("versions of the suite", Run::suite_version);
        if_different("tolerances", Run::tolerance);
        let is_uneven = |case: &&Case| {
            case.results
                .iter()
                .any(|result| !result.is_some_and(|result| is_same_case(result, case.about)))
        };
        let uneven = self.cases.iter().filter(is_uneven).count();
        if uneven > 0 {
            let cases = text::count(uneven, "case");
            caveats.push(format!("The runs did not have the same cases: they differ in {cases}, so their totals do not compare."));
        }
        caveats
    }

    fn distinct(&self, value: impl Fn(&Run<'a>) -> String) -> Vec<String> {
        self.runs
            .iter()
            .map(value)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }
}

/// Another version of the suite may have another case under the same name.
pub(super) fn is_same_case(one: &CaseResult, other: &CaseResult) -> bool {
    one.verdict == other.verdict && one.file == other.file
}

impl<'a> Run<'a> {
    fn new((index, record): (usize, &'a RunRecord)) -> Self {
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
fn tell_apart(runs: &mut [Run]) {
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
        let same_version = namesakes
            .iter()
            .filter(|&&other| runs[other].version == runs[index].version)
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

fn cases(records: &[RunRecord]) -> Vec<Case<'_>> {
    let mut cases: Vec<Case> = Vec::new();
    let mut places: HashMap<(&str, Dialect), usize> = HashMap::new();
    let mut first_of_id: HashMap<&str, (Subject, usize)> = HashMap::new();
    for (run, record) in records.iter().enumerate() {
        for result in &record.results {
            let place = *places
                .entry((&result.id, result.dialect))
                .or_insert(cases.len());
            if place == cases.len() {
                let (subject, _) = first_of_id
                    .entry(&result.id)
                    .or_insert_with(|| (Subject::of(result), place));
                let (stem, results) = (folder::stem(&result.id), vec![None; records.len()]);
                cases.push(Case {
                    about: result,
                    subject: subject.clone(),
                    stem,
                    results,
                });
            }
            cases[place].results[run] = Some(result);
        }
    }
    cases.sort_by_cached_key(|case| (&first_of_id[case.about.id.as_str()], case.about.dialect));
    cases
}
