//! The findings of a check as text, JSON, JUnit and HTML.

mod comparison;
pub(crate) mod html;
pub(crate) mod json;
#[cfg(feature = "cli")]
pub(crate) mod junit;
#[cfg(feature = "cli")]
pub(crate) mod plain;
mod tolerance;

use std::io::Write;

use ifc_gauge_kernel::{Finding, LandXml, Model, Severity};

use crate::error::Result;
use comparison::Against;
use tolerance::Suggestion;

/// What came of one file.
pub(crate) struct Checked<'a> {
    pub path: String,
    pub findings: std::result::Result<Vec<Finding>, ifc_gauge_kernel::Error>,
    against: Option<Against<'a>>,
    suggestion: Option<Suggestion>,
}

impl<'a> Checked<'a> {
    /// Applies every rule to a file and, if there is a design, holds the file to it.
    pub(crate) fn of(
        path: String,
        model: &Model,
        tolerance: Option<f64>,
        design: Option<&'a LandXml>,
    ) -> Self {
        let mut findings = model.check(tolerance);
        let own = findings.len();
        let against = design.map(|design| {
            let mut compared = model.compared_with(design, tolerance);
            findings.append(&mut compared.findings);
            Against::new(design, compared)
        });
        let suggestion = Suggestion::new(model, findings.split_at(own), tolerance, design);
        findings.sort_by_key(|finding| finding.span.start);
        Self {
            path,
            findings: Ok(findings),
            against,
            suggestion,
        }
    }

    pub(crate) fn unreadable(path: String, error: ifc_gauge_kernel::Error) -> Self {
        Self {
            path,
            findings: Err(error),
            against: None,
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
    checked: Checked,
) -> Result<()> {
    html::file_page(&[(model, &checked)])?;
    let files = [checked];
    for is_all in [false, true] {
        plain::write(out, model, &files[0], is_all)?;
    }
    json::write(out, &files)?;
    junit::write(out, &files)
}
