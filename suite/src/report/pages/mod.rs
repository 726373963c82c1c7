//! The HTML pages. Each is a struct here and a template in `templates/`.

mod accuracy;
mod case;
mod case_plots;
mod coverage;
mod file;
mod values;

use askama::Template;

use super::changes::{self, Comparison};
use super::failures::{self, Group};
use super::folder::{File, PAGES};
use super::groups::grouped;
use super::matrix::{self, Block};
use super::readings::{self, Question};
use super::run::Run;
use super::site::{Case, Site};
use super::subjects::{Area, Subject};
use super::tally::Deviation;
use super::words;
use crate::cases::Verdict;
use crate::error::Result;
use crate::protocol::Dialect;
use crate::record::{CaseResult, Outcome};
use crate::text;
pub(crate) use file::file_page;

const STYLE: &str = include_str!("../../../templates/style.css");
const SCRIPT: &str = include_str!("../../../templates/filter.js");

/// How many groups of failures the first page shows of each run, and how many more it folds away.
const GROUPS_SHOWN: usize = 8;
const GROUPS_FOLDED: usize = 32;

/// What every page has around its content.
struct Frame<'s> {
    site: &'s Site<'s>,
    /// The ways from the page to the report's folder, and to the folder of pages.
    root: &'static str,
    pages: &'static str,
    /// The entry of the menu that is this page.
    current: &'static str,
    suite_version: String,
    tolerance: String,
    caveats: Vec<String>,
}

impl<'s> Frame<'s> {
    /// For a page that lies `depth` folders down.
    fn new(site: &'s Site<'s>, depth: usize, current: &'static str) -> Self {
        let (root, pages) = [("", PAGES), ("../", ""), ("../../", "../")][depth];
        let (suite_version, tolerance, caveats) =
            (site.suite_version(), site.tolerance(), site.caveats());
        Self {
            site,
            root,
            pages,
            current,
            suite_version,
            tolerance,
            caveats,
        }
    }

    /// The first page stands alone, so it can be mailed or attached.
    fn is_self_contained(&self) -> bool {
        self.root.is_empty()
    }

    fn menu(&self) -> Vec<(&'static str, String)> {
        let mut menu = vec![("Overview", format!("{}index.html", self.root))];
        let pages = [
            ("Changes", "changes"),
            ("Cases", "cases"),
            ("Unclear points", "readings"),
            ("Coverage", "coverage"),
        ];
        let pages = pages
            .into_iter()
            .skip(usize::from(!self.site.has_changes()));
        menu.extend(pages.map(|(title, name)| (title, format!("{}{name}.html", self.pages))));
        menu
    }
}

#[derive(Template)]
#[template(path = "index.html")]
struct Index<'s> {
    frame: Frame<'s>,
    areas: Vec<Block>,
    subjects: Vec<Block>,
    failures: Vec<(&'s Run<'s>, Vec<Group<'s>>)>,
    comparisons: Vec<Comparison<'s>>,
    questions: Vec<Question<'s>>,
}

#[derive(Template)]
#[template(path = "implementation.html")]
struct Implementation<'s> {
    frame: Frame<'s>,
    run: &'s Run<'s>,
    faults: Vec<Group<'s>>,
    unsupported: Vec<Group<'s>>,
    accuracy: accuracy::Chart,
}

#[derive(Template)]
#[template(path = "cases.html")]
struct Cases<'s> {
    frame: Frame<'s>,
    subjects: Vec<(&'s Subject, Vec<&'s Case<'s>>)>,
}

impl Cases<'_> {
    fn areas(&self) -> Vec<(Area, Vec<&Subject>)> {
        grouped(
            self.subjects.iter().map(|(subject, _)| *subject),
            |subject| subject.area,
        )
        .into_iter()
        .collect()
    }
}

#[derive(Template)]
#[template(path = "readings.html")]
struct Readings<'s> {
    frame: Frame<'s>,
    questions: Vec<Question<'s>>,
}

#[derive(Template)]
#[template(path = "changes.html")]
struct Changes<'s> {
    frame: Frame<'s>,
    comparisons: Vec<Comparison<'s>>,
}

/// A result in a table's cell: its outcome, and its error or the reading that it takes.
#[derive(Template)]
#[template(path = "mark.html")]
struct Mark<'s> {
    result: &'s CaseResult,
}

impl askama::filters::HtmlSafe for Mark<'_> {}

impl<'s> Mark<'s> {
    fn of(result: &'s CaseResult) -> Self {
        Self { result }
    }

    fn detail(&self) -> Option<String> {
        match self.result.outcome {
            Outcome::Open => Some(readings::in_words(self.result)),
            Outcome::Pass | Outcome::Fail => {
                Deviation::of(self.result).map(|error| error.to_string())
            }
            _ => None,
        }
    }
}

pub(super) fn index(site: &Site) -> Result<String> {
    let page = Index {
        frame: Frame::new(site, 0, "Overview"),
        areas: matrix::by_area(site),
        subjects: matrix::by_subject(site),
        failures: site
            .runs
            .iter()
            .map(|run| (run, failures::faults(site, run)))
            .collect(),
        comparisons: changes::all(site),
        questions: readings::questions(site),
    };
    Ok(page.render()?)
}

/// Everything in the folder of pages.
pub(super) fn all(site: &Site) -> Result<Vec<File>> {
    let frame = |current| Frame::new(site, 1, current);
    let subjects = grouped(&site.cases, |case| &case.subject)
        .into_iter()
        .collect();
    let questions = readings::questions(site);
    let mut pages = vec![
        ("style.css".to_owned(), STYLE.to_owned()),
        ("filter.js".into(), SCRIPT.into()),
        (
            "cases.html".into(),
            Cases {
                frame: frame("Cases"),
                subjects,
            }
            .render()?,
        ),
        (
            "readings.html".into(),
            Readings {
                frame: frame("Unclear points"),
                questions,
            }
            .render()?,
        ),
        ("coverage.html".into(), coverage::page(frame("Coverage"))?),
    ];
    if site.has_changes() {
        let page = Changes {
            frame: frame("Changes"),
            comparisons: changes::all(site),
        };
        pages.push(("changes.html".into(), page.render()?));
    }
    for run in &site.runs {
        let page = Implementation {
            frame: Frame::new(site, 2, ""),
            run,
            faults: failures::faults(site, run),
            unsupported: failures::unsupported(site, run),
            accuracy: accuracy::Chart::new(site, run),
        };
        pages.push((run.link(), page.render()?));
    }
    let frame = Frame::new(site, 2, "");
    for dialects in site
        .cases
        .chunk_by(|one, next| one.about.id == next.about.id)
    {
        pages.push((
            format!("cases/{}.html", dialects[0].stem),
            case::page(&frame, dialects)?,
        ));
    }
    Ok(pages
        .into_iter()
        .map(|(path, html)| File::new(format!("{PAGES}{path}"), html))
        .collect())
}
