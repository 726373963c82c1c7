//! Reports: a folder of static pages, badges and a Markdown summary, made from run records alone.

mod badge;
mod bar;
mod causes;
mod changes;
mod claim;
mod contents;
mod error_size;
mod figures;
mod folder;
mod grouping;
mod markdown;
mod pages;
mod readings;
mod run;
mod subject_table;
mod unsupported;
mod values;
mod words;
mod writer_table;

use std::path::Path;

use crate::error::Result;
use crate::record::RunRecord;
pub(crate) use bar::remarks;
pub(crate) use causes::Causes;
pub(crate) use claim::Claim;
use contents::Report;
pub(crate) use error_size::ErrorSize;
use folder::File;
pub(crate) use folder::{INDEX, SUMMARY, is_signed, withdraw};

/// Writes the report on `records` into `out`, in place of any earlier one.
pub(crate) fn write(records: &[RunRecord], out: &Path) -> Result<()> {
    folder::replace(out, &render(records)?)
}

/// The files of the report on `records`.
pub(crate) fn render(records: &[RunRecord]) -> Result<Vec<File>> {
    let report = Report::new(records);
    let mut files = pages::all(&report)?;
    for run in &report.runs {
        files.extend(badge::all(run)?);
    }
    files.push(File::new(folder::SUMMARY, markdown::summary(&report)?));
    files.push(File::new(INDEX, pages::first(&report)?));
    Ok(files)
}
