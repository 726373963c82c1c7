//! Writers side by side, with one cell for each thing that is asked of a written file.

use std::collections::BTreeSet;

use super::bar::Bar;
use super::error_size::ErrorSize;
use super::run::Run;
use super::words;
use crate::record::{Counts, Criterion};

pub(super) struct WriterTable<'s> {
    /// Those that apply to some design that was run.
    pub criteria: Vec<Criterion>,
    pub rows: Vec<Row<'s>>,
}

pub(super) struct Row<'s> {
    pub run: &'s Run<'s>,
    pub designs: Counts,
    pub cells: Vec<(Criterion, Bar)>,
    /// The rules of buildingSMART that some of its files break, in words.
    pub agreements_broken: String,
}

impl<'s> WriterTable<'s> {
    pub(super) fn new(runs: &'s [Run<'s>]) -> Self {
        let writers: Vec<&Run> = runs.iter().filter(|run| run.is_writer()).collect();
        let applies = |criterion: &Criterion| {
            let mut tallies = writers.iter().map(|it| criterion.tally(&it.record.results));
            tallies.any(|(counts, _)| counts.total() > 0)
        };
        let criteria: Vec<Criterion> = Criterion::ALL.into_iter().filter(applies).collect();
        Self {
            rows: writers.iter().map(|run| Row::new(run, &criteria)).collect(),
            criteria,
        }
    }
}

impl<'s> Row<'s> {
    fn new(run: &'s Run<'s>, criteria: &[Criterion]) -> Self {
        let results = &run.record.results;
        let cell = |&criterion: &Criterion| {
            let (counts, worst) = criterion.tally(results);
            let mut bar = Bar::of_outcomes(&counts);
            bar.worst = worst.map(ErrorSize::length);
            (criterion, bar)
        };
        let designs = results.iter().filter(|result| result.written.is_some());
        let written = results.iter().filter_map(|result| result.written.as_ref());
        let broken = BTreeSet::from_iter(written.flat_map(|it| &it.agreements_broken));
        Self {
            run,
            designs: designs.map(|result| result.outcome).collect(),
            cells: criteria.iter().map(cell).collect(),
            agreements_broken: crate::text::line(&words::and(broken), 120),
        }
    }
}
