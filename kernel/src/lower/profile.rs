//! IfcGradientCurve: segments in the plane of station and height, over a base curve.

use glam::DAffine3;

use super::Lowering;
use super::parent::{Parent, Stretch};
use super::path::in_plan;
use crate::error::Result;
use crate::geometry::{Centreline, Chain, Degenerate, Profile, ProfilePoint, Segment, Shape};
use crate::model::record::Record;
use crate::schema::Entity;

/// A parabola that its placement turns by less is still upright, to a nanometre in ten kilometres.
const UPRIGHT: f64 = 1e-13;

/// An IfcCurveSegment of a gradient or reference curve.
pub(super) struct Stationed<'m> {
    pub record: Record<'m>,
    pub start: DAffine3,
    /// The placement of the next segment, or the curve's EndPoint.
    pub end: Option<DAffine3>,
    pub stretch: Stretch,
}

impl Lowering {
    pub(super) fn base_curve(&mut self, curve: &Record) -> Result<Centreline> {
        let base = curve.entity("BaseCurve", Entity::IfcCurve)?;
        in_plan(self.curve(&base, None)?, &base)
    }

    pub(super) fn stationed<'m>(&mut self, curve: &Record<'m>) -> Result<Vec<Stationed<'m>>> {
        let mut segments: Vec<Stationed> = Vec::new();
        for record in curve.entities("Segments", Entity::IfcCurveSegment)? {
            let record = record?;
            let (start, stretch) = (self.frame(&record, "Placement")?, self.stretch(&record)?);
            segments
                .last_mut()
                .into_iter()
                .for_each(|previous| previous.end = Some(start));
            segments.push(Stationed {
                record,
                start,
                end: None,
                stretch,
            });
        }
        if let Some(last) = segments.last_mut() {
            last.end = curve.optional("EndPoint", |curve, name| self.frame(curve, name))?;
        }
        Ok(segments)
    }

    pub(super) fn gradient_curve(&mut self, curve: &Record) -> Result<Centreline> {
        let base = self.base_curve(curve)?;
        let links = self
            .stationed(curve)?
            .into_iter()
            .map(|segment| self.profile_link(&segment));
        Ok(Centreline {
            path: base.path,
            profile: Chain::new(links.collect::<Result<_>>()?),
            ..Centreline::default()
        })
    }

    /// Many files give the width in plan where the sloping length belongs, so a segment that falls
    /// short is continued to the next station (U14).
    fn profile_link(
        &mut self,
        Stationed {
            record,
            start,
            end,
            stretch,
        }: &Stationed,
    ) -> Result<Segment<Profile>> {
        let station = start.translation.x;
        let level = ProfilePoint::heading(
            start.translation.y,
            start.matrix3.x_axis.truncate().normalize(),
        );
        let built = |length, segment| Segment {
            start: station,
            length,
            instance: Some(record.id),
            geometry: segment,
        };
        if stretch.length == 0.0 {
            return Ok(built(0.0, Profile::line(level)));
        }
        let blame = |cause: Degenerate| cause.at(record);
        let shape = stretch.shape(stretch.length).map_err(blame)?;
        self.spend(shape.weight(), record)?;
        let closed_form = |width| closed_form(level, stretch, &shape, width);
        let (own, own_width) =
            Profile::along(level, shape.clone(), stretch.length).map_err(blame)?;
        let reach = end.map_or(own_width, |end| end.translation.x - station);
        if reach > own_width {
            let continued = closed_form(reach)
                .or_else(|| Profile::fitted(level, reach, |length| stretch.shape(length)).ok());
            if let Some(continued) = continued {
                if reach - own_width > self.precision {
                    let message = format!(
                        "the segment ends {:.3} mm short of the next station and is continued to it (U14)",
                        1e3 * (reach - own_width)
                    );
                    self.warnings
                        .push(record.assumption("SegmentLength", message));
                }
                return Ok(built(reach, continued));
            }
        }
        Ok(built(own_width, closed_form(own_width).unwrap_or(own)))
    }
}

/// The profile of a line, a circle or an upright parabola, which need no solving.
fn closed_form(
    start: ProfilePoint,
    stretch: &Stretch,
    shape: &Shape,
    width: f64,
) -> Option<Profile> {
    match (shape, &stretch.parent) {
        (Shape::Line, _) => Some(Profile::line(start)),
        (Shape::Arc { curvature, .. }, _) => Profile::circle(start, *curvature, width).ok(),
        (_, Parent::Polynomial(polynomial)) => {
            let (gradient, quadratic) = polynomial.as_parabola(stretch.start, stretch.sense)?;
            let turn = ProfilePoint::new(0.0, gradient)
                .direction
                .perp_dot(start.direction);
            (turn.abs() < UPRIGHT).then(|| Profile::parabola(start, 2.0 * quadratic))
        }
        _ => None,
    }
}
