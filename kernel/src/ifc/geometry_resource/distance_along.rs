//! What IfcPointByDistanceExpression and the legacy IfcDistanceExpression share: a DistanceAlong
//! on a basis curve, and three offsets.

use glam::{DAffine3, DVec3};

use super::ifc_polyline::IfcPolyline;
use crate::file::{Entity, Error, ErrorKind, Record, Result, limits::REFERENCE_DEPTH};
use crate::geometry::{BasisCurve, NoFrame, Offset, OffsetCurve};
use crate::ifc::reader::Reader;

/// What the number in DistanceAlong measures. Lengths are in metres.
#[derive(Clone, Copy)]
pub(crate) enum DistanceAlong {
    /// The curve's own distance: in plan on an alignment, and otherwise arc length (U16).
    Length(f64),
    InPlan(f64),
    AlongSlope(f64),
    /// As written (U27).
    Parameter(f64),
}

pub(crate) trait PointFormulas {
    fn distance_along(&self) -> DistanceAlong;

    /// The point, from the point C of the curve and its axes T, N and U.
    fn printed(&self, C: DVec3, axes: [DVec3; 3]) -> DVec3;

    fn exact(&self) -> Offset;
}

/// OffsetLateral, OffsetVertical and OffsetLongitudinal in metres. An omitted one is 0.
pub(super) fn offsets(record: &Record, reader: &Reader) -> Result<[f64; 3]> {
    let read = |name| {
        Ok(reader
            .units
            .length(record.optional(name, Record::number)?.unwrap_or(0.0)))
    };
    Ok([
        read("OffsetLateral")?,
        read("OffsetVertical")?,
        read("OffsetLongitudinal")?,
    ])
}

/// T, N = unit(k × T) and U = T × N. With a bank ψ, left′ and up′ take the place of N and U (U23).
pub(crate) fn T_N_U(T: DVec3, ψ: f64) -> [DVec3; 3] {
    let N = DVec3::Z.cross(T).normalize();
    let U = T.cross(N);
    [T, N * ψ.cos() - U * ψ.sin(), U * ψ.cos() + N * ψ.sin()]
}

/// What an IfcParameterValue means on a curve (U27).
#[derive(Debug)]
enum Parameter {
    Length,
    Angle,
    /// The distance at each whole number.
    Vertices(Vec<f64>),
    Unsupported,
}

impl Parameter {
    fn of(curve: &Record) -> Result<Self> {
        let mut curve = curve.clone();
        for _ in 0..REFERENCE_DEPTH {
            if curve.entity != Entity::IfcOffsetCurveByDistances {
                break;
            }
            curve = curve.entity("BasisCurve", Entity::IfcCurve)?;
        }
        Ok(match curve.entity {
            Entity::IfcPolyline => {
                let points = IfcPolyline::read(&curve, &mut Reader::new(curve.model)?)?.points;
                let (mut distances, mut total) = (vec![0.0], crate::numerics::Sum::default());
                for pair in points.windows(2) {
                    total.add(pair[0].distance(pair[1]));
                    distances.push(total.total());
                }
                Self::Vertices(distances)
            }
            Entity::IfcCircle | Entity::IfcEllipse | Entity::IfcTrimmedCurve => Self::Angle,
            Entity::IfcAlignmentCurve => Self::Length,
            entity if entity.is_a(Entity::IfcCompositeCurve) => Self::Length,
            _ => Self::Unsupported,
        })
    }
}

/// The curve that a DistanceAlong is measured on.
#[derive(Debug)]
pub(crate) struct Basis {
    pub id: u64,
    pub geometry: BasisCurve,
    parameter: Parameter,
}

impl Basis {
    pub fn new(record: &Record, curve: OffsetCurve, is_banked: bool) -> Result<Self> {
        Ok(Self {
            id: record.id,
            geometry: BasisCurve::new(curve, is_banked),
            parameter: Parameter::of(record)?,
        })
    }

    /// The curve's own distance for the DistanceAlong of `point`, which may lie off its ends.
    pub fn distance(
        &self,
        point: &Record,
        along: DistanceAlong,
        reader: &mut Reader,
    ) -> Result<f64> {
        let distance = match along {
            DistanceAlong::Length(length) => Some(length),
            DistanceAlong::InPlan(length) => self.geometry.distance_at_plan_length(length),
            DistanceAlong::AlongSlope(length) => self.geometry.distance_at_slope_length(length),
            DistanceAlong::Parameter(u) => Some(self.distance_at_parameter(point, u, reader)?),
        };
        let overflow = || crate::geometry::Degenerate::Overflow.at(point);
        distance.filter(|it| it.is_finite()).ok_or_else(overflow)
    }

    fn distance_at_parameter(&self, point: &Record, u: f64, reader: &mut Reader) -> Result<f64> {
        let unsupported = || {
            let message = format!(
                "DistanceAlong is a parameter, which is not supported on #{}; write a length",
                self.id
            );
            point.error(ErrorKind::Unsupported, "DistanceAlong", message)
        };
        let found = match &self.parameter {
            Parameter::Length => {
                let message = "DistanceAlong is an IfcParameterValue; it is read as a length (U27)";
                reader.assume(point, "DistanceAlong", message);
                Some(reader.units.length(u))
            }
            Parameter::Angle => {
                let conic = self
                    .geometry
                    .curve
                    .basis
                    .at_parameter(reader.units.angle(u));
                conic.ok_or_else(unsupported)?.map(|sample| sample.distance)
            }
            Parameter::Vertices(at) => (0.0..=(at.len() - 1) as f64).contains(&u).then(|| {
                let from = at[u as usize];
                from + u.fract() * (at[u.ceil() as usize] - from)
            }),
            Parameter::Unsupported => return Err(unsupported()),
        };
        found.ok_or_else(|| {
            let message = format!(
                "DistanceAlong is the parameter {u:?}, which is not on #{}",
                self.id
            );
            point.error(ErrorKind::OutOfRange, "DistanceAlong", message)
        })
    }

    /// The frame at the `distance` of `point`.
    pub fn frame(&self, point: &Record, distance: f64) -> Result<DAffine3> {
        self.geometry.frame(distance).map_err(|cause| {
            let what = match cause {
                NoFrame::OffTheCurve if !self.geometry.is_on(distance) => {
                    return self.off_the_curve(point, distance);
                }
                NoFrame::OffTheCurve => "a broken segment, which is left out",
                NoFrame::NoHeight => "no height: its profile does not reach there",
                NoFrame::NoLeft => "a plumb tangent or none, and so no left and right",
            };
            let complaint = format!(
                "leads to distance {distance:?} m, where #{} has {what}",
                self.id
            );
            point.invalid("DistanceAlong", complaint)
        })
    }

    /// C, T and ψ, which the printed forms start from.
    pub fn point_tangent_bank(&self, point: &Record, distance: f64) -> Result<(DVec3, DVec3, f64)> {
        let frame = self.frame(point, distance)?;
        let (left, up) = (frame.matrix3.y_axis, frame.matrix3.z_axis);
        Ok((
            frame.translation,
            frame.matrix3.x_axis,
            (-left.z).atan2(up.z),
        ))
    }

    pub fn off_the_curve(&self, point: &Record, distance: f64) -> Error {
        let (id, length) = (self.id, self.geometry.length());
        let message = format!(
            "distance {distance:?} is not on the curve #{id}, which runs from 0 to {length:?} m"
        );
        point.error(ErrorKind::OutOfRange, "DistanceAlong", message)
    }
}
