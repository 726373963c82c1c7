//! `ifc-gauge fuzz`.

mod folder;

use std::fmt::Write;
use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use indicatif::ProgressBar;

use super::Status;
use crate::adapter::{self, Adapter, interrupt};
use crate::cases::Level;
use crate::diagnosis::Deviations;
use crate::error::{Error, Result};
use crate::fuzzing::differential::{Finding, Known, Search, Start, Tally};
use crate::install::Library;
use crate::judge::{self, DEFAULT_TOLERANCE};
use crate::output::File;
use crate::protocol::{Description, Implementation};
use crate::record::Outcome;
use crate::{Reference, install, output, text};
use folder::{CASE_TABLE, Findings};

const EXAMPLES: &str = "\
Examples:
  ifc-gauge fuzz ifcopenshell --seconds 60
  ifc-gauge fuzz --cmd 'python adapter.py' --seed 7 --inputs 1000
  ifc-gauge fuzz --cmd ./adapter --known known.csv     fail only on new kinds of finding";

const DEFAULT_SECONDS: Duration = Duration::from_secs(60);

/// Each copy of a library takes some hundreds of megabytes.
const MOST_DEFAULT_JOBS: usize = 8;

/// Put random valid files to an implementation, and shrink each disagreement to a small file
#[derive(clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", install::help()))]
pub(crate) struct Args {
    /// `reference` (the default), or one of the known libraries below
    #[arg(value_name = "NAME")]
    name: Option<String>,
    /// Fuzz the adapter that this command starts; no shell is involved
    #[arg(long, value_name = "COMMAND", conflicts_with = "name")]
    cmd: Option<String>,
    /// Use this working copy of the named library in place of the pinned release
    #[arg(long, value_name = "PATH", requires = "name")]
    source: Option<PathBuf>,
    /// Stop after this long [default: 60, unless --inputs is given]
    #[arg(long, value_name = "N", value_parser = adapter::parse_timeout)]
    seconds: Option<Duration>,
    /// Stop after this many inputs
    #[arg(long, value_name = "N")]
    inputs: Option<NonZeroUsize>,
    /// The same seed gives the same inputs [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Draw inputs of this level and those before it; core ones always come first
    #[arg(long, value_enum, default_value = "extreme", ignore_case = true)]
    level: Level,
    /// How many copies of the adapter to run; the findings are the same [default: one for each core, up to 8, or 1 with --cmd]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    jobs: Option<u8>,
    /// The largest error that passes, in metres, and for angles in radians
    #[arg(long, value_name = "M", default_value_t = DEFAULT_TOLERANCE, value_parser = judge::parse_tolerance)]
    #[arg(allow_negative_numbers = true)]
    tolerance: f64,
    /// Seconds allowed for each reply; three times as long for starting
    #[arg(long, value_name = "SECONDS", default_value = adapter::DEFAULT_TIMEOUT, value_parser = adapter::parse_timeout)]
    timeout: Duration,
    /// Fail only on findings that this table, such as an earlier findings.csv, does not list
    #[arg(long, value_name = "CSV")]
    known: Option<PathBuf>,
    /// Where to write the findings, in place of the last run's [default: reports/fuzz/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let known = args.known.as_deref().map(Known::read).transpose()?;
    let known = known.unwrap_or_default();
    let mut implementation = args.start()?;
    let deviations = args.deviations(&known)?;
    let description = implementation.describe();
    let name = text::slug(args.name.as_ref().unwrap_or(&description.name));
    let out = args
        .out
        .clone()
        .unwrap_or(Path::new("reports/fuzz").join(name));
    let findings = Findings::open(&out, args.known.as_deref())?;
    // Few enough digits to type, and for a spreadsheet to keep.
    let seed = args
        .seed
        .unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000_000);
    output::message(format_args!(
        "Fuzzing {} with seed {seed}",
        title(&description)
    ));

    interrupt::catch();
    let search = Search {
        seed,
        level: args.level,
        tolerance: args.tolerance,
        deviations: &deviations,
        known: &known,
        time: (args.seconds).or(args.inputs.is_none().then_some(DEFAULT_SECONDS)),
        inputs: args.inputs.map(NonZeroUsize::get),
    };
    let progress = ProgressBar::new_spinner();
    let show = |tally: &Tally| {
        let inputs = text::count(tally.inputs(), "input");
        progress.set_message(format!(
            "{inputs}, {}",
            text::count(tally.findings.len(), "finding")
        ));
        true
    };
    let start: Start = &|| args.start();
    let tally = search.run(&mut *implementation, &vec![start; args.jobs() - 1], &show);
    progress.finish_and_clear();
    let mut tally = tally?;
    tally.findings.sort_by_key(Finding::level);

    let introduction = |finding: &Finding| {
        format!(
            "{} disagrees with ifc-gauge {} on this valid file.\nShrunk from input {} of seed {seed}: {}",
            title(&description),
            env!("CARGO_PKG_VERSION"),
            finding.first_input,
            args.rerun(seed, finding.first_input),
        )
    };
    let mut files = Vec::new();
    for finding in &tally.findings {
        let name = format!("{}.ifc", finding.kind.slug());
        if finding.is_file_case() {
            files.push(File::new(format!("cases/{name}"), finding.file()));
        }
        files.push(File::new(name, finding.annotated(&introduction(finding))));
    }
    if !tally.findings.is_empty() {
        files.push(File::new(CASE_TABLE, Finding::case_table(&tally.findings)?));
    }
    let list = findings.list;
    files.push(File::new(
        list,
        Finding::list(&tally.findings, seed, &known)?,
    ));
    findings.write(&files)?;
    output::print(&text::printable(&summary(&tally, seed, &known, &out, list)))?;

    if interrupt::requested() {
        return Err(Error::new("interrupted; the findings so far were written"));
    }
    let is_fine = tally.has_judged_any() && tally.findings.iter().all(|it| known.covers(&it.kind));
    Ok(if is_fine {
        Status::Fine
    } else {
        Status::FaultsFound
    })
}

impl Args {
    fn start(&self) -> Result<Box<dyn Implementation>> {
        let command = match (&self.cmd, self.name.as_deref().map(str::to_lowercase)) {
            (Some(line), _) => adapter::parse_command(line)?,
            (None, Some(name)) if name != Reference::NAME => {
                install::command(&name, self.source.as_deref())?
            }
            _ if self.source.is_some() => {
                return Err(Error::new("--source needs the name of a library"));
            }
            _ => return Ok(Box::new(Reference)),
        };
        Ok(Box::new(Adapter::start(command, self.timeout)?))
    }

    /// Somebody's own adapter may hold a licence or a file that two copies cannot share.
    fn jobs(&self) -> usize {
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        match (self.jobs, &self.cmd) {
            (Some(jobs), _) => jobs.into(),
            (None, Some(_)) => 1,
            (None, None) => cores.min(MOST_DEFAULT_JOBS),
        }
    }

    /// The confirmed deviations that failures may be put down to.
    fn deviations(&self, known: &Known) -> Result<Deviations> {
        let library = self
            .name
            .as_ref()
            .and_then(|it| Library::named(&it.to_lowercase()));
        let mut deviations = library.map(Deviations::of).transpose()?.unwrap_or_default();
        known.check(&deviations)?;
        // A working copy may have mended any of them.
        deviations.retain(|name| self.source.is_none() || known.has_deviation(name));
        Ok(deviations)
    }

    /// The command that repeats the run up to that input.
    fn rerun(&self, seed: u64, input: usize) -> String {
        let mut words: Vec<String> = self.name.iter().cloned().collect();
        let tolerance = (self.tolerance != DEFAULT_TOLERANCE).then(|| text::number(self.tolerance));
        for (flag, value) in [
            ("--cmd", self.cmd.clone()),
            (
                "--source",
                self.source.as_ref().map(|path| path.display().to_string()),
            ),
            ("--tolerance", tolerance),
            (
                "--level",
                (self.level != Level::Extreme).then(|| self.level.name().into()),
            ),
            ("--seed", Some(seed.to_string())),
            ("--inputs", Some(input.to_string())),
        ] {
            words.extend(value.map(|value| format!("{flag} {}", text::shell_word(&value))));
        }
        format!("ifc-gauge fuzz {}", words.join(" "))
    }
}

fn title(description: &Description) -> String {
    format!("{} {}", description.name, description.version)
}

fn summary(tally: &Tally, seed: u64, known: &Known, out: &Path, list: &str) -> String {
    let mut summary = String::new();
    for finding in &tally.findings {
        let kind = &finding.kind;
        let mark = if known.covers(kind) { "known" } else { "FOUND" };
        _ = writeln!(
            summary,
            "{mark} {kind} ({}, {})",
            finding.level().name(),
            text::count(finding.inputs, "input")
        );
        let cause = finding.cause.as_ref().map(|cause| match &kind.deviation {
            Some(name) => format!("Confirmed deviation {name}: {cause}"),
            None => cause.clone(),
        });
        for line in [finding.summary()].into_iter().chain(cause.as_deref()) {
            _ = writeln!(summary, "  {}", text::shorten(line, 200));
        }
        _ = writeln!(summary, "  {}.ifc\n", out.join(kind.slug()).display());
    }
    let counts = tally
        .outcomes
        .iter()
        .map(|(outcome, count)| format!("{count} {}", outcome.name()));
    let counts = counts.collect::<Vec<_>>().join(", ");
    _ = writeln!(
        summary,
        "Seed {seed}, {}: {counts}.",
        text::count(tally.inputs(), "input")
    );
    let all = tally.findings.len();
    let new = tally
        .findings
        .iter()
        .filter(|it| !known.covers(&it.kind))
        .count();
    if all > 0 {
        let list = out.join(list);
        _ = writeln!(
            summary,
            "{}, {new} new, listed in {}. To run them again, certify with --cases {}",
            text::count(all, "finding"),
            list.display(),
            text::shell_word(&out.join("cases").display().to_string())
        );
    } else if tally.outcomes.contains_key(&Outcome::Pass) {
        summary.push_str("No disagreement found.\n");
    }
    if !tally.has_judged_any() {
        summary.push_str(
            "No input passed, so this run shows nothing in the implementation's favour.\n",
        );
        if let Some(why) = &tally.first_refusal {
            _ = writeln!(
                summary,
                "The first unsupported input: {}",
                text::shorten(why, 200)
            );
        }
    }
    summary
}
