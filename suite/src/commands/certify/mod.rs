//! `ifc-gauge certify`.

mod args;
mod candidates;
mod comparison;
mod junit;
mod record_file;
mod summary;

use indicatif::{ProgressBar, ProgressStyle};

use super::Status;
use crate::adapter::interrupt;
use crate::baseline::{AllCases, Change};
use crate::cases::{Case, Doubt, Suite};
use crate::diagnosis::diagnose;
use crate::error::{Error, Result};
use crate::record::{CoverageRow, RunRecord};
use crate::results_table::Tables;
use crate::{coverage, output, report, run, text};
pub(crate) use args::Args;
use args::Format;
use candidates::Candidate;
use comparison::BaselineFile;
use record_file::RecordFile;

pub(crate) fn run(mut args: Args) -> Result<Status> {
    let tables = args.results.as_deref().map(Tables::open);
    match &tables {
        Some(Ok(tables)) if args.cases.is_none() => {
            args.course |= tables.mention(&Suite::course()?.cases)
        }
        Some(Err(why)) if args.names.is_empty() => return Err(why.clone()),
        _ => {}
    }
    let Suite {
        cases,
        designs,
        doubts,
    } = match args.course {
        true => Suite::course()?,
        false => Suite::load(args.cases.as_deref())?,
    };
    let all = match args.written.is_some() && args.names.is_empty() {
        true => designs,
        false => [cases, designs].concat(),
    };
    if all.is_empty() {
        return Err(Error::new("the case tables hold no design"));
    }
    let chosen = args.choice().apply(all.clone())?;
    // A mistake in a case table should show before anything is installed or run.
    chosen.iter().try_for_each(Case::check)?;
    let candidates = candidates::prepare(&args, &all, tables)?;
    interrupt::catch();

    let mut session = Session {
        args: &args,
        all,
        chosen,
        coverage: None,
        doubts,
        stems: Vec::new(),
    };
    let (mut runs, mut errors) = (Vec::new(), Vec::new());
    for candidate in candidates {
        match candidate.and_then(|candidate| session.certify(candidate)) {
            Ok(run) => runs.extend(run),
            Err(_) if interrupt::requested() => {
                return Err(Error::new("interrupted; no report was written"));
            }
            Err(error) => errors.push(error.to_string()),
        }
    }

    if runs.is_empty() && errors.is_empty() {
        return Err(Error::new("no case was run"));
    }
    let is_success = runs.iter().all(Run::is_success);
    if !runs.is_empty() {
        if args.format == Format::Junit {
            output::print(&junit::xml(&runs)?)?;
        }
        if args.writes_report() {
            let records: Vec<RunRecord> = runs.into_iter().map(|run| run.record).collect();
            report::write(&records, args.out_folder())?;
            output::message(format_args!(
                "Wrote {}",
                args.out_folder().join("index.html").display()
            ));
        }
    }
    match (errors.is_empty(), is_success) {
        (false, _) => Err(Error::new(errors.join("\nerror: "))),
        (true, true) => Ok(Status::Fine),
        (true, false) => Ok(Status::FaultsFound),
    }
}

/// A finished run of one implementation.
struct Run {
    record: RunRecord,
    /// How it departs from its baseline, if it has one.
    changes: Option<Vec<Change>>,
    /// The cases that are newer than its baseline, each with its outcome. They do not fail the run.
    new_cases: Vec<Change>,
}

impl Run {
    fn is_new(&self, case: &str) -> bool {
        self.new_cases.iter().any(|new| new.case == case)
    }

    /// A part of the suite may hold only cases that the baseline knows to be unsupported.
    fn proves_nothing(&self) -> bool {
        let is_part = self.record.results.len() < self.record.selection.available;
        run::supports_nothing(&self.record) && !(is_part && self.changes.is_some())
    }

    fn is_success(&self) -> bool {
        let as_expected = self
            .changes
            .as_ref()
            .map_or(self.record.summary.faults() == 0, Vec::is_empty);
        as_expected && !self.proves_nothing()
    }
}

/// What the implementations of one command have in common.
struct Session<'a> {
    args: &'a Args,
    all: Vec<Case>,
    chosen: Vec<Case>,
    /// Of the chosen cases for readers, once one has been run.
    coverage: Option<Vec<CoverageRow>>,
    doubts: Vec<Doubt>,
    /// The names of the records written so far.
    stems: Vec<String>,
}

impl Session<'_> {
    /// `None` if all the chosen cases are for readers and it is a writer, or the other way round.
    fn certify(&mut self, candidate: Candidate) -> Result<Option<Run>> {
        let args = self.args;
        let deviations = candidate.deviations()?;
        let mut implementation = candidate.launch.start(args.timeout)?;
        let mut description = implementation.describe();
        if let Some(library) = candidate.library {
            library.introduce(&mut description);
        }
        description.name = candidate.title.unwrap_or(description.name);
        let is_run = |case: &&Case| description.capabilities.is_run_on(case.row.question);
        let chosen: Vec<Case> = self.chosen.iter().filter(is_run).cloned().collect();
        let available = self.all.iter().filter(is_run).count();
        if chosen.is_empty() {
            let name = text::printable(&description.name);
            let who = if self.chosen.iter().all(Case::is_design) {
                "writers"
            } else {
                "readers"
            };
            output::message(format_args!(
                "{name} is left out: the chosen cases are for {who}."
            ));
            return Ok(None);
        }
        let stem = self.unused_stem(candidate.known_as.as_ref().unwrap_or(&description.name));
        let all = AllCases {
            cases: &self.all,
            are_built_in: args.cases.is_none() && !args.course,
        };
        let baseline = BaselineFile::open(args, &stem, &chosen, all)?;
        let record_file = args
            .writes_report()
            .then(|| self.claim_output(&stem, &description.name, baseline.as_ref()))
            .transpose()?;

        let rerun = args.rerun(candidate.words);
        let progress = progress_bar(&description.name, chosen.len());
        let mut record = run::begin(description, args.tolerance(), args.selection(available));
        for case in &chosen {
            progress.set_message(case.name.clone());
            let capabilities = &record.implementation.capabilities;
            let mut result = implementation.one_case(case, capabilities, args.tolerance())?;
            if interrupt::requested() {
                break;
            }
            result.rerun = format!("{rerun} --case {}", case.name);
            record.results.push(result);
            progress.inc(1);
        }
        progress.finish_and_clear();
        drop(implementation);

        diagnose(&mut record, &deviations);
        run::finish(&mut record, chosen.len());
        let read = &chosen[..chosen.partition_point(|case| !case.is_design())];
        if !read.is_empty() {
            let coverage = self.coverage.get_or_insert_with(|| coverage::rows(read));
            record.coverage.clone_from(coverage);
            record.doubts.clone_from(&self.doubts);
        }

        let json = serde_json::to_string(&record)? + "\n";
        if let Some(file) = record_file {
            file.write(&json, record.complete)?;
        }
        if !record.complete {
            return Err(Error::new("interrupted"));
        }
        let run = match baseline {
            Some(baseline) => baseline.apply(record, all)?,
            None => Run {
                record,
                changes: None,
                new_cases: Vec::new(),
            },
        };
        match (comparison::remarks(&run).trim_end(), args.format) {
            ("", _) => {}
            (remarks, Format::Text) => output::print(&format!("{remarks}\n\n"))?,
            (remarks, _) => output::message(remarks),
        }
        match args.format {
            Format::Text => output::print(&summary::text(&run, args))?,
            Format::Json => output::print(&json)?,
            Format::Junit => {}
        }
        if args.format != Format::Text {
            output::message(summary::verdict(&run, args));
        }
        Ok(Some(run))
    }

    fn unused_stem(&mut self, name: &str) -> String {
        let mut stem = text::slug(name);
        while self.stems.contains(&stem) {
            stem.push_str("-2");
        }
        self.stems.push(stem.clone());
        stem
    }

    /// Makes sure before the run that its record and its report will cost nobody's work.
    fn claim_output(
        &self,
        stem: &str,
        name: &str,
        baseline: Option<&BaselineFile>,
    ) -> Result<RecordFile> {
        let folder = self.args.out_folder();
        let record_file = RecordFile::claim(folder, stem, name)?;
        let outputs = [
            record_file.path().into(),
            folder.join(report::INDEX),
            folder.join(report::SUMMARY),
        ];
        if let Some(BaselineFile { path, .. }) = baseline
            && outputs.iter().any(|file| output::is_same_file(file, path))
        {
            return Err(Error::new(format!(
                "{} is a file of the report; name another with --baseline",
                path.display()
            )));
        }
        report::withdraw(folder, &text::slug(name))?;
        Ok(record_file)
    }
}

/// On standard error, and only if that is a terminal.
fn progress_bar(name: &str, cases: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix} [{bar:30}] {pos}/{len} {wide_msg}");
    let style = style
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ");
    ProgressBar::new(cases as u64)
        .with_style(style)
        .with_prefix(text::printable(name).into_owned())
}
