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
    /// A solid that is made of such a curve, in IFC2X3.
    Ifc2x3,
    /// The same in IFC4.
    Ifc4,
    /// The same in IFC 4.3.
    Ifc4x3,
}

impl Dialect {
    pub(crate) const ALL: [Self; 7] = [
        Self::Legacy,
        Self::Layout,
        Self::Geometry,
        Self::Curve,
        Self::Ifc2x3,
        Self::Ifc4,
        Self::Ifc4x3,
    ];
    pub(crate) const OF_CURVES: [Self; 4] =
        [Self::Legacy, Self::Layout, Self::Geometry, Self::Curve];
    pub(crate) const OF_SOLIDS: [Self; 3] = [Self::Ifc2x3, Self::Ifc4, Self::Ifc4x3];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Legacy => "legacy",
            Self::Layout => "layout",
            Self::Geometry => "geometry",
            Self::Curve => "curve",
            Self::Ifc2x3 => "ifc2x3",
            Self::Ifc4 => "ifc4",
            Self::Ifc4x3 => "ifc4x3",
        }
    }

    pub(crate) fn layer(self) -> Option<Layer> {
        match self {
            Self::Layout => Some(Layer::Layout),
            Self::Geometry => Some(Layer::Geometry),
            _ => None,
        }
    }

    pub(crate) fn parse(name: &str) -> Result<Self, String> {
        let found = Self::OF_CURVES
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
