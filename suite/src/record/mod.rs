//! The run record: everything about one certification, as versioned JSON. It is the only input of every report.
//!
//! Every number in a record is finite; a value that an implementation gave as NaN is left out.

mod totals;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::cases::{Doubt, Level, Subject, Verdict};
use crate::error::{Error, Result};
use crate::protocol::{Description, Dialect, FileFormat, Polyline, Quantity, Request, Sample};
pub(crate) use totals::{Grades, SubjectLine, Totals};

/// The version of the record's format that this release writes, and the newest that it reads.
pub(crate) const FORMAT: u32 = 1;

/// The largest error of an exact answer, in metres: the precision that every case file declares.
pub(crate) const EXACT: f64 = 1e-5;

/// The largest error of a close answer, in metres.
pub(crate) const CLOSE: f64 = 1e-3;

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
        self.selection.folder.is_none() && self.results.len() >= self.selection.available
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

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Outcome {
    Pass,
    Fail,
    /// Said by the implementation; never a pass.
    Unsupported,
    /// A crash or a bad reply.
    Error,
    Timeout,
    /// An answer to an open case, which is not scored.
    Open,
}

impl Outcome {
    pub(crate) const ALL: [Self; 6] = [
        Self::Pass,
        Self::Fail,
        Self::Unsupported,
        Self::Error,
        Self::Timeout,
        Self::Open,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Unsupported => "unsupported",
            Self::Error => "error",
            Self::Timeout => "timeout",
            Self::Open => "open",
        }
    }

    /// Whether it counts against the implementation.
    pub(crate) fn is_fault(self) -> bool {
        matches!(self, Self::Fail | Self::Error | Self::Timeout)
    }
}

/// In what way a failed reply is wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Flaw {
    /// Too far from the expected value.
    Off(Quantity),
    Missing(Quantity),
    PointCount,
    WrongEnds,
    Backwards,
    DoublesBack,
    TooFewChords,
    RejectsValid,
    FalseAlarm,
    AcceptsInvalid,
}

/// How near an answer to a valid case is, in position and cant, whatever the run's tolerance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Grade {
    /// Within the file's precision.
    Exact,
    /// Within 1 mm, which is what a site can set out.
    Close,
    /// Farther off, missing, or a breakdown.
    Wrong,
}

/// Why some cases fail. A result belongs to the one whose `summary` is its `cause`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cause {
    pub evidence: Evidence,
    /// One sentence.
    pub summary: String,
    /// The failing case to show: the smallest file of the first level that has one.
    pub example: String,
    /// A passing case that differs from the example in little but the trigger.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub twin: Option<String>,
    /// The name of a confirmed deviation in its library's folder.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// What to change in the library.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remedy: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reproduction: Option<Reproduction>,
}

/// How a cause is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Evidence {
    /// A deviation of a known library, confirmed by calling it directly.
    Confirmed,
    /// A known mistake that gives the same wrong answers.
    Reproduced,
    /// What the failing cases share and the passing ones lack.
    Trigger,
}

/// How to see a cause in its example without ifc-gauge.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reproduction {
    /// The name and the text of a short program that calls the library.
    pub program: String,
    pub source: String,
    /// The command that runs it on the example, saved as `case.ifc`.
    pub command: String,
}

/// A count per outcome. Collect it from outcomes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Counts {
    pub pass: usize,
    pub fail: usize,
    pub unsupported: usize,
    pub error: usize,
    pub timeout: usize,
    pub open: usize,
}

impl Counts {
    pub(crate) fn of(&self, outcome: Outcome) -> usize {
        match outcome {
            Outcome::Pass => self.pass,
            Outcome::Fail => self.fail,
            Outcome::Unsupported => self.unsupported,
            Outcome::Error => self.error,
            Outcome::Timeout => self.timeout,
            Outcome::Open => self.open,
        }
    }

    pub(crate) fn faults(&self) -> usize {
        self.fail + self.error + self.timeout
    }

    pub(crate) fn total(&self) -> usize {
        self.pass + self.faults() + self.unsupported + self.open
    }
}

impl FromIterator<Outcome> for Counts {
    fn from_iter<I: IntoIterator<Item = Outcome>>(outcomes: I) -> Self {
        let mut counts = Self::default();
        for outcome in outcomes {
            *match outcome {
                Outcome::Pass => &mut counts.pass,
                Outcome::Fail => &mut counts.fail,
                Outcome::Unsupported => &mut counts.unsupported,
                Outcome::Error => &mut counts.error,
                Outcome::Timeout => &mut counts.timeout,
                Outcome::Open => &mut counts.open,
            } += 1;
        }
        counts
    }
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

/// One case in one dialect, and what the implementation made of it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct CaseResult {
    /// `id@dialect`.
    pub case: String,
    pub outcome: Outcome,
    pub id: String,
    pub dialect: Dialect,
    pub verdict: Verdict,
    /// Of a valid case.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub level: Option<Level>,
    /// Of a valid case that is not unsupported.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grade: Option<Grade>,
    /// The first thing that is wrong with a `fail`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flaw: Option<Flaw>,
    /// Whether an `error` ended the process, which an exception that the caller can catch does not.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub crashed: bool,
    /// One sentence on the mistake that the case catches.
    pub catches: String,
    /// The kind of that mistake, such as `sign`.
    pub mistake: String,
    pub clause: String,
    pub tags: Vec<String>,
    /// The rule that an invalid case breaks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// The doubt that leaves the case open, or a settled one that it relies on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<String>,
    /// The entity under test, as the case is written; for a file case, the entity asked about.
    pub entity: String,
    #[serde(rename = "topic")]
    pub subject: Subject,
    /// The attributes of a one-segment case under their IFC names, and its units where they are stated.
    pub attributes: BTreeMap<String, String>,
    pub file: IfcFile,
    /// The instance number asked about.
    pub curve: u64,
    /// What the answer was held against: for an open case the reading taken, or else the first. Empty for an invalid case.
    pub expected: Vec<Sample>,
    /// The points answered, at the distances of `expected`. Empty for a polyline.
    pub got: Vec<Sample>,
    /// The answer, thinned out if it is long, where it was judged as a polyline.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub polyline: Option<Polyline>,
    /// How far the chords of a polyline stray, where its vertices lie on the right curve.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub chord_stray: Option<f64>,
    /// One for each quantity that the case has expected values of. Empty if there was no answer to measure.
    pub aspects: Vec<Aspect>,
    /// The readings of an open case that the answer agrees with: none, one, or several that it cannot tell apart.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<String>,
    /// Why the outcome is what it is. It may quote the implementation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// What a failure is put down to, as a short sentence.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
    /// The command that runs this case alone.
    pub rerun: String,
}

impl CaseResult {
    /// The file, the curve and the distances that were asked.
    pub(crate) fn request(&self) -> Request {
        let distances = self.expected.iter().map(|sample| sample.distance).collect();
        let (file, entity) = (self.file.bytes(), self.entity.clone());
        let mut request = Request::new(file, self.curve, entity, self.dialect, distances);
        request.format = self.file.format;
        request
    }

    /// Direction and bank are left out, so that offering them never costs a grade. `tolerance` is the run's.
    pub(crate) fn graded(&self, tolerance: f64) -> Option<Grade> {
        if self.verdict != Verdict::Valid || self.outcome == Outcome::Unsupported {
            return None;
        }
        let measured = |quantity| {
            let mut aspects = self.aspects.iter();
            aspects.find(|a| a.quantity == quantity && a.outcome != Outcome::Unsupported)
        };
        let Some(position) = measured(Quantity::Position) else {
            return Some(Grade::Wrong);
        };
        // The bank of a frame stands in for cant.
        let has_cant = self.aspects.iter().any(|a| a.quantity == Quantity::Cant);
        let cant = measured(Quantity::Cant).or(measured(Quantity::Bank).filter(|_| has_cant));
        let grades = [position].into_iter().chain(cant);
        grades.map(|aspect| aspect.grade(tolerance)).max()
    }

    /// The worst error of a quantity, if it was measured.
    pub(crate) fn worst(&self, quantity: Quantity) -> Option<f64> {
        let aspect = self.aspects.iter().find(|a| a.quantity == quantity)?;
        aspect.worst
    }
}

/// A case's file, byte for byte.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct IfcFile {
    pub format: FileFormat,
    pub text: String,
    /// Set where the file is not UTF-8: each character of `text` then stands for one byte.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub latin1: bool,
}

impl IfcFile {
    pub(crate) fn new(format: FileFormat, bytes: &[u8]) -> Self {
        let (text, latin1) = match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), false),
            Err(_) => (bytes.iter().copied().map(char::from).collect(), true),
        };
        Self {
            format,
            text,
            latin1,
        }
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        if self.latin1 {
            self.text.chars().map(|c| c as u8).collect()
        } else {
            self.text.clone().into_bytes()
        }
    }
}

/// The verdict on one quantity of one answer. Errors are in metres or radians.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Aspect {
    pub quantity: Quantity,
    /// `pass`, `fail`, or `unsupported` where the implementation does not offer the quantity.
    pub outcome: Outcome,
    /// The largest error that passes.
    pub allowed: f64,
    /// The largest error measured. Left out where nothing could be measured.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub worst: Option<f64>,
    /// Whether a value that was asked for is not there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub missing: bool,
    /// Pairs of distance and error, along the curve.
    pub errors: Vec<[f64; 2]>,
}

impl Aspect {
    fn grade(&self, tolerance: f64) -> Grade {
        let rounding = self.allowed - tolerance;
        match self.worst {
            _ if self.missing => Grade::Wrong,
            // It failed for something other than its error, such as running backwards.
            Some(worst) if self.outcome == Outcome::Fail && worst <= self.allowed => Grade::Wrong,
            Some(worst) if worst <= EXACT + rounding => Grade::Exact,
            Some(worst) if worst <= CLOSE + rounding => Grade::Close,
            _ => Grade::Wrong,
        }
    }
}
