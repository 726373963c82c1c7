//! What came of the file that a writer made of a design.

use serde::{Deserialize, Serialize};

use super::file::IfcFile;
use super::outcome::Outcome;
use crate::protocol::{Dialect, Part};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Written {
    /// The design as the plain table of `export --designs`.
    pub design: String,
    /// The writer's file, unless there is none, or it is large or no text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<IfcFile>,
    /// One for each criterion that applies to the design.
    pub checks: Vec<Check>,
    /// The rules of buildingSMART that the file breaks without moving a point. They are not scored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub agreements_broken: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Check {
    pub criterion: Criterion,
    pub outcome: Outcome,
    /// The largest departure, in metres.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub worst: Option<f64>,
}

/// One thing that is asked of a written file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Criterion {
    Valid,
    LayoutPlan,
    LayoutHeight,
    LayoutCant,
    GeometryPlan,
    GeometryHeight,
    GeometryCant,
    Stationing,
    LayersAgree,
}

impl Criterion {
    pub(crate) const ALL: [Self; 9] = [
        Self::Valid,
        Self::LayoutPlan,
        Self::LayoutHeight,
        Self::LayoutCant,
        Self::GeometryPlan,
        Self::GeometryHeight,
        Self::GeometryCant,
        Self::Stationing,
        Self::LayersAgree,
    ];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Valid => "Valid file",
            Self::LayoutPlan => "Layout plan",
            Self::LayoutHeight => "Layout height",
            Self::LayoutCant => "Layout cant",
            Self::GeometryPlan => "Geometry plan",
            Self::GeometryHeight => "Geometry height",
            Self::GeometryCant => "Geometry cant",
            Self::Stationing => "Stationing",
            Self::LayersAgree => "Layers agree",
        }
    }

    /// The part of the design that it holds the file to.
    pub(crate) fn part(self) -> Option<Part> {
        match self {
            Self::LayoutPlan | Self::GeometryPlan => Some(Part::Plan),
            Self::LayoutHeight | Self::GeometryHeight => Some(Part::Profile),
            Self::LayoutCant | Self::GeometryCant => Some(Part::Cant),
            Self::Stationing => Some(Part::Stationing),
            Self::Valid | Self::LayersAgree => None,
        }
    }

    /// The one layer that it is about. The segments of a legacy alignment count as its layout.
    pub(crate) fn layer(self) -> Option<Dialect> {
        match self {
            Self::LayoutPlan | Self::LayoutHeight | Self::LayoutCant => Some(Dialect::Layout),
            Self::GeometryPlan | Self::GeometryHeight | Self::GeometryCant => {
                Some(Dialect::Geometry)
            }
            Self::Valid | Self::Stationing | Self::LayersAgree => None,
        }
    }
}
