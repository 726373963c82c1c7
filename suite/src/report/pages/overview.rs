//! The first page.

use askama::Template;

use super::context::{Context, SCRIPT, STYLE};
use crate::cases::{Level, Verdict};
use crate::error::Result;
use crate::protocol::Dialect;
use crate::record::Outcome;
use crate::report::bar::{self, Bar};
use crate::report::changes::{self, Comparison};
use crate::report::contents::Report;
use crate::report::readings::{self, DoubtResults};
use crate::report::subject_table::SubjectTable;
use crate::report::words;
use crate::report::writer_table::WriterTable;
use crate::text;

/// About how many causes the page names, and the fewest and most for one run. Its own page has the rest.
const CAUSES: usize = 25;
const CAUSES_OF_A_RUN: [usize; 2] = [3, 5];

#[derive(Template)]
#[template(path = "index.html")]
struct Page<'s> {
    context: Context<'s>,
    levels: Vec<SubjectTable<'s>>,
    /// The first level again, one dialect at a time.
    dialects: Vec<SubjectTable<'s>>,
    writers: WriterTable<'s>,
    comparisons: Vec<Comparison<'s>>,
    doubts: Vec<DoubtResults<'s>>,
    causes_shown: usize,
}

pub(in crate::report) fn page(report: &Report) -> Result<String> {
    let levels = SubjectTable::by_level(&report.runs);
    let first = levels.first().map_or(Level::Core, |table| table.level);
    let [fewest, most] = CAUSES_OF_A_RUN;
    let page = Page {
        context: Context::new(report, 0, "Overview"),
        levels,
        dialects: SubjectTable::by_dialect(&report.runs, first),
        writers: WriterTable::new(&report.runs),
        comparisons: changes::all(report),
        doubts: readings::doubts(report),
        causes_shown: (CAUSES / report.runs.len().max(1)).clamp(fewest, most),
    };
    Ok(page.render()?)
}
