//! The solids that a row makes of its curve (docs/solids.md).

use super::expected::{REJECT, Reading};
use super::{Dialect, Row, SolidForm, Verdict};
use crate::protocol::{Point, Question, Sample};

impl SolidForm {
    /// Those that the standard gives one shape.
    pub(crate) fn scored() -> impl Iterator<Item = Self> {
        Self::all().filter(|form| form.doubt().is_none())
    }

    pub(crate) fn name(self) -> &'static str {
        self.name_and_words().0
    }

    /// The releases that can hold it. IFC2X3 has no indexed poly curve, and no disk without parameters.
    pub(crate) fn dialects(self, entity: &str) -> &'static [Dialect] {
        let is_indexed = entity.eq_ignore_ascii_case("IfcIndexedPolyCurve");
        let is_in_2x3 = !is_indexed && (self.is_extruded() || self.has_parameters());
        &Dialect::OF_SOLIDS[usize::from(!is_in_2x3)..]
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
        let (name, words) = self.name_and_words();
        let mut row = curve.clone();
        row.dialects = self.dialects(curve.entity().unwrap_or_default()).to_vec();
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
    pub(crate) fn readings(self, of_curve: &[Reading]) -> Vec<Reading> {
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
