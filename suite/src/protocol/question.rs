//! The kinds of question.

use serde::{Deserialize, Serialize};

/// What an implementation is asked about a file.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Question {
    /// The points of a curve or an alignment at some distances.
    #[default]
    Curve,
    /// The origin and the axes of a product, in project coordinates.
    Placement,
    /// The same in map coordinates.
    Map,
    /// The places of some stations on an alignment.
    Station,
    /// The body of a product as triangles, in project coordinates.
    Solid,
    /// An IFC file of a design.
    Writing,
}

impl Question {
    /// Those that are put to a reader.
    pub(crate) const ALL: [Self; 5] = [
        Self::Curve,
        Self::Placement,
        Self::Map,
        Self::Station,
        Self::Solid,
    ];

    /// Such a question has one answer, and asks at no distance.
    pub(crate) fn is_about_a_product(self) -> bool {
        matches!(self, Self::Placement | Self::Map | Self::Solid)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Curve => "curve",
            Self::Placement => "placement",
            Self::Map => "map",
            Self::Station => "station",
            Self::Solid => "solid",
            Self::Writing => "writing",
        }
    }
}
