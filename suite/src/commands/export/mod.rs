//! `ifc-gauge export`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use ifc_gauge_kernel::Model;

use super::Status;
use crate::cases::{Case, Choice, Level, Suite, Verdict};
use crate::error::Result;
use crate::output::{File, Folder};
use crate::protocol::{Question, Request};
use crate::sheet::{self, Line, Sheet};
use crate::{output, questions, results_table, text};

const EXAMPLES: &str = "\
Examples:
  ifc-gauge export exported
  ifc-gauge export exported --level core --filter @layout
  ifc-gauge certify --results exported --name 'RoadCAD 12'    once the tables are filled in";

const INDEX: &str = "cases.csv";
const RESULTS: &str = "results.csv";
const MANIFEST: &str = ".ifc-gauge-export";

const INDEX_COLUMNS: [&str; 7] = [
    "case", "file", "curve", "verdict", "rule", "dialect", "schema",
];

/// Write every case as an IFC file, and tables of points for a closed program to fill
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder to write the files, their index and the tables to fill in to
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
    let mut folder = open(&args.folder)?;

    let mut files = Vec::new();
    let (mut index, mut points) = (Vec::new(), BTreeMap::<Question, Vec<_>>::new());
    for (case, request) in cases.iter().zip(&requests) {
        let file = format!(
            "{}.{}.{}",
            case.row.id,
            case.dialect,
            request.format.extension()
        );
        files.push(File::new(&file, request.file.clone()));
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
        if case.verdict == Verdict::Valid && case.row.solid.is_none() {
            let rows = points.entry(request.question).or_default();
            rows.extend(results_table::blank_rows(request, &file));
        }
    }
    files.push(File::new(INDEX, sheet::write(INDEX_COLUMNS, index)?));
    points.entry(Question::Curve).or_default();
    let mut tables = Vec::new();
    for (question, rows) in points {
        let form = questions::of(question).form();
        tables.push(format!(
            "the {} of {}",
            text::count(rows.len(), "row"),
            form.table
        ));
        files.push(File::new(
            form.table,
            sheet::write(results_table::columns(form), rows)?,
        ));
    }
    folder.add(&files)?;
    let results = match tables.len() {
        1 => args.folder.join(RESULTS),
        _ => args.folder.clone(),
    };
    output::message(format_args!(
        "Wrote {} to {}. Fill in {}, in metres, and run\n  ifc-gauge certify --results {}",
        text::count(cases.len(), "IFC file"),
        args.folder.display(),
        tables.join(" and "),
        text::shell_word(&results.display().to_string())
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

/// Without a manifest, an earlier export is known by its index, and by a results table in which nothing is filled in.
fn open(out: &Path) -> Result<Folder> {
    const INDEX_HEADER: &str = "case,file,curve,verdict,rule,dialect,schema";
    const RESULTS_HEADER: &str = "case,file,curve,distance,x,y,z,cant_left,cant_right";
    let mut folder = Folder::open(out, MANIFEST)?;
    let is_our_file = |line: &Line| {
        let stem = line.text("file").rsplit_once('.').map(|(stem, _)| stem);
        stem == Some(&line.text("case").replace('@', "."))
    };
    folder.adopt(INDEX, |bytes| {
        sheet::is_as_written(bytes, INDEX_HEADER, |line| is_our_file(&line))
    });
    folder.adopt(RESULTS, |bytes| {
        let is_blank = |line: Line| is_our_file(&line) && line.filled().count() == 4;
        sheet::is_as_written(bytes, RESULTS_HEADER, is_blank)
    });
    let index = fs::read(out.join(INDEX)).unwrap_or_default();
    if let Ok(index) = Sheet::parse(INDEX, &index, &["case", "file", "schema"]) {
        for line in index.lines().filter(is_our_file) {
            folder.adopt(line.text("file"), |_| true);
        }
    }
    Ok(folder)
}
