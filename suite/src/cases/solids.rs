//! The solids that a row makes of its curve (docs/solids.md).

use super::expected::{REJECT, Reading};
use super::{Dialect, Row, SolidForm, Verdict};
use crate::protocol::{Point, Question, Sample};

impl SolidForm {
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
        let (name, words) = self.name_and_words();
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
