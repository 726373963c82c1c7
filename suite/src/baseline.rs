//! A baseline: the cases that an implementation is known not to pass, so that CI notices any change.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use crate::cases::Case;
use crate::error::{Error, Result};
use crate::protocol::Dialect;
use crate::record::{Outcome, RunRecord};
use crate::sheet::{self, Sheet};
use crate::text;

const FORMAT: u32 = 1;

/// Stands for every id, as in `*@legacy`.
const EVERY_ID: &str = "*";

/// Unsupported cases are listed too: otherwise a library could stop supporting a case unnoticed.
#[derive(Debug, Default)]
pub(crate) struct Baseline {
    entries: BTreeMap<String, Entry>,
}

#[derive(Debug)]
struct Entry {
    outcome: Outcome,
    /// For people; it is never compared.
    note: String,
}

/// A case whose outcome is not the baseline's, or an entry that names no case.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Change {
    pub case: String,
    pub what: String,
}

impl Baseline {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|e| Error::io("read the baseline", path, e))?;
        Self::parse(&path.display().to_string(), &bytes)
    }

    pub(crate) fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        let sheet = Sheet::parse(name, bytes, &["case"])?;
        sheet.check_format(FORMAT)?;
        let mut entries = BTreeMap::new();
        for line in sheet.lines() {
            let written = Some(line.text("outcome"))
                .filter(|cell| !cell.is_empty())
                .unwrap_or("fail");
            let outcome = Outcome::ALL
                .into_iter()
                .find(|outcome| is_listed(*outcome) && outcome.name().eq_ignore_ascii_case(written))
                .ok_or_else(|| {
                    line.cell_error("outcome", "is not fail, unsupported, error or timeout")
                })?;
            if line.text("case").is_empty() {
                return Err(line.error("the row has no `case`"));
            }
            let entry = Entry {
                outcome,
                note: line.text("note").to_owned(),
            };
            let earlier = entries.insert(line.text("case").to_lowercase(), entry);
            if earlier.is_some_and(|earlier| earlier.outcome != outcome) {
                return Err(line.cell_error("case", "is already listed with another outcome"));
            }
        }
        Ok(Self { entries })
    }

    /// How an outcome departs from the baseline, if it does.
    pub(crate) fn change(&self, case: &str, outcome: Outcome) -> Option<Change> {
        let by_dialect = || {
            self.entries
                .get(&format!("{EVERY_ID}@{}", case.rsplit('@').next()?))
        };
        let known = self
            .entries
            .get(case)
            .or_else(by_dialect)
            .map(|entry| entry.outcome);
        // Whether a runaway library is killed by the system or by the deadline depends on the machine.
        let breaks_down = |outcome| matches!(outcome, Outcome::Error | Outcome::Timeout);
        let now = outcome.name();
        let what = match known {
            None if !is_listed(outcome) => return None,
            Some(known) if known == outcome || (breaks_down(known) && breaks_down(outcome)) => {
                return None;
            }
            None if outcome.is_fault() => format!("new failure ({now})"),
            None => "newly unsupported".into(),
            Some(known) if outcome == Outcome::Pass => {
                format!("unexpected pass (was {})", known.name())
            }
            Some(known) => format!("changed from {} to {now}", known.name()),
        };
        Some(Change {
            case: case.to_owned(),
            what,
        })
    }

    /// The entries that name none of `all`, which must be the whole suite and not a selection.
    pub(crate) fn stale(&self, all: &[Case]) -> Vec<Change> {
        let patterns = Dialect::ALL.map(every_case_in);
        let names: HashSet<&String> = all.iter().map(|case| &case.name).chain(&patterns).collect();
        let stale = self.entries.keys().filter(|case| !names.contains(case));
        stale
            .map(|case| Change {
                case: case.clone(),
                what: "stale entry: no such case".into(),
            })
            .collect()
    }

    /// Takes over a run's outcomes and drops the `stale` entries. Cases that were not run keep theirs.
    pub(crate) fn update(&mut self, record: &RunRecord, stale: &[Change]) {
        for change in stale {
            self.entries.remove(&change.case);
        }
        let dialects = &record.implementation.capabilities.dialects;
        for dialect in Dialect::ALL {
            self.entries.remove(&every_case_in(dialect));
            if !dialects.contains(&dialect) {
                let entry = Entry {
                    outcome: Outcome::Unsupported,
                    note: String::new(),
                };
                self.entries.insert(every_case_in(dialect), entry);
            }
        }
        for result in &record.results {
            let old = self
                .entries
                .remove(&result.case)
                .filter(|old| old.outcome == result.outcome);
            if is_listed(result.outcome) && dialects.contains(&result.dialect) {
                let note = old.map(|old| old.note).filter(|note| !note.is_empty());
                let note = note.or_else(|| result.cause.clone()).unwrap_or_default();
                self.entries.insert(
                    result.case.clone(),
                    Entry {
                        outcome: result.outcome,
                        note,
                    },
                );
            }
        }
    }

    pub(crate) fn to_csv(&self) -> Result<Vec<u8>> {
        let rows = self.entries.iter().map(|(case, entry)| {
            let note = text::csv_safe(&entry.note).into_owned();
            [
                case.clone(),
                entry.outcome.name().into(),
                FORMAT.to_string(),
                note,
            ]
        });
        sheet::write(["case", "outcome", "format", "note"], rows)
    }
}

fn is_listed(outcome: Outcome) -> bool {
    outcome.is_fault() || outcome == Outcome::Unsupported
}

fn every_case_in(dialect: Dialect) -> String {
    format!("{EVERY_ID}@{dialect}")
}
