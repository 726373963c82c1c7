//! The page of `check --html`: a file's diagrams, with each finding marked at its place.

use std::collections::HashSet;
use std::ops::RangeFrom;

use askama::Template;
use ifc_gauge_kernel::{Curve, Finding, Model, Severity};

use super::context::STYLE;
use crate::error::Result;
use crate::excerpt::Excerpt;
use crate::protocol::Sample;
use crate::report::curve::diagram::View;
use crate::report::curve::sampling;
use crate::report::plot::{Pin, Plot, Series, Style};
use crate::report::words;
use crate::text;

/// Bounds that keep the page of a huge or hopeless file quick to open. The page says what it leaves out.
const MOST_CURVES: usize = 100;
const MOST_FINDINGS: usize = 2000;
const MOST_JOINTS: usize = 300;

const STEPS: f64 = 400.0;

#[derive(Template)]
#[template(path = "file.html")]
struct Page<'a> {
    files: Vec<Checked<'a>>,
}

struct Checked<'a> {
    model: &'a Model,
    errors: usize,
    warnings: usize,
    drawings: Vec<Drawing<'a>>,
    undrawn: usize,
    /// The findings that lie on no drawing.
    others: Vec<Numbered<'a>>,
    unlisted: usize,
}

/// A finding and its number on the page.
type Numbered<'a> = (usize, &'a Finding);

struct Drawing<'a> {
    title: String,
    /// Its length, or why it cannot be drawn.
    about: String,
    plots: Vec<Plot>,
    findings: Vec<Numbered<'a>>,
}

/// A self-contained page on some files and their findings.
pub(crate) fn file_page(files: &[(&Model, &[Finding])]) -> Result<String> {
    let mut numbers = 1..;
    let files = files
        .iter()
        .map(|&(model, findings)| Checked::new(model, findings, &mut numbers));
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

fn is_error(finding: &Finding) -> bool {
    finding.severity == Severity::Error
}

impl<'a> Checked<'a> {
    fn new(model: &'a Model, findings: &'a [Finding], numbers: &mut RangeFrom<usize>) -> Self {
        let listed = &findings[..findings.len().min(MOST_FINDINGS)];
        // Those with findings come first, so they are the last to be left out.
        let mut ids: Vec<u64> = listed
            .iter()
            .filter_map(|finding| finding.alignment)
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

        let mut lying_on = |curve: Option<u64>| -> Vec<Numbered> {
            let lies_there =
                |finding: &&Finding| finding.alignment.filter(|id| drawn.contains(id)) == curve;
            let mut there: Vec<&Finding> = listed.iter().filter(lies_there).collect();
            // Numbered along the curve, after those that concern all of it.
            let along = |finding: &Finding| finding.distance.unwrap_or(f64::MIN);
            there.sort_by(|a, b| along(a).total_cmp(&along(b)));
            there
                .into_iter()
                .zip(&mut *numbers)
                .map(|(finding, number)| (number, finding))
                .collect()
        };
        let errors = findings.iter().filter(|finding| is_error(finding)).count();
        Self {
            model,
            errors,
            warnings: findings.len() - errors,
            drawings: drawn
                .iter()
                .map(|&id| Drawing::new(model, id, lying_on(Some(id))))
                .collect(),
            undrawn: undrawn.len(),
            others: lying_on(None),
            unlisted: findings.len() - listed.len(),
        }
    }
}

impl<'a> Drawing<'a> {
    fn new(model: &Model, id: u64, findings: Vec<Numbered<'a>>) -> Self {
        let entity = format!("{} #{id}", model.entity_name(id).unwrap_or_default());
        let (about, plots) = match model.curve(id, None) {
            Ok(curve) => (
                format!("{entity}, {:.3} m long", curve.length()),
                plots(&curve, &findings),
            ),
            Err(why) => (
                format!(
                    "{entity} cannot be drawn: {}",
                    words::line(&why.to_string(), 500)
                ),
                Vec::new(),
            ),
        };
        let name = model
            .label(id)
            .map(|name| words::line(&name, 100))
            .filter(|name| !name.is_empty());
        Self {
            title: name.unwrap_or_else(|| "Unnamed".into()),
            about,
            plots,
            findings,
        }
    }
}

fn plots(curve: &Curve, findings: &[Numbered]) -> Vec<Plot> {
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
            pins: pins(curve, view, findings),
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

fn pins(curve: &Curve, view: View, findings: &[Numbered]) -> Vec<Pin> {
    let pin = |&(number, finding): &Numbered| {
        let sample = sampling::sample(curve, finding.distance?.max(0.0).min(curve.length()))?;
        Some(Pin {
            place: view.place(&sample),
            number,
            is_error: is_error(finding),
        })
    };
    findings.iter().filter_map(pin).collect()
}
