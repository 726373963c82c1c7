//! Where the standard is unclear, and which side each implementation takes.

use super::groups::{by_frequency, grouped};
use super::site::{Case, Site};
use super::{folder, words};
use crate::cases::{DoubtReading, REJECT, Verdict};
use crate::record::{CaseResult, Outcome};

/// A doubt that leaves some cases open.
pub(super) struct Question<'s> {
    pub id: String,
    pub anchor: String,
    pub title: String,
    /// The kernel's comes first.
    pub readings: &'s [DoubtReading],
    pub cases: Vec<&'s Case<'s>>,
    /// One for each run.
    pub stances: Vec<Stance<'s>>,
}

/// One run's results on the cases of one doubt.
pub(super) struct Stance<'s>(Vec<&'s CaseResult>);

pub(super) fn questions<'s>(site: &'s Site) -> Vec<Question<'s>> {
    let open = site
        .cases
        .iter()
        .filter(|case| case.about.verdict == Verdict::Open);
    let question = |(id, cases): (&str, Vec<&'s Case<'s>>)| {
        let doubt = site
            .runs
            .iter()
            .flat_map(|run| &run.record.doubts)
            .find(|doubt| doubt.id == id);
        let stance =
            |run: usize| Stance(cases.iter().filter_map(|case| case.results[run]).collect());
        Question {
            id: words::line(id, 20),
            anchor: anchor(id),
            title: words::line(doubt.map_or("", |doubt| &doubt.title), 100),
            readings: doubt.map_or(&[], |doubt| &doubt.readings),
            stances: (0..site.runs.len()).map(stance).collect(),
            cases,
        }
    };
    let by_doubt = grouped(open, |case| case.about.doubt.as_deref().unwrap_or_default());
    let mut questions: Vec<Question> = by_doubt.into_iter().map(question).collect();
    // U2 before U10.
    questions.sort_by_key(|question| question.id.len());
    questions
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

impl Stance<'_> {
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
    pub(super) fn silent(&self) -> super::tally::Tally {
        self.0
            .iter()
            .copied()
            .filter(|result| result.outcome != Outcome::Open)
            .collect()
    }

    /// The sides taken, the most frequent first; empty if no case was answered.
    pub(super) fn sides(&self) -> String {
        let side = |taken: &[String]| match taken {
            [one] => Some(words::line(one, 30)),
            _ => None,
        };
        let sides: Vec<String> = by_frequency(self.answers().filter_map(side));
        match (sides.is_empty(), self.takes_none()) {
            (true, 0) if self.answers().next().is_some() => "fits several".into(),
            (_, 0) => words::some_of(&sides, 3),
            (true, _) => "none of the readings".into(),
            (false, _) => format!("{}; at times none", words::some_of(&sides, 3)),
        }
    }
}
