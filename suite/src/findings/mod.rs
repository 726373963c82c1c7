//! The findings of a check as text, JSON, JUnit and HTML.

pub(crate) mod html;
pub(crate) mod json;
#[cfg(feature = "cli")]
pub(crate) mod junit;
#[cfg(feature = "cli")]
pub(crate) mod plain;
mod tolerance;

use std::io::Write;

use ifc_gauge_kernel::{Finding, Model, Severity};

use crate::error::Result;
use tolerance::Suggestion;

/// What came of one file.
pub(crate) struct Checked {
    pub path: String,
    pub findings: std::result::Result<Vec<Finding>, ifc_gauge_kernel::Error>,
    suggestion: Option<Suggestion>,
}

impl Checked {
    /// `tolerance` is the one that the findings were made with.
    pub(crate) fn new(
        path: String,
        model: &Model,
        findings: Vec<Finding>,
        tolerance: Option<f64>,
    ) -> Self {
        Self {
            path,
            suggestion: Suggestion::new(model, &findings, tolerance),
            findings: Ok(findings),
        }
    }

    pub(crate) fn unreadable(path: String, error: ifc_gauge_kernel::Error) -> Self {
        Self {
            path,
            findings: Err(error),
            suggestion: None,
        }
    }

    pub(crate) fn count(&self, severity: Severity) -> usize {
        self.findings
            .iter()
            .flatten()
            .filter(|finding| finding.severity == severity)
            .count()
    }
}

fn severity_name(finding: &Finding) -> &'static str {
    if finding.severity == Severity::Error {
        "error"
    } else {
        "warning"
    }
}

/// Writes the findings in every form that the command has, for the fuzz targets.
#[cfg(feature = "cli")]
pub(crate) fn write_every_form(
    out: &mut impl Write,
    model: &Model,
    findings: Vec<Finding>,
) -> Result<()> {
    html::file_page(&[(model, &findings)])?;
    let files = [Checked::new(model.name().into(), model, findings, None)];
    for is_all in [false, true] {
        plain::write(out, model, &files[0], is_all)?;
    }
    json::write(out, &files)?;
    junit::write(out, &files)
}
