//! `ifc-gauge fuzz`.

mod folder;

use std::fmt::Write;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::Status;
use crate::adapter::{self, Adapter, interrupt};
use crate::error::{Error, Result};
use crate::fuzzing::differential::{Finding, Known, Search};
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

/// The last disagreement may go on shrinking for this long after the time is up.
const GRACE: Duration = Duration::from_secs(20);

/// Put random valid curves to an implementation, and shrink each disagreement to a small file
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
    inputs: Option<std::num::NonZeroUsize>,
    /// The same seed gives the same inputs [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The largest error that passes, in metres, and for angles in radians
    #[arg(long, value_name = "M", default_value_t = DEFAULT_TOLERANCE, value_parser = judge::parse_tolerance)]
    #[arg(allow_negative_numbers = true)]
    tolerance: f64,
    /// Seconds allowed for each reply; three times as long for starting
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = adapter::parse_timeout)]
    timeout: Duration,
    /// Fail only on kinds of finding that this table, such as an earlier findings.csv, does not list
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
    let mut search = Search::new(&mut *implementation, seed, args.tolerance);
    let limit = args
        .seconds
        .or(args.inputs.is_none().then_some(DEFAULT_SECONDS));
    let started = Instant::now();
    let is_before = |extra| {
        !interrupt::requested() && limit.is_none_or(|limit| started.elapsed() < limit + extra)
    };
    let progress = ProgressBar::new_spinner();
    while is_before(Duration::ZERO) && args.inputs.is_none_or(|most| search.inputs() < most.get()) {
        search.step(&|| is_before(GRACE))?;
        let (inputs, findings) = (search.inputs(), search.findings.len());
        progress.set_message(format!(
            "{}, {}",
            text::count(inputs, "input"),
            text::count(findings, "finding")
        ));
    }
    progress.finish_and_clear();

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
    for (kind, finding) in &search.findings {
        let name = format!("{}.ifc", kind.slug());
        files.push(File::new(format!("cases/{name}"), finding.file()));
        files.push(File::new(name, finding.annotated(&introduction(finding))));
    }
    if !search.findings.is_empty() {
        files.push(File::new(
            CASE_TABLE,
            Finding::case_table(search.findings.iter())?,
        ));
    }
    let list = findings.list;
    files.push(File::new(
        list,
        Finding::list(search.findings.iter(), seed, &known)?,
    ));
    findings.write(&files)?;
    output::print(&text::printable(&summary(
        &search, seed, &known, &out, list,
    )))?;

    if interrupt::requested() {
        return Err(Error::new("interrupted; the findings so far were written"));
    }
    let is_fine = search.outcomes.contains_key(&Outcome::Pass)
        && search.findings.keys().all(|kind| known.covers(kind));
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
                if install::Library::named(&name).is_some_and(|library| !library.fuzz) {
                    return Err(Error::new(format!(
                        "{name} gives no curves, and the fuzzer asks for nothing else; `ifc-gauge certify {name}` tests it"
                    )));
                }
                install::command(&name, self.source.as_deref())?
            }
            _ if self.source.is_some() => {
                return Err(Error::new("--source needs the name of a library"));
            }
            _ => return Ok(Box::new(Reference)),
        };
        Ok(Box::new(Adapter::start(command, self.timeout)?))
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

fn summary(search: &Search, seed: u64, known: &Known, out: &Path, list: &str) -> String {
    let mut summary = String::new();
    for (kind, finding) in &search.findings {
        let mark = if known.covers(kind) { "known" } else { "FOUND" };
        _ = writeln!(
            summary,
            "{mark} {kind} ({})",
            text::count(finding.inputs, "input")
        );
        for line in [finding.summary()]
            .into_iter()
            .chain(finding.cause.as_deref())
        {
            _ = writeln!(summary, "  {}", text::shorten(line, 200));
        }
        _ = writeln!(summary, "  {}.ifc\n", out.join(kind.slug()).display());
    }
    let counts = search
        .outcomes
        .iter()
        .map(|(outcome, count)| format!("{count} {}", outcome.name()));
    let counts = counts.collect::<Vec<_>>().join(", ");
    _ = writeln!(
        summary,
        "Seed {seed}, {}: {counts}.",
        text::count(search.inputs(), "input")
    );
    let all = search.findings.len();
    let new = search
        .findings
        .keys()
        .filter(|kind| !known.covers(kind))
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
    } else if search.outcomes.contains_key(&Outcome::Pass) {
        summary.push_str("No disagreement found.\n");
    }
    if !search.outcomes.contains_key(&Outcome::Pass) {
        summary.push_str(
            "No input passed, so this run shows nothing in the implementation's favour.\n",
        );
        if let Some(why) = &search.first_refusal {
            _ = writeln!(
                summary,
                "The first unsupported input: {}",
                text::shorten(why, 200)
            );
        }
    }
    summary
}
