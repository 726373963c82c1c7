//! The ways in which cases are sorted.

use serde::{Deserialize, Serialize};

/// What the standard says of a case's file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    /// It has one right answer.
    Valid,
    /// It breaks one rule.
    Invalid,
    /// The standard can be read in more than one way.
    Open,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Open => "open",
        }
    }
}

/// How commonly real files hold what a valid case holds (docs/levels.md).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Level {
    /// What real roads, railways and buildings commonly hold
    Core,
    /// Something legal that a real file holds now and then
    Edge,
    /// Numbers chosen to strain arithmetic
    Extreme,
}

impl Level {
    pub(crate) const ALL: [Self; 3] = [Self::Core, Self::Edge, Self::Extreme];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Core => "core",
            Self::Edge => "edge",
            Self::Extreme => "extreme",
        }
    }

    /// The level of a case from a table or a record that has none.
    pub(crate) fn of_tags(tags: &[String]) -> Self {
        let is_tagged = |level: &Self| tags.iter().any(|tag| tag == level.name());
        Self::ALL.into_iter().rfind(is_tagged).unwrap_or(Self::Core)
    }
}

/// The part of the geometry that a case is about. A verdict has one line for each, in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Subject {
    /// One horizontal segment.
    Plan,
    /// One vertical segment.
    Vertical,
    /// One cant segment.
    Cant,
    /// A circle or ellipse, whole or trimmed.
    Conic,
    /// Any other curve that is no alignment.
    Curve,
    /// A whole alignment, from a file.
    Alignment,
    /// A product on an alignment.
    Placement,
    Station,
    Map,
    /// An extruded profile.
    Extrusion,
    SweptDisk,
    /// A design, as the file that a writer makes of it.
    Writing,
}

impl Subject {
    fn name_and_title(self) -> (&'static str, &'static str) {
        match self {
            Self::Plan => ("plan", "Plan"),
            Self::Vertical => ("vertical", "Profile"),
            Self::Cant => ("cant", "Cant"),
            Self::Conic => ("conic", "Circles and ellipses"),
            Self::Curve => ("curve", "Other curves"),
            Self::Alignment => ("alignment", "Whole alignments"),
            Self::Placement => ("placement", "Placements"),
            Self::Station => ("station", "Stations"),
            Self::Map => ("map", "Map coordinates"),
            Self::Extrusion => ("extrusion", "Extrusions"),
            Self::SweptDisk => ("swept-disk", "Swept disks"),
            Self::Writing => ("writing", "Writing"),
        }
    }

    /// As a record has it.
    pub(crate) fn name(self) -> &'static str {
        self.name_and_title().0
    }

    pub(crate) fn title(self) -> &'static str {
        self.name_and_title().1
    }
}

/// A place where the standard can be read in more than one way.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Doubt {
    /// Such as `U5`.
    pub id: String,
    pub title: String,
    /// The kernel's comes first.
    pub readings: Vec<DoubtReading>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct DoubtReading {
    pub name: String,
    pub description: String,
}
