//! The solids that a row makes of its curve (docs/solids.md).

use super::expected::{REJECT, Reading};
use super::{Dialect, Row, Verdict};
use crate::protocol::{Point, Question, Sample};

/// A way to build a solid from a curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SolidForm {
    Extruded,
    Void,
    Parametric,
    Disk,
    DiskParams,
    DiskTrimmed,
    DiskHollow,
    DiskKinked,
    DiskComposite,
    DiskCompositeParams,
    DiskCompositeToOne,
}

/// Each form's word in the column `solids`, and what it is.
const FORMS: [(SolidForm, &str, &str); 11] = [
    (
        SolidForm::Extruded,
        "extruded",
        "A profile is extruded whose outline",
    ),
    (
        SolidForm::Void,
        "void",
        "A plate is extruded with a hole whose outline",
    ),
    (
        SolidForm::Parametric,
        "parametric",
        "A parametric profile is extruded whose outline",
    ),
    (
        SolidForm::Disk,
        "disk",
        "A disk is swept without parameters along a directrix that",
    ),
    (
        SolidForm::DiskParams,
        "disk-params",
        "A disk is swept from StartParam to EndParam along a stretch that",
    ),
    (
        SolidForm::DiskTrimmed,
        "disk-trimmed",
        "A disk is swept over the whole range of a trimmed directrix that",
    ),
    (
        SolidForm::DiskHollow,
        "disk-hollow",
        "A disk with an InnerRadius is swept along a stretch that",
    ),
    (
        SolidForm::DiskKinked,
        "disk-kinked",
        "A disk is swept round the corners of a directrix that",
    ),
    (
        SolidForm::DiskComposite,
        "disk-composite",
        "A disk is swept without parameters along two straights and a bend that",
    ),
    (
        SolidForm::DiskCompositeParams,
        "disk-composite-params",
        "A disk is swept over the summed parameters of two straights and a bend that",
    ),
    (
        SolidForm::DiskCompositeToOne,
        "disk-composite-to-one",
        "A disk is swept from 0 to 1 along two straights and a bend that",
    ),
];

impl SolidForm {
    pub(super) fn parse(word: &str) -> Result<Self, String> {
        let found = FORMS
            .iter()
            .find(|(_, name, _)| name.eq_ignore_ascii_case(word));
        let names = || FORMS.map(|(_, name, _)| name).join(", ");
        found
            .map(|(form, ..)| *form)
            .ok_or_else(|| format!("`{word}` is no form of solid; use {}", names()))
    }

    pub(crate) fn is_extruded(self) -> bool {
        matches!(self, Self::Extruded | Self::Void | Self::Parametric)
    }

    pub(super) fn has_parameters(self) -> bool {
        !self.is_extruded() && !matches!(self, Self::Disk | Self::DiskComposite)
    }

    /// The doubt that leaves it open, and the readings of that.
    fn doubt(self) -> Option<(&'static str, &'static [&'static str])> {
        match self {
            Self::DiskCompositeParams | Self::DiskCompositeToOne => {
                Some(("U35", &["accumulated", "ignored", "length"]))
            }
            Self::DiskKinked => Some(("U36", &["mitre", REJECT])),
            _ => None,
        }
    }

    /// The row of this solid, made from that of its curve.
    pub(super) fn row(self, curve: &Row) -> Row {
        let (_, name, words) = FORMS[self as usize];
        let mut row = curve.clone();
        // IFC2X3 has no indexed poly curve, and no disk without parameters.
        let is_indexed = curve
            .entity()
            .is_some_and(|it| it.eq_ignore_ascii_case("IfcIndexedPolyCurve"));
        let is_in_2x3 = !is_indexed && (self.is_extruded() || self.has_parameters());
        row.dialects = Dialect::OF_SOLIDS[usize::from(!is_in_2x3)..].to_vec();
        row.id = format!("solid-{name}/{}", curve.id.replace('/', "-"));
        row.catches = format!("{words} is the curve of {}.", curve.id);
        row.clause = if self.is_extruded() {
            "IfcExtrudedAreaSolid"
        } else {
            "IfcSweptDiskSolid"
        }
        .into();
        (row.question, row.solid, row.solids) = (Question::Solid, Some(self), Vec::new());
        row.cells.retain(|column, _| column != "schema");
        row.attributes
            .retain(|title, _| !title.eq_ignore_ascii_case("schema"));
        row.open_in.clear();
        if let Some((doubt, _)) = self.doubt() {
            (row.verdict, row.doubt) = (Verdict::Open, Some(doubt.into()));
        }
        row
    }

    /// The oracle's points of the curve, which lie on the solid's outline or directrix under every reading.
    pub(super) fn readings(self, of_curve: &[Reading]) -> Vec<Reading> {
        let in_space = |&Sample { distance, point }: &Sample| Sample {
            distance,
            point: Point {
                x: point.x,
                y: point.y,
                z: point.z.or(Some(0.0)),
                ..Point::default()
            },
        };
        let reading = |&name: &&str| {
            let samples = of_curve
                .iter()
                .filter(|_| name != REJECT)
                .flat_map(|it| &it.samples);
            Reading {
                name: name.into(),
                samples: samples.map(in_space).collect(),
            }
        };
        self.doubt()
            .map_or(&[""][..], |(_, names)| names)
            .iter()
            .map(reading)
            .collect()
    }
}
