//! Directions in another unit than the declared one, and segments that turn the wrong way.

use std::f64::consts::{PI, TAU};

use crate::check::joints::Explained;
use crate::check::joints::Miss;
use crate::check::log::Closing;
use crate::check::{Check, SERIOUS, weight};
use crate::file::{Entity, Finding, code};
use crate::ifc::{DIRECTION_PLAY, Design, HorizontalSegment, PlanShape};

const ANGLE_UNITS: [(&str, f64); 3] =
    [("radian", 1.0), ("degree", PI / 180.0), ("gon", PI / 200.0)];
/// A factor within this fraction of a unit is that unit, rounded. A gon is a tenth off a degree.
const ROUNDED: f64 = 0.05;

/// The signs to put on the start and end radius.
type Signs = [f64; 2];
const AS_STATED: Signs = [1.0, 1.0];
const FLIPS: [Signs; 3] = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0]];

fn flip(segment: &mut HorizontalSegment, [start, end]: Signs) {
    match &mut segment.shape {
        PlanShape::Line => {}
        PlanShape::Arc { radius } => *radius *= start,
        PlanShape::Transition(transition) => {
            transition.start_radius *= start;
            transition.end_radius *= end;
        }
    }
}

/// The best way to read one segment, under some angle unit.
#[derive(Clone, Copy)]
struct Reading {
    signs: Signs,
    /// The gap at its end with the signs as stated, and with `signs`.
    gap: Closing,
}

impl Check<'_, '_> {
    pub(super) fn correct_plan(
        &mut self,
        design: &mut Design,
        explained: &mut Explained,
    ) -> Option<()> {
        let declared = design.units.radians;
        if self
            .misses(design, declared, AS_STATED)?
            .iter()
            .all(|miss| miss.gap <= self.allowed)
        {
            return None;
        }
        let stated = self.readings(design, declared)?;
        let mut readings = stated.clone();
        for (name, radians) in ANGLE_UNITS
            .into_iter()
            .filter(|(_, radians)| *radians != declared)
        {
            if let Some(other) = self
                .readings(design, radians)
                .filter(|other| self.is_better(other, &stated))
            {
                self.blame_unit(design, (name, radians), [&stated, &other], explained);
                (design.units.radians, readings) = (radians, other);
                break;
            }
        }
        let mut distance = 0.0;
        for (segment, reading) in design.horizontal.iter_mut().zip(readings) {
            distance += design.units.length(segment.segment_length);
            if reading.signs != AS_STATED {
                let id = segment.header.instance?;
                self.log.add_once(
                    id,
                    self.flipped_turn(segment, reading).at_distance(distance),
                    Some(reading.gap),
                );
                explained.ends.insert(id);
                flip(segment, reading.signs);
            }
        }
        None
    }

    /// Each joint, with all segments read the same way.
    fn misses(&mut self, design: &Design, radians: f64, signs: Signs) -> Option<Vec<Miss>> {
        let mut plan = Design {
            vertical: Vec::new(),
            ..design.clone()
        };
        plan.units.radians = radians;
        plan.horizontal
            .iter_mut()
            .for_each(|segment| flip(segment, signs));
        let centreline = (self.budget > 0).then(|| plan.centreline().ok())??;
        self.spend(weight(&centreline));
        Some(
            centreline
                .path
                .segments()
                .windows(2)
                .map(|pair| Miss::in_plan(&pair[0], &pair[1]))
                .collect(),
        )
    }

    fn readings(&mut self, design: &Design, radians: f64) -> Option<Vec<Reading>> {
        let stated = self.misses(design, radians, AS_STATED)?;
        let unchanged = |miss: &Miss| Reading {
            signs: AS_STATED,
            gap: Closing {
                before: miss.gap,
                after: miss.gap,
            },
        };
        let mut readings: Vec<Reading> = stated.iter().map(unchanged).collect();
        for signs in FLIPS {
            let flipped = self.misses(design, radians, signs).unwrap_or_default();
            for ((reading, before), after) in readings.iter_mut().zip(&stated).zip(flipped) {
                let gap = Closing {
                    before: before.gap,
                    after: after.gap,
                };
                // On a very short arc, rounding alone can favour the flip. The direction tells.
                let is_credible = before.gap > SERIOUS || after.kink < before.kink;
                if self.closes(gap) && is_credible && gap.after < reading.gap.after {
                    *reading = Reading { signs, gap };
                }
            }
        }
        Some(readings)
    }

    /// A unit must close most gaps, by number or by size, and open none.
    fn is_better(&self, other: &[Reading], stated: &[Reading]) -> bool {
        let changes = || {
            stated.iter().zip(other).map(|(stated, other)| Closing {
                before: stated.gap.after,
                after: other.gap.after,
            })
        };
        let open = changes()
            .filter(|change| change.before > self.allowed)
            .count();
        let closed = changes().filter(|change| self.closes(*change)).count();
        let opens_one = changes().any(|Closing { before, after }| {
            self.closes(Closing {
                before: after,
                after: before,
            })
        });
        let total = |readings: &[Reading]| {
            readings
                .iter()
                .map(|reading| reading.gap.after)
                .sum::<f64>()
        };
        closed > 0 && !opens_one && (2 * closed >= open || total(other) <= 0.1 * total(stated))
    }

    fn blame_unit(
        &mut self,
        design: &Design,
        (name, radians): (&str, f64),
        [stated, other]: [&[Reading]; 2],
        explained: &mut Explained,
    ) {
        let finding = self.wrong_unit(name, radians);
        for (segment, (stated, other)) in design.horizontal.iter().zip(stated.iter().zip(other)) {
            let gap = Closing {
                before: stated.gap.before,
                after: other.gap.after,
            };
            if let Some(id) = segment.header.instance.filter(|_| self.closes(gap)) {
                self.log
                    .add_once(id, self.graded(finding.clone(), gap.before), Some(gap));
                explained.ends.insert(id);
            }
        }
        explained.is_angle_unit_changed = true;
        let in_range = design
            .horizontal
            .iter()
            .filter(|segment| (segment.start_direction * radians).abs() <= TAU + DIRECTION_PLAY);
        let in_range: std::collections::HashSet<u64> = in_range
            .filter_map(|segment| segment.header.instance)
            .collect();
        self.log
            .withdraw(code::DIRECTION_RANGE, |id| in_range.contains(&id));
    }

    fn wrong_unit(&self, name: &str, radians: f64) -> Finding {
        let (declared, unit) = (self.project.units.radians, self.project.angle_unit);
        let meant = ANGLE_UNITS
            .iter()
            .find(|(_, size)| (declared / size - 1.0).abs() < ROUNDED);
        if meant.is_some_and(|(_, size)| *size == radians) {
            let factor = unit.and_then(|id| {
                self.model
                    .record(id)
                    .ok()?
                    .get("ConversionFactor")?
                    .reference()
            });
            let message = format!(
                "the {name} is declared as {declared} rad, a rounded factor, but the directions use the exact {radians}"
            );
            return self.log.warning(
                code::ROUNDED_ANGLE_FACTOR,
                factor.or(unit),
                "ValueComponent",
                message,
            );
        }
        let declaration = match (unit, meant) {
            (None, _) => "no angle unit is declared".to_owned(),
            (_, Some((meant, _))) => format!("the declared angle unit is the {meant}"),
            (_, None) => format!("the declared angle unit is {declared} rad"),
        };
        let place = unit
            .or_else(|| self.model.ids_of(Entity::IfcUnitAssignment).next())
            .or(self.log.alignment);
        self.log.warning(
            code::ANGLE_UNIT,
            place,
            "Name",
            format!("the directions are in {name}s, but {declaration}"),
        )
    }

    fn flipped_turn(&self, segment: &HorizontalSegment, reading: Reading) -> Finding {
        let id = segment.header.instance;
        let is_at_end = matches!(segment.shape, PlanShape::Transition(curve) if curve.start_radius == 0.0 || reading.signs[0] > 0.0);
        let (attribute, flag) = match (id.and_then(|id| self.model.entity_of(id)), is_at_end) {
            (Some(Entity::IfcCircularArcSegment2D), _) => ("IsCCW", "its CCW flag"),
            (Some(Entity::IfcTransitionCurveSegment2D), false) => {
                ("IsStartRadiusCCW", "its CCW flag")
            }
            (Some(Entity::IfcTransitionCurveSegment2D), true) => ("IsEndRadiusCCW", "its CCW flag"),
            (_, false) => ("StartRadiusOfCurvature", "the sign of its radius"),
            (_, true) => ("EndRadiusOfCurvature", "the sign of its radius"),
        };
        let message = format!("the segment turns the wrong way: {flag} is flipped");
        self.graded(
            self.log.warning(code::FLIPPED_TURN, id, attribute, message),
            reading.gap.before,
        )
    }
}
