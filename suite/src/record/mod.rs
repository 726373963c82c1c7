//! The run record: everything about one certification, as versioned JSON. It is the only input of every report.
//!
//! Every number in a record is finite; a value that an implementation gave as NaN is left out.

mod cause;
mod file;
mod outcome;
mod result;
mod totals;
mod written;

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::cases::{Doubt, Level, Verdict};
use crate::error::{Error, Result};
use crate::protocol::Description;
pub(crate) use cause::{Cause, Evidence, Reproduction};
pub(crate) use file::IfcFile;
pub(crate) use outcome::{CLOSE, Counts, EXACT, Flaw, Grade, Outcome};
pub(crate) use result::{Aspect, CaseResult, MeshOutline};
pub(crate) use totals::{Grades, SubjectLine, Totals};
pub(crate) use written::{Check, Criterion, Written};

/// The version of the record's format that this release writes, and the newest that it reads.
pub(crate) const FORMAT: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct RunRecord {
    pub format: u32,
    pub suite_version: String,
    /// When the run began, in seconds since 1970.
    pub started: u64,
    /// False if the run was interrupted. Such a record is never reported on.
    pub complete: bool,
    /// In metres, and for angles in radians.
    pub tolerance: f64,
    pub implementation: Description,
    pub selection: Selection,
    pub conformity: Conformity,
    /// All results.
    pub summary: Counts,
    /// The results of valid cases.
    pub evaluation: Counts,
    /// The results of invalid cases.
    pub rejection: Counts,
    /// The valid cases by grade, subject and quantity.
    #[serde(default)]
    pub totals: Totals,
    pub coverage: Vec<CoverageRow>,
    pub doubts: Vec<Doubt>,
    /// What the failures are put down to, the most serious first.
    #[serde(default)]
    pub causes: Vec<Cause>,
    pub results: Vec<CaseResult>,
}

impl RunRecord {
    /// Reads the record of a complete run.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let json = fs::read(path).map_err(|e| Error::io("read", path, e))?;
        Self::parse(&json).map_err(|why| Error::new(format!("{}: {why}", path.display())))
    }

    pub(crate) fn parse(json: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        // A shell's redirection may have added a byte-order mark, or written UTF-16.
        let (json, ..) = encoding_rs::UTF_8.decode(json);
        let unreadable = |e| format!("not a run record of `ifc-gauge certify`: {e}");
        let Versioned { format } = serde_json::from_str(&json).map_err(unreadable)?;
        if format > FORMAT {
            return Err(format!(
                "the record has format {format}, and this ifc-gauge reads up to {FORMAT}; install a newer one"
            ));
        }
        let mut record: Self = serde_json::from_str(&json).map_err(unreadable)?;
        if !record.complete {
            return Err("the run was interrupted; certify again".into());
        }
        // The first release wrote neither levels nor grades.
        for result in &mut record.results {
            if result.verdict == Verdict::Valid && result.level.is_none() {
                result.level = Some(Level::of_tags(&result.tags));
                result.grade = result.graded(record.tolerance);
            }
        }
        Ok(record)
    }

    /// Whether every built-in case was run.
    pub(crate) fn is_whole_suite(&self) -> bool {
        self.selection.folder.is_none()
            && !self.selection.course
            && self.results.len() >= self.selection.available
    }

    /// Whether every case of the course was run.
    pub(crate) fn is_whole_course(&self) -> bool {
        self.selection.course && self.results.len() >= self.selection.available
    }

    /// Whether the tolerance lets wrong answers pass.
    pub(crate) fn is_tolerance_too_wide(&self) -> bool {
        self.tolerance > CLOSE
    }

    /// Whether nothing was left out or let through: no case, no quantity and no wrong answer.
    pub(crate) fn has_full_scope(&self) -> bool {
        self.is_whole_suite()
            && !self.is_tolerance_too_wide()
            && self.totals.not_judged().next().is_none()
            && self.unjudged_criteria().next().is_none()
    }

    /// What is asked of a written file, and was passed over in every design that has it.
    pub(crate) fn unjudged_criteria(&self) -> impl Iterator<Item = Criterion> {
        Criterion::ALL.into_iter().filter(|criterion| {
            let (counts, _) = criterion.tally(&self.results);
            counts.unsupported > 0 && counts.unsupported == counts.total()
        })
    }

    /// Works out every count, and the conformity, from the results.
    pub(crate) fn count(&mut self) {
        self.evaluation = self.outcomes(Verdict::Valid);
        self.rejection = self.outcomes(Verdict::Invalid);
        self.summary = self.results.iter().map(|result| result.outcome).collect();
        self.totals = Totals::of(&self.results, self.implementation.capabilities.height);
        self.conformity = match self.evaluation {
            _ if self.summary.faults() > 0 => Conformity::Failing,
            _ if !self.complete || self.is_tolerance_too_wide() => Conformity::Unproven,
            valid if valid.pass == 0 => Conformity::Unproven,
            valid if valid.pass == valid.total() && self.has_full_scope() => Conformity::Full,
            _ => Conformity::Partial,
        };
    }

    pub(crate) fn outcomes(&self, verdict: Verdict) -> Counts {
        let results = self.results.iter().filter(|r| r.verdict == verdict);
        results.map(|result| result.outcome).collect()
    }
}

/// Which cases were run.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Selection {
    pub filter: Option<String>,
    /// The values of `--case`.
    pub cases: Vec<String>,
    /// The last level that was run, if any was left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<Level>,
    /// `K/N`.
    pub shard: Option<String>,
    /// The user's own folder of cases, in place of the built-in ones.
    pub folder: Option<String>,
    /// Whether the cases are those of the course, in place of the suite's.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub course: bool,
    /// How many cases there were to choose from.
    pub available: usize,
}

/// What a run says of the implementation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Conformity {
    /// Nothing went wrong, and every valid case of the built-in suite passed in every quantity.
    Full,
    /// Nothing went wrong, and some valid cases passed, but a case or a quantity is unsupported or was not run.
    Partial,
    /// A case failed, crashed or timed out.
    Failing,
    /// Nothing went wrong, but no valid case passed, the tolerance was over 1 mm, or the run was interrupted.
    Unproven,
}

/// One edge of one attribute, and the cases that reach it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct CoverageRow {
    pub entity: String,
    pub attribute: String,
    pub edge: String,
    /// How many cases reach it; 0 is a hole.
    pub count: usize,
    /// The ids, without a dialect, of a few of them.
    pub cases: Vec<String>,
}
