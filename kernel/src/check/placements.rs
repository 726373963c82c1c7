//! What stands on an alignment: linear placements (LIP002), stations, and the way to the map.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};

use super::{Check, weight};
use crate::file::{Entity, Error, ErrorKind, Finding, Record, Schema, Value, code, words};
use crate::ifc::PlaceOnCurve;

/// How far LIP002 lets x or y of a CartesianPosition be off, in metres.
const BSI_PLAY: f64 = 1e-4;

impl Check<'_, '_> {
    pub(super) fn placements(&mut self) {
        let mut failures = Vec::new();
        let mut off_their_curves = HashSet::new();
        for placement in self.all(Entity::IfcLinearPlacement) {
            self.log.alignment = None;
            let place = self.model.place_on_curve(&placement).ok();
            if let Some(place) = place {
                self.log.alignment = self
                    .model
                    .owners(place.curve)
                    .first()
                    .map(|it| it.alignment);
                if place.beyond != 0.0 {
                    off_their_curves.insert(place.point);
                    self.off_the_curve(place);
                }
            }
            self.cartesian_position(&placement, place.map(|it| it.distance));
            match self.model.placement(placement.id) {
                Ok(placed) => self.log.note_readings(&placed.warnings),
                Err(error) => failures.push(error),
            }
        }
        self.log.alignment = None;
        for error in failures {
            let is_told = error
                .entity()
                .is_some_and(|id| off_their_curves.contains(&id));
            if !(is_told && error.kind() == ErrorKind::OutOfRange) {
                self.is_unknown("a linear placement", &error);
            }
        }
        self.stations();
        match self.model.map_conversion() {
            Ok(conversion) => conversion
                .iter()
                .for_each(|it| self.log.note_readings(it.warnings())),
            Err(error) => self.is_unknown("the map conversion", &error),
        }
    }

    /// A warning, since the alignment itself is none the worse, and a broken curve is told apart.
    fn is_unknown(&mut self, what: &str, error: &Error) {
        let message = format!("{what} cannot be evaluated: {}", error.message());
        self.log.add(
            self.log
                .warning(code::NOT_EVALUATED, error.entity(), "", message),
        );
    }

    fn off_the_curve(&mut self, place: PlaceOnCurve) {
        let (size, side) = (
            place.beyond.abs(),
            if place.beyond > 0.0 {
                "beyond the end"
            } else {
                "before the start"
            },
        );
        if size > self.allowed {
            let message = format!(
                "the distance {} is {} {side} of the curve #{}; {}",
                words::station(place.distance),
                words::length(size),
                place.curve,
                self.limit()
            );
            let finding = self.log.warning(
                code::PLACEMENT_OFF_CURVE,
                Some(place.point),
                "DistanceAlong",
                message,
            );
            self.log
                .add(self.graded(finding, size).at_distance(place.distance));
        }
    }

    /// The legacy releases do not say in which frame it is, and their files hold placeholders.
    fn cartesian_position(&mut self, placement: &Record, distance: Option<f64>) -> Option<()> {
        const STORED: &str = "CartesianPosition";
        if self.is_final && placement.get(STORED).is_none() {
            self.disagrees(
                code::CARTESIAN_POSITION,
                placement.id,
                STORED,
                "CartesianPosition is omitted",
            );
        }
        (self.model.schema() >= Schema::Ifc4x3Rc2).then_some(())?;
        let [computed, stored] = self.model.cartesian_position(placement.id).ok()??;
        let miss = stored.translation - computed.translation;
        let fails_bsi = self.is_final && miss.truncate().abs().max_element() > BSI_PLAY;
        let gap = miss.length();
        if gap > BSI_PLAY && self.is_reported(gap, fails_bsi) {
            let message = format!(
                "CartesianPosition is {} from the place that RelativePlacement gives",
                words::length(gap)
            );
            let finding = self.log.warning(
                code::CARTESIAN_POSITION,
                Some(placement.id),
                STORED,
                message,
            );
            self.log.add(
                finding
                    .sized(gap)
                    .at_distance(distance?)
                    .with_bsi(fails_bsi),
            );
        }
        None
    }

    fn stations(&mut self) {
        let (model, starts) = (self.model, RefCell::new(HashMap::new()));
        for alignment in self.all(Entity::IfcAlignment) {
            let mut children = model.children(alignment.id).into_iter().flatten();
            if !children.any(|(_, kind)| kind == Entity::IfcReferent) {
                continue;
            }
            self.log.alignment = Some(alignment.id);
            // Only a referent without a linear placement needs the curve, which many may share.
            let built = Cell::new(0);
            let start = || {
                let parts = model.parts(alignment.id)?;
                let key = (
                    parts.horizontal.or(parts.geometry),
                    alignment.get("ObjectPlacement").and_then(Value::reference),
                );
                let evaluate = || {
                    let curve = model.curve(alignment.id, None)?;
                    built.set(weight(curve.centreline()));
                    curve.at(0.0)
                };
                starts
                    .borrow_mut()
                    .entry(key)
                    .or_insert_with(evaluate)
                    .clone()
            };
            if !self.has_budget(alignment.id) {
                break;
            }
            match model.stationing_from(alignment.id, &start) {
                Ok(stationing) => {
                    for warning in stationing.warnings() {
                        if warning.rule != code::STATION_MISMATCH {
                            self.log.note_readings(std::slice::from_ref(warning));
                        } else if warning.size > Some(self.allowed) {
                            self.log.add(Finding {
                                alignment: Some(alignment.id),
                                ..warning.clone()
                            });
                        }
                    }
                }
                Err(error) => self.is_unknown("the stationing", &error),
            }
            self.spend(built.get());
        }
        self.log.alignment = None;
    }
}
