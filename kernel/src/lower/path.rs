//! Curves, as chains of pieces.

use glam::DAffine3;

use super::Lowering;
use crate::entities::{legacy, placement};
use crate::error::{ErrorKind, Result};
use crate::geometry::{Centreline, Chain, HeightReference, PlacedShape, Segment, Shape, project};
use crate::model::record::Record;
use crate::schema::Entity;

pub(super) type Path = Vec<Segment<PlacedShape>>;

impl Lowering {
    /// A curve in its own coordinates.
    pub(super) fn curve(
        &mut self,
        curve: &Record,
        rail_head_distance: Option<f64>,
    ) -> Result<Centreline> {
        match curve.entity {
            Entity::IfcGradientCurve => self.within(curve, |this| this.gradient_curve(curve)),
            Entity::IfcSegmentedReferenceCurve => self.within(curve, |this| {
                this.reference_curve(curve, rail_head_distance)
            }),
            Entity::IfcAlignmentCurve => self.centreline(curve, None),
            _ => {
                let mut path = Path::new();
                self.is_3d = false;
                self.extend(&mut path, curve)?;
                if path.is_empty() {
                    return Err(curve.error(
                        ErrorKind::Invalid,
                        "",
                        "the curve has no extent and so no direction",
                    ));
                }
                let height_reference = if self.is_3d {
                    HeightReference::Path
                } else {
                    HeightReference::Profile
                };
                Ok(Centreline {
                    height_reference,
                    path: Chain::end_to_end(path),
                    ..Centreline::default()
                })
            }
        }
    }

    /// Appends the pieces of a curve or segment.
    fn extend(&mut self, path: &mut Path, curve: &Record) -> Result<()> {
        self.spend(curve.values.len(), curve)?;
        match curve.entity {
            Entity::IfcCircle | Entity::IfcEllipse | Entity::IfcTrimmedCurve => {
                let placed = if curve.entity == Entity::IfcTrimmedCurve {
                    self.trimmed(curve)?
                } else {
                    self.whole_conic(curve)?
                };
                self.append(path, curve, placed)
            }
            Entity::IfcPolyline => self.polyline(path, curve),
            Entity::IfcIndexedPolyCurve => self.indexed_poly_curve(path, curve),
            Entity::IfcCompositeCurve => self.within(curve, |this| {
                curve
                    .entities("Segments", Entity::IfcSegment)?
                    .try_for_each(|segment| this.extend(path, &segment?))
            }),
            Entity::IfcCurveSegment => {
                let (frame, stretch) = (self.frame(curve, "Placement")?, self.stretch(curve)?);
                let shape = stretch
                    .shape(stretch.length)
                    .map_err(|cause| cause.at(curve))?;
                self.append(path, curve, (placed(frame, shape), stretch.length))
            }
            kind if kind.is_a(Entity::IfcCompositeCurveSegment) => {
                self.composite_curve_segment(path, curve)
            }
            kind if kind.is_a(Entity::IfcCurveSegment2D) => {
                let segment = legacy::curve_segment(curve, &mut self.warnings)?;
                let placed = segment
                    .lower(self.units, 0.0)
                    .map_err(|cause| cause.at(curve))?;
                self.append(
                    path,
                    curve,
                    (placed, self.units.length(segment.segment_length)),
                )
            }
            _ => Err(no_path(curve)),
        }
    }

    fn composite_curve_segment(&mut self, path: &mut Path, segment: &Record) -> Result<()> {
        let mut own = Path::new();
        self.extend(&mut own, &segment.entity("ParentCurve", Entity::IfcCurve)?)?;
        if segment.boolean("SameSense")? {
            path.extend(own.into_iter().map(|built| Segment {
                instance: Some(segment.id),
                ..built
            }));
        } else {
            self.spend(own.len(), segment)?;
            let reversed = |built: Segment<PlacedShape>| Segment {
                instance: Some(segment.id),
                geometry: built.geometry.reversed(built.length),
                ..built
            };
            path.extend(own.into_iter().rev().map(reversed));
        }
        Ok(())
    }

    pub(super) fn append(
        &mut self,
        path: &mut Path,
        source: &Record,
        (shape, length): (PlacedShape, f64),
    ) -> Result<()> {
        self.spend(shape.shape.weight(), source)?;
        path.push(Segment {
            start: 0.0,
            length,
            instance: Some(source.id),
            geometry: shape,
        });
        Ok(())
    }

    pub(super) fn frame(&mut self, owner: &Record, attribute: &str) -> Result<DAffine3> {
        let (frame, is_3d) = placement::frame(owner, attribute, self.units, &mut self.warnings)?;
        self.is_3d |= is_3d;
        Ok(frame)
    }
}

pub(super) fn placed(frame: DAffine3, shape: Shape) -> PlacedShape {
    PlacedShape {
        origin: frame.translation,
        x: frame.matrix3.x_axis,
        y: frame.matrix3.y_axis,
        shape,
    }
}

/// Says why an instance cannot be run along.
fn no_path(record: &Record) -> crate::Error {
    let kind = record.entity;
    if kind == Entity::Other {
        let name = record.model.entity_name(record.id).unwrap_or_default();
        record.error(
            ErrorKind::Unsupported,
            "",
            format!("an {name} is not an alignment or a supported curve"),
        )
    } else if kind.is_abstract_in(record.model.schema()) {
        legacy::is_abstract(record)
    } else if kind.is_a(Entity::IfcBoundedCurve) {
        record.error(
            ErrorKind::Unsupported,
            "",
            "this curve is not supported as a part of another",
        )
    } else if kind.is_a(Entity::IfcCurve) {
        record.error(
            ErrorKind::Unsupported,
            "",
            "the curve has no ends; take the IfcCurveSegment or IfcTrimmedCurve that uses it",
        )
    } else {
        record.error(
            ErrorKind::NotFound,
            "",
            "this is not an alignment or a curve",
        )
    }
}

/// A path in space as plan and profile, by distance in plan. Other tracks are that already.
pub(super) fn in_plan(centreline: Centreline, curve: &Record) -> Result<Centreline> {
    if centreline.height_reference != HeightReference::Path {
        return Ok(centreline);
    }
    let (mut plans, mut profiles) = (Path::new(), Vec::new());
    for built in centreline.path.segments() {
        let (plan, profile, length) =
            project(&built.geometry, built.length).map_err(|cause| cause.at(curve))?;
        plans.push(Segment {
            start: 0.0,
            length,
            instance: built.instance,
            geometry: plan,
        });
        profiles.push(Segment {
            start: 0.0,
            length,
            instance: built.instance,
            geometry: profile,
        });
    }
    Ok(Centreline {
        path: Chain::end_to_end(plans),
        profile: Chain::end_to_end(profiles),
        ..Centreline::default()
    })
}
