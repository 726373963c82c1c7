//! The page of `check --html`: a file's diagrams, with each finding marked at its place.

use std::collections::HashSet;
use std::ops::RangeFrom;

use askama::Template;
use ifc_gauge_kernel::{Curve, Finding, Model};

use super::comparison::{Against, COLUMNS};
use crate::embedded::STYLE;
use crate::error::Result;
use crate::excerpt::Excerpt;
use crate::plot::diagram::View;
use crate::plot::{Pin, Plot, Series, Style};
use crate::protocol::Sample;
use crate::questions::curve::sampling;
use crate::ranking::{Rule, by_rule, is_error, worst_first};
use crate::text;

/// Bounds that keep the page of a huge or hopeless file quick to open. The page says what it leaves out.
const MOST_CURVES: usize = 100;
const MOST_FINDINGS: usize = 2000;
const MOST_JOINTS: usize = 300;
const MOST_PINS: usize = 2000;

/// How many findings of a list are in sight before it is unfolded.
const IN_SIGHT: usize = 8;

const STEPS: f64 = 400.0;

#[derive(Template)]
#[template(path = "file.html")]
struct Page<'a> {
    files: Vec<Checked<'a>>,
}

struct Checked<'a> {
    model: &'a Model,
    against: Option<&'a Against<'a>>,
    errors: usize,
    warnings: usize,
    /// Each with the number of its worst finding.
    rules: Vec<(Rule<'a>, usize)>,
    drawings: Vec<Drawing<'a>>,
    undrawn: usize,
    /// The findings that lie on no drawing.
    others: Vec<Numbered<'a>>,
    unlisted: usize,
}

/// A finding and its number on the page.
type Numbered<'a> = (usize, &'a Finding);

/// A finding at one of its distances along a curve.
type Mark<'a> = (Numbered<'a>, f64);

struct Drawing<'a> {
    title: String,
    /// Its length, or why it cannot be drawn.
    about: String,
    plots: Vec<Plot>,
    /// From the design.
    departures: Vec<Plot>,
    findings: Vec<Numbered<'a>>,
}

/// A self-contained page on some files and their findings.
pub(crate) fn file_page(files: &[(&Model, &super::Checked)]) -> Result<String> {
    let mut numbers = 1..;
    let files = files
        .iter()
        .map(|&(model, file)| Checked::new(model, file, &mut numbers));
    Ok(Page {
        files: files.collect(),
    }
    .render()?)
}

/// The line at fault: before, within and after the mark.
fn excerpt(model: &Model, finding: &Finding) -> Option<(String, String, String)> {
    let Excerpt { text, marked } = Excerpt::of(model, finding)?;
    Some((
        text[..marked.start].into(),
        text[marked.clone()].into(),
        text[marked.end..].into(),
    ))
}

impl<'a> Checked<'a> {
    fn new(model: &'a Model, file: &'a super::Checked, numbers: &mut RangeFrom<usize>) -> Self {
        let (findings, against) = (
            file.findings.as_deref().unwrap_or_default(),
            file.against.as_ref(),
        );
        let rules = by_rule(findings);
        let is_worst =
            |finding: &Finding| rules.iter().any(|rule| std::ptr::eq(rule.worst(), finding));
        let ranked = worst_first(findings).into_iter().enumerate();
        let listed = ranked.filter(|(rank, finding)| *rank < MOST_FINDINGS || is_worst(finding));
        let listed: Vec<Numbered> = listed
            .zip(numbers)
            .map(|((_, finding), number)| (number, finding))
            .collect();
        // The curve with the worst finding comes first, and those without any are the first to be left out.
        let mut ids: Vec<u64> = listed
            .iter()
            .filter_map(|(_, finding)| finding.alignment)
            .collect();
        let alignments = model.alignments();
        ids.extend(if alignments.is_empty() {
            model.curves()
        } else {
            alignments
        });
        let mut seen = HashSet::new();
        ids.retain(|id| seen.insert(*id));
        let (drawn, undrawn) = ids.split_at(ids.len().min(MOST_CURVES));

        let lying_on = |curve: Option<u64>| -> Vec<Numbered> {
            let lies_there = |(_, finding): &&Numbered| {
                finding.alignment.filter(|id| drawn.contains(id)) == curve
            };
            listed.iter().filter(lies_there).copied().collect()
        };
        let number = |rule: &Rule| {
            let found = listed
                .iter()
                .find(|(_, finding)| std::ptr::eq(rule.worst(), *finding));
            found.map_or(0, |(number, _)| *number)
        };
        let errors = findings.iter().filter(|finding| is_error(finding)).count();
        Self {
            model,
            against,
            errors,
            warnings: findings.len() - errors,
            drawings: drawn
                .iter()
                .map(|&id| Drawing {
                    departures: against.map(|it| it.plots(id)).unwrap_or_default(),
                    ..Drawing::new(model, id, lying_on(Some(id)), &marks(id, &listed))
                })
                .collect(),
            rules: rules
                .into_iter()
                .map(|rule| {
                    let number = number(&rule);
                    (rule, number)
                })
                .collect(),
            undrawn: undrawn.len(),
            others: lying_on(None),
            unlisted: findings.len() - listed.len(),
        }
    }
}

impl<'a> Drawing<'a> {
    fn new(model: &Model, id: u64, findings: Vec<Numbered<'a>>, marks: &[Mark]) -> Self {
        let entity = format!("{} #{id}", model.entity_name(id).unwrap_or_default());
        let (about, plots) = match model.curve(id, None) {
            Ok(curve) => (
                format!("{entity}, {:.3} m long", curve.length()),
                plots(&curve, marks),
            ),
            Err(why) => (
                format!(
                    "{entity} cannot be drawn: {}",
                    text::line(&why.to_string(), 500)
                ),
                Vec::new(),
            ),
        };
        let name = model
            .label(id)
            .map(|name| text::line(&name, 100))
            .filter(|name| !name.is_empty());
        Self {
            title: name.unwrap_or_else(|| "Unnamed".into()),
            about,
            plots,
            departures: Vec::new(),
            findings,
        }
    }
}

fn plots(curve: &Curve, marks: &[Mark]) -> Vec<Plot> {
    let samples = sampling::between(curve, 0.0, curve.length(), STEPS);
    let joints = Some(curve.joints())
        .filter(|joints| joints.len() <= MOST_JOINTS)
        .unwrap_or_default();
    let joints: Vec<Sample> = joints
        .into_iter()
        .filter_map(|joint| sampling::sample(curve, joint))
        .collect();
    let series = |name: &str, style, view: View| Series {
        name: name.into(),
        style,
        line: view.places(&samples),
        points: view.places(&joints),
    };
    let plot = |view: View| {
        let series = match view {
            View::RightRail => {
                vec![
                    series("right rail", Style::Expected, view),
                    series("left rail", Style::ExpectedDashed, View::LeftRail),
                ]
            }
            _ => vec![series("", Style::Expected, view)],
        };
        Plot {
            pins: pins(curve, view, marks),
            is_wide: view == View::Plan,
            ..view.plot(series)
        }
    };
    let cant = if View::RightRail.shows(&samples) {
        View::RightRail
    } else {
        View::Bank
    };
    [View::Plan, View::Profile, cant]
        .into_iter()
        .filter(|view| view.shows(&samples))
        .map(plot)
        .collect()
}

/// Where the findings lie on one alignment, worst first. One that stands for several places lies at each.
fn marks<'a>(alignment: u64, findings: &[Numbered<'a>]) -> Vec<Mark<'a>> {
    let places = findings.iter().flat_map(|&numbered| {
        let finding = numbered.1;
        let own = finding
            .occurrences
            .is_empty()
            .then_some((finding.alignment, finding.distance));
        let others = finding
            .occurrences
            .iter()
            .map(|place| (place.alignment, place.distance));
        let here = own
            .into_iter()
            .chain(others)
            .filter(|(on, _)| *on == Some(alignment));
        here.filter_map(move |(_, distance)| Some((numbered, distance?)))
    });
    places.take(MOST_PINS).collect()
}

fn pins(curve: &Curve, view: View, marks: &[Mark]) -> Vec<Pin> {
    let pin = |&((number, finding), distance): &Mark| {
        let sample = sampling::sample(curve, distance.max(0.0).min(curve.length()))?;
        Some(Pin {
            place: view.place(&sample),
            number,
            is_error: is_error(finding),
        })
    };
    marks.iter().filter_map(pin).collect()
}
