//! The findings of a check as text, JSON and JUnit.

pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod plain;

use std::io::Write;

use ifc_gauge_kernel::{Finding, Model, Severity};

use crate::error::Result;

/// What came of one file.
pub(crate) struct Checked {
    pub path: String,
    pub findings: std::result::Result<Vec<Finding>, ifc_gauge_kernel::Error>,
}

impl Checked {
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
pub(crate) fn write_every_form(
    out: &mut impl Write,
    model: &Model,
    findings: Vec<Finding>,
) -> Result<()> {
    crate::report::file_page(&[(model, &findings)])?;
    let files = [Checked {
        path: model.name().into(),
        findings: Ok(findings),
    }];
    plain::write(out, model, &files[0])?;
    json::write(out, &files)?;
    junit::write(out, &files)
}
