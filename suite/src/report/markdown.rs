//! The summary for a CI job.

use askama::Template;

use super::changes::{self, Comparison};
use super::failures::{self, Group};
use super::run::Run;
use super::site::Site;
use crate::error::Result;

/// A job summary is read at a glance; the pages have the rest.
const LISTED: usize = 10;

#[derive(Template)]
#[template(path = "summary.md", escape = "none")]
struct Summary<'s> {
    site: &'s Site<'s>,
    comparisons: Vec<Comparison<'s>>,
    failing: Vec<(&'s Run<'s>, Vec<Group<'s>>)>,
}

pub(super) fn summary(site: &Site) -> Result<String> {
    let failing = site.runs.iter().filter(|run| run.faults() > 0);
    let failing = failing
        .map(|run| (run, failures::faults(site, run)))
        .collect();
    Ok(Summary {
        site,
        comparisons: changes::all(site),
        failing,
    }
    .render()?
        + "\n")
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
