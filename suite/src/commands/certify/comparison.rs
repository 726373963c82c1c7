//! A run against its baseline file.

use std::path::PathBuf;

use super::{Args, Run};
use crate::baseline::{AllCases, Baseline, Change, Comparison, Rewrite};
use crate::cases::Case;
use crate::error::{Error, Result};
use crate::record::RunRecord;
use crate::{output, run, text};

/// How many new cases are named.
const LISTED: usize = 15;

pub(super) struct BaselineFile {
    pub path: PathBuf,
    /// `None` if the run is to be written into the file.
    held_to: Option<Baseline>,
}

impl BaselineFile {
    /// The baseline of the implementation whose files are named `stem`. What is wrong with it shows before the run.
    pub(super) fn open(
        args: &Args,
        stem: &str,
        chosen: &[Case],
        all: AllCases,
    ) -> Result<Option<Self>> {
        let Some(path) = args.baseline_file(stem) else {
            return Ok(None);
        };
        let name = path.display();
        let held_to = if args.write_baseline {
            Rewrite::open(&path, all)?;
            output::check_writable(&path)?;
            None
        } else if path.exists() {
            let baseline = Baseline::read(&path, all)?;
            baseline.check_applies(&path, chosen, all)?;
            Some(baseline)
        } else if args.baseline.as_ref() == Some(&path) {
            return Err(Error::new(format!(
                "there is no baseline {name}; --write-baseline makes it"
            )));
        } else {
            output::message(format_args!(
                "There is no {name}, so no failure is allowed."
            ));
            return Ok(None);
        };
        Ok(Some(Self { path, held_to }))
    }

    /// Compares the run with the baseline, or writes it in.
    pub(super) fn apply(self, record: RunRecord, all: AllCases) -> Result<Run> {
        let (mut changes, mut new_cases) = (Vec::new(), Vec::new());
        if let Some(baseline) = self.held_to {
            for result in &record.results {
                let (list, what) = match baseline.compare(result) {
                    Comparison::Unchanged => continue,
                    Comparison::New => (&mut new_cases, result.outcome.name().into()),
                    Comparison::Changed(what) => (&mut changes, what),
                };
                let case = result.case.clone();
                list.push(Change { case, what });
            }
            changes.extend(baseline.stale(all));
        } else {
            // Read again, since its user or another shard may have changed it during the run.
            let mut rewrite = Rewrite::open(&self.path, all)?;
            rewrite.record(&record, all);
            output::write_file(&self.path, rewrite.into_csv()?)?;
            output::message(format_args!("Wrote {}", self.path.display()));
        }
        Ok(Run {
            record,
            changes: Some(changes),
            new_cases,
        })
    }
}

/// What the exit status of a run with a baseline does not tell, as whole lines.
pub(super) fn remarks(run: &Run) -> String {
    let mut lines = Vec::new();
    if !run.new_cases.is_empty() {
        let results = run.record.results.iter();
        let faults: Vec<_> = results
            .filter(|result| result.outcome.is_fault() && run.is_new(&result.case))
            .collect();
        lines.push(format!(
            "New since the baseline, and not compared: {}, {} failing. --write-baseline adds them.",
            text::count(run.new_cases.len(), "case"),
            faults.len()
        ));
        let mut listed: Vec<&Change> = run.new_cases.iter().collect();
        listed.sort_by_cached_key(|new| !faults.iter().any(|fault| fault.case == new.case));
        let named = listed.iter().take(LISTED);
        lines.extend(named.map(|new| format!("  {}: new case ({})", new.case, new.what)));
        if listed.len() > LISTED {
            lines.push(format!("  … and {} more", listed.len() - LISTED));
        }
    }
    if run.new_cases.len() == run.record.results.len() {
        lines.push("warning: every case is new, so nothing was compared.".into());
    }
    if run::supports_nothing(&run.record) && !run.proves_nothing() {
        lines.push("warning: no valid case passed in this part of the suite.".into());
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
