//! The records of a report, arranged by run and by case.

use std::collections::{BTreeSet, HashMap};

use super::folder;
use super::groups::grouped;
use super::run::{Run, tell_apart};
use super::subjects::Subject;
use super::words;
use crate::cases::Verdict;
use crate::protocol::Dialect;
use crate::record::{CaseResult, RunRecord};
use crate::text;

pub(super) struct Site<'a> {
    pub runs: Vec<Run<'a>>,
    /// Every case of any run: by subject, then as first run, with the dialects of an id together.
    pub cases: Vec<Case<'a>>,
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
