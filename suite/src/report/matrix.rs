//! Implementations side by side: a row for some of the cases, a tally for each run.

use super::groups::{by_frequency, grouped};
use super::site::{Case, Site};
use super::subjects::{Area, Subject};
use super::tally::Tally;
use super::words;
use crate::cases::{Topic, Verdict};
use crate::protocol::Dialect;

/// Rows under one heading.
pub(super) struct Block {
    pub title: String,
    pub area: Area,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    /// `None` where the dialects are counted together.
    pub dialect: Option<Dialect>,
    /// Empty where the cases are not about one entity.
    pub entity: String,
    /// The list of cases, narrowed to this row. Relative to the folder of pages.
    pub link: String,
    pub tallies: Vec<Tally>,
}

impl Row {
    fn new(site: &Site, cases: &[&Case], subject: &str, dialect: Option<Dialect>) -> Self {
        let verdict = cases[0].about.verdict.name();
        let narrowed = dialect
            .map(|dialect| format!("&dialect={dialect}"))
            .unwrap_or_default();
        let tally = |run: usize| cases.iter().filter_map(|case| case.results[run]).collect();
        Self {
            dialect,
            entity: String::new(),
            link: format!("cases.html?subject={subject}&verdict={verdict}{narrowed}"),
            tallies: (0..site.runs.len()).map(tally).collect(),
        }
    }

    pub(super) fn dialect_title(&self) -> &'static str {
        self.dialect.map_or("All dialects", words::dialect)
    }
}

/// The valid cases by area and dialect, then the invalid ones, then the open ones.
pub(super) fn by_area(site: &Site) -> Vec<Block> {
    let block = |(area, cases): (Area, Vec<&Case>)| {
        let (title, rows) = if area == Area::Invalid {
            (
                "Rejecting invalid files",
                vec![Row::new(site, &cases, area.key(), None)],
            )
        } else {
            let row =
                |(dialect, cases): (_, Vec<_>)| Row::new(site, &cases, area.key(), Some(dialect));
            (
                area.title(),
                grouped(cases, |case| case.about.dialect)
                    .into_iter()
                    .map(row)
                    .collect(),
            )
        };
        Block {
            title: title.into(),
            area,
            rows,
        }
    };
    let mut blocks: Vec<Block> = grouped(scored(site), |case| case.subject.area)
        .into_iter()
        .map(block)
        .collect();
    let open: Vec<&Case> = site
        .cases
        .iter()
        .filter(|case| case.about.verdict == Verdict::Open)
        .collect();
    if let Some(first) = open.first() {
        let rows = vec![Row::new(site, &open, "", None)];
        blocks.push(Block {
            title: "Unclear in the standard".into(),
            area: first.subject.area,
            rows,
        });
    }
    blocks
}

/// The valid cases by kind of curve and dialect, then the invalid ones by rule.
pub(super) fn by_subject(site: &Site) -> Vec<Block> {
    let block = |(subject, cases): (&Subject, Vec<&Case>)| {
        let rows = if subject.area == Area::Invalid {
            vec![Row::new(site, &cases, &subject.key, None)]
        } else {
            let row = |(dialect, cases): (_, Vec<_>)| Row {
                entity: entity(&cases, dialect),
                ..Row::new(site, &cases, &subject.key, Some(dialect))
            };
            grouped(cases, |case| case.about.dialect)
                .into_iter()
                .map(row)
                .collect()
        };
        Block {
            title: subject.title.clone(),
            area: subject.area,
            rows,
        }
    };
    grouped(scored(site), |case| &case.subject)
        .into_iter()
        .map(block)
        .collect()
}

fn scored<'s, 'a>(site: &'s Site<'a>) -> impl Iterator<Item = &'s Case<'a>> {
    site.cases
        .iter()
        .filter(|case| case.about.verdict != Verdict::Open)
}

/// The entity that holds a subject's cases in a dialect. A record names it only as the case was written.
fn entity(cases: &[&Case], dialect: Dialect) -> String {
    let first = cases[0];
    let converted = match (dialect, first.about.topic) {
        _ if matches!(first.subject.area, Area::Files | Area::Alignments) => Some(""),
        (Dialect::Layout, Topic::Plan) => Some("IfcAlignmentHorizontalSegment"),
        (Dialect::Layout, Topic::Vertical) => Some("IfcAlignmentVerticalSegment"),
        (Dialect::Layout, Topic::Cant) => Some("IfcAlignmentCantSegment"),
        (Dialect::Geometry, Topic::Plan) => Some("IfcCompositeCurve"),
        (Dialect::Geometry, Topic::Vertical) => Some("IfcGradientCurve"),
        (Dialect::Geometry, Topic::Cant) => Some("IfcSegmentedReferenceCurve"),
        _ => None,
    };
    let written = cases.iter().map(|case| case.about.entity.as_str());
    let written =
        by_frequency(written.filter(|name| dialect != Dialect::Legacy || name.contains("2D")));
    words::line(
        converted.or(written.first().copied()).unwrap_or_default(),
        60,
    )
}
