//! The coverage table.

use std::collections::HashMap;

use askama::Template;

use super::{Frame, SCRIPT, STYLE};
use crate::error::Result;
use crate::record::CoverageRow;
use crate::report::site::Case;
use crate::report::{folder, words};

#[derive(Template)]
#[template(path = "coverage.html")]
struct Coverage<'s> {
    frame: Frame<'s>,
    rows: &'s [CoverageRow],
    cases: HashMap<&'s str, &'s Case<'s>>,
}

impl Coverage<'_> {
    fn entities(&self) -> impl Iterator<Item = &[CoverageRow]> {
        self.rows.chunk_by(|one, next| one.entity == next.entity)
    }

    fn reached(rows: &[CoverageRow]) -> usize {
        rows.iter().filter(|row| row.count > 0).count()
    }

    fn examples(&self, row: &CoverageRow) -> Vec<&Case<'_>> {
        row.cases
            .iter()
            .filter_map(|id| self.cases.get(id.as_str()).copied())
            .collect()
    }
}

/// Shows the coverage of the run with the most cases.
pub(super) fn page(frame: Frame) -> Result<String> {
    let site = frame.site;
    let widest = site
        .runs
        .iter()
        .map(|run| run.record)
        .max_by_key(|record| record.results.len());
    let rows = widest.map_or(&[][..], |record| &record.coverage);
    Ok(Coverage {
        frame,
        rows,
        cases: site.by_id(),
    }
    .render()?)
}
