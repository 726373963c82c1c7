//! The two ends of each segment, alike for plan, profile and cant, and for both layers.

use glam::{DVec2, DVec3};

use super::Check;
use super::log::Closing;
use crate::geometry::{Centreline, Segment};

/// A closing segment whose length was rounded is still no longer than this, in metres.
const NO_LENGTH: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Plan,
    Profile,
    Cant,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Plan, Self::Profile, Self::Cant];
}

/// The points are (x, y) in plan, (distance, height) in a profile, and (distance, 0) in cant.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub id: u64,
    pub start: DVec3,
    pub end: DVec3,
    /// The unit tangents at the start and at the end.
    pub tangents: [DVec2; 2],
    pub length: f64,
    /// How far along the alignment it ends.
    pub end_distance: f64,
}

impl Ends {
    pub fn of(centreline: &Centreline, part: Part) -> Vec<Self> {
        match part {
            Part::Plan => Self::each(centreline.path.segments(), |segment, s| {
                let pose = segment.geometry.at(s);
                (pose.point, pose.tangent)
            }),
            Part::Profile => Self::each(centreline.profile.segments(), |segment, x| {
                let point = segment.geometry.at(x);
                (DVec2::new(segment.start + x, point.height), point.direction)
            }),
            Part::Cant => Self::each(centreline.cant.segments(), |segment, x| {
                (DVec2::new(segment.start + x, 0.0), DVec2::X)
            }),
        }
    }

    fn each<T>(
        segments: &[Segment<T>],
        at: impl Fn(&Segment<T>, f64) -> (DVec2, DVec2),
    ) -> Vec<Self> {
        let ends = |segment: &Segment<T>| {
            let (start, end) = (at(segment, 0.0), at(segment, segment.length));
            Self {
                id: segment.instance.unwrap_or_default(),
                start: start.0.extend(0.0),
                end: end.0.extend(0.0),
                tangents: [start.1, end.1],
                length: segment.length,
                end_distance: segment.end(),
            }
        };
        segments.iter().map(ends).collect()
    }

    pub fn gap_to(&self, later: &Self) -> f64 {
        self.end.distance(later.start)
    }

    pub fn is_closing(&self) -> bool {
        self.length <= NO_LENGTH
    }
}

impl Check<'_, '_> {
    /// Tries moving and turning each segment that ends in a large gap, and offers what closes it.
    pub(super) fn try_repairs(&mut self, segments: &[Ends], part: Part) {
        for trio in segments.windows(3) {
            let [earlier, segment, later] = [&trio[0], &trio[1], &trio[2]];
            let (before, chord) = (segment.gap_to(later), segment.end - segment.start);
            let closes = |chord: DVec3| {
                let after = (earlier.end + chord).distance(later.start);
                before > self.serious()
                    && after <= self.serious()
                    && self.closes(Closing { before, after })
            };
            let turn = DVec2::from_angle(segment.tangents[0].angle_to(earlier.tangents[1]));
            let hints = if closes(chord) {
                [
                    "start the later segment where the earlier one ends; that closes the next gap too",
                    "start the earlier segment where the one before it ends; that closes this gap too",
                ]
            } else if part == Part::Plan && closes(turn.rotate(chord.truncate()).extend(chord.z)) {
                [
                    "start the later segment where, and in the direction that, the earlier one ends; that closes the next gap too",
                    "start the earlier segment in the direction that the one before it ends in; that closes this gap",
                ]
            } else {
                continue;
            };
            self.log.advise(segment.id, hints[0]);
            self.log.advise(later.id, hints[1]);
        }
        if let [.., last, closing] = segments
            && closing.is_closing()
            && last.gap_to(closing) > self.serious()
        {
            let hint = "if the design ends where the earlier segment does, move the closing segment there; no other point moves";
            self.log.advise(closing.id, hint);
        }
    }
}
