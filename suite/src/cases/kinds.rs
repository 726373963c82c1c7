//! The ways in which cases are sorted.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The family of entities in which a curve is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Dialect {
    /// An IfcAlignment of IFC4X1, IFC4X2 or IFC4X3_RC1.
    Legacy,
    /// An IfcAlignment of IFC 4.3, by its nested segments.
    Layout,
    /// An IfcCompositeCurve, IfcGradientCurve or IfcSegmentedReferenceCurve of IFC 4.3.
    Geometry,
    /// Any other curve: a conic, trimmed curve, polyline, indexed poly curve or legacy 2D segment.
    Curve,
}

impl Dialect {
    pub(crate) const ALL: [Self; 4] = [Self::Legacy, Self::Layout, Self::Geometry, Self::Curve];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Legacy => "legacy",
            Self::Layout => "layout",
            Self::Geometry => "geometry",
            Self::Curve => "curve",
        }
    }

    pub(crate) fn parse(name: &str) -> Result<Self, String> {
        let found = Self::ALL
            .into_iter()
            .find(|d| d.name().eq_ignore_ascii_case(name));
        found
            .ok_or_else(|| format!("`{name}` is no dialect; use legacy, layout, geometry or curve"))
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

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

/// The part of the geometry that a case is about, which decides how it is plotted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Topic {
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
}
