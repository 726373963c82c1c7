//! A baseline: what an implementation is known to do, so that CI notices any change (docs/baselines.md).
//!
//! The cases that it knows have rows apart from those that do not pass. So deleting the row of a failure demands a
//! pass, and does not make the case a new one.

mod known;
mod rewrite;

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use crate::cases::{Case, Verdict};
use crate::error::{Error, Result};
use crate::protocol::Dialect;
use crate::record::{CaseResult, Outcome};
use crate::sheet::{Line, Sheet};
use known::{KNOWN_TO_VERSION_1, Known, OPEN};
pub(crate) use rewrite::Rewrite;

const FORMAT: u32 = 2;

/// Stands for every id, as in `*@legacy`.
const EVERY_ID: &str = "*";

/// The `outcome` of a row that names a case id and the dialects in which it was run.
const KNOWN: &str = "known";

#[derive(Debug, Default)]
pub(crate) struct Baseline {
    /// Unsupported cases are listed too: otherwise a library could stop supporting a case unnoticed.
    listed: BTreeMap<String, Outcome>,
    known: Known,
    is_version_1: bool,
}

/// A case that is new or departs from the baseline, or an entry that names no case.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Change {
    pub case: String,
    pub what: String,
}

/// How a result compares with the baseline.
pub(crate) enum Comparison {
    Unchanged,
    /// The baseline has no score for the case.
    New,
    Changed(String),
}

/// The whole suite, and not a selection.
#[derive(Clone, Copy)]
pub(crate) struct AllCases<'a> {
    pub cases: &'a [Case],
    pub are_built_in: bool,
}

impl AllCases<'_> {
    fn names(&self) -> HashSet<&String> {
        self.cases.iter().map(|case| &case.name).collect()
    }
}

impl Baseline {
    pub(crate) fn read(path: &Path, all: AllCases) -> Result<Self> {
        let bytes = fs::read(path).map_err(|e| Error::io("read the baseline", path, e))?;
        Self::parse(&path.display().to_string(), &bytes, all)
    }

    pub(crate) fn parse(name: &str, bytes: &[u8], all: AllCases) -> Result<Self> {
        let sheet = Sheet::parse(name, bytes, &["case"])?;
        sheet.check_format(FORMAT)?;
        let is_version_2 = |line: Line| matches!(line.value("format"), Ok(Some(2.0)));
        let mut baseline = Self {
            is_version_1: !sheet.lines().any(is_version_2),
            ..Self::default()
        };
        sheet.lines().try_for_each(|line| baseline.add(line))?;
        if baseline.is_version_1 {
            baseline.known = known_to_version_1(all);
        }
        Ok(baseline)
    }

    fn add(&mut self, line: Line) -> Result<()> {
        let case = line.text("case").to_lowercase();
        if case.is_empty() {
            return Err(line.error("the row has no `case`"));
        }
        let written = match line.text("outcome").to_lowercase() {
            blank if blank.is_empty() => "fail".into(),
            written => written,
        };
        if written == KNOWN && !self.is_version_1 {
            let known = known::parse(&case, line.text("judged")).ok_or_else(|| {
                line.cell_error("judged", "is not like `layout legacy (direction position)`")
            })?;
            self.known.extend(known);
            return Ok(());
        }
        let outcome = Outcome::ALL
            .into_iter()
            .filter(|outcome| is_listed(*outcome) || !self.is_version_1)
            .find(|outcome| outcome.name() == written)
            .ok_or_else(|| {
                line.cell_error("outcome", "is not fail, unsupported, error or timeout")
            })?;
        match self.listed.insert(case, outcome) {
            Some(earlier) if earlier != outcome => {
                Err(line.cell_error("case", "is already listed with another outcome"))
            }
            _ => Ok(()),
        }
    }

    /// The outcome that a case had, with `pass` for an answer to an open case; `None` if the case is new.
    pub(crate) fn outcome(&self, case: &str) -> Option<Outcome> {
        let listed = self.listed.get(case).or_else(|| {
            self.known.get(case)?;
            let of_dialect = self.listed.get(&every_case_in(case.rsplit('@').next()?));
            of_dialect.or(Some(&Outcome::Pass))
        });
        listed.map(|&outcome| match outcome {
            Outcome::Open => Outcome::Pass,
            outcome => outcome,
        })
    }

    pub(crate) fn compare(&self, result: &CaseResult) -> Comparison {
        let (Some(was), now) = (self.outcome(&result.case), result.outcome) else {
            return Comparison::New;
        };
        let judged = self.known.get(&result.case);
        let is_open = result.verdict == Verdict::Open;
        let was_open = was != Outcome::Fail && judged.map_or(is_open, |it| it.contains(OPEN));
        // Whether a runaway library is killed by the system or by the deadline depends on the machine.
        let breaks_down = |outcome| matches!(outcome, Outcome::Error | Outcome::Timeout);
        // Where the suite began or ceased to score a case, only breaking down is the implementation's doing.
        if was_open != is_open && !breaks_down(was) && !breaks_down(now) {
            return if is_open {
                Comparison::Unchanged
            } else {
                Comparison::New
            };
        }
        Comparison::Changed(match (was, now) {
            _ if breaks_down(was) && breaks_down(now) => return Comparison::Unchanged,
            (Outcome::Pass, Outcome::Open) => return Comparison::Unchanged,
            _ if was == now => {
                let offered = known::judged(result);
                let lost = judged.into_iter().flat_map(|it| it.difference(&offered));
                let lost: Vec<&str> = lost.map(String::as_str).collect();
                if lost.is_empty() || result.aspects.is_empty() {
                    return Comparison::Unchanged;
                }
                format!("no longer offers {}", lost.join(" and "))
            }
            (Outcome::Pass, Outcome::Unsupported) => "newly unsupported".into(),
            (Outcome::Pass, _) => format!("new failure ({})", now.name()),
            (_, Outcome::Pass) => format!("unexpected pass (was {})", was.name()),
            _ => format!("changed from {} to {}", was.name(), now.name()),
        })
    }

    /// The listed outcomes that name no case.
    pub(crate) fn stale(&self, all: AllCases) -> Vec<Change> {
        let patterns = Dialect::ALL.map(|dialect| every_case_in(dialect.name()));
        let mut names = all.names();
        names.extend(&patterns);
        let stale = self.listed.keys().filter(|case| !names.contains(case));
        stale
            .map(|case| Change {
                case: case.clone(),
                what: "stale entry: no such case".into(),
            })
            .collect()
    }

    /// Refuses a baseline that would let every `chosen` case through as new, although it was merely written for others.
    pub(crate) fn check_applies(&self, file: &Path, chosen: &[Case], all: AllCases) -> Result<()> {
        let is_known = |case: &Case| self.outcome(&case.name).is_some();
        let is_old = |case: &Case| all.are_built_in && KNOWN_TO_VERSION_1.contains_key(&case.name);
        let may_be_newer = || all.cases.iter().any(is_known) && !chosen.iter().any(is_old);
        if chosen.iter().any(is_known) || may_be_newer() {
            return Ok(());
        }
        Err(Error::new(format!(
            "{} knows none of the chosen cases, so nothing would be compared; name a baseline that was written for them",
            file.display()
        )))
    }
}

/// A user's own cases do not grow with a release, so there every case is held to the baseline.
fn known_to_version_1(all: AllCases) -> Known {
    let names = all.names();
    if all.are_built_in || KNOWN_TO_VERSION_1.keys().all(|name| names.contains(name)) {
        return KNOWN_TO_VERSION_1.clone();
    }
    let entry = |case: &Case| {
        let open = (case.verdict == Verdict::Open).then(|| OPEN.into());
        (case.name.clone(), open.into_iter().collect())
    };
    all.cases.iter().map(entry).collect()
}

fn is_listed(outcome: Outcome) -> bool {
    outcome.is_fault() || outcome == Outcome::Unsupported
}

fn every_case_in(dialect: &str) -> String {
    format!("{EVERY_ID}@{dialect}")
}
