//! A design as geometry.

use glam::DVec2;

use crate::design::{
    Bend, CantSegment, Design, HorizontalSegment, PlanShape, ProfileShape, Transition,
    VerticalSegment, curvature,
};
use crate::entities::units::{DEFAULT_PRECISION, Units};
use crate::geometry::{
    Cant, Chain, Degenerate, Form, Law, Level, Link, Piece, Profile, Shape, Track,
};
use crate::limits;

/// A segment that defines no curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Fault {
    pub instance: Option<u64>,
    pub cause: Degenerate,
}

/// The links of the track are the design's segments, one for one.
#[derive(Debug, Clone)]
pub struct Lowered {
    pub track: Track,
    /// What had to be assumed, and for which instance.
    pub assumptions: Vec<(Option<u64>, &'static str)>,
}

impl Design {
    pub fn lower(&self) -> Result<Lowered, Fault> {
        let units = self.units;
        let mut lowered = Lowered {
            track: Track {
                slack: DEFAULT_PRECISION,
                ..Track::default()
            },
            assumptions: Vec::new(),
        };
        lowered.track.rail_head_distance = self
            .rail_head_distance
            .map(|distance| units.length(distance));
        lowered.track.cant = Chain::new(
            self.cant
                .iter()
                .map(|segment| segment.lower(units))
                .collect(),
        );
        if let Some(distance) = self.rail_head_distance {
            let is_too_steep = |rails| Cant::bank_sine(rails, distance).abs() > 1.0;
            if let Some(segment) = self.cant.iter().find(|segment| {
                is_too_steep(segment.start_cant) || is_too_steep(segment.reached_cant())
            }) {
                lowered.assumptions.push((
                    segment.origin.instance,
                    "the rails differ by more than RailHeadDistance, so there is no bank angle",
                ));
            }
        }
        lowered.track.profile = Chain::new(self.lower_vertical()?);
        lowered.track.path = Chain::end_to_end(self.lower_horizontal(&mut lowered)?);
        Ok(lowered)
    }

    fn lower_horizontal(&self, lowered: &mut Lowered) -> Result<Vec<Link<Piece>>, Fault> {
        let (mut links, mut start, mut pieces) =
            (Vec::with_capacity(self.horizontal.len()), 0.0, 0);
        for segment in &self.horizontal {
            let instance = segment.origin.instance;
            let length = self.units.length(segment.segment_length);
            let sway = segment
                .sway(self.units, start, &lowered.track)
                .unwrap_or_else(|missing| {
                    lowered.assumptions.push((instance, missing));
                    0.0
                });
            let piece = segment
                .lower(self.units, sway)
                .map_err(|cause| Fault { instance, cause })?;
            pieces += piece.shape.weight();
            if pieces > limits::PIECES_PER_CURVE {
                return Err(Fault {
                    instance,
                    cause: Degenerate::TooManyPieces,
                });
            }
            links.push(Link {
                start,
                length,
                instance,
                segment: piece,
            });
            start += length;
        }
        Ok(links)
    }

    fn lower_vertical(&self) -> Result<Vec<Link<Profile>>, Fault> {
        let mut links: Vec<Link<Profile>> = Vec::with_capacity(self.vertical.len());
        for segment in &self.vertical {
            let instance = segment.origin.instance;
            let curvature_before = || {
                links
                    .last()
                    .map_or(0.0, |link| link.segment.curvature(link.length))
            };
            let profile = segment
                .lower(self.units, curvature_before)
                .map_err(|cause| Fault { instance, cause })?;
            let [start, length] = [segment.start_dist_along, segment.horizontal_length]
                .map(|value| self.units.length(value));
            links.push(Link {
                start,
                length,
                instance,
                segment: profile,
            });
        }
        Ok(links)
    }
}

impl Transition {
    pub(crate) fn curvatures(&self, units: Units) -> [f64; 2] {
        [self.start_radius, self.end_radius].map(|radius| curvature(units.length(radius)))
    }
}

impl HorizontalSegment {
    /// The hΔψ of a Viennese bend that starts at `start`, from the cant segment over the same
    /// stretch (U8); 0 for any other shape. The error says what is missing.
    pub(crate) fn sway(
        &self,
        units: Units,
        start: f64,
        track: &Track,
    ) -> Result<f64, &'static str> {
        let is_viennese = matches!(
            self.shape,
            PlanShape::Transition(Transition {
                form: Form::Spiral(Law::Viennese),
                ..
            })
        );
        let length = units.length(self.segment_length);
        if !is_viennese || length == 0.0 {
            return Ok(0.0);
        }
        let height = self
            .gravity_center_line_height
            .ok_or("the Viennese bend has no GravityCenterLineHeight; 0 is used (U8)")?;
        let is_same_stretch = |link: &Link<Cant>| {
            (link.start - start).abs().max((link.length - length).abs()) <= 0.01 * length
        };
        let cant = track
            .cant
            .find(start + 0.5 * length, 0.0)
            .filter(|(link, _)| is_same_stretch(link))
            .zip(track.rail_head_distance);
        let ((cant, _), distance) = cant.ok_or("no cant segment covers the same stretch as the Viennese bend; its cant is taken as constant (U8)")?;
        let bank = |t| Cant::bank_sine(cant.segment.at(t).0, distance);
        Ok(units.length(height) * (bank(1.0) - bank(0.0)))
    }

    pub(crate) fn lower(&self, units: Units, sway: f64) -> Result<Piece, Degenerate> {
        let length = units.length(self.segment_length);
        let shape = match self.shape {
            PlanShape::Line => Shape::Line,
            PlanShape::Arc { radius } => Shape::arc(curvature(units.length(radius)), length)?,
            PlanShape::Transition(transition) => {
                transition
                    .form
                    .shape(transition.curvatures(units), length, sway)?
            }
        };
        let origin = DVec2::from(self.start_point).map(|value| units.length(value));
        Ok(Piece::in_plan(
            origin,
            DVec2::from_angle(units.angle(self.start_direction)),
            shape,
        ))
    }
}

impl VerticalSegment {
    pub(crate) fn lower(
        &self,
        units: Units,
        curvature_before: impl FnOnce() -> f64,
    ) -> Result<Profile, Degenerate> {
        let start = Level::new(units.length(self.start_height), self.start_gradient);
        let width = units.length(self.horizontal_length);
        match self.shape {
            ProfileShape::Line => Ok(Profile::line(start)),
            _ if width == 0.0 => Ok(Profile::line(start)),
            ProfileShape::Parabola(Bend::Radius(radius)) => {
                Ok(Profile::parabola(start, curvature(units.length(radius))))
            }
            ProfileShape::Parabola(Bend::EndGradient(end)) => {
                Ok(Profile::parabola(start, (end - start.gradient) / width))
            }
            ProfileShape::Circle(Bend::Radius(radius)) => {
                Profile::circle(start, curvature(units.length(radius)), width)
            }
            ProfileShape::Circle(Bend::EndGradient(end)) => Profile::circle(
                start,
                (Level::new(0.0, end).direction.y - start.direction.y) / width,
                width,
            ),
            ProfileShape::Transition(transition) => Profile::fitted(start, width, |length| {
                transition
                    .form
                    .shape(transition.curvatures(units), length, 0.0)
            }),
            ProfileShape::Clothoid { end_gradient } => {
                // The mean curvature is Δα/S, and on a clothoid it lies midway between the ends.
                let (first, turn) = (
                    curvature_before(),
                    end_gradient.atan() - start.gradient.atan(),
                );
                Profile::fitted(start, width, |length| {
                    Form::Spiral(Law::Linear).shape(
                        [first, 2.0 * turn / length - first],
                        length,
                        0.0,
                    )
                })
            }
        }
    }
}

impl CantSegment {
    fn lower(&self, units: Units) -> Link<Cant> {
        let metres = |values: [f64; 2]| values.map(|value| units.length(value));
        let [start, length] = metres([self.start_dist_along, self.horizontal_length]);
        let segment = Cant::new(
            metres(self.start_cant),
            metres(self.reached_cant()),
            self.law.unwrap_or(Law::Linear).ramp(),
        );
        Link {
            start,
            length,
            instance: self.origin.instance,
            segment,
        }
    }
}
