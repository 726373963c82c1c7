//! From entities to geometry. Units are applied here, once.

mod design;
mod parent;
mod path;
mod poly;
mod profile;
mod reference;
mod trimmed;

pub use design::DegenerateSegment;
pub(crate) use parent::TERMS;

use crate::entities::alignment::AlignmentParts;
use crate::entities::placement::object_placement;
use crate::entities::units::Units;
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Finding;
use crate::geometry::{Centreline, Degenerate, HeightReference};
use crate::model::{Model, record::Record};
use crate::schema::Entity;
use crate::{Layer, limits};

/// The state of lowering one curve.
pub(crate) struct Lowering {
    units: Units,
    precision: f64,
    pub warnings: Vec<Finding>,
    /// The curves being lowered, outermost first.
    open: Vec<u64>,
    /// The work done so far.
    pub pieces: usize,
    /// Whether any point or placement so far was 3D.
    is_3d: bool,
    has_told_of_clothoid_parameter: bool,
}

impl Degenerate {
    pub(crate) fn at(self, record: &Record) -> Error {
        let kind = match self {
            Self::Vertical | Self::NoDirection => ErrorKind::Invalid,
            Self::TooManyTurns | Self::TooManyPieces | Self::Overflow => ErrorKind::Limit,
            Self::Tilted => ErrorKind::Unsupported,
        };
        record.error(kind, "", self.to_string())
    }
}

impl Lowering {
    pub fn new(model: &Model) -> Result<Self> {
        let project = model.project()?;
        let warnings = project.warnings.clone();
        Ok(Self {
            units: project.units,
            precision: project.precision,
            warnings,
            open: Vec::new(),
            pieces: 0,
            is_3d: false,
            has_told_of_clothoid_parameter: false,
        })
    }

    /// Any instance that is or stands for a curve.
    pub fn centreline(&mut self, record: &Record, layer: Option<Layer>) -> Result<Centreline> {
        let mut centreline = match record.entity {
            kind if kind.is_a(Entity::IfcLinearPositioningElement) => {
                self.alignment(record, layer)?
            }
            Entity::IfcAlignmentCurve
            | Entity::IfcAlignment2DHorizontal
            | Entity::IfcAlignmentHorizontal
            | Entity::IfcLinearAxisWithInclination => {
                let parts = AlignmentParts::of(record, &mut self.warnings)?;
                self.layout(record, &parts)?
            }
            _ => self.curve(record, None)?,
        };
        if !centreline.length().is_finite() {
            return Err(Degenerate::Overflow.at(record));
        }
        centreline.tolerance = self.precision + 4.0 * f64::EPSILON * centreline.length();
        Ok(centreline)
    }

    fn alignment(&mut self, alignment: &Record, layer: Option<Layer>) -> Result<Centreline> {
        let model = alignment.model;
        let parts = AlignmentParts::of(alignment, &mut self.warnings)?;
        let syntax =
            model.index.loss.as_ref().map(|problem| {
                format!("line {}: {}", model.line_at(problem.span), problem.message)
            });
        if let Some(unreadable) = model
            .relations()
            .unreadable
            .as_ref()
            .map(Error::to_string)
            .or(syntax)
        {
            self.warnings.push(alignment.assumption(
                "",
                format!(
                    "something that may belong to this alignment cannot be read ({unreadable})"
                ),
            ));
        }
        let mut centreline = match (layer, parts.horizontal, parts.geometry) {
            (None | Some(Layer::Layout), Some(_), _) => self.layout(alignment, &parts)?,
            (None | Some(Layer::Geometry), _, Some(curve)) => {
                let curve = model.record(curve)?;
                let rail_head_distance = parts
                    .rail_head_distance(model)
                    .map(|distance| self.units.length(distance));
                let centreline = self.curve(&curve, rail_head_distance)?;
                Centreline {
                    height_reference: HeightReference::Profile,
                    ..path::in_plan(centreline, &curve)?
                }
            }
            (_, None, None) => {
                return Err(alignment.error(
                    ErrorKind::Invalid,
                    "",
                    "the alignment has neither a horizontal layout nor a curve",
                ));
            }
            (_, None, Some(_)) => {
                return Err(alignment.error(
                    ErrorKind::NotFound,
                    "",
                    "the alignment has no layout, only a geometry layer",
                ));
            }
            (_, Some(_), _) => {
                return Err(alignment.error(
                    ErrorKind::NotFound,
                    "",
                    "the alignment has no geometry layer, only a layout",
                ));
            }
        };
        // A child alignment without a placement of its own lies where its parent does.
        let parent = model
            .parent_alignment(alignment.id)
            .filter(|_| alignment.get("ObjectPlacement").is_none());
        let parent = parent.map(|id| model.record(id)).transpose()?;
        let placement = object_placement(
            parent.as_ref().unwrap_or(alignment),
            self.units,
            &mut self.warnings,
        )?;
        centreline.placement = (placement != glam::DAffine3::IDENTITY).then_some(placement);
        Ok(centreline)
    }

    fn layout(&mut self, owner: &Record, parts: &AlignmentParts) -> Result<Centreline> {
        let model = owner.model;
        let design = parts.design(model, &mut self.warnings)?.unwrap_or_default();
        let blamed = |instance: Option<u64>| {
            instance
                .and_then(|id| model.record(id).ok())
                .unwrap_or_else(|| owner.clone())
        };
        let mut assumptions = Vec::new();
        let centreline = design
            .centreline_assuming(&mut assumptions)
            .map_err(|fault| fault.cause.at(&blamed(fault.instance)))?;
        self.warnings.extend(
            assumptions
                .into_iter()
                .map(|(instance, message)| blamed(instance).assumption("", message)),
        );
        Ok(centreline)
    }

    /// Runs `lower` within `curve`, refusing cycles and nesting beyond the limit.
    fn within<T>(
        &mut self,
        curve: &Record,
        lower: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.open.contains(&curve.id) {
            return Err(curve.error(
                ErrorKind::Invalid,
                "",
                "the curve is defined in terms of itself: its references form a cycle",
            ));
        }
        if self.open.len() == limits::REFERENCE_DEPTH {
            return Err(curve.error(
                ErrorKind::Limit,
                "",
                format!(
                    "curves are nested more than {} deep",
                    limits::REFERENCE_DEPTH
                ),
            ));
        }
        self.open.push(curve.id);
        let lowered = lower(self);
        self.open.pop();
        lowered
    }

    /// Counts work towards the limit for one curve.
    fn spend(&mut self, pieces: usize, record: &Record) -> Result<()> {
        self.pieces += pieces;
        if self.pieces > limits::PIECES_PER_CURVE {
            Err(Degenerate::TooManyPieces.at(record))
        } else {
            Ok(())
        }
    }
}
