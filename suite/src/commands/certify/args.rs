//! The flags of `certify`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::adapter;
use crate::cases::{Choice, Level, Shard};
use crate::judge::{self, DEFAULT_TOLERANCE};
use crate::record::{CLOSE, Selection};
use crate::{install, text};

const EXAMPLES: &str = "\
Examples:
  ifc-gauge certify                                  the built-in kernel
  ifc-gauge certify ifcopenshell web-ifc             two libraries, side by side
  ifc-gauge certify ifcopenshell --level core        only what real files commonly hold
  ifc-gauge certify ifc-lite --source ../ifc-lite    your working copy of one
  ifc-gauge certify --cmd 'python adapter.py' --filter clothoid
  ifc-gauge certify --cmd ./adapter --baseline known.csv --write-baseline
  ifc-gauge certify --cmd ./adapter --baseline known.csv --shard 1/4 --format junit > junit.xml
  ifc-gauge certify --results exported --name 'RoadCAD 12'
  ifc-gauge certify --written designs --name 'RoadCAD 12'";

const DEFAULT_OUT: &str = "reports";

/// Run the cases on implementations and write a report
#[derive(clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", install::help()))]
pub(crate) struct Args {
    /// `reference` (the default), `printed` (the standard's formulas as printed), any of the known libraries below, `all` for every library, or `quick` for those that install in seconds
    #[arg(value_name = "NAME")]
    pub names: Vec<String>,
    /// Certify the adapter that this command starts; no shell is involved
    #[arg(long, value_name = "COMMAND")]
    pub cmd: Option<String>,
    /// Certify a closed program from its station reports or the tables that `export` wrote: a CSV or .xlsx file, or a folder of them and of meshes
    #[arg(long, value_name = "FILE|DIR", conflicts_with = "cmd")]
    pub results: Option<PathBuf>,
    /// Certify an exporter from the IFC files in this folder, made of the designs that `export --designs` wrote
    #[arg(long, value_name = "DIR", conflicts_with_all = ["cmd", "results", "course"])]
    pub written: Option<PathBuf>,
    /// What to call the implementation in reports and file names
    #[arg(long, value_name = "TEXT", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub name: Option<String>,
    /// Use this working copy of the named library in place of the pinned release
    #[arg(long, value_name = "PATH", requires = "names")]
    pub source: Option<PathBuf>,
    /// Seconds allowed for each reply; three times as long for starting
    #[arg(long, value_name = "SECONDS", default_value = adapter::DEFAULT_TIMEOUT, value_parser = adapter::parse_timeout)]
    pub timeout: Duration,

    /// Run the valid cases of this level and those before it; extreme is the whole suite
    #[arg(long, value_enum, ignore_case = true, help_heading = "Choosing cases")]
    pub level: Option<Level>,
    /// Run only the cases whose name, `id@dialect`, contains this
    #[arg(long, value_name = "TEXT", help_heading = "Choosing cases")]
    pub filter: Option<String>,
    /// Run exactly this case and show it in full; writes files only with --out
    #[arg(long, value_name = "ID[@DIALECT]", help_heading = "Choosing cases")]
    pub case: Vec<String>,
    /// Run the case tables below this folder in place of the built-in ones
    #[arg(long, value_name = "DIR", help_heading = "Choosing cases")]
    pub cases: Option<PathBuf>,
    /// Run the course for closed programs in place of the suite; --results knows it by itself
    #[arg(long, conflicts_with = "cases", help_heading = "Choosing cases")]
    pub course: bool,
    /// Run the Kth of N equal parts of the chosen cases
    #[arg(long, value_name = "K/N", help_heading = "Choosing cases")]
    pub shard: Option<Shard>,

    /// The largest error that passes, in metres, and for angles in radians [default: 0.00001, and 0.001 in the course]
    #[arg(long, value_name = "M", value_parser = judge::parse_tolerance)]
    #[arg(allow_negative_numbers = true, help_heading = "Judging")]
    tolerance: Option<f64>,
    /// Fail only on a change from this list of known failures; a folder stands for its NAME.baseline.csv
    #[arg(long, value_name = "FILE", help_heading = "Judging")]
    pub baseline: Option<PathBuf>,
    /// Record this run in the baseline, which by default is NAME.baseline.csv in the output folder
    #[arg(long, help_heading = "Judging")]
    pub write_baseline: bool,

    /// Where to write index.html and the run records [default: reports]
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    pub out: Option<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text, help_heading = "Output")]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Junit,
}

impl Args {
    pub(super) fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(self.default_tolerance())
    }

    /// A station report is rounded to millimetres.
    fn default_tolerance(&self) -> f64 {
        if self.course {
            CLOSE
        } else {
            DEFAULT_TOLERANCE
        }
    }

    pub(super) fn choice(&self) -> Choice {
        Choice {
            filter: self.filter.clone(),
            names: self.case.clone(),
            level: self.level,
            shard: self.shard,
        }
    }

    pub(super) fn selection(&self, available: usize) -> Selection {
        Selection {
            filter: self.filter.clone(),
            cases: self.case.clone(),
            level: self.level.filter(|level| *level < Level::Extreme),
            shard: self.shard.map(|shard| shard.to_string()),
            folder: self
                .cases
                .as_ref()
                .map(|folder| folder.display().to_string()),
            course: self.course,
            available,
        }
    }

    pub(super) fn out_folder(&self) -> &Path {
        self.out.as_deref().unwrap_or(Path::new(DEFAULT_OUT))
    }

    /// Rerunning one case must not replace the report that sent the user to it.
    pub(super) fn writes_report(&self) -> bool {
        self.case.is_empty() || self.out.is_some()
    }

    /// The baseline of the implementation whose files are named `stem`, if one is read or written.
    pub(super) fn baseline_file(&self, stem: &str) -> Option<PathBuf> {
        let place = match &self.baseline {
            Some(file) if !file.is_dir() => return Some(file.clone()),
            Some(folder) => folder,
            None if self.write_baseline => self.out_folder(),
            None => return None,
        };
        Some(place.join(format!("{stem}.baseline.csv")))
    }

    /// The command that repeats this run on the implementation that `words` select, less the choice of cases.
    pub(super) fn rerun(&self, mut words: Vec<String>) -> String {
        if let Some(folder) = &self.cases {
            words.extend(["--cases".into(), folder.display().to_string()]);
        }
        words.extend(self.course.then(|| "--course".into()));
        if self.tolerance() != self.default_tolerance() {
            words.extend(["--tolerance".into(), text::number(self.tolerance())]);
        }
        if adapter::parse_timeout(adapter::DEFAULT_TIMEOUT) != Ok(self.timeout) {
            words.extend(["--timeout".into(), text::number(self.timeout.as_secs_f64())]);
        }
        let words: Vec<_> = words.iter().map(|word| text::shell_word(word)).collect();
        format!("ifc-gauge certify {}", words.join(" "))
    }
}
