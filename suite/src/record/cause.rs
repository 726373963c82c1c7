//! What a run's failures are put down to.

use serde::{Deserialize, Serialize};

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
    /// A symptom that is its own cause, such as coarse chords.
    Measured,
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
