//! Choosing a curve of a model, and evaluating it.

use glam::DAffine3;

use super::exact;
use super::placement::object_placement;
use super::product_extension::{Layer, placed_alignment};
use super::reader::Reader;
use crate::file::{Entity, Error, ErrorKind, Finding, Model, Place, Result};
use crate::geometry::{Centreline, OffsetCurve, Sample};

/// An alignment or curve, ready to be evaluated. It does not borrow from its [`Model`].
#[derive(Debug, Clone)]
pub struct Curve {
    geometry: OffsetCurve,
    place: Place,
    warnings: Vec<Finding>,
    /// Why parts were left out. Each has a warning too.
    pub(crate) left_out: Vec<Error>,
}

impl Curve {
    /// The distance at the end. Distances start at 0.
    pub fn length(&self) -> f64 {
        self.geometry.basis.length()
    }

    /// Both ends, and every distance at which a segment of plan, profile or cant starts or ends.
    pub fn joints(&self) -> Vec<f64> {
        self.geometry.joints()
    }

    /// How doubtful parts of the file were read, and which broken parts were left out.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    /// The curve at `distance` metres from its start. At a joint the later segment applies.
    ///
    /// A distance beyond an end by no more than the file's precision gives that end. A farther
    /// one is an error of kind [`ErrorKind::OutOfRange`]. Every number in a sample is finite.
    #[inline]
    pub fn at(&self, distance: f64) -> Result<Sample> {
        match self.geometry.at(distance) {
            Some(sample) if is_sound(&sample) => Ok(sample),
            Some(_) => Err(self.overflow(distance)),
            None => Err(self.off_the_curve(distance)),
        }
    }

    /// A conic, whole or trimmed, at its own parameter `u`, in radians.
    pub fn at_parameter(&self, u: f64) -> Result<Sample> {
        match self
            .geometry
            .basis
            .at_parameter(u)
            .filter(|_| !self.is_offset())
        {
            Some(Some(sample)) if is_sound(&sample) => Ok(sample),
            Some(Some(sample)) => Err(self.overflow(sample.distance)),
            Some(None) => Err(self.error(
                ErrorKind::OutOfRange,
                format!("the parameter {u:?} is not between the curve's trims"),
            )),
            None => Err(self.error(
                ErrorKind::Unsupported,
                "only a circle or an ellipse, whole or trimmed, has a parameter u".into(),
            )),
        }
    }

    /// The joints of the path alone.
    #[doc(hidden)]
    pub fn plan_joints(&self) -> Vec<f64> {
        self.geometry
            .basis
            .path
            .joints(self.geometry.basis.tolerance)
            .collect()
    }

    /// The joints of the profile alone, with its start and end.
    #[doc(hidden)]
    pub fn profile_joints(&self) -> Vec<f64> {
        self.geometry
            .basis
            .profile
            .joints(self.geometry.basis.tolerance)
            .collect()
    }

    /// Whether it runs beside its centreline.
    #[doc(hidden)]
    pub fn is_offset(&self) -> bool {
        !self.geometry.offsets.is_empty()
    }

    /// Of an offset curve, this is its basis curve.
    #[doc(hidden)]
    pub fn centreline(&self) -> &Centreline {
        &self.geometry.basis
    }

    #[cold]
    fn overflow(&self, distance: f64) -> Error {
        self.error(ErrorKind::Limit, format!("at distance {distance:?} the curve has no direction, or numbers too large to compute with"))
    }

    #[cold]
    fn off_the_curve(&self, distance: f64) -> Error {
        if (0.0..self.length()).contains(&distance) {
            let message =
                format!("distance {distance:?} is on a broken segment, which is left out");
            return self.error(ErrorKind::Invalid, message);
        }
        self.error(
            ErrorKind::OutOfRange,
            format!(
                "distance {distance:?} is not on the curve, which runs from 0 to {:?} m",
                self.length()
            ),
        )
    }

    fn error(&self, kind: ErrorKind, message: String) -> Error {
        Error::new(kind, self.place.clone(), message)
    }
}

/// Whether every number is finite and the tangent has length 1, which it loses where a square
/// overflows or underflows. A sum is finite only if all its terms are, and is cheaper to test.
#[inline(always)]
fn is_sound(sample: &Sample) -> bool {
    let or_zero = |value: Option<f64>| value.unwrap_or(0.0);
    let plan = (sample.x + sample.y) + sample.curvature;
    let profile = or_zero(sample.z) + or_zero(sample.gradient);
    let cant = or_zero(sample.cant_left) + or_zero(sample.cant_right);
    let tangent = glam::DVec3::new(sample.tx, sample.ty, or_zero(sample.tz));
    (plan + profile + cant).is_finite() & ((tangent.length_squared() - 1.0).abs() <= 1e-9)
}

impl Model {
    /// The alignment or curve with that instance number.
    ///
    /// An alignment has its ObjectPlacement applied, and is taken from `layer`; `None` is the
    /// layout where it has one. A curve is in its own coordinates and has no layers. An offset
    /// curve takes the distances of its basis curve.
    ///
    /// A broken segment is left out with a warning, and the rest is evaluated. A plan ends early
    /// at one whose length is unknown, since no later distance is known then.
    pub fn curve(&self, id: u64, layer: Option<Layer>) -> Result<Curve> {
        self.read_curve(id, layer, Reader::new(self)?)
    }

    pub(crate) fn read_curve(
        &self,
        id: u64,
        layer: Option<Layer>,
        mut reader: Reader,
    ) -> Result<Curve> {
        let record = self.record(id)?;
        let mut geometry = exact::any_curve(&record, layer, &mut reader)?;
        if record.entity.is_a(Entity::IfcLinearPositioningElement) {
            let placement = object_placement(&placed_alignment(&record)?, &mut reader)?;
            geometry.basis.placement = Some(placement).filter(|moved| *moved != DAffine3::IDENTITY);
        }
        Ok(Curve {
            geometry,
            place: self.place(Some(id), record.span),
            warnings: reader.warnings,
            left_out: reader.left_out,
        })
    }
}
