//! What an implementation answers.

use serde::{Deserialize, Deserializer, Serialize};

use super::Quantity;

/// An [`Answer`], and what the library found wrong on the way. Make it with `answer.into()`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reply {
    /// What came of evaluating the curve.
    pub answer: Answer,
    /// Rules of the standard that the library says the file breaks.
    pub violations: Vec<String>,
    /// Declared quantities that the library does not offer for this kind of curve.
    pub omits: Vec<Quantity>,
    /// Whether the process ended in place of replying.
    pub(crate) crashed: bool,
}

impl From<Answer> for Reply {
    fn from(answer: Answer) -> Self {
        Self {
            answer,
            violations: Vec::new(),
            omits: Vec::new(),
            crashed: false,
        }
    }
}

/// An implementation's answer about one file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Answer {
    /// One point for each distance asked, in the same order.
    Points(Vec<Point>),
    /// The whole curve, from a library that cannot evaluate at a distance.
    Polyline(Polyline),
    /// The body of a product.
    Mesh(Mesh),
    /// The IFC file that a writer made of a design.
    File(Vec<u8>),
    /// The library does not do this, and why. Never a pass.
    Unsupported(String),
    /// The library says that the file is bad, and why.
    Rejected(String),
    /// The library broke down, and how.
    Error(String),
    /// No answer came in time.
    Timeout(String),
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
    /// For a product it is the Z axis, and the tangent is the X axis.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "vector")]
    pub up: Option<[f64; 3]>,
    /// The distance along the alignment at which a station lies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_along: Option<f64>,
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

    pub(crate) fn of(sample: &ifc_gauge_kernel::Sample) -> Self {
        Self {
            z: sample.z,
            tx: Some(sample.tx),
            ty: Some(sample.ty),
            tz: sample.tz,
            curvature: Some(sample.curvature),
            gradient: sample.gradient,
            cant_left: sample.cant_left,
            cant_right: sample.cant_right,
            bank: sample.bank,
            ..Self::new(sample.x, sample.y)
        }
    }

    /// The answer about a product.
    pub(crate) fn placed([x, y, z]: [f64; 3], x_axis: [f64; 3], z_axis: [f64; 3]) -> Self {
        let [tx, ty, tz] = x_axis.map(Some);
        Self {
            z: Some(z),
            tx,
            ty,
            tz,
            up: Some(z_axis),
            ..Self::new(x, y)
        }
    }

    /// The point without its NaNs and infinities.
    pub(crate) fn finite(self) -> Self {
        let keep = |value: Option<f64>| value.filter(|value| value.is_finite());
        Self {
            x: keep(self.x),
            y: keep(self.y),
            z: keep(self.z),
            tx: keep(self.tx),
            ty: keep(self.ty),
            tz: keep(self.tz),
            curvature: keep(self.curvature),
            gradient: keep(self.gradient),
            cant_left: keep(self.cant_left),
            cant_right: keep(self.cant_right),
            bank: keep(self.bank),
            distance_along: keep(self.distance_along),
            up: self.up.filter(|up| up.iter().all(|part| part.is_finite())),
        }
    }
}

/// A curve as vertices in the direction of travel, in metres. Give `space`, or `plan` and perhaps `profile`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Polyline {
    /// Vertices as x, y and z.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "vertices")]
    pub space: Vec<[f64; 3]>,
    /// Vertices as x and y.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "vertices")]
    pub plan: Vec<[f64; 2]>,
    /// Vertices as plan distance and z.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "vertices")]
    pub profile: Vec<[f64; 2]>,
}

/// A solid as triangles, in project metres with z up. Their winding does not matter, and vertices may repeat.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mesh {
    /// Vertices as x, y and z.
    #[serde(deserialize_with = "vertices")]
    pub vertices: Vec<[f64; 3]>,
    /// The three vertices of each triangle, counted from 0.
    pub triangles: Vec<[usize; 3]>,
}

/// JSON has no NaN, so most languages write `null` for it. That is a wrong answer, not a malformed one.
#[derive(Deserialize)]
#[serde(try_from = "Vec<Option<f64>>")]
struct Coordinates<const N: usize>([f64; N]);

impl<const N: usize> TryFrom<Vec<Option<f64>>> for Coordinates<N> {
    type Error = String;

    fn try_from(parts: Vec<Option<f64>>) -> Result<Self, String> {
        let parts = <[_; N]>::try_from(parts)
            .map_err(|parts| format!("{} coordinates in place of {N}", parts.len()))?;
        Ok(Self(parts.map(|part| part.unwrap_or(f64::NAN))))
    }
}

fn vector<'de, D: Deserializer<'de>>(json: D) -> Result<Option<[f64; 3]>, D::Error> {
    Ok(Option::deserialize(json)?.map(|Coordinates(parts)| parts))
}

fn vertices<'de, D: Deserializer<'de>, const N: usize>(json: D) -> Result<Vec<[f64; N]>, D::Error> {
    let vertices: Option<Vec<Coordinates<N>>> = Option::deserialize(json)?;
    Ok(vertices.into_iter().flatten().map(|it| it.0).collect())
}

/// A point and where it was asked: its distance along the curve, or its station.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sample {
    pub distance: f64,
    #[serde(flatten)]
    pub point: Point,
}
