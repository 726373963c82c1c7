//! One result as evidence: how it failed, and what its file holds.

use std::cell::OnceCell;

use serde::{Deserialize, Serialize};

use super::traits::Traits;
use crate::cases::Level;
use crate::protocol::{Capabilities, Quantity, Request};
use crate::record::{CLOSE, CaseResult, Cause, Evidence, Flaw, Grade, Outcome};

/// The first thing that is wrong with an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Symptom {
    /// Off in plan, or a polyline that is off in any view.
    Position,
    /// Right in plan, and off in height.
    Height,
    Direction,
    Cant,
    Bank,
    Missing,
    Chords,
    Ends,
    Backwards,
    SinglePrecision,
    Uncovered,
    OpenEnds,
    StrayTriangles,
    Rejects,
    Accepts,
    /// The file that it writes is invalid.
    Invalid,
    /// The two layers that it writes differ.
    Layers,
    Error,
    Timeout,
}

impl Symptom {
    fn of(result: &CaseResult) -> Option<Self> {
        match result.outcome {
            Outcome::Error => return Some(Self::Error),
            Outcome::Timeout => return Some(Self::Timeout),
            _ => {}
        }
        Some(match result.flaw? {
            Flaw::Off(Quantity::Position) if is_right_in_plan(result) => Self::Height,
            Flaw::Off(Quantity::Position) | Flaw::DoublesBack => Self::Position,
            Flaw::Off(Quantity::Direction) => Self::Direction,
            Flaw::Off(Quantity::Cant) => Self::Cant,
            Flaw::Off(Quantity::Bank) => Self::Bank,
            Flaw::Missing(_) | Flaw::PointCount => Self::Missing,
            Flaw::TooFewChords => Self::Chords,
            Flaw::WrongEnds => Self::Ends,
            Flaw::Backwards => Self::Backwards,
            Flaw::SinglePrecision => Self::SinglePrecision,
            Flaw::Uncovered => Self::Uncovered,
            Flaw::OpenEnds => Self::OpenEnds,
            Flaw::StrayTriangles => Self::StrayTriangles,
            Flaw::RejectsValid | Flaw::FalseAlarm => Self::Rejects,
            Flaw::AcceptsInvalid => Self::Accepts,
            Flaw::InvalidFile => Self::Invalid,
            Flaw::LayersDisagree => Self::Layers,
        })
    }

    /// What the implementation does, to begin a sentence.
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Position => "Gives wrong positions",
            Self::Height => "Gives wrong heights",
            Self::Direction => "Gives wrong directions",
            Self::Cant => "Gives the wrong cant",
            Self::Bank => "Gives the wrong bank angle",
            Self::Missing => "Leaves values out",
            Self::Chords => "Draws too few chords",
            Self::Ends => "Begins or ends in the wrong place",
            Self::Backwards => "Runs against the direction of travel",
            Self::SinglePrecision => "Rounds to single precision",
            Self::Uncovered => "Leaves a part of the surface out",
            Self::OpenEnds => "Leaves the ends of a pipe open",
            Self::StrayTriangles => "Adds triangles that belong to no face",
            Self::Rejects => "Objects to valid input",
            Self::Accepts => "Accepts invalid input",
            Self::Invalid => "Writes an invalid file",
            Self::Layers => "Writes layers that disagree",
            Self::Error => "Stops with an error",
            Self::Timeout => "Runs out of time",
        }
    }
}

fn is_right_in_plan(result: &CaseResult) -> bool {
    let allowed = result.aspects.first().map_or(0.0, |aspect| aspect.allowed);
    let mut pairs = result.expected.iter().zip(&result.got);
    !result.got.is_empty()
        && pairs.all(|(wanted, got)| {
            let apart = |a: Option<f64>, b: Option<f64>| a.zip(b).map_or(f64::NAN, |(a, b)| a - b);
            let (wanted, got) = (wanted.point, got.point);
            apart(wanted.x, got.x).hypot(apart(wanted.y, got.y)) <= allowed
        })
}

pub(crate) struct Observation<'r> {
    /// Its place among the record's results.
    pub(super) index: usize,
    pub(super) result: &'r CaseResult,
    pub(super) capabilities: &'r Capabilities,
    /// Only of a failure.
    pub symptom: Option<Symptom>,
    request: OnceCell<Request>,
    traits: OnceCell<Traits>,
}

impl<'r> Observation<'r> {
    pub(crate) fn new(
        index: usize,
        result: &'r CaseResult,
        capabilities: &'r Capabilities,
    ) -> Self {
        Self {
            index,
            result,
            capabilities,
            symptom: Symptom::of(result),
            request: OnceCell::new(),
            traits: OnceCell::new(),
        }
    }

    pub(super) fn request(&self) -> &Request {
        self.request.get_or_init(|| self.result.request())
    }

    pub(crate) fn traits(&self) -> &Traits {
        self.traits.get_or_init(|| Traits::of(self.request()))
    }

    pub(super) fn is_valid_pass(&self) -> bool {
        self.result.level.is_some() && self.result.outcome == Outcome::Pass
    }

    /// Whether it is more than close, be it only in an angle.
    pub(super) fn is_wrong(&self) -> bool {
        let is_far = |quantity| self.result.worst(quantity) > Some(CLOSE);
        self.result.grade.is_none_or(|grade| grade == Grade::Wrong)
            || Quantity::ALL.into_iter().any(is_far)
    }

    /// The lower, the better an example: an everyday case, plainly wrong, in a small file.
    pub(super) fn rank(&self) -> (Level, bool, usize) {
        let level = self.result.level.unwrap_or(Level::Extreme);
        (level, !self.is_wrong(), self.result.file.text.len())
    }
}

/// A cause, and the failures that it explains.
pub(super) struct Explanation<'o> {
    pub cause: Cause,
    pub cases: Vec<&'o Observation<'o>>,
}

impl<'o> Explanation<'o> {
    /// `None` if there are no cases.
    pub(super) fn new(
        evidence: Evidence,
        summary: String,
        cases: Vec<&'o Observation<'o>>,
    ) -> Option<Self> {
        let example = cases.iter().min_by_key(|case| case.rank())?;
        let cause = Cause {
            evidence,
            summary,
            example: example.result.case.clone(),
            twin: None,
            name: None,
            remedy: None,
            reproduction: None,
        };
        Some(Self { cause, cases })
    }
}
