//! A run as text for a terminal: a few failures in full, and the counts last.

use std::collections::BTreeMap;

use super::{Args, Run};
use crate::cases::Verdict;
use crate::protocol::Quantity;
use crate::record::{CaseResult, Conformity, Counts, Outcome, RunRecord};
use crate::run::explain;
use crate::text;

/// How many failures are shown in full, and how many lines a list may have.
const IN_FULL: usize = 5;
const LISTED: usize = 15;

pub(super) fn text(run: &Run, args: &Args) -> String {
    let mut parts = details(run, args);
    if let Some(changes) = run.changes.as_ref().filter(|changes| !changes.is_empty()) {
        let lines = changes
            .iter()
            .map(|change| format!("  {}: {}", change.case, change.what));
        parts.push(format!("Changes from the baseline:\n{}", list(lines)));
    }
    parts.extend(causes(&run.record));
    parts.push(format!("{}{}\n\n", counts(&run.record), verdict(run, args)));
    text::printable(&parts.join("\n")).into_owned()
}

/// The cases asked for by name, or else the failures that are news.
fn details(run: &Run, args: &Args) -> Vec<String> {
    let results = run.record.results.iter();
    if !args.case.is_empty() {
        return results
            .map(|result| explain::in_full(result, true))
            .collect();
    }
    let is_news = |result: &&CaseResult| {
        run.changes
            .as_ref()
            .is_none_or(|changes| changes.iter().any(|change| change.case == result.case))
    };
    let faults: Vec<_> = results
        .filter(|result| result.outcome.is_fault())
        .filter(is_news)
        .collect();
    let (first, rest) = faults.split_at(faults.len().min(IN_FULL));
    let mut parts: Vec<String> = first
        .iter()
        .map(|result| explain::in_full(result, false))
        .collect();
    if !rest.is_empty() && run.changes.is_none() {
        parts.push(list(rest.iter().map(|result| explain::one_line(result))));
    }
    parts
}

fn list(lines: impl ExactSizeIterator<Item = String>) -> String {
    let more = lines.len().saturating_sub(LISTED);
    let mut list: String = lines.take(LISTED).map(|line| line + "\n").collect();
    if more > 0 {
        list += &format!("  … and {more} more\n");
    }
    list
}

fn causes(record: &RunRecord) -> Option<String> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for cause in record
        .results
        .iter()
        .filter_map(|result| result.cause.as_deref())
    {
        *counts.entry(cause).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let lines = counts
        .iter()
        .map(|(cause, count)| format!("{count:6}  {cause}"));
    (record.summary.fail > 1 && !counts.is_empty())
        .then(|| format!("Known causes:\n{}", list(lines)))
}

fn counts(record: &RunRecord) -> String {
    let of_open = record
        .results
        .iter()
        .filter(|result| result.verdict == Verdict::Open);
    let open: Counts = of_open.map(|result| result.outcome).collect();
    let mut table = format!(
        "{} {}: {}, tolerance {}\n",
        record.implementation.name,
        record.implementation.version,
        text::count(record.results.len(), "case"),
        text::length(record.tolerance)
    );
    for (label, counts) in [
        ("valid", record.evaluation),
        ("invalid", record.rejection),
        ("open", open),
    ] {
        let present = Outcome::ALL
            .into_iter()
            .filter(|outcome| counts.of(*outcome) > 0);
        let cells: Vec<String> = present
            .map(|outcome| format!("{} {}", counts.of(outcome), outcome.name()))
            .collect();
        if !cells.is_empty() {
            table += &format!("  {label:9}{}\n", cells.join(", "));
        }
    }
    let worst = |quantity: Quantity| {
        let valid = record
            .results
            .iter()
            .filter(|result| result.verdict == Verdict::Valid);
        let error = valid
            .filter_map(|result| result.worst(quantity))
            .reduce(f64::max)?;
        Some(format!("{} {}", quantity.name(), quantity.show(error)))
    };
    let errors: Vec<String> = Quantity::ALL.into_iter().filter_map(worst).collect();
    if !errors.is_empty() {
        table += &format!("  {:9}{}\n", "worst", errors.join(", "));
    }
    table
}

/// One line on what the run shows, which also explains the exit status.
pub(super) fn verdict(run: &Run, args: &Args) -> String {
    let record = &run.record;
    let faults = text::count(record.summary.faults(), "case");
    let words = match (&run.changes, record.conformity) {
        (Some(changes), _) if !changes.is_empty() => format!(
            "differs from its baseline in {}; --write-baseline accepts that",
            text::count(changes.len(), "case")
        ),
        (_, Conformity::Unproven) if run.proves_nothing() => {
            "is not shown to conform: it supports no valid case that was run".into()
        }
        (_, Conformity::Failing)
            if run.proves_nothing() || run.changes.is_none() || args.write_baseline =>
        {
            format!("does not conform: it fails {faults}")
        }
        (Some(_), Conformity::Failing) => {
            format!("matches its baseline: it fails {faults}, all known")
        }
        (_, Conformity::Full) if record.results.len() == record.selection.available => {
            "conforms".into()
        }
        (_, Conformity::Full) => "passes every valid case that was run".into(),
        (_, Conformity::Partial) => format!(
            "passes what it supports: {} of {}",
            record.evaluation.pass,
            text::count(record.evaluation.total(), "valid case")
        ),
        _ => "fails none of the cases that were run".into(),
    };
    format!("{} {words}.", record.implementation.name)
}
