//! The records of a report, arranged by run and by case.

use std::collections::{BTreeSet, HashMap};

use super::grouping::grouped;
use super::run::{Run, tell_apart};
use super::{folder, words};
use crate::cases::{Subject, Verdict};
use crate::protocol::Dialect;
use crate::record::{CaseResult, RunRecord};
use crate::text;

pub(super) struct Report<'a> {
    pub runs: Vec<Run<'a>>,
    /// Every case of any run: by group, then as first run, with the dialects of an id together.
    pub cases: Vec<CaseResults<'a>>,
}

/// What every run made of one case in one dialect.
pub(super) struct CaseResults<'a> {
    /// The first run's result, for what it says of the case itself.
    pub about: &'a CaseResult,
    /// One for each run.
    pub results: Vec<Option<&'a CaseResult>>,
}

/// A result, and whose it is.
#[derive(Clone, Copy)]
pub(super) struct RunResult<'s> {
    pub run: &'s Run<'s>,
    pub result: &'s CaseResult,
}

/// How the report names a case.
impl CaseResult {
    /// The id less its last part.
    pub(super) fn group(&self) -> &str {
        self.id
            .rsplit_once('/')
            .map_or(&self.id, |(group, _)| group)
    }

    /// The page that the dialects of an id share, relative to the folder of pages.
    pub(super) fn page(&self) -> String {
        format!("cases/{}.html", folder::stem(&self.id))
    }

    pub(super) fn link(&self) -> String {
        format!("{}#{}", self.page(), self.dialect)
    }

    pub(super) fn name(&self) -> String {
        words::line(&self.case, 160)
    }
}

impl<'a> Report<'a> {
    pub(super) fn new(records: &'a [RunRecord]) -> Self {
        let mut runs: Vec<Run> = records.iter().enumerate().map(Run::new).collect();
        tell_apart(&mut runs);
        Self {
            runs,
            cases: cases(records),
        }
    }

    /// The cases of each group.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[CaseResults<'a>]> {
        self.cases
            .chunk_by(|a, b| a.about.group() == b.about.group())
    }

    pub(super) fn subjects(&self) -> Vec<Subject> {
        let subjects = self.cases.iter().map(|case| case.about.subject);
        Vec::from_iter(subjects.collect::<BTreeSet<_>>())
    }

    pub(super) fn count(&self, verdict: Verdict) -> usize {
        self.cases
            .iter()
            .filter(|case| case.about.verdict == verdict)
            .count()
    }

    pub(super) fn suite_version(&self) -> String {
        self.distinct(|run| run.claim.suite_version()).join(" and ")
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

    /// Why the runs may not be taken at face value, or not be compared.
    pub(super) fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        for (selection, runs) in grouped(&self.runs, |run| run.claim.selection()) {
            let names: Vec<&str> = runs.iter().map(|run| run.label.as_str()).collect();
            let who = match names.len() {
                several if several > 1 && several == self.runs.len() => {
                    "Each implementation".into()
                }
                1 => names.concat(),
                _ => format!("Each of {}", names.join(", ")),
            };
            caveats.extend(selection.map(|selection| format!("{who} was run on {selection}.")));
        }
        for run in self
            .runs
            .iter()
            .filter(|run| run.record.is_tolerance_too_wide())
        {
            let (name, tolerance) = (&run.label, run.tolerance());
            caveats.push(format!(
                "The tolerance of {tolerance} for {name} lets wrong answers pass."
            ));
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
        if_different("versions of the suite", |run| run.claim.suite_version());
        if_different("tolerances", Run::tolerance);
        let sides = self
            .runs
            .iter()
            .map(|run| [run.is_reader(), run.is_writer()]);
        let sides: Vec<_> = sides.collect();
        let is_uneven = |case: &&CaseResults| {
            let side = usize::from(case.about.written.is_some());
            let mut results = case.results.iter().zip(&sides).filter(|(_, is)| is[side]);
            results.any(|(result, _)| !result.is_some_and(|it| is_same_case(it, case.about)))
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

fn cases(records: &[RunRecord]) -> Vec<CaseResults<'_>> {
    let mut cases: Vec<CaseResults> = Vec::new();
    let mut places: HashMap<(&str, Dialect), usize> = HashMap::new();
    let mut first_of_id: HashMap<&str, usize> = HashMap::new();
    let mut first_of_group: HashMap<&str, (bool, Subject)> = HashMap::new();
    for (run, record) in records.iter().enumerate() {
        for about in &record.results {
            let place = *places
                .entry((&about.id, about.dialect))
                .or_insert(cases.len());
            if place == cases.len() {
                first_of_id.entry(&about.id).or_insert(place);
                let rank = (about.verdict == Verdict::Invalid, about.subject);
                first_of_group.entry(about.group()).or_insert(rank);
                let results = vec![None; records.len()];
                cases.push(CaseResults { about, results });
            }
            cases[place].results[run] = Some(about);
        }
    }
    cases.sort_by_cached_key(|&CaseResults { about, .. }| {
        let (group, id) = (about.group(), about.id.as_str());
        (first_of_group[group], group, first_of_id[id], about.dialect)
    });
    cases
}
