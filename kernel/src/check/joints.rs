//! How the segments of a layout meet.

use std::collections::HashSet;

use super::{Check, digits, station, words};
use crate::file::{Finding, code};
use crate::geometry::{
    Cant, Centreline, PlacedShape, Profile, ProfilePoint, Segment, TransitionType,
};
use crate::ifc::{Design, PlanShape, SegmentHeader};

/// Two segments that follow each other.
pub(super) struct Joint {
    pub earlier: u64,
    pub later: u64,
    pub distance: f64,
    /// The length of the earlier segment, over which an angle counts as an offset.
    pub lever: f64,
}

impl Joint {
    pub fn between<T>(earlier: &Segment<T>, later: &Segment<T>) -> Self {
        Self {
            earlier: earlier.instance.unwrap_or_default(),
            later: later.instance.unwrap_or_default(),
            distance: earlier.end(),
            lever: earlier.length,
        }
    }
}

/// How far a segment misses the next in position, in metres, and in direction or gradient.
#[derive(Debug, Clone, Copy)]
pub(super) struct Miss {
    pub gap: f64,
    pub kink: f64,
}

impl Miss {
    pub fn in_plan(earlier: &Segment<PlacedShape>, later: &Segment<PlacedShape>) -> Self {
        let (end, start) = (earlier.geometry.at(earlier.length), later.geometry.at(0.0));
        Self {
            gap: end.point.distance(start.point),
            kink: end
                .tangent
                .perp_dot(start.tangent)
                .atan2(end.tangent.dot(start.tangent))
                .abs(),
        }
    }

    /// A slip in station is a fault of its own, so the height that it accounts for is left out.
    pub fn in_profile(end: ProfilePoint, start: ProfilePoint, slip: f64) -> Self {
        let step = start.height - end.height;
        Self {
            gap: step.abs().min((step - end.gradient * slip).abs()),
            kink: (start.gradient - end.gradient).abs(),
        }
    }
}

const CLAIM: &str = "TangentialContinuity";

fn claims_tangency(header: &SegmentHeader) -> bool {
    header.tangential_continuity == Some(true)
}

impl Check<'_, '_> {
    pub(super) fn layout_joints(
        &mut self,
        design: &Design,
        centreline: &Centreline,
        explained: &Explained,
    ) {
        for (pair, segments) in centreline
            .path
            .segments()
            .windows(2)
            .zip(design.horizontal.windows(2))
        {
            let (joint, miss) = (
                Joint::between(&pair[0], &pair[1]),
                Miss::in_plan(&pair[0], &pair[1]),
            );
            if explained.ends.contains(&joint.earlier) {
                continue;
            }
            let is_cubic = matches!(segments[0].shape, PlanShape::Transition(curve) if !matches!(curve.transition_type, TransitionType::Spiral(_)));
            let proviso = match (explained.is_angle_unit_changed, is_cubic) {
                (true, _) => " (measured with the angle unit put right)",
                (_, true) => " (exporters differ on the length and coefficient of a cubic, see U5)",
                _ => "",
            };
            let gap = (miss.gap > self.allowed)
                .then(|| self.position_gap(&joint, "StartPoint", miss.gap));
            let kink = (claims_tangency(&segments[1].header)
                && miss.kink * joint.lever > self.allowed)
                .then(|| self.direction_gap(&joint, "StartDirection", miss.kink, CLAIM));
            for mut finding in gap.into_iter().chain(kink) {
                finding.message += proviso;
                self.log.add(finding);
            }
        }
        for (pair, later) in centreline
            .profile
            .segments()
            .windows(2)
            .zip(design.vertical.iter().skip(1))
        {
            self.profile_joint(&pair[0], &pair[1], &later.header, explained);
        }
        for pair in centreline.cant.segments().windows(2) {
            self.cant_joint(&pair[0], &pair[1]);
        }
    }

    fn profile_joint(
        &mut self,
        earlier: &Segment<Profile>,
        later: &Segment<Profile>,
        header: &SegmentHeader,
        explained: &Explained,
    ) {
        let (joint, slip) = (Joint::between(earlier, later), later.start - earlier.end());
        if slip.abs() > self.allowed {
            self.log
                .add(self.graded(self.station_gap(&joint, "StartDistAlong", slip), slip.abs()));
        }
        if explained.ends.contains(&joint.earlier) {
            return;
        }
        let miss = Miss::in_profile(
            earlier.geometry.at(earlier.length),
            later.geometry.at(0.0),
            slip,
        );
        if miss.gap > self.allowed {
            self.log
                .add(self.height_gap(&joint, "StartHeight", miss.gap));
        }
        if claims_tangency(header) && miss.kink * joint.lever > self.allowed {
            self.log
                .add(self.gradient_gap(&joint, "StartGradient", miss.kink, CLAIM));
        }
    }

    fn cant_joint(&mut self, earlier: &Segment<Cant>, later: &Segment<Cant>) {
        let (joint, slip) = (Joint::between(earlier, later), later.start - earlier.end());
        if slip.abs() > self.allowed {
            self.log
                .add(self.station_gap(&joint, "StartDistAlong", slip));
        }
        let [left, right] = cant_steps(earlier, later);
        let (step, side, attribute) = if left >= right {
            (left, "left", "StartCantLeft")
        } else {
            (right, "right", "StartCantRight")
        };
        if step > self.allowed {
            let what = format!("the {side} rail jumps by {}", words::length(step));
            self.log.add(
                self.at_joint(code::CANT_GAP, &joint, attribute, &what, "")
                    .sized(step),
            );
        }
    }

    pub(super) fn position_gap(&self, joint: &Joint, attribute: &str, gap: f64) -> Finding {
        let what = format!("the position jumps by {}", words::length(gap));
        self.unexplained(
            self.at_joint(code::POSITION_GAP, joint, attribute, &what, ""),
            gap,
        )
    }

    pub(super) fn height_gap(&self, joint: &Joint, attribute: &str, gap: f64) -> Finding {
        let what = format!("the height jumps by {}", words::length(gap));
        self.unexplained(
            self.at_joint(code::HEIGHT_GAP, joint, attribute, &what, ""),
            gap,
        )
    }

    /// Computing each start again suits rounding. After a large gap it would move all that follows.
    fn unexplained(&self, finding: Finding, gap: f64) -> Finding {
        let finding = self.graded(finding, gap);
        if gap > self.serious() {
            finding.with_hint("compare both segments with the design: the later starts in the wrong place, or the earlier has the wrong length, direction or radius")
        } else {
            finding
        }
    }

    pub(super) fn station_gap(&self, joint: &Joint, attribute: &str, slip: f64) -> Finding {
        let way = if slip < 0.0 { "back" } else { "ahead" };
        let what = format!("the station jumps {way} by {}", words::length(slip.abs()));
        self.at_joint(code::STATION_GAP, joint, attribute, &what, "")
            .sized(slip)
    }

    pub(super) fn direction_gap(
        &self,
        joint: &Joint,
        attribute: &str,
        angle: f64,
        claim: &str,
    ) -> Finding {
        let what = format!("the direction jumps by {}", words::angle(angle));
        self.at_joint(
            code::DIRECTION_GAP,
            joint,
            attribute,
            &what,
            &against(claim, angle * joint.lever, joint.lever),
        )
        .sized(angle * joint.lever)
    }

    pub(super) fn gradient_gap(
        &self,
        joint: &Joint,
        attribute: &str,
        change: f64,
        claim: &str,
    ) -> Finding {
        let what = format!("the gradient jumps by {} mm/m", digits(1e3 * change));
        self.at_joint(
            code::GRADIENT_GAP,
            joint,
            attribute,
            &what,
            &against(claim, change * joint.lever, joint.lever),
        )
        .sized(change * joint.lever)
    }

    pub(super) fn at_joint(
        &self,
        rule: &'static str,
        joint: &Joint,
        attribute: &str,
        what: &str,
        detail: &str,
    ) -> Finding {
        let Joint {
            earlier,
            later,
            distance,
            ..
        } = *joint;
        let message = format!(
            "{what} from #{earlier} to #{later} at {}{detail}; {}",
            station(distance),
            self.limit()
        );
        self.log
            .warning(rule, Some(later), attribute, message)
            .at_distance(distance)
    }
}

/// The claim that a kink breaks, and the offset that it comes to.
pub(super) fn against(claim: &str, offset: f64, lever: f64) -> String {
    if lever == 0.0 {
        return format!(" despite {claim}");
    }
    format!(
        " despite {claim}, which makes {} in {}",
        words::length(offset),
        words::length(lever)
    )
}

/// How far each rail jumps.
fn cant_steps(earlier: &Segment<Cant>, later: &Segment<Cant>) -> [f64; 2] {
    let (end, start) = (earlier.geometry.at(1.0).0, later.geometry.at(0.0).0);
    [0, 1].map(|rail| (start[rail] - end[rail]).abs())
}

/// What the causes that were named account for.
#[derive(Default)]
pub(super) struct Explained {
    /// The segments whose end misses the next start for a known reason.
    pub ends: HashSet<u64>,
    pub is_angle_unit_changed: bool,
}
