//! Recording a run in a baseline, and keeping all that its user wrote there.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use super::known::{self, KNOWN_TO_VERSION_1};
use super::{AllCases, Baseline, FORMAT, KNOWN, every_case_in, is_listed};
use crate::error::{Error, Result};
use crate::protocol::{Dialect, Question};
use crate::record::{Outcome, RunRecord};
use crate::sheet::editable::{Editable, Row};

const COLUMNS: [&str; 5] = ["case", "outcome", "format", "note", "judged"];

/// A baseline and the table that it was read from.
pub(crate) struct Rewrite {
    baseline: Baseline,
    table: Editable,
}

impl Rewrite {
    /// Begins a new baseline if there is no such file.
    pub(crate) fn open(path: &Path, all: AllCases) -> Result<Self> {
        let name = path.display().to_string();
        match fs::read(path) {
            Ok(bytes) => Self::parse(&name, &bytes, all),
            Err(e) if e.kind() == ErrorKind::NotFound => Ok(Self {
                baseline: Baseline::default(),
                table: Editable::parse(&name, COLUMNS.join(",").as_bytes(), &["case"])?,
            }),
            Err(e) => Err(Error::io("read the baseline", path, e)),
        }
    }

    pub(crate) fn parse(name: &str, bytes: &[u8], all: AllCases) -> Result<Self> {
        let refuse = |why| {
            Error::new(format!(
                "{name} {why}, and is left as it is; name another file with --baseline"
            ))
        };
        let mut table = Editable::parse(name, bytes, &["case"])?;
        let has = |name| table.columns().any(|column| column == name);
        let has_only_ours = table.columns().all(|column| COLUMNS.contains(&column));
        if !(has("outcome") && (has("format") || has_only_ours)) {
            return Err(refuse(
                "is no baseline, for it lacks the column `outcome` or `format`",
            ));
        }
        let baseline = Baseline::parse(name, bytes, all)?;
        let written_for: Vec<&String> = if baseline.is_version_1 {
            let listed = baseline.listed.keys();
            listed
                .filter(|case| KNOWN_TO_VERSION_1.contains_key(*case))
                .collect()
        } else {
            baseline.known.keys().collect()
        };
        let names = all.names();
        if !written_for.is_empty() && !written_for.iter().any(|case| names.contains(case)) {
            return Err(refuse("is the baseline of other cases"));
        }
        table.add_columns(&COLUMNS);
        Ok(Self { baseline, table })
    }

    /// Takes over a run's outcomes, and drops the entries that name no case. Cases that were not run keep theirs.
    pub(crate) fn record(&mut self, record: &RunRecord, all: AllCases) {
        let baseline = &mut self.baseline;
        for entry in baseline.stale(all) {
            baseline.listed.remove(&entry.case);
        }
        let names = all.names();
        baseline.known.retain(|case, _| names.contains(case));

        let capabilities = &record.implementation.capabilities;
        // A writer is asked whatever its dialects are.
        let declared = match capabilities.is_run_on(Question::Curve) {
            true => capabilities.dialects.as_slice(),
            false => &Dialect::ALL,
        };
        for dialect in Dialect::ALL {
            let pattern = every_case_in(dialect.name());
            if !declared.contains(&dialect) {
                baseline.listed.insert(pattern, Outcome::Unsupported);
            } else if let Some(outcome) = baseline.listed.remove(&pattern) {
                let covered = all.cases.iter().filter(|case| case.dialect == dialect);
                for case in covered.filter(|case| baseline.known.contains_key(&case.name)) {
                    baseline.listed.entry(case.name.clone()).or_insert(outcome);
                }
            }
        }

        let rows = self.table.rows.iter();
        let remarked: HashSet<String> = rows.filter(|row| has_remarks(row)).map(case).collect();
        for result in &record.results {
            let name = &result.case;
            baseline.known.insert(name.clone(), known::judged(result));
            let needs_a_row = match declared.contains(&result.dialect) {
                true => is_listed(result.outcome),
                false => result.question == Question::Writing,
            };
            if needs_a_row || remarked.contains(name) {
                baseline.listed.insert(name.clone(), result.outcome);
            } else {
                baseline.listed.remove(name);
            }
        }
    }

    /// The table in the newest format: first the outcomes, then the cases that are known.
    pub(crate) fn into_csv(self) -> Result<Vec<u8>> {
        let Self {
            baseline,
            mut table,
        } = self;
        let listed = baseline.listed.into_iter();
        let listed = listed.map(|(case, outcome)| ((false, case), outcome.name().to_owned()));
        let known = known::cells(&baseline.known).into_iter();
        let cells: BTreeMap<(bool, String), String> = listed
            .chain(known.map(|(id, judged)| ((true, id), judged)))
            .collect();

        let key = |row: &Row| (is_known(row), case(row));
        table.retire(|row| !cells.contains_key(&key(row)), has_remarks);
        let present: HashSet<_> = table.rows.iter().map(key).collect();
        for (is_known, case) in cells.keys().filter(|key| !present.contains(key)) {
            let outcome = if *is_known { KNOWN } else { "" };
            table.push(&[("case", case), ("outcome", outcome)]);
        }
        for row in &mut table.rows {
            let key = key(row);
            row.set(if key.0 { "judged" } else { "outcome" }, &cells[&key]);
            row.set("format", &FORMAT.to_string());
        }
        table.rows.sort_by_cached_key(key);
        table.to_bytes()
    }
}

fn case(row: &Row) -> String {
    row.text("case").to_lowercase()
}

fn is_known(row: &Row) -> bool {
    row.text("outcome").eq_ignore_ascii_case(KNOWN)
}

fn has_remarks(row: &Row) -> bool {
    row.filled().any(|column| match column {
        "case" | "outcome" | "format" => false,
        "judged" => !is_known(row),
        _ => true,
    })
}
