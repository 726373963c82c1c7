//! Choosing a curve of a model, and evaluating it.

use crate::entities::alignment::AlignmentParts;
use crate::error::{Error, ErrorKind, Place, Result, excerpt};
use crate::finding::Finding;
use crate::geometry::{Centreline, Sample};
use crate::lower::Lowering;
use crate::model::Model;
use crate::schema::Entity;

/// One of the two descriptions that IFC 4.3 gives of an alignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layer {
    /// The design parameters: IfcAlignmentHorizontalSegment and its like, or the legacy segments.
    Layout,
    /// The curves that represent the alignment: IfcCompositeCurve and its subtypes, or a polyline.
    Geometry,
}

/// An alignment or curve, ready to be evaluated. It does not borrow from its [`Model`].
#[derive(Debug, Clone)]
pub struct Curve {
    centreline: Centreline,
    place: Place,
    warnings: Vec<Finding>,
}

impl Curve {
    /// The distance at the end. Distances start at 0.
    pub fn length(&self) -> f64 {
        self.centreline.length()
    }

    /// Both ends, and every distance at which a segment of plan, profile or cant starts or ends.
    pub fn joints(&self) -> Vec<f64> {
        self.centreline.joints()
    }

    /// How doubtful parts of the file were read.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    /// The curve at `distance` metres from its start. At a joint the later segment applies.
    ///
    /// A distance beyond an end by no more than the file's precision gives that end. A farther
    /// one is an error of kind [`ErrorKind::OutOfRange`]. Every number in a sample is finite.
    #[inline]
    pub fn at(&self, distance: f64) -> Result<Sample> {
        match self.centreline.at(distance) {
            Some(sample) if is_sound(&sample) => Ok(sample),
            Some(_) => Err(self.overflow(distance)),
            None => Err(self.off_the_curve(distance)),
        }
    }

    /// A conic, whole or trimmed, at its own parameter `u`, in radians.
    pub fn at_parameter(&self, u: f64) -> Result<Sample> {
        match self.centreline.at_parameter(u) {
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
        self.centreline
            .path
            .joints(self.centreline.tolerance)
            .collect()
    }

    /// The joints of the profile alone, with its start and end.
    #[doc(hidden)]
    pub fn profile_joints(&self) -> Vec<f64> {
        self.centreline
            .profile
            .joints(self.centreline.tolerance)
            .collect()
    }

    #[doc(hidden)]
    pub fn centreline(&self) -> &Centreline {
        &self.centreline
    }

    #[cold]
    fn overflow(&self, distance: f64) -> Error {
        self.error(ErrorKind::Limit, format!("at distance {distance:?} the curve has no direction, or numbers too large to compute with"))
    }

    #[cold]
    fn off_the_curve(&self, distance: f64) -> Error {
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
    /// layout where it has one. A curve is in its own coordinates and has no layers.
    pub fn curve(&self, id: u64, layer: Option<Layer>) -> Result<Curve> {
        let record = self.record(id)?;
        let mut lowering = Lowering::new(self)?;
        let centreline = lowering.centreline(&record, layer)?;
        Ok(Curve {
            centreline,
            place: self.place(Some(id), record.span),
            warnings: lowering.warnings,
        })
    }

    /// The instance numbers of the alignments, without those that only group others.
    pub fn alignments(&self) -> Vec<u64> {
        let is_group = |id: u64| {
            let has_children = self
                .children(id)
                .iter()
                .flatten()
                .any(|(_, kind)| *kind == Entity::IfcAlignment);
            has_children
                && self
                    .parts(id)
                    .is_ok_and(|parts| parts.horizontal.or(parts.geometry).is_none())
        };
        self.ids_of(Entity::IfcAlignment)
            .filter(|id| !is_group(*id))
            .collect()
    }

    /// The instance numbers of the conics and bounded curves that [`Model::curve`] takes.
    pub fn curves(&self) -> Vec<u64> {
        let mut ids: Vec<u64> = self
            .ids_of(Entity::IfcConic)
            .chain(self.ids_of(Entity::IfcBoundedCurve))
            .collect();
        ids.sort_unstable();
        ids
    }

    /// The instance that `key` names: a number (`24` or `#24`), a GlobalId or a name.
    ///
    /// A bare number that is no alignment or curve is tried as a name too.
    pub fn find(&self, key: &str) -> Result<u64> {
        let numbered = key
            .trim()
            .trim_start_matches('#')
            .parse()
            .ok()
            .filter(|id| self.entity_of(*id).is_some());
        let is_curve = |id: &u64| {
            self.entity_of(*id)
                .is_some_and(|kind| kind.is_a(Entity::IfcCurve) || kind == Entity::IfcAlignment)
        };
        if let Some(id) = numbered.filter(|id| key.starts_with('#') || is_curve(id)) {
            return Ok(id);
        }
        let named = |kind, attribute| -> Vec<u64> {
            self.ids_of(kind)
                .filter(|id| {
                    self.record(*id)
                        .is_ok_and(|record| record.text(attribute) == Some(key))
                })
                .collect()
        };
        let searches = [
            (Entity::IfcLinearPositioningElement, "GlobalId"),
            (Entity::IfcLinearPositioningElement, "Name"),
            (Entity::IfcAlignmentHorizontal, "GlobalId"),
            (Entity::IfcAlignmentHorizontal, "Name"),
            (Entity::IfcAlignmentCurve, "Tag"),
        ];
        let found = searches
            .into_iter()
            .map(|(kind, attribute)| named(kind, attribute))
            .find(|ids| !ids.is_empty());
        let message = match (found.as_deref(), numbered) {
            (Some(&[id]), _) | (None, Some(id)) => return Ok(id),
            (Some(&[first, second, ..]), _) => format!(
                "`{}` names both #{first} and #{second}; choose one by its number",
                excerpt(key)
            ),
            _ => format!(
                "no instance has the number, and no alignment the GlobalId or name, `{}`",
                excerpt(key)
            ),
        };
        Err(Error::in_file(ErrorKind::NotFound, self.name(), message))
    }

    /// The Name of an alignment, or the Tag of a legacy alignment curve.
    pub fn label(&self, id: u64) -> Option<String> {
        let record = self.record(id).ok()?;
        record
            .text("Name")
            .or(record.text("Tag"))
            .filter(|label| !label.is_empty())
            .map(str::to_owned)
    }

    #[doc(hidden)]
    pub fn parts(&self, id: u64) -> Result<AlignmentParts> {
        AlignmentParts::of(&self.record(id)?, &mut Vec::new())
    }

    /// The segments of an alignment, unless it has only a geometry layer.
    #[doc(hidden)]
    pub fn design(&self, id: u64) -> Result<Option<crate::design::Design>> {
        self.parts(id)?.design(self, &mut Vec::new())
    }
}
