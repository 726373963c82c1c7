//! The pages that list groups, cases, unclear points and changes, with a column for each run.

use askama::Template;

use super::context::{Context, SCRIPT, STYLE};
use super::parts::OutcomeCell;
use crate::cases::{Level, Verdict};
use crate::protocol::Dialect;
use crate::record::Outcome;
use crate::report::bar::Bar;
use crate::report::changes::Comparison;
use crate::report::contents::CaseResults;
use crate::report::grouping::{by_frequency, grouped};
use crate::report::readings::DoubtResults;
use crate::report::{folder, words};
use crate::text;

#[derive(Template)]
#[template(path = "groups.html")]
pub(super) struct Groups<'s> {
    pub context: Context<'s>,
}

/// The valid cases of a group in one dialect, or its invalid ones in all.
struct GroupRow {
    verdict: Verdict,
    dialect: Option<Dialect>,
    /// One for each run.
    bars: Vec<Bar>,
}

impl Groups<'_> {
    fn rows(&self, cases: &[CaseResults]) -> Vec<GroupRow> {
        let scored = cases
            .iter()
            .filter(|case| case.about.verdict != Verdict::Open);
        let parts = grouped(scored, |CaseResults { about, .. }| {
            (
                about.verdict,
                Some(about.dialect).filter(|_| about.verdict == Verdict::Valid),
            )
        });
        let rows = parts.into_iter().map(|((verdict, dialect), cases)| {
            let bar = |run: usize| {
                let results = cases.iter().filter_map(|case| case.results[run]);
                match verdict {
                    Verdict::Valid => Bar::of_grades(&results.collect()),
                    _ => Bar::of_outcomes(&results.map(|result| result.outcome).collect()),
                }
            };
            let bars = (0..self.context.report.runs.len()).map(bar).collect();
            GroupRow {
                verdict,
                dialect,
                bars,
            }
        });
        rows.collect()
    }

    /// The entities and rules of a group, for the search.
    fn keywords(cases: &[CaseResults]) -> String {
        let names = cases
            .iter()
            .flat_map(|case| [Some(&case.about.entity), case.about.rule.as_ref()]);
        by_frequency(names.flatten().map(String::as_str)).join(" ")
    }
}

#[derive(Template)]
#[template(path = "cases.html")]
pub(super) struct Cases<'s> {
    pub context: Context<'s>,
}

impl Cases<'_> {
    /// What the search finds a case by, besides the text of its row.
    fn keywords(case: &CaseResults) -> String {
        let about = case.about;
        let mut keywords = vec![&about.entity, &about.mistake];
        keywords.extend(Some(&about.clause).filter(|clause| **clause != about.entity));
        keywords.extend(about.tags.iter().chain(&about.doubt).chain(&about.rule));
        keywords.extend(case.results.iter().flatten().flat_map(|r| &r.cause));
        Vec::from_iter(keywords.into_iter().map(String::as_str)).join(" ")
    }
}

#[derive(Template)]
#[template(path = "readings.html")]
pub(super) struct Readings<'s> {
    pub context: Context<'s>,
    pub doubts: Vec<DoubtResults<'s>>,
}

#[derive(Template)]
#[template(path = "changes.html")]
pub(super) struct Changes<'s> {
    pub context: Context<'s>,
    pub comparisons: Vec<Comparison<'s>>,
}
