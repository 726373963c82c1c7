//! The dialects.

use std::fmt;

use ifc_gauge_kernel::Layer;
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

    pub(crate) fn layer(self) -> Option<Layer> {
        match self {
            Self::Layout => Some(Layer::Layout),
            Self::Geometry => Some(Layer::Geometry),
            Self::Legacy | Self::Curve => None,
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
