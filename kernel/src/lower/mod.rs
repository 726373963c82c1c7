//! From entities to geometry. Units are applied here, once.

mod design;
mod parent;
mod path;
mod poly;
mod profile;
mod reference;
mod trimmed;

pub use design::{Fault, Lowered};
pub(crate) use parent::TERMS;

use crate::entities::alignment::Parts;
use crate::entities::placement::object_placement;
use crate::entities::units::Units;
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Finding;
use crate::geometry::{Degenerate, Track, View};
use crate::model::{Model, record::Record};
use crate::schema::Kind;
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
    pub fn track(&mut self, record: &Record, layer: Option<Layer>) -> Result<Track> {
        let mut track = match record.kind {
            kind if kind.is_a(Kind::IfcLinearPositioningElement) => {
                self.alignment(record, layer)?
            }
            Kind::IfcAlignmentCurve
            | Kind::IfcAlignment2DHorizontal
            | Kind::IfcAlignmentHorizontal
            | Kind::IfcLinearAxisWithInclination => {
                let parts = Parts::of(record, &mut self.warnings)?;
                self.layout(record, &parts)?
            }
            _ => self.curve(record, None)?,
        };
        if !track.length().is_finite() {
            return Err(Degenerate::Overflow.at(record));
        }
        track.slack = self.precision + 4.0 * f64::EPSILON * track.length();
        Ok(track)
    }

    fn alignment(&mut self, alignment: &Record, layer: Option<Layer>) -> Result<Track> {
        let model = alignment.model;
        let parts = Parts::of(alignment, &mut self.warnings)?;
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
        let mut track = match (layer, parts.horizontal, parts.geometry) {
            (None | Some(Layer::Layout), Some(_), _) => self.layout(alignment, &parts)?,
            (None | Some(Layer::Geometry), _, Some(curve)) => {
                let curve = model.record(curve)?;
                let rail_head_distance = parts
                    .rail_head_distance(model)
                    .map(|distance| self.units.length(distance));
                let track = self.curve(&curve, rail_head_distance)?;
                Track {
                    view: View::Plan,
                    ..path::in_plan(track, &curve)?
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
        track.placement = (placement != glam::DAffine3::IDENTITY).then_some(placement);
        Ok(track)
    }

    fn layout(&mut self, owner: &Record, parts: &Parts) -> Result<Track> {
        let model = owner.model;
        let design = parts.design(model, &mut self.warnings)?.unwrap_or_default();
        let blamed = |instance: Option<u64>| {
            instance
                .and_then(|id| model.record(id).ok())
                .unwrap_or_else(|| owner.clone())
        };
        let lowered = design
            .lower()
            .map_err(|fault| fault.cause.at(&blamed(fault.instance)))?;
        self.warnings.extend(
            lowered
                .assumptions
                .into_iter()
                .map(|(instance, message)| blamed(instance).assumption("", message)),
        );
        Ok(lowered.track)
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
