//! Runs side by side at one level, with one cell for each subject.

use std::collections::BTreeSet;

use super::grouping::grouped;
use super::run::Run;
use super::words;
use crate::cases::{Level, Subject};
use crate::protocol::Dialect;
use crate::record::{CaseResult, Grades};

pub(super) struct SubjectTable<'s> {
    pub level: Level,
    /// `None` where the dialects are counted together.
    pub dialect: Option<Dialect>,
    pub subjects: Vec<Subject>,
    pub rows: Vec<Row<'s>>,
}

pub(super) struct Row<'s> {
    pub run: &'s Run<'s>,
    /// Of all subjects together.
    pub grades: Grades,
    /// One for each subject.
    pub cells: Vec<Cell>,
}

pub(super) struct Cell {
    pub subject: Subject,
    pub grades: Grades,
    /// The dialects in which every case is right, where that is not so of them all.
    pub right_in: Option<String>,
}

impl<'s> SubjectTable<'s> {
    /// One for each level that was run, core first.
    pub(super) fn by_level(runs: &'s [Run<'s>]) -> Vec<Self> {
        let tables = Level::ALL.map(|level| Self::new(runs, level, None));
        tables.into_iter().flatten().collect()
    }

    pub(super) fn by_dialect(runs: &'s [Run<'s>], level: Level) -> Vec<Self> {
        let tables = Dialect::ALL.map(|dialect| Self::new(runs, level, Some(dialect)));
        tables.into_iter().flatten().collect()
    }

    fn new(runs: &'s [Run<'s>], level: Level, dialect: Option<Dialect>) -> Option<Self> {
        let results = |run: &'s Run<'s>| {
            let results = run.record.results.iter();
            results
                .filter(|r| r.written.is_none())
                .filter(move |r| r.level == Some(level) && dialect.is_none_or(|d| d == r.dialect))
        };
        let subjects: BTreeSet<Subject> =
            runs.iter().flat_map(results).map(|r| r.subject).collect();
        let row = |run| {
            let cell = |&subject| {
                Cell::new(
                    subject,
                    results(run).filter(|r| r.subject == subject).collect(),
                )
            };
            Row {
                run,
                grades: results(run).collect(),
                cells: subjects.iter().map(cell).collect(),
            }
        };
        (!subjects.is_empty()).then(|| Self {
            level,
            dialect,
            rows: runs.iter().filter(|run| run.is_reader()).map(row).collect(),
            subjects: subjects.iter().copied().collect(),
        })
    }
}

impl Row<'_> {
    /// The subjects of which nothing was attempted. A narrow page names them in place of their cells.
    pub(super) fn unsupported(&self) -> Option<String> {
        let cells = self.cells.iter().filter(|cell| cell.is_unsupported());
        let titles = cells.map(|cell| cell.subject.title().to_lowercase());
        Some(titles.collect::<Vec<_>>().join(", ")).filter(|titles| !titles.is_empty())
    }
}

impl Cell {
    pub(super) fn is_unsupported(&self) -> bool {
        self.grades.unsupported > 0 && self.grades.unsupported == self.grades.total()
    }

    fn new(subject: Subject, results: Vec<&CaseResult>) -> Self {
        let grades: Grades = results.iter().copied().collect();
        let right = grouped(results, |result| result.dialect)
            .into_iter()
            .filter_map(|(dialect, results)| {
                Grades::from_iter(results)
                    .is_right()
                    .then(|| words::dialect(dialect).to_lowercase())
            });
        let right_in =
            Some(words::and(right)).filter(|names| !names.is_empty() && !grades.is_right());
        Self {
            subject,
            grades,
            right_in,
        }
    }
}
