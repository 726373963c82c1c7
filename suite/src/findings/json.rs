//! Findings as JSON.

use std::io::Write;

use ifc_gauge_kernel::{Error, Finding, Occurrence};
use serde::Serialize;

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
