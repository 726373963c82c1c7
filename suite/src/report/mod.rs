//! Reports: a folder of static pages, badges and a Markdown summary, made from run records alone.

mod badge;
mod changes;
mod failures;
mod folder;
mod groups;
mod markdown;
mod matrix;
mod pages;
mod plot;
mod readings;
mod run;
mod site;
mod subjects;
mod tally;
mod trace;
mod words;

use std::path::Path;

use crate::error::{Error, Result};
use crate::record::RunRecord;
use folder::File;
pub(crate) use folder::{INDEX, withdraw};
pub(crate) use pages::file_page;
use site::Site;

/// Writes the report on `records` into `out`, in place of any earlier one.
pub(crate) fn write(records: &[RunRecord], out: &Path) -> Result<()> {
    folder::replace(out, &render(records)?)
}

/// The files of the report on `records`.
pub(crate) fn render(records: &[RunRecord]) -> Result<Vec<File>> {
    let site = Site::new(records);
    let mut files = pages::all(&site)?;
    for run in &site.runs {
        files.push(File::new(run.badge_path(), badge::svg(run)?));
    }
    files.push(File::new(folder::SUMMARY, markdown::summary(&site)?));
    files.push(File::new(INDEX, pages::index(&site)?));
    Ok(files)
}

impl From<askama::Error> for Error {
    fn from(cause: askama::Error) -> Self {
        Self::new(format_args!("cannot fill in a page: {cause}"))
    }
}
