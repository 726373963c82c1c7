//! Curves, as chains of pieces.

use glam::DAffine3;

use super::Lowering;
use crate::entities::{legacy, placement};
use crate::error::{ErrorKind, Result};
use crate::geometry::{Chain, Link, Piece, Shape, Track, View, project};
use crate::model::record::Record;
use crate::schema::Kind;

pub(super) type Path = Vec<Link<Piece>>;

impl Lowering {
    /// A curve in its own coordinates.
    pub(super) fn curve(
        &mut self,
        curve: &Record,
        rail_head_distance: Option<f64>,
    ) -> Result<Track> {
        match curve.kind {
            Kind::IfcGradientCurve => self.within(curve, |this| this.gradient_curve(curve)),
            Kind::IfcSegmentedReferenceCurve => self.within(curve, |this| {
                this.reference_curve(curve, rail_head_distance)
            }),
            Kind::IfcAlignmentCurve => self.track(curve, None),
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
                let view = if self.is_3d { View::Space } else { View::Plan };
                Ok(Track {
                    view,
                    path: Chain::end_to_end(path),
                    ..Track::default()
                })
            }
        }
    }

    /// Appends the pieces of a curve or segment.
    fn extend(&mut self, path: &mut Path, curve: &Record) -> Result<()> {
        self.spend(curve.values.len(), curve)?;
        match curve.kind {
            Kind::IfcCircle | Kind::IfcEllipse | Kind::IfcTrimmedCurve => {
                let piece = if curve.kind == Kind::IfcTrimmedCurve {
                    self.trimmed(curve)?
                } else {
                    self.whole_conic(curve)?
                };
                self.append(path, curve, piece)
            }
            Kind::IfcPolyline => self.polyline(path, curve),
            Kind::IfcIndexedPolyCurve => self.indexed_poly_curve(path, curve),
            Kind::IfcCompositeCurve => self.within(curve, |this| {
                curve
                    .entities("Segments", Kind::IfcSegment)?
                    .try_for_each(|segment| this.extend(path, &segment?))
            }),
            Kind::IfcCurveSegment => {
                let (frame, stretch) = (self.frame(curve, "Placement")?, self.stretch(curve)?);
                let shape = stretch
                    .shape(stretch.length)
                    .map_err(|cause| cause.at(curve))?;
                self.append(path, curve, (placed(frame, shape), stretch.length))
            }
            kind if kind.is_a(Kind::IfcCompositeCurveSegment) => {
                self.composite_curve_segment(path, curve)
            }
            kind if kind.is_a(Kind::IfcCurveSegment2D) => {
                let segment = legacy::curve_segment(curve, &mut self.warnings)?;
                let piece = segment
                    .lower(self.units, 0.0)
                    .map_err(|cause| cause.at(curve))?;
                self.append(
                    path,
                    curve,
                    (piece, self.units.length(segment.segment_length)),
                )
            }
            _ => Err(no_path(curve)),
        }
    }

    fn composite_curve_segment(&mut self, path: &mut Path, segment: &Record) -> Result<()> {
        let mut own = Path::new();
        self.extend(&mut own, &segment.entity("ParentCurve", Kind::IfcCurve)?)?;
        if segment.boolean("SameSense")? {
            path.extend(own.into_iter().map(|link| Link {
                instance: Some(segment.id),
                ..link
            }));
        } else {
            self.spend(own.len(), segment)?;
            let reversed = |link: Link<Piece>| Link {
                instance: Some(segment.id),
                segment: link.segment.reversed(link.length),
                ..link
            };
            path.extend(own.into_iter().rev().map(reversed));
        }
        Ok(())
    }

    pub(super) fn append(
        &mut self,
        path: &mut Path,
        source: &Record,
        (piece, length): (Piece, f64),
    ) -> Result<()> {
        self.spend(piece.shape.weight(), source)?;
        path.push(Link {
            start: 0.0,
            length,
            instance: Some(source.id),
            segment: piece,
        });
        Ok(())
    }

    pub(super) fn frame(&mut self, owner: &Record, attribute: &str) -> Result<DAffine3> {
        let (frame, is_3d) = placement::frame(owner, attribute, self.units, &mut self.warnings)?;
        self.is_3d |= is_3d;
        Ok(frame)
    }
}

pub(super) fn placed(frame: DAffine3, shape: Shape) -> Piece {
    Piece {
        origin: frame.translation,
        x: frame.matrix3.x_axis,
        y: frame.matrix3.y_axis,
        shape,
    }
}

/// Says why an instance cannot be run along.
fn no_path(record: &Record) -> crate::Error {
    let kind = record.kind;
    if kind == Kind::Other {
        let name = record.model.entity_name(record.id).unwrap_or_default();
        record.error(
            ErrorKind::Unsupported,
            "",
            format!("an {name} is not an alignment or a supported curve"),
        )
    } else if kind.is_abstract_in(record.model.schema()) {
        legacy::is_abstract(record)
    } else if kind.is_a(Kind::IfcBoundedCurve) {
        record.error(
            ErrorKind::Unsupported,
            "",
            "this curve is not supported as a part of another",
        )
    } else if kind.is_a(Kind::IfcCurve) {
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
pub(super) fn in_plan(track: Track, curve: &Record) -> Result<Track> {
    if track.view != View::Space {
        return Ok(track);
    }
    let (mut plans, mut profiles) = (Path::new(), Vec::new());
    for link in track.path.links() {
        let (plan, profile, length) =
            project(&link.segment, link.length).map_err(|cause| cause.at(curve))?;
        plans.push(Link {
            start: 0.0,
            length,
            instance: link.instance,
            segment: plan,
        });
        profiles.push(Link {
            start: 0.0,
            length,
            instance: link.instance,
            segment: profile,
        });
    }
    Ok(Track {
        path: Chain::end_to_end(plans),
        profile: Chain::end_to_end(profiles),
        ..Track::default()
    })
}
