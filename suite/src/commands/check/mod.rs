//! `ifc-gauge check`: what is wrong with IFC files, and why.

pub(crate) mod excerpt;
mod json;
mod junit;
mod plain;

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use ifc_gauge_kernel::{Finding, Severity};

use super::{Status, input};
use crate::error::{Error, Result};
use crate::{output, text};

/// Find what is wrong with the alignments of IFC files, and why
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ifc-gauge check road.ifc                      findings with their lines and hints
  ifc-gauge check road.ifc --tolerance 0.001    let gaps of up to a millimetre pass
  ifc-gauge check *.ifc --format junit          for a CI server

Exit status: 0 no errors (there may be warnings), 1 errors, 2 a file could not be read.")]
pub(crate) struct Args {
    /// .ifc, .ifcXML or .ifczip files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The largest gap that passes, in metres [default: the precision that the file declares]
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = input::positive)]
    tolerance: Option<f64>,
    /// The form of the output
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    Junit,
}

/// What came of one file.
struct Checked {
    path: String,
    findings: std::result::Result<Vec<Finding>, ifc_gauge_kernel::Error>,
}

impl Checked {
    fn count(&self, severity: Severity) -> usize {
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

pub(crate) fn run(args: Args) -> Result<Status> {
    let mut out = output::stdout();
    let mut files = Vec::new();
    for path in &args.files {
        let model = input::open(path);
        let findings = model
            .as_ref()
            .map(|model| model.check(args.tolerance))
            .map_err(Clone::clone);
        let file = Checked {
            path: path.display().to_string(),
            findings,
        };
        match model {
            Ok(model) => {
                if args.format == Format::Text {
                    plain::write(&mut out, &model, &file)?;
                    out.flush()?;
                }
            }
            Err(error) => output::message(format_args!("error: {error}")),
        }
        files.push(file);
    }
    match args.format {
        Format::Text => plain::write_total(&mut out, &files)?,
        Format::Json => json::write(&mut out, &files)?,
        Format::Junit => junit::write(&mut out, &files)?,
    }
    out.flush()?;
    match files.iter().filter(|file| file.findings.is_err()).count() {
        0 if files.iter().any(|file| file.count(Severity::Error) > 0) => Ok(Status::FaultsFound),
        0 => Ok(Status::Fine),
        unread => Err(Error::new(format!(
            "{} could not be read",
            text::count(unread, "file")
        ))),
    }
}
