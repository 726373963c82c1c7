//! What an implementation answers.

use serde::{Deserialize, Serialize};

/// An implementation's answer about one file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Answer {
    /// One point for each distance asked, in the same order.
    Points(Vec<Point>),
    /// The whole curve, from a library that cannot evaluate at a distance.
    Polyline(Polyline),
    /// The library does not do this, and why. Never a pass.
    Unsupported(String),
    /// The library says that the file is bad, and why.
    Rejected(String),
    /// The library broke down, and how.
    Error(String),
}

/// A point of a curve, in metres and radians. What the library does not give is `None`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Point {
    /// The first coordinate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    /// The second coordinate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// The height.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<f64>,
    /// The tangent's first component.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tx: Option<f64>,
    /// The tangent's second component.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ty: Option<f64>,
    /// The tangent's vertical component.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tz: Option<f64>,
    /// Curvature in plan, positive to the left. Not scored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curvature: Option<f64>,
    /// Rise over plan distance. Not scored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gradient: Option<f64>,
    /// Height of the left rail above the profile.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cant_left: Option<f64>,
    /// Height of the right rail above the profile.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cant_right: Option<f64>,
    /// Roll about the tangent, positive where the right rail is the higher.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bank: Option<f64>,
    /// The upward axis of the track's frame, from a library that gives that in place of `bank`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub up: Option<[f64; 3]>,
}

impl Point {
    /// A point in plan; set the other fields afterwards.
    pub fn new(x: f64, y: f64) -> Self {
        Self {
            x: Some(x),
            y: Some(y),
            ..Self::default()
        }
    }
}

/// A curve as vertices in the direction of travel, in metres. Give `space`, or `plan` and perhaps `profile`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Polyline {
    /// Vertices as x, y and z.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub space: Vec<[f64; 3]>,
    /// Vertices as x and y.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub plan: Vec<[f64; 2]>,
    /// Vertices as plan distance and z.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub profile: Vec<[f64; 2]>,
}
