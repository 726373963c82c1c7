//! An alignment as its designer gave it: plain segments in the file's own units.
//!
//! The legacy entities and the IFC 4.3 layout both read into these types, and every dialect is
//! written from them. Radii are signed, positive to the left and in a sag, and 0 means straight.

use crate::entities::units::Units;
use crate::geometry::{Law, TransitionType};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Design {
    pub units: Units,
    pub horizontal: Vec<HorizontalSegment>,
    pub vertical: Vec<VerticalSegment>,
    pub cant: Vec<CantSegment>,
    pub rail_head_distance: Option<f64>,
}

/// Where a segment stands in its file, and what it says there besides its shape.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SegmentHeader {
    /// The instance that holds the numbers.
    pub instance: Option<u64>,
    /// The IfcAlignment2DHorizontalSegment or IfcAlignmentSegment around that instance.
    pub wrapper: Option<u64>,
    pub tangential_continuity: Option<bool>,
    pub start_tag: Option<String>,
    pub end_tag: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transition {
    pub transition_type: TransitionType,
    pub start_radius: f64,
    pub end_radius: f64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum PlanShape {
    #[default]
    Line,
    Arc {
        radius: f64,
    },
    Transition(Transition),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct HorizontalSegment {
    pub header: SegmentHeader,
    pub start_point: [f64; 2],
    pub start_direction: f64,
    pub segment_length: f64,
    pub gravity_center_line_height: Option<f64>,
    pub shape: PlanShape,
}

/// What fixes a vertical curve: legacy files give the radius, IFC 4.3 the end gradient (U4).
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ArcParameter {
    Radius(f64),
    EndGradient(f64),
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum ProfileShape {
    #[default]
    Line,
    Circle(ArcParameter),
    Parabola(ArcParameter),
    /// IfcAlignment2DVerSegTransition
    Transition(Transition),
    /// The IFC 4.3 clothoid, which starts with the curvature that the segment before ends on (U7).
    Clothoid {
        end_gradient: f64,
    },
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct VerticalSegment {
    pub header: SegmentHeader,
    pub start_dist_along: f64,
    pub horizontal_length: f64,
    pub start_height: f64,
    pub start_gradient: f64,
    pub shape: ProfileShape,
}

/// Pairs are `[left, right]`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct CantSegment {
    pub header: SegmentHeader,
    pub start_dist_along: f64,
    pub horizontal_length: f64,
    pub start_cant: [f64; 2],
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
