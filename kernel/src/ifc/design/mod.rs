//! An alignment as its designer gave it: plain segments in the file's own units.
//!
//! The legacy entities and the IFC 4.3 layout both read into these types, and every dialect is
//! written from them. Radii are signed, positive to the left and in a sag, and 0 means straight.

mod centreline;

pub(crate) use centreline::Doubts;

use super::measure_resource::Units;
use crate::geometry::{Law, TransitionType};

/// The layouts of one alignment.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Design {
    /// The units that all its numbers are in.
    pub units: Units,
    /// The plan.
    pub horizontal: Vec<HorizontalSegment>,
    /// The profile, which may be empty.
    pub vertical: Vec<VerticalSegment>,
    /// The cant, which may be empty.
    pub cant: Vec<CantSegment>,
    /// RailHeadDistance
    pub rail_head_distance: Option<f64>,
}

/// Where a segment stands in its file, and what it says there besides its shape.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SegmentHeader {
    /// The instance that holds the numbers.
    pub instance: Option<u64>,
    /// The IfcAlignment2DHorizontalSegment or IfcAlignmentSegment around that instance.
    pub wrapper: Option<u64>,
    /// TangentialContinuity
    pub tangential_continuity: Option<bool>,
    /// StartTag
    pub start_tag: Option<String>,
    /// EndTag
    pub end_tag: Option<String>,
}

/// A curve from one radius to another.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transition {
    /// How the curvature changes.
    pub transition_type: TransitionType,
    /// The signed radius at the start.
    pub start_radius: f64,
    /// The signed radius at the end.
    pub end_radius: f64,
}

/// The shape of a horizontal segment.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum PlanShape {
    /// A straight.
    #[default]
    Line,
    /// A circular arc.
    Arc {
        /// The signed radius.
        radius: f64,
    },
    /// A transition curve.
    Transition(Transition),
}

/// A segment of the plan.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct HorizontalSegment {
    /// Its instance and tags.
    pub header: SegmentHeader,
    /// StartPoint
    pub start_point: [f64; 2],
    /// StartDirection
    pub start_direction: f64,
    /// SegmentLength
    pub segment_length: f64,
    /// GravityCenterLineHeight
    pub gravity_center_line_height: Option<f64>,
    /// Its type and radii.
    pub shape: PlanShape,
}

/// What fixes a vertical curve: legacy files give the radius, IFC 4.3 the end gradient (U4).
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ArcParameter {
    /// The signed radius.
    Radius(f64),
    /// EndGradient
    EndGradient(f64),
}

/// The shape of a vertical segment.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum ProfileShape {
    /// A constant gradient.
    #[default]
    Line,
    /// A circular arc.
    Circle(ArcParameter),
    /// A parabolic arc.
    Parabola(ArcParameter),
    /// IfcAlignment2DVerSegTransition
    Transition(Transition),
    /// The IFC 4.3 clothoid, which starts with the curvature that the segment before ends on (U7).
    Clothoid {
        /// EndGradient
        end_gradient: f64,
    },
}

/// A segment of the profile.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct VerticalSegment {
    /// Its instance and tags.
    pub header: SegmentHeader,
    /// StartDistAlong
    pub start_dist_along: f64,
    /// HorizontalLength
    pub horizontal_length: f64,
    /// StartHeight
    pub start_height: f64,
    /// StartGradient
    pub start_gradient: f64,
    /// Its type, and what fixes its curve.
    pub shape: ProfileShape,
}

/// Pairs are `[left, right]`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct CantSegment {
    /// Its instance and tags.
    pub header: SegmentHeader,
    /// StartDistAlong
    pub start_dist_along: f64,
    /// HorizontalLength
    pub horizontal_length: f64,
    /// StartCantLeft and StartCantRight
    pub start_cant: [f64; 2],
    /// EndCantLeft and EndCantRight
    pub end_cant: [Option<f64>; 2],
    /// `None` is constant cant.
    pub law: Option<Law>,
}

impl CantSegment {
    /// The cant that the segment ends on. An omitted end keeps the start, rail by rail (U9).
    pub fn reached_cant(&self) -> [f64; 2] {
        [0, 1].map(|rail| {
            self.law
                .and(self.end_cant[rail])
                .unwrap_or(self.start_cant[rail])
        })
    }
}

/// The curvature of a signed radius.
pub(crate) fn curvature(radius: f64) -> f64 {
    if radius == 0.0 { 0.0 } else { 1.0 / radius }
}
