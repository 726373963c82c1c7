//! The HTML pages. Each is a struct here and a template in `templates/`.

mod accuracy;
mod case;
mod context;
mod coverage;
mod implementation;
mod lists;
mod overview;
mod parts;

use askama::Template;

use super::contents::Report;
use super::folder::{File, PAGES};
use super::{changes, readings};
use crate::error::Result;
use context::{Context, SCRIPT, STYLE};
use lists::{Cases, Changes, Groups, Readings};
pub(super) use overview::page as first;

/// Everything in the folder of pages.
pub(super) fn all(report: &Report) -> Result<Vec<File>> {
    let context = |current| Context::new(report, 1, current);
    let groups = Groups {
        context: context("Groups"),
    };
    let cases = Cases {
        context: context("Cases"),
    };
    let readings = Readings {
        context: context("Unclear points"),
        doubts: readings::doubts(report),
    };
    let mut pages = vec![
        ("style.css".to_owned(), STYLE.to_owned()),
        ("filter.js".into(), SCRIPT.into()),
        ("groups.html".into(), groups.render()?),
        ("cases.html".into(), cases.render()?),
        ("readings.html".into(), readings.render()?),
        ("coverage.html".into(), coverage::page(context("Coverage"))?),
    ];
    if report.has_changes() {
        let page = Changes {
            context: context("Changes"),
            comparisons: changes::all(report),
        };
        pages.push(("changes.html".into(), page.render()?));
    }
    for run in &report.runs {
        let page = implementation::page(Context::new(report, 2, ""), run)?;
        pages.push((run.link(), page));
    }
    pages.extend(case::pages(&Context::new(report, 2, ""))?);
    let file = |(path, html)| File::new(format!("{PAGES}{path}"), html);
    Ok(pages.into_iter().map(file).collect())
}
