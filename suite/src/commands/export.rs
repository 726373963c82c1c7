//! `ifc-gauge export`.

use std::fs;
use std::path::{Path, PathBuf};

use ifc_gauge_kernel::Model;

use super::Status;
use crate::cases::{Case, Choice, Level, Suite, Verdict};
use crate::error::{Error, Result};
use crate::protocol::Request;
use crate::sheet::{self, Sheet};
use crate::{output, results_table, text};

const EXAMPLES: &str = "\
Examples:
  ifc-gauge export exported
  ifc-gauge export exported --level core --filter @layout
  ifc-gauge certify --results exported/results.csv --name 'RoadCAD 12'    once it is filled in";

const INDEX_COLUMNS: [&str; 7] = [
    "case", "file", "curve", "verdict", "rule", "dialect", "schema",
];

/// Write every case as an IFC file, and a table of points for a closed program to fill
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder to write the files, results.csv and cases.csv to
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Export the valid cases of this level and those before it; extreme is the whole suite
    #[arg(long, value_enum, ignore_case = true)]
    level: Option<Level>,
    /// Export only the cases whose name, `id@dialect`, contains this
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Export the case tables below this folder in place of the built-in ones
    #[arg(long, value_name = "DIR")]
    cases: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let choice = Choice {
        filter: args.filter,
        level: args.level,
        ..Choice::default()
    };
    let cases = choice.apply(Suite::load(args.cases.as_deref())?.cases)?;
    let requests: Vec<Request> = cases.iter().map(Case::request).collect::<Result<_>>()?;
    let (results_file, index_file) = (
        args.folder.join("results.csv"),
        args.folder.join("cases.csv"),
    );
    refuse_to_overwrite(
        &results_file,
        &["case", "x", "y"],
        &results_table::COLUMNS[4..],
    )?;
    refuse_to_overwrite(&index_file, &INDEX_COLUMNS, &[])?;

    let (mut index, mut points) = (Vec::new(), Vec::new());
    for (case, request) in cases.iter().zip(&requests) {
        let file = format!(
            "{}.{}.{}",
            case.row.id,
            case.dialect,
            request.format.extension()
        );
        output::write_file(&args.folder.join(&file), &request.file)?;
        let (name, curve) = (case.name.as_str(), request.curve.to_string());
        let rule = case.row.rule.as_deref().unwrap_or_default();
        let schema = schema(request);
        let cells = [
            name,
            &file,
            &curve,
            case.verdict.name(),
            rule,
            case.dialect.name(),
            &schema,
        ];
        index.push(cells.map(|cell| text::csv_safe(cell).into_owned()));
        if case.verdict == Verdict::Valid {
            points.extend(request.distances.iter().map(|&distance| {
                [
                    name,
                    &file,
                    &curve,
                    &text::number(distance),
                    "",
                    "",
                    "",
                    "",
                    "",
                ]
                .map(String::from)
            }));
        }
    }
    let rows = points.len();
    output::write_file(&index_file, sheet::write(INDEX_COLUMNS, index)?)?;
    output::write_file(&results_file, sheet::write(results_table::COLUMNS, points)?)?;
    let results = results_file.display().to_string();
    output::message(format_args!(
        "Wrote {} to {}. Fill in the {} of results.csv, in metres, and run\n  ifc-gauge certify --results {}",
        text::count(cases.len(), "IFC file"),
        args.folder.display(),
        text::count(rows, "row"),
        text::shell_word(&results)
    ));
    Ok(Status::Fine)
}

/// The schema that the file declares; empty if it is too broken to tell.
fn schema(request: &Request) -> String {
    let model = Model::from_bytes("case", request.file.clone());
    model
        .ok()
        .and_then(|model| model.schema_name().map(String::from))
        .unwrap_or_default()
}

/// A table may be replaced only if it has our `columns`, and nobody has filled in any of `answers`.
fn refuse_to_overwrite(path: &Path, columns: &[&str], answers: &[&str]) -> Result<()> {
    let Ok(bytes) = fs::read(path) else {
        return Ok(());
    };
    let is_blank = |sheet: Sheet| {
        sheet
            .lines()
            .all(|line| answers.iter().all(|column| line.text(column).is_empty()))
    };
    if Sheet::parse("", &bytes, columns).is_ok_and(is_blank) {
        return Ok(());
    }
    let path = path.display();
    Err(Error::new(format!(
        "{path} holds somebody's work; move it away, or export to another folder"
    )))
}
