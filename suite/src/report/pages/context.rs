//! What every page has around its content.

pub(super) use crate::embedded::STYLE;
use crate::report::contents::Report;
use crate::report::folder::PAGES;

pub(super) const SCRIPT: &str = include_str!("../../../templates/filter.js");

pub(super) struct Context<'s> {
    pub report: &'s Report<'s>,
    /// The ways from the page to the report's folder, and to the folder of pages.
    pub root: &'static str,
    pub pages: &'static str,
    /// The entry of the menu that is this page.
    pub current: &'static str,
    pub suite_version: String,
    pub tolerance: String,
    pub caveats: Vec<String>,
}

impl<'s> Context<'s> {
    /// For a page that lies `depth` folders down.
    pub(super) fn new(report: &'s Report<'s>, depth: usize, current: &'static str) -> Self {
        let (root, pages) = [("", PAGES), ("../", ""), ("../../", "../")][depth];
        Self {
            report,
            root,
            pages,
            current,
            suite_version: report.suite_version(),
            tolerance: report.tolerance(),
            caveats: report.caveats(),
        }
    }

    /// The first page stands alone, so it can be mailed or attached.
    pub(super) fn is_self_contained(&self) -> bool {
        self.root.is_empty()
    }

    pub(super) fn menu(&self) -> Vec<(&'static str, String)> {
        let mut menu = vec![("Overview", format!("{}index.html", self.root))];
        let pages = [
            ("Changes", "changes"),
            ("Groups", "groups"),
            ("Cases", "cases"),
            ("Unclear points", "readings"),
            ("Coverage", "coverage"),
        ];
        let pages = pages
            .into_iter()
            .skip(usize::from(!self.report.has_changes()));
        menu.extend(pages.map(|(title, name)| (title, format!("{}{name}.html", self.pages))));
        menu
    }
}
