//! The result of one case.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::file::IfcFile;
use super::outcome::{CLOSE, EXACT, Flaw, Grade, Outcome};
use super::written::Written;
use crate::cases::{Level, Subject, Verdict};
use crate::protocol::{Dialect, Polyline, Quantity, Question, Request, Sample};

/// One case in one dialect, and what the implementation made of it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct CaseResult {
    /// `id@dialect`.
    pub case: String,
    pub outcome: Outcome,
    pub id: String,
    pub dialect: Dialect,
    #[serde(default)]
    pub question: Question,
    pub verdict: Verdict,
    /// Of a valid case.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub level: Option<Level>,
    /// Of a valid case, unless it is unsupported or lacks only its cant.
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
    /// Whether the kernel supplied `expected`, and not the oracle.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub expected_by_kernel: bool,
    /// The points answered, at the distances of `expected`. Empty for a polyline.
    pub got: Vec<Sample>,
    /// The answer, thinned out if it is long, where it was judged as a polyline.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub polyline: Option<Polyline>,
    /// What a wrong mesh looks like.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mesh: Option<MeshOutline>,
    /// How far the chords of a polyline or the facets of a mesh stray, where it is otherwise right.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub chord_stray: Option<f64>,
    /// One for each quantity that the case has expected values of. Empty if there was no answer to measure.
    pub aspects: Vec<Aspect>,
    /// The readings of an open case that the answer agrees with: none, one, or several that it cannot tell apart.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<String>,
    /// Of the writing question. `file` is then the design as a layout, which the writer never saw.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub written: Option<Written>,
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
        (request.question, request.format) = (self.question, self.file.format);
        request
    }

    /// Direction and bank are left out, so that offering them never costs a grade. `tolerance` is the run's.
    pub(crate) fn graded(&self, tolerance: f64) -> Option<Grade> {
        if self.verdict != Verdict::Valid || self.outcome == Outcome::Unsupported {
            return None;
        }
        if matches!(self.flaw, Some(Flaw::InvalidFile | Flaw::LayersDisagree)) {
            return Some(Grade::Wrong);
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
        let grade = grades.map(|aspect| aspect.grade(tolerance)).max();
        // A case about cant is neither exact nor close without cant, even if it fails for something else.
        grade.filter(|&grade| grade == Grade::Wrong || !has_cant || cant.is_some())
    }

    /// Whether it is a polyline or a mesh of the right shape that strays beyond the tolerance between its vertices.
    pub(crate) fn has_coarse_chords(&self) -> bool {
        let position = self
            .aspects
            .iter()
            .find(|a| a.quantity == Quantity::Position);
        (self.chord_stray.zip(position)).is_some_and(|(stray, position)| stray > position.allowed)
    }

    pub(super) fn is_off_in(&self, quantity: Quantity) -> bool {
        let mut aspects = self.aspects.iter();
        aspects.any(|a| a.quantity == quantity && a.worst > Some(a.allowed))
    }

    /// The worst error of a quantity, if it was measured.
    pub(crate) fn worst(&self, quantity: Quantity) -> Option<f64> {
        let aspect = self.aspects.iter().find(|a| a.quantity == quantity)?;
        aspect.worst
    }
}

/// The lines that bound a mesh from above, as x and y, and from the front, as x and z.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct MeshOutline {
    pub plan: Vec<Vec<[f64; 2]>>,
    pub elevation: Vec<Vec<[f64; 2]>>,
    /// Where its error is largest.
    pub worst: Option<[f64; 3]>,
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
