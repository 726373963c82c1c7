//! Findings as JSON.

use std::io::Write;

use ifc_gauge_kernel::internal::{Departure, LayerComparison, Quantity};
use ifc_gauge_kernel::{Error, Finding, Occurrence};
use serde::Serialize;

use super::comparison::{Against, layer_name};
use super::{Checked, Suggestion, severity_name};
use crate::error::Result;

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    files: Vec<File<'a>>,
}

#[derive(Serialize)]
struct File<'a> {
    path: &'a str,
    findings: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suggestion: Option<&'a Suggestion>,
    #[serde(skip_serializing_if = "Option::is_none")]
    design: Option<Design<'a>>,
}

#[derive(Serialize)]
struct Design<'a> {
    path: &'a str,
    tolerance: f64,
    alignments: Vec<Alignment<'a>>,
}

#[derive(Serialize)]
struct Alignment<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<&'a str>,
    length: f64,
    paired_with: &'a [u64],
    layers: Vec<Layer<'a>>,
}

#[derive(Serialize)]
struct Layer<'a> {
    layer: &'a str,
    reversed: bool,
    plan: Figures<'a>,
    height: Figures<'a>,
    cant: Figures<'a>,
    stationing: Figures<'a>,
}

/// The first three are null if nothing was compared.
#[derive(Serialize)]
struct Figures<'a> {
    worst: Option<f64>,
    distance: Option<f64>,
    station: Option<f64>,
    missing: &'a [[f64; 2]],
    not_compared: Vec<[f64; 2]>,
}

impl<'a> From<&'a Against<'_>> for Design<'a> {
    fn from(against: &'a Against) -> Self {
        let alignments = against.alignments().map(|(design, comparison)| Alignment {
            name: &design.name,
            profile: design.profile.as_deref(),
            length: comparison.length,
            paired_with: &comparison.partners,
            layers: comparison.layers.iter().map(Layer::from).collect(),
        });
        Self {
            path: against.design.name(),
            tolerance: against.tolerance,
            alignments: alignments.collect(),
        }
    }
}

impl<'a> From<&'a LayerComparison> for Layer<'a> {
    fn from(layer: &'a LayerComparison) -> Self {
        let [plan, height, cant, stationing] = Quantity::ALL.map(|it| layer.of(it).into());
        Self {
            layer: layer_name(layer),
            reversed: layer.is_reversed,
            plan,
            height,
            cant,
            stationing,
        }
    }
}

impl<'a> From<&'a Departure> for Figures<'a> {
    fn from(departure: &'a Departure) -> Self {
        Self {
            worst: departure.worst.map(|it| it.size),
            distance: departure.worst.map(|it| it.distance),
            station: departure.worst.map(|it| it.station),
            missing: &departure.missing,
            not_compared: [&departure.uncompared[..], &departure.undesigned].concat(),
        }
    }
}

#[derive(Default, Serialize)]
struct Entry<'a> {
    rule: &'a str,
    severity: &'a str,
    entity: Option<u64>,
    line: usize,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bsi: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alignment: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    occurrences: Vec<Place>,
}

#[derive(Serialize)]
struct Place {
    entity: u64,
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    alignment: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<f64>,
}

impl From<&Occurrence> for Place {
    fn from(occurrence: &Occurrence) -> Self {
        Self {
            entity: occurrence.entity,
            line: occurrence.line,
            alignment: occurrence.alignment,
            distance: occurrence.distance,
            size: occurrence.size,
        }
    }
}

impl<'a> From<&'a Finding> for Entry<'a> {
    fn from(finding: &'a Finding) -> Self {
        Self {
            rule: finding.rule,
            severity: severity_name(finding),
            entity: finding.entity,
            line: finding.line,
            message: &finding.message,
            hint: Some(finding.hint()),
            bsi: finding.bsi,
            alignment: finding.alignment,
            distance: finding.distance,
            size: finding.size,
            occurrences: finding.occurrences.iter().map(Place::from).collect(),
        }
    }
}

/// A file that cannot be read has a finding too, so that no script takes it for a clean one.
impl<'a> From<&'a Error> for Entry<'a> {
    fn from(error: &'a Error) -> Self {
        Self {
            rule: "unreadable",
            severity: "error",
            entity: error.entity(),
            line: error.line().unwrap_or(1),
            message: error.message(),
            ..Self::default()
        }
    }
}

pub(crate) fn write(out: &mut impl Write, files: &[Checked]) -> Result<()> {
    let files = files.iter().map(|file| File {
        path: &file.path,
        suggestion: file.suggestion.as_ref(),
        design: file.against.as_ref().map(Design::from),
        findings: match &file.findings {
            Ok(findings) => findings.iter().map(Entry::from).collect(),
            Err(error) => vec![error.into()],
        },
    });
    serde_json::to_writer_pretty(
        &mut *out,
        &Document {
            version: VERSION,
            files: files.collect(),
        },
    )?;
    Ok(writeln!(out)?)
}
