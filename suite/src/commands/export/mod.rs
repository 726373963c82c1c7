//! `ifc-gauge export`.

mod designs;
mod identity;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};

use super::Status;
use crate::cases::{Choice, Level, Suite};
use crate::error::Result;
use crate::mesh_files::{NOTE, NOTE_FILE};
use crate::output::{File, Folder};
use crate::results_table::{GUIDE, INDEX};
use crate::sheet::{self, Line, Sheet};
use crate::{output, text};
use tables::Export;

const RESULTS: &str = "results.csv";
const MANIFEST: &str = ".ifc-gauge-export";

const EXAMPLES: &str = "\
Examples:
  ifc-gauge export exported --course                          a few alignments, for an afternoon
  ifc-gauge export designs --designs                          designs, to test an exporter
  ifc-gauge export exported
  ifc-gauge export exported --level core --filter @layout
  ifc-gauge certify --results exported --name 'RoadCAD 12'    once the tables are filled in";

/// Write every case as an IFC file, and tables of points for a closed program to fill
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder to write the files, their index and the tables to fill in to
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Export the course in place of the suite: a few realistic alignments, and a guide
    #[arg(long, conflicts_with = "cases")]
    course: bool,
    /// Write designs for an exporter to make IFC files of, as LandXML 1.2 and as plain tables
    #[arg(long, conflicts_with = "course")]
    designs: bool,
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
    let suite = match args.course {
        true => Suite::course()?,
        false => Suite::load(args.cases.as_deref())?,
    };
    if args.designs {
        designs::write(&choice.apply(suite.designs)?, &args.folder)?;
        return Ok(Status::Fine);
    }
    let cases = choice.apply(suite.cases.clone())?;
    let mut export = Export::of(&cases, &suite.cases)?;
    let solids = cases.iter().filter(|case| case.row.solid.is_some()).count();
    let mut task = if args.course {
        // With the line ends that every editor on Windows shows.
        let guide = include_str!("guide.txt")
            .lines()
            .flat_map(|it| [it, "\r\n"]);
        export
            .files
            .push(File::new(GUIDE, String::from_iter(guide)));
        format!("Follow {}", args.folder.join(GUIDE).display())
    } else {
        format!("Fill in {}, in metres", export.tables.join(" and "))
    };
    if solids > 0 {
        export.files.push(File::new(
            NOTE_FILE,
            String::from_iter(NOTE.lines().flat_map(|it| [it, "\r\n"])),
        ));
        let note = args.folder.join(NOTE_FILE);
        task = match solids == cases.len() {
            true => format!("Follow {}", note.display()),
            false => format!("{task}; for the solids follow {}", note.display()),
        };
    }
    open(&args.folder)?.add(&export.files)?;
    output::message(format_args!(
        "Wrote {} to {}. {task}, and run\n  ifc-gauge certify --results {}",
        text::count(export.ifc_files, "IFC file"),
        args.folder.display(),
        text::shell_word(&args.folder.display().to_string())
    ));
    Ok(Status::Fine)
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
