//! How the segments of a composite, gradient or reference curve meet (ALS016 and ALS017).
//!
//! Each segment is taken exactly as written, and held to what its Transition claims of the next.

use glam::DVec3;

use super::ends::{Ends, Part};
use super::joints::{Joint, against};
use super::log::Closing;
use super::{Check, RESOLUTION, digits, words};
use crate::file::{Entity, Finding, Record, code};
use crate::geometry::{PlacedShape, Segment};
use crate::ifc::{Reader, exact};

/// A smaller gap, in metres, may fit a hypothesis by the rounding of its numbers alone.
const BEYOND_ROUNDING: f64 = 1e-4;

/// IfcTransitionCode. Each claims all that the ones before it do.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Claim {
    Nothing,
    Position,
    Direction,
    Curvature,
}

const CLAIMS: [(&str, Claim); 3] = [
    ("CONTINUOUS", Claim::Position),
    ("CONTSAMEGRADIENT", Claim::Direction),
    ("CONTSAMEGRADIENTSAMECURVATURE", Claim::Curvature),
];

#[derive(Clone, Copy)]
pub(super) struct End {
    pub point: DVec3,
    tangent: DVec3,
    /// The curvature, as a vector towards the centre.
    bend: DVec3,
}

impl End {
    fn of(built: &Segment<PlacedShape>, s: f64) -> Self {
        let (placed, pose) = (&built.geometry, built.geometry.shape.at(s));
        let (point, tangent) = placed.place(pose);
        Self {
            point,
            tangent,
            bend: placed.x.cross(placed.y).cross(tangent) * pose.curvature,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct CurveSegment {
    pub id: u64,
    pub start: End,
    pub end: End,
    pub length: f64,
    pub claim: Claim,
}

impl CurveSegment {
    /// `distance` is how far the segments before reach, and is moved on.
    pub fn ends(&self, part: Part, distance: &mut f64) -> Ends {
        let (mut start, mut end) = (self.start.point, self.end.point);
        if part == Part::Cant {
            (start, end) = (start.x * DVec3::X, (start.x + self.length) * DVec3::X);
        }
        *distance = if part == Part::Plan {
            *distance + self.length
        } else {
            end.x
        };
        Ends {
            id: self.id,
            start,
            end,
            tangents: [self.start, self.end].map(|end| end.tangent.truncate()),
            length: self.length,
            end_distance: *distance,
        }
    }

    /// The joint before it, as a kink is told: one into a segment without length makes no offset.
    fn kink(&self, joint: &Joint) -> Joint {
        Joint {
            lever: if self.length == 0.0 { 0.0 } else { joint.lever },
            ..*joint
        }
    }

    fn kinked(&self, mut finding: Finding) -> Finding {
        if self.length == 0.0 {
            finding.size = None;
            finding.hint = Some(
                "give the segment of length 0 the direction that the one before ends in; no point moves",
            );
        }
        finding
    }
}

impl Check<'_, '_> {
    /// `is_bsi` says whether buildingSMART's rules reach the curve.
    pub(super) fn curve_joints(&mut self, id: u64, is_bsi: bool) {
        let Some(curve) = self
            .seen
            .insert(id)
            .then(|| self.model.record(id).ok())
            .flatten()
        else {
            return;
        };
        let Some(mut segments) = self.segments(&curve) else {
            return;
        };
        self.correct_curve(&curve, &mut segments, is_bsi);
        let (mut before, mut distance) = (None::<CurveSegment>, 0.0);
        for (segment, item) in segments
            .into_iter()
            .zip(curve.items("Segments").unwrap_or_default())
        {
            if let Some((earlier, later)) = before
                .filter(|earlier| earlier.claim > Claim::Nothing)
                .zip(segment)
            {
                let joint = |distance| Joint {
                    earlier: earlier.id,
                    later: later.id,
                    distance,
                    lever: earlier.length,
                };
                match curve.entity {
                    Entity::IfcGradientCurve => {
                        self.in_profile(&joint(earlier.end.point.x), &earlier, &later, is_bsi)
                    }
                    Entity::IfcSegmentedReferenceCurve => {
                        self.in_cant(&joint(earlier.start.point.x + earlier.length), &later)
                    }
                    _ => self.in_plan(&joint(distance), &earlier, &later, is_bsi),
                }
            }
            let is_in_plan = curve.entity == Entity::IfcCompositeCurve;
            if let (None, Some(broken), true) = (
                segment,
                item.reference(),
                is_in_plan && f64::is_finite(distance),
            ) {
                self.log.locate_at(broken, distance);
            }
            // A broken segment may still say how long it is.
            let stated = || {
                let record = curve
                    .follow("Segments", item, Entity::IfcCurveSegment)
                    .ok()?;
                let length = record
                    .get("SegmentLength")
                    .filter(|length| length.type_name() != Some("IFCPARAMETERVALUE"))?;
                Some(self.project.units.length(length.number()?.abs()))
            };
            distance += segment
                .map(|segment| segment.length)
                .or_else(stated)
                .unwrap_or(0.0);
            before = segment;
        }
    }

    /// `None` stands for a segment that cannot be read.
    fn segments(&mut self, curve: &Record) -> Option<Vec<Option<CurveSegment>>> {
        let (mut segments, items) = (Vec::new(), curve.items("Segments").ok()?);
        for (position, item) in items.iter().enumerate() {
            self.has_budget(curve.id).then_some(())?;
            let record = curve.follow("Segments", item, Entity::IfcSegment).ok();
            let later = record.and_then(|record| self.segment(&record));
            if let (Some(earlier), Some(later)) = (segments.last_mut(), &later) {
                *earlier = self
                    .reread_clothoid(curve, &items[position - 1], *earlier, later)
                    .or(*earlier);
            }
            segments.push(later);
        }
        Some(segments)
    }

    pub(super) fn segment(&mut self, record: &Record) -> Option<CurveSegment> {
        let mut reader = Reader::new(self.model).ok()?;
        reader.reads_other_clothoid_parameter = self.has_other_clothoid_parameter;
        let centreline = exact::any_curve(record, None, &mut reader).map(|curve| curve.basis);
        self.spend(reader.pieces);
        self.log.note_readings(&reader.warnings);
        // Where trims can be read two ways, so can the ends, and the note on that is the finding.
        let is_trimmed = |warning: &Finding| {
            warning.entity.and_then(|id| self.model.entity_of(id)) == Some(Entity::IfcTrimmedCurve)
        };
        let centreline = centreline
            .ok()
            .filter(|_| !reader.warnings.iter().any(is_trimmed))?;
        let (first, last) = (
            centreline.path.segments().first()?,
            centreline.path.segments().last()?,
        );
        Some(CurveSegment {
            id: record.id,
            start: End::of(first, 0.0),
            end: End::of(last, last.length),
            length: centreline.length(),
            claim: record
                .choice("Transition", &CLAIMS)
                .unwrap_or(Claim::Nothing),
        })
    }

    fn in_plan(
        &mut self,
        joint: &Joint,
        earlier: &CurveSegment,
        later: &CurveSegment,
        is_bsi: bool,
    ) {
        let precision = self.project.precision + RESOLUTION;
        let gap = earlier.end.point.distance(later.start.point);
        if gap > self.allowed {
            self.log.add(
                self.position_gap(joint, "Placement", gap)
                    .with_bsi(is_bsi && gap > precision),
            );
        }
        let (end, start) = (earlier.end.tangent, later.start.tangent);
        let angle = end.cross(start).length().atan2(end.dot(start));
        let fails_bsi = is_bsi && angle > precision.atan2(joint.lever);
        if earlier.claim >= Claim::Direction && self.is_reported(angle * joint.lever, fails_bsi) {
            self.log.add(
                later
                    .kinked(self.direction_gap(
                        &later.kink(joint),
                        "Placement",
                        angle,
                        &claim(joint),
                    ))
                    .with_bsi(fails_bsi),
            );
        } else {
            self.curvature(joint, earlier, later);
        }
    }

    fn in_profile(
        &mut self,
        joint: &Joint,
        earlier: &CurveSegment,
        later: &CurveSegment,
        is_bsi: bool,
    ) {
        let precision = self.project.precision + RESOLUTION;
        let (miss, end, start) = (
            later.start.point - earlier.end.point,
            earlier.end.tangent,
            later.start.tangent,
        );
        let gap = miss.length();
        self.log.settle(earlier.id, "SegmentLength");
        if gap > self.allowed {
            // What is left of the gap if the segment runs on to the next station.
            let step = (miss.y - miss.x * end.y / end.x).abs();
            let width = later.start.point.x - earlier.start.point.x;
            let closing = Closing {
                before: gap,
                after: step.max((width - earlier.length).abs()),
            };
            let fails_bsi = is_bsi && gap > precision;
            if gap > BEYOND_ROUNDING && self.closes(closing) {
                let message = "SegmentLength holds the length in plan, not that along the slope";
                let finding = self.log.warning(
                    code::PLAN_LENGTH,
                    Some(earlier.id),
                    "SegmentLength",
                    message,
                );
                let finding = self
                    .graded(finding, gap)
                    .at_distance(joint.distance)
                    .with_bsi(fails_bsi);
                self.log.add_once(earlier.id, finding, Some(closing));
                // The segment stops short of the point whose gradient the next one takes up.
                if (end - start).length() <= 2.0 * gap * earlier.end.bend.length() {
                    return;
                }
            } else {
                let height = step.min(miss.y.abs());
                let slipped = (miss.x.abs() > self.allowed || miss.x.abs() > height).then(|| {
                    self.graded(self.station_gap(joint, "Placement", miss.x), miss.x.abs())
                });
                let stepped = (height > self.allowed || slipped.is_none())
                    .then(|| self.height_gap(joint, "Placement", height));
                slipped
                    .into_iter()
                    .chain(stepped)
                    .for_each(|finding| self.log.add(finding.with_bsi(fails_bsi)));
            }
        }
        let change = (start.y / start.x - end.y / end.x).abs();
        // ALS017 holds a gradient to the bare number that the file gives as its precision.
        let fails_bsi = is_bsi && change > precision / self.project.units.metres;
        if earlier.claim >= Claim::Direction && self.is_reported(change * joint.lever, fails_bsi) {
            self.log.add(
                later
                    .kinked(self.gradient_gap(
                        &later.kink(joint),
                        "Placement",
                        change,
                        &claim(joint),
                    ))
                    .with_bsi(fails_bsi),
            );
        } else {
            self.curvature(joint, earlier, later);
        }
    }

    /// A ramp leads to the next placement whatever that is, so only the station can jump.
    fn in_cant(&mut self, joint: &Joint, later: &CurveSegment) {
        let slip = later.start.point.x - joint.distance;
        if slip.abs() > self.allowed {
            self.log.add(self.station_gap(joint, "Placement", slip));
        }
    }

    fn curvature(&mut self, joint: &Joint, earlier: &CurveSegment, later: &CurveSegment) {
        /// Radii that agree to this fraction are the same radius, rounded.
        const SAME: f64 = 1e-3;
        let (end, start) = (earlier.end.bend, later.start.bend);
        let (jump, lever) = (end.distance(start), earlier.length.min(later.length));
        let offset = 0.5 * jump * lever * lever;
        if earlier.claim == Claim::Curvature
            && offset > self.allowed
            && jump > SAME * end.length().max(start.length())
        {
            let what = format!(
                "the curvature jumps by {}/km, that of a radius of {},",
                digits(1e3 * jump),
                words::length(1.0 / jump)
            );
            let detail = against(&claim(joint), offset, lever);
            self.log.add_worst(
                joint.later,
                self.at_joint(code::CURVATURE_GAP, joint, "ParentCurve", &what, &detail)
                    .sized(offset),
            );
        }
    }
}

fn claim(joint: &Joint) -> String {
    format!("the Transition of #{}", joint.earlier)
}
