//! `ifc-gauge check`: what is wrong with IFC files, and why.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use ifc_gauge_kernel::{Model, Severity};

use super::{Status, input};
use crate::error::{Error, Result};
use crate::findings::{Checked, html, json, junit, plain};
use crate::{output, text};

/// Find what is wrong with the alignments of IFC files, and why
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ifc-gauge check road.ifc                      the worst findings, and a line for each rule
  ifc-gauge check road.ifc --all                every finding
  ifc-gauge check road.ifc --tolerance 0.001    let gaps of up to a millimetre pass
  ifc-gauge check road.ifc --against road.xml   also whether it keeps its LandXML design
  ifc-gauge check *.ifc --format junit          for a CI server
  ifc-gauge check road.ifc --html road.html     also a page that draws the findings

Exit status: 0 no errors (there may be warnings), 1 errors, 2 a file could not be read.")]
pub(crate) struct Args {
    /// .ifc, .ifcXML or .ifczip files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The largest gap that passes, in metres [default: the precision that the file declares, and 1 mm against a design]
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = input::positive)]
    tolerance: Option<f64>,
    /// Also compare the alignments with the LandXML design that they were exported from
    #[arg(long, value_name = "DESIGN.xml")]
    against: Option<PathBuf>,
    /// Print every finding, and not only the worst few of each rule
    #[arg(long)]
    all: bool,
    /// Also write a page that draws each alignment with its findings
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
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

pub(crate) fn run(args: Args) -> Result<Status> {
    let mut out = output::stdout();
    // `check --html a.ifc b.ifc` lacks the page's name, and must not cost the user a model.
    if let Some(page) = args
        .html
        .as_ref()
        .filter(|page| page.is_file() && Model::open(page).is_ok())
    {
        return Err(Error::new(format!(
            "{} is an IFC file; --html takes the name of the page to write",
            page.display()
        )));
    }
    if let Some(page) = &args.html {
        output::check_replaceable(page, crate::report::is_signed)?;
        output::check_writable(page)?;
    }
    let design = args
        .against
        .as_deref()
        .map(input::design)
        .transpose()
        .map_err(Error::new)?;
    let (mut files, mut drawn) = (Vec::new(), Vec::new());
    for path in &args.files {
        let model = input::open(path);
        let path = path.display().to_string();
        let file = match &model {
            Ok(model) => Checked::of(path, model, args.tolerance, design.as_ref()),
            Err(error) => Checked::unreadable(path, error.clone()),
        };
        match model {
            Ok(model) => {
                if args.format == Format::Text {
                    plain::write(&mut out, &model, &file, args.all)?;
                    out.flush()?;
                }
                drawn.extend(args.html.is_some().then_some((model, files.len())));
            }
            // The error of a lone file ends the run, and is printed then.
            Err(_) if args.files.len() == 1 => {}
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
    if let Some(page) = args.html.filter(|_| !drawn.is_empty()) {
        let drawn: Vec<(&Model, &Checked)> = drawn
            .iter()
            .map(|(model, position)| (model, &files[*position]))
            .collect();
        output::write_file(&page, html::file_page(&drawn)?)?;
        output::message(format_args!("wrote {}", page.display()));
    }
    if let [
        Checked {
            findings: Err(error),
            ..
        },
    ] = files.as_slice()
    {
        return Err(Error::new(error));
    }
    match files.iter().filter(|file| file.findings.is_err()).count() {
        0 if files.iter().any(|file| file.count(Severity::Error) > 0) => Ok(Status::FaultsFound),
        0 => Ok(Status::Fine),
        unread => Err(Error::new(format!(
            "{} could not be read",
            text::count(unread, "file")
        ))),
    }
}
