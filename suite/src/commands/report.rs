//! `ifc-gauge report`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Status;
use crate::error::{Error, Result};
use crate::record::RunRecord;
use crate::{output, report, run, text};

const EXAMPLES: &str = "\
Examples:
  ifc-gauge report reports/ifc-lite.json reports/web-ifc.json    two libraries, side by side
  ifc-gauge report old/mine.json new/mine.json --out changes     what was fixed and what broke
  ifc-gauge report shard-1/mine.json shard-2/mine.json           the shards of one run, joined";

/// Write a report from the records of earlier runs
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Run records, as `certify` writes them; the report sets them side by side
    #[arg(value_name = "RUN.json", required = true)]
    records: Vec<PathBuf>,
    /// Where to write index.html and the pages behind it
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let mut records: Vec<RunRecord> = Vec::new();
    for path in &args.records {
        let record = read(path)?;
        match records
            .iter_mut()
            .find(|other| are_shards_of_one_run(other, &record))
        {
            Some(whole) => join(whole, record),
            None => records.push(record),
        }
    }
    report::write(&records, &args.out)?;
    output::message(format_args!(
        "Wrote {}",
        args.out.join(report::INDEX).display()
    ));
    Ok(Status::Fine)
}

/// A record that lost or gained results after its run would give a false score.
fn read(path: &Path) -> Result<RunRecord> {
    let mut record = RunRecord::read(path)?;
    let mut seen = HashSet::new();
    let flaw = if let Some(twice) = record
        .results
        .iter()
        .find(|result| !seen.insert((&result.id, result.dialect)))
    {
        format!("it has two results for {}", text::shorten(&twice.case, 100))
    } else if record.results.is_empty() {
        "it has no results".into()
    } else if record.summary != record.results.iter().map(|result| result.outcome).collect() {
        "its results do not add up to its summary".into()
    } else {
        // The first release wrote no totals, and called a part of the suite `full`.
        record.count();
        return Ok(record);
    };
    Err(Error::new(format_args!(
        "{}: the record is damaged: {flaw}; certify again",
        path.display()
    )))
}

fn are_shards_of_one_run(one: &RunRecord, other: &RunRecord) -> bool {
    let terms = |record: &'_ RunRecord| {
        let mut selection = record.selection.clone();
        let parts = selection.shard.take()?.rsplit('/').next()?.to_owned();
        Some((
            record.implementation.clone(),
            record.suite_version.clone(),
            record.tolerance,
            selection,
            parts,
        ))
    };
    let overlap = || {
        let cases: HashSet<_> = one
            .results
            .iter()
            .map(|result| (&result.id, result.dialect))
            .collect();
        other
            .results
            .iter()
            .any(|result| cases.contains(&(&result.id, result.dialect)))
    };
    terms(one).is_some() && terms(one) == terms(other) && !overlap()
}

fn join(whole: &mut RunRecord, shard: RunRecord) {
    if let (Some(names), Some(name)) = (&mut whole.selection.shard, &shard.selection.shard) {
        *names = format!("{names} and {name}");
    }
    for row in shard.coverage {
        let is_same = |ours: &&mut crate::record::CoverageRow| {
            (&ours.entity, &ours.attribute, &ours.edge) == (&row.entity, &row.attribute, &row.edge)
        };
        match whole.coverage.iter_mut().find(is_same) {
            Some(ours) => {
                // The dialects of one case may lie in several shards, so the counts cannot be added.
                ours.cases.extend(row.cases);
                ours.cases.sort();
                ours.cases.dedup();
                ours.count = ours.count.max(row.count).max(ours.cases.len());
            }
            None => whole.coverage.push(row),
        }
    }
    for cause in shard.causes {
        if !whole.causes.iter().any(|c| c.summary == cause.summary) {
            whole.causes.push(cause);
        }
    }
    whole.results.extend(shard.results);
    run::finish(whole, whole.results.len());
}
