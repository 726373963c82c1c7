//! The page of each case id, with a part for each dialect.
//!
//! The files, plots and numbers of every case would take 40 MB, so most pages go without them.

use std::collections::HashMap;

use askama::Template;

use super::context::Context;
use super::parts::CaseFile;
use crate::cases::Verdict;
use crate::error::Result;
use crate::protocol::Dialect;
use crate::record::{CaseResult, Outcome};
use crate::report::contents::{CaseResults, Report, RunResult, is_same_case};
use crate::report::error_size::ErrorSize;
use crate::report::figures::Figures;
use crate::report::grouping::grouped;
use crate::report::{folder, readings, words};
use crate::text;

const MESSAGE_CHARS: usize = 2000;

/// The bytes of files, plots and numbers that each run adds to the pages of cases.
const DETAIL_BYTES: usize = 2_000_000;

/// In a report of no more cases than this, those that do not fail have their details too.
const FEW_CASES: usize = 100;

#[derive(Template)]
#[template(path = "case.html")]
struct Page<'s> {
    context: &'s Context<'s>,
    first: &'s CaseResult,
    parts: Vec<Part<'s>>,
}

struct Part<'s> {
    about: &'s CaseResult,
    answers: Vec<RunResult<'s>>,
    /// As HTML.
    details: Option<String>,
}

#[derive(Template)]
#[template(
    source = "{% if let Some(figures) = figures %}{{ figures }}{% endif %}{{ file }}",
    ext = "html"
)]
struct Details<'s> {
    figures: Option<Figures>,
    file: CaseFile<'s>,
}

/// Each page with its path.
pub(super) fn pages<'s>(context: &'s Context<'s>) -> Result<Vec<(String, String)>> {
    let report = context.report;
    let mut details = details(report)?;
    let page = |dialects: &'s [CaseResults<'s>]| {
        let part = |case: &'s CaseResults<'s>| Part {
            about: case.about,
            answers: answers(report, case),
            details: details.remove(&key(case.about)),
        };
        let (first, parts) = (dialects[0].about, dialects.iter().map(part).collect());
        Ok((
            first.page(),
            Page {
                context,
                first,
                parts,
            }
            .render()?,
        ))
    };
    let ids = report.cases.chunk_by(|a, b| a.about.id == b.about.id);
    ids.map(page).collect()
}

type Key<'s> = (&'s str, Dialect);

fn key(result: &CaseResult) -> Key<'_> {
    (&result.id, result.dialect)
}

fn answers<'s>(report: &'s Report<'s>, case: &'s CaseResults<'s>) -> Vec<RunResult<'s>> {
    let results = report.runs.iter().zip(&case.results);
    results
        .filter_map(|(run, result)| {
            Some(RunResult {
                run,
                result: (*result)?,
            })
        })
        .collect()
}

/// The details of as many cases as there is room for.
fn details<'s>(report: &'s Report<'s>) -> Result<HashMap<Key<'s>, String>> {
    let cases: HashMap<Key, &CaseResults> = report
        .cases
        .iter()
        .map(|case| (key(case.about), case))
        .collect();
    let mut wanted = failures_in_turn(report);
    if cases.len() <= FEW_CASES {
        wanted.extend(report.cases.iter().map(|case| case.about));
    }
    let (mut details, mut bytes) = (HashMap::new(), 0);
    for key in wanted.into_iter().map(key) {
        if bytes > DETAIL_BYTES * report.runs.len() {
            break;
        } else if details.contains_key(&key) {
            continue;
        }
        let case = cases[&key];
        let mut answers = answers(report, case);
        answers.retain(|answer| is_same_case(answer.result, case.about));
        let (figures, file) = (Figures::new(&answers), CaseFile::of(case.about, &answers));
        let html = Details { figures, file }.render()?;
        bytes += html.len();
        details.insert(key, html);
    }
    Ok(details)
}

/// The first failure of each cause, then the second, and so on, so that one large cause does not crowd out the rest.
/// Unexplained failures take their turns group by group.
fn failures_in_turn<'s>(report: &'s Report<'s>) -> Vec<&'s CaseResult> {
    let mut lists: Vec<Vec<&CaseResult>> = Vec::new();
    for run in &report.runs {
        let (causes, unexplained) = (&run.causes.explained, &run.causes.unexplained);
        lists.extend(
            causes
                .iter()
                .map(|found| [&[found.example()], &found.failures.0[..]].concat()),
        );
        lists.extend(grouped(unexplained.0.iter().copied(), CaseResult::group).into_values());
    }
    let mut all: Vec<_> = lists
        .into_iter()
        .flat_map(|list| list.into_iter().enumerate())
        .collect();
    all.sort_by_key(|(turn, _)| *turn);
    all.into_iter().map(|(_, result)| result).collect()
}

/// The worst error of each quantity that was measured, and whether it is beyond the tolerance.
fn errors(result: &CaseResult) -> Vec<(ErrorSize, bool)> {
    let errors = result.aspects.iter().filter_map(|aspect| {
        let (quantity, size) = (aspect.quantity, aspect.worst?);
        Some((ErrorSize { quantity, size }, size > aspect.allowed))
    });
    errors.collect()
}

fn message(result: &CaseResult) -> Option<String> {
    let message = text::printable(result.message.as_deref()?);
    Some(text::shorten(&message, MESSAGE_CHARS).into_owned())
}

impl Page<'_> {
    fn has_details(&self) -> bool {
        self.parts.iter().any(|part| part.details.is_some())
    }

    fn lacks_details(&self) -> bool {
        self.parts.iter().any(|part| part.details.is_none())
    }
}
