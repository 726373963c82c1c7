//! The summary for a CI job.

use askama::Template;

use super::bar::{self, Bar};
use super::changes::{self, Comparison};
use super::contents::Report;
use super::error_size::ErrorSize;
use super::subject_table::SubjectTable;
use super::words;
use super::writer_table::WriterTable;
use crate::error::Result;

/// A job summary is read at a glance; the pages have the rest.
const LISTED: usize = 10;

#[derive(Template)]
#[template(path = "summary.md", escape = "none")]
struct Summary<'s> {
    report: &'s Report<'s>,
    tables: Vec<SubjectTable<'s>>,
    writers: WriterTable<'s>,
    comparisons: Vec<Comparison<'s>>,
}

pub(super) fn summary(report: &Report) -> Result<String> {
    let summary = Summary {
        report,
        tables: SubjectTable::by_level(&report.runs),
        writers: WriterTable::new(&report.runs),
        comparisons: changes::all(report),
    };
    Ok(summary.render()? + "\n")
}

/// One line of text in which nothing is markup, a link, a mention or the edge of a cell.
fn plain(text: impl ToString) -> String {
    let mut safe = String::new();
    for c in text.to_string().replace("www.", "www\u{2060}.").chars() {
        match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' | '!' => {
                safe.extend(['\\', c])
            }
            // GitHub links these even when they are escaped; a word joiner stops it, and cannot be seen.
            '@' | '#' if !safe.ends_with(char::is_alphanumeric) => safe.extend([c, '\u{2060}']),
            _ => safe.push(c),
        }
    }
    safe.replace("://", ":\u{2060}//")
}
