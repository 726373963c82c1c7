//! The coverage table.

use std::collections::HashMap;

use askama::Template;

use super::context::{Context, SCRIPT, STYLE};
use crate::error::Result;
use crate::record::{CaseResult, CoverageRow};
use crate::report::{folder, words};

#[derive(Template)]
#[template(path = "coverage.html")]
struct Coverage<'s> {
    context: Context<'s>,
    rows: &'s [CoverageRow],
    cases: HashMap<&'s str, &'s CaseResult>,
}

impl Coverage<'_> {
    fn entities(&self) -> impl Iterator<Item = &[CoverageRow]> {
        self.rows.chunk_by(|one, next| one.entity == next.entity)
    }

    fn reached(rows: &[CoverageRow]) -> usize {
        rows.iter().filter(|row| row.count > 0).count()
    }

    fn examples(&self, row: &CoverageRow) -> Vec<&CaseResult> {
        row.cases
            .iter()
            .filter_map(|id| self.cases.get(id.as_str()).copied())
            .collect()
    }
}

/// Shows the coverage of the run with the most cases.
pub(super) fn page(context: Context) -> Result<String> {
    let report = context.report;
    let widest = report
        .runs
        .iter()
        .map(|run| run.record)
        .max_by_key(|record| record.results.len());
    let rows = widest.map_or(&[][..], |record| &record.coverage);
    Ok(Coverage {
        context,
        rows,
        cases: report
            .cases
            .iter()
            .map(|case| (case.about.id.as_str(), case.about))
            .collect(),
    }
    .render()?)
}
