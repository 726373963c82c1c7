//! How a case can end: its outcome, its flaw and its grade.

use serde::{Deserialize, Serialize};

use crate::protocol::Quantity;

/// The largest error of an exact answer, in metres: the precision that every case file declares.
pub(crate) const EXACT: f64 = 1e-5;

/// The largest error of a close answer, in metres.
pub(crate) const CLOSE: f64 = 1e-3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Outcome {
    Pass,
    Fail,
    /// Said by the implementation; never a pass.
    Unsupported,
    /// An exception, a crash or a bad reply.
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
    /// A mesh is off by no more than its single precision explains.
    SinglePrecision,
    /// A mesh leaves a part of the surface out.
    Uncovered,
    /// It leaves out only the caps of a swept disk.
    OpenEnds,
    /// It has triangles that belong to no face.
    StrayTriangles,
    RejectsValid,
    FalseAlarm,
    AcceptsInvalid,
    /// A written file cannot be read, or breaks a rule.
    InvalidFile,
    LayersDisagree,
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
