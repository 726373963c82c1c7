//! Where the standard is unclear, and which reading each implementation takes.

use super::contents::{CaseResults, Report};
use super::grouping::{by_frequency, grouped};
use super::{folder, words};
use crate::cases::{DoubtReading, REJECT, Verdict};
use crate::record::{CaseResult, Counts, Outcome};

/// A doubt, and what each run made of the cases that it leaves open.
pub(super) struct DoubtResults<'s> {
    pub id: String,
    pub anchor: String,
    pub title: String,
    /// The kernel's comes first.
    pub readings: &'s [DoubtReading],
    pub cases: Vec<&'s CaseResults<'s>>,
    /// One for each run.
    pub taken: Vec<ReadingsTaken<'s>>,
}

/// One run's results on the cases of one doubt.
pub(super) struct ReadingsTaken<'s>(Vec<&'s CaseResult>);

pub(super) fn doubts<'s>(report: &'s Report) -> Vec<DoubtResults<'s>> {
    let open = report
        .cases
        .iter()
        .filter(|case| case.about.verdict == Verdict::Open);
    let doubt_results = |(id, cases): (&str, Vec<&'s CaseResults<'s>>)| {
        let doubt = report
            .runs
            .iter()
            .flat_map(|run| &run.record.doubts)
            .find(|doubt| doubt.id == id);
        let taken_by =
            |run: usize| ReadingsTaken(cases.iter().filter_map(|case| case.results[run]).collect());
        DoubtResults {
            id: words::line(id, 20),
            anchor: anchor(id),
            title: words::line(doubt.map_or("", |doubt| &doubt.title), 100),
            readings: doubt.map_or(&[], |doubt| &doubt.readings),
            taken: (0..report.runs.len()).map(taken_by).collect(),
            cases,
        }
    };
    let by_doubt = grouped(open, |case| case.about.doubt.as_deref().unwrap_or_default());
    let mut doubts: Vec<DoubtResults> = by_doubt.into_iter().map(doubt_results).collect();
    // U2 before U10.
    doubts.sort_by_key(|doubt| doubt.id.len());
    doubts
}

impl DoubtResults<'_> {
    /// Each answer that was given, with the runs that gave it.
    pub(super) fn sides(&self, report: &Report) -> Vec<(String, String)> {
        let answers: Vec<String> = self.taken.iter().map(ReadingsTaken::in_words).collect();
        let answered = answers.iter().zip(&report.runs);
        let sides = grouped(answered.filter(|(it, _)| !it.is_empty()), |(it, _)| it);
        let sides = sides.into_iter().map(|(answer, runs)| {
            let labels = runs.iter().map(|(_, run)| run.label.clone());
            (answer.clone(), words::and(labels))
        });
        sides.collect()
    }
}

pub(super) fn anchor(doubt: &str) -> String {
    folder::stem(&doubt.to_lowercase())
}

/// The readings that an answer takes. To object to a file and evaluate it all the same is not to refuse it.
fn taken(result: &CaseResult) -> &[String] {
    match result.readings.split_last() {
        Some((last, others)) if last == REJECT && !others.is_empty() => others,
        _ => &result.readings,
    }
}

/// The same in words.
pub(super) fn in_words(result: &CaseResult) -> String {
    let names = taken(result);
    let objects = if names.len() < result.readings.len() {
        ", with an objection"
    } else {
        ""
    };
    match names {
        [] => "none of the readings".into(),
        _ => format!("{}{objects}", words::line(&names.join(" or "), 80)),
    }
}

impl ReadingsTaken<'_> {
    fn answers(&self) -> impl Iterator<Item = &[String]> {
        let answered = self
            .0
            .iter()
            .filter(|result| result.outcome == Outcome::Open);
        answered.map(|result| taken(result))
    }

    /// How many answers agree with this reading and no other.
    pub(super) fn takes(&self, reading: &str) -> usize {
        self.answers().filter(|taken| *taken == [reading]).count()
    }

    /// How many agree with it, but with another too.
    pub(super) fn fits(&self, reading: &str) -> usize {
        self.answers()
            .filter(|taken| taken.len() > 1 && taken.iter().any(|name| name == reading))
            .count()
    }

    pub(super) fn takes_none(&self) -> usize {
        self.answers().filter(|taken| taken.is_empty()).count()
    }

    /// The cases that got no answer.
    pub(super) fn unanswered(&self) -> Counts {
        self.0
            .iter()
            .map(|result| result.outcome)
            .filter(|outcome| *outcome != Outcome::Open)
            .collect()
    }

    /// The readings taken, the most frequent first; empty if no case was answered.
    pub(super) fn in_words(&self) -> String {
        let reading = |taken: &[String]| match taken {
            [one] => Some(words::line(one, 30)),
            _ => None,
        };
        let readings: Vec<String> = by_frequency(self.answers().filter_map(reading));
        match (readings.is_empty(), self.takes_none()) {
            (true, 0) if self.answers().next().is_some() => "fits several".into(),
            (_, 0) => words::some_of(&readings, 3),
            (true, _) => "none of the readings".into(),
            (false, _) => format!("{}; at times none", words::some_of(&readings, 3)),
        }
    }
}
