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

/// How many causes of each run are named. Its own page has the rest.
const CAUSES: usize = 5;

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
}

pub(in crate::report) fn page(report: &Report) -> Result<String> {
    let levels = SubjectTable::by_level(&report.runs);
    let first = levels.first().map_or(Level::Core, |table| table.level);
    let page = Page {
        context: Context::new(report, 0, "Overview"),
        levels,
        dialects: SubjectTable::by_dialect(&report.runs, first),
        writers: WriterTable::new(&report.runs),
        comparisons: changes::all(report),
        doubts: readings::doubts(report),
    };
    Ok(page.render()?)
}
