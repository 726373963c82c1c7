//! A run as text for a terminal: a few failures in full, and the counts last.

use super::{Args, Run};
use crate::cases::Verdict;
use crate::protocol::Quantity;
use crate::record::{CaseResult, Conformity, Criterion, Outcome, RunRecord, SubjectLine};
use crate::report::{self, Causes, Claim, ErrorSize};
use crate::run::explain;
use crate::text;

/// How many failures are shown in full, and how many lines a list may have.
const IN_FULL: usize = 5;
const LISTED: usize = 15;

/// How many causes are named. The report has the rest.
const CAUSES: usize = 5;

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
    let mut faults: Vec<_> = results
        .filter(|result| result.outcome.is_fault())
        .filter(is_news)
        .collect();
    faults.sort_by_key(|result| (result.level.is_none(), result.level));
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

/// The first few causes, and how many failures have none.
fn causes(record: &RunRecord) -> Option<String> {
    let causes = Causes::of(record);
    let line = |cases: usize, what: &str| format!("{:>11}  {what}\n", text::count(cases, "case"));
    let mut lines = String::new();
    for found in causes.explained.iter().take(CAUSES) {
        let size = found.failures.size_in_words();
        let what = format!("{} ({}; {size})", found.summary(), found.evidence());
        lines += &line(found.failures.len(), &what);
    }
    if let Some(rest) = causes.explained.get(CAUSES..).filter(|r| !r.is_empty()) {
        let cases = rest.iter().map(|found| found.failures.len()).sum();
        lines += &line(cases, &text::count(rest.len(), "other cause"));
    }
    if !causes.unexplained.is_empty() {
        lines += &line(causes.unexplained.len(), "unexplained");
    }
    (record.summary.faults() > 1 && !causes.explained.is_empty())
        .then(|| format!("Causes, the most serious first:\n{lines}"))
}

/// One line for each subject of each level.
fn subjects(record: &RunRecord) -> String {
    let mut table = String::new();
    for lines in record.totals.subjects.chunk_by(|a, b| a.level == b.level) {
        let level = format!("{} level", lines[0].level.name());
        table += &format!("  {level:24}exact  close  wrong  unsupported  worst error\n");
        for SubjectLine {
            subject, grades, ..
        } in lines
        {
            let remarks = report::remarks(grades).join(", ");
            let line = format!(
                "    {:22}{:5}  {:5}  {:5}  {:11}  {:11}  {remarks}",
                subject.title(),
                grades.exact,
                grades.close,
                grades.wrong,
                grades.unsupported,
                ErrorSize::worst_of(grades)
                    .map(|size| size.to_string())
                    .unwrap_or_default(),
            );
            table += line.trim_end();
            table.push('\n');
        }
    }
    table
}

/// One line for each thing that is asked of a written file.
fn criteria(record: &RunRecord) -> String {
    let line = |criterion: Criterion| {
        let (counts, worst) = criterion.tally(&record.results);
        let worst = worst.map(|it| ErrorSize::length(it).to_string());
        let line = format!(
            "    {:22}{:5}  {:12}  {:11}  {}",
            criterion.title(),
            counts.pass,
            counts.faults(),
            counts.unsupported,
            worst.unwrap_or_default()
        );
        (counts.total() > 0).then(|| format!("{}\n", line.trim_end()))
    };
    match String::from_iter(Criterion::ALL.into_iter().filter_map(line)) {
        none if none.is_empty() => none,
        lines => format!(
            "  {:24} pass  fail or stop  unsupported  worst error\n{lines}",
            "written files"
        ),
    }
}

fn counts(record: &RunRecord) -> String {
    let mut table = format!(
        "{} {}: {}, tolerance {}\n{}",
        record.implementation.name,
        record.implementation.version,
        text::count(record.results.len(), "case"),
        text::length(record.tolerance),
        subjects(record) + &criteria(record)
    );
    let mut add = |label: &str, cells: Vec<String>| {
        if !cells.is_empty() {
            table += &format!("  {label:9}{}\n", cells.join(", "));
        }
    };
    for verdict in [Verdict::Valid, Verdict::Invalid, Verdict::Open] {
        let counts = record.outcomes(verdict);
        let present = Outcome::ALL.into_iter().filter(|o| counts.of(*o) > 0);
        let cells = present.map(|outcome| format!("{} {}", counts.of(outcome), outcome.name()));
        add(verdict.name(), cells.collect());
    }
    if let Some(level) = record.totals.first_level() {
        let valid = &record.totals.valid;
        let cases = text::count(valid.total(), "valid case");
        add(
            "position",
            vec![format!("right in {} of {cases}", valid.right_position)],
        );
        let worst = |quantity: Quantity| {
            let results = record.results.iter().filter(|r| r.level == Some(level));
            let error = results.filter_map(|r| r.worst(quantity)).reduce(f64::max)?;
            Some(format!("{} {}", quantity.name(), quantity.show(error)))
        };
        let mut errors: Vec<String> = Quantity::ALL.into_iter().filter_map(worst).collect();
        if let Some(last) = errors.last_mut() {
            *last += &format!(" ({} level)", level.name());
        }
        add("worst", errors);
    }
    add("scope", vec![Claim(record).scope()]);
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
            format!("matches its baseline: it fails {faults}")
        }
        (_, Conformity::Unproven) if record.is_tolerance_too_wide() => {
            "is not shown to conform: a tolerance over 1 mm lets wrong answers pass".into()
        }
        (_, Conformity::Full) => "conforms".into(),
        (_, Conformity::Partial) if record.evaluation.pass == record.evaluation.total() => {
            match record.is_whole_course() {
                true => "passes the course".into(),
                false => "passes every valid case that was run".into(),
            }
        }
        (_, Conformity::Partial) => format!(
            "passes what it supports: {} of {}",
            record.evaluation.pass,
            text::count(record.evaluation.total(), "valid case")
        ),
        _ => "fails none of the cases that were run".into(),
    };
    let limits = match Claim(record).limits().join("; ") {
        none if none.is_empty() => none,
        limits => format!(" Limits of this run: {limits}."),
    };
    format!("{} {words}.{limits}", record.implementation.name)
}
