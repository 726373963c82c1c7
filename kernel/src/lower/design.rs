//! A design as geometry.

use glam::DVec2;

use crate::design::{
    ArcParameter, CantSegment, Design, HorizontalSegment, PlanShape, ProfileShape, Transition,
    VerticalSegment, curvature,
};
use crate::entities::units::{DEFAULT_PRECISION, Units};
use crate::geometry::{
    Cant, Centreline, Chain, Degenerate, Law, PlacedShape, Profile, ProfilePoint, Segment, Shape,
    TransitionType,
};
use crate::limits;

/// A segment that defines no curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct DegenerateSegment {
    pub instance: Option<u64>,
    pub cause: Degenerate,
}

/// What had to be assumed, and for which instance.
pub(crate) type Assumptions = Vec<(Option<u64>, &'static str)>;

impl Design {
    /// The geometry, whose segments are the design's one for one.
    pub fn centreline(&self) -> Result<Centreline, DegenerateSegment> {
        self.centreline_assuming(&mut Vec::new())
    }

    pub(crate) fn centreline_assuming(
        &self,
        assumptions: &mut Assumptions,
    ) -> Result<Centreline, DegenerateSegment> {
        let units = self.units;
        let mut centreline = Centreline {
            tolerance: DEFAULT_PRECISION,
            ..Centreline::default()
        };
        centreline.rail_head_distance = self
            .rail_head_distance
            .map(|distance| units.length(distance));
        centreline.cant = Chain::new(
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
                assumptions.push((
                    segment.header.instance,
                    "the rails differ by more than RailHeadDistance, so there is no bank angle",
                ));
            }
        }
        centreline.profile = Chain::new(self.lower_vertical()?);
        centreline.path = Chain::end_to_end(self.lower_horizontal(&centreline, assumptions)?);
        Ok(centreline)
    }

    fn lower_horizontal(
        &self,
        centreline: &Centreline,
        assumptions: &mut Assumptions,
    ) -> Result<Vec<Segment<PlacedShape>>, DegenerateSegment> {
        let (mut links, mut start, mut pieces) =
            (Vec::with_capacity(self.horizontal.len()), 0.0, 0);
        for segment in &self.horizontal {
            let instance = segment.header.instance;
            let length = self.units.length(segment.segment_length);
            let gravity_center_shift = segment
                .gravity_center_shift(self.units, start, centreline)
                .unwrap_or_else(|missing| {
                    assumptions.push((instance, missing));
                    0.0
                });
            let placed = segment
                .lower(self.units, gravity_center_shift)
                .map_err(|cause| DegenerateSegment { instance, cause })?;
            pieces += placed.shape.weight();
            if pieces > limits::PIECES_PER_CURVE {
                return Err(DegenerateSegment {
                    instance,
                    cause: Degenerate::TooManyPieces,
                });
            }
            links.push(Segment {
                start,
                length,
                instance,
                geometry: placed,
            });
            start += length;
        }
        Ok(links)
    }

    fn lower_vertical(&self) -> Result<Vec<Segment<Profile>>, DegenerateSegment> {
        let mut links: Vec<Segment<Profile>> = Vec::with_capacity(self.vertical.len());
        for segment in &self.vertical {
            let instance = segment.header.instance;
            let curvature_before = || {
                links
                    .last()
                    .map_or(0.0, |built| built.geometry.curvature(built.length))
            };
            let profile = segment
                .lower(self.units, curvature_before)
                .map_err(|cause| DegenerateSegment { instance, cause })?;
            let [start, length] = [segment.start_dist_along, segment.horizontal_length]
                .map(|value| self.units.length(value));
            links.push(Segment {
                start,
                length,
                instance,
                geometry: profile,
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
    pub(crate) fn gravity_center_shift(
        &self,
        units: Units,
        start: f64,
        centreline: &Centreline,
    ) -> Result<f64, &'static str> {
        let is_viennese = matches!(
            self.shape,
            PlanShape::Transition(Transition {
                transition_type: TransitionType::Spiral(Law::Viennese),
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
        let is_same_stretch = |built: &Segment<Cant>| {
            (built.start - start)
                .abs()
                .max((built.length - length).abs())
                <= 0.01 * length
        };
        let cant = centreline
            .cant
            .find(start + 0.5 * length, 0.0)
            .filter(|(built, _)| is_same_stretch(built))
            .zip(centreline.rail_head_distance);
        let ((cant, _), distance) = cant.ok_or("no cant segment covers the same stretch as the Viennese bend; its cant is taken as constant (U8)")?;
        let bank = |t| Cant::bank_sine(cant.geometry.at(t).0, distance);
        Ok(units.length(height) * (bank(1.0) - bank(0.0)))
    }

    pub(crate) fn lower(
        &self,
        units: Units,
        gravity_center_shift: f64,
    ) -> Result<PlacedShape, Degenerate> {
        let length = units.length(self.segment_length);
        let shape = match self.shape {
            PlanShape::Line => Shape::Line,
            PlanShape::Arc { radius } => Shape::arc(curvature(units.length(radius)), length)?,
            PlanShape::Transition(transition) => transition.transition_type.shape(
                transition.curvatures(units),
                length,
                gravity_center_shift,
            )?,
        };
        let origin = DVec2::from(self.start_point).map(|value| units.length(value));
        Ok(PlacedShape::in_plan(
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
        let start = ProfilePoint::new(units.length(self.start_height), self.start_gradient);
        let width = units.length(self.horizontal_length);
        match self.shape {
            ProfileShape::Line => Ok(Profile::line(start)),
            _ if width == 0.0 => Ok(Profile::line(start)),
            ProfileShape::Parabola(ArcParameter::Radius(radius)) => {
                Ok(Profile::parabola(start, curvature(units.length(radius))))
            }
            ProfileShape::Parabola(ArcParameter::EndGradient(end)) => {
                Ok(Profile::parabola(start, (end - start.gradient) / width))
            }
            ProfileShape::Circle(ArcParameter::Radius(radius)) => {
                Profile::circle(start, curvature(units.length(radius)), width)
            }
            ProfileShape::Circle(ArcParameter::EndGradient(end)) => Profile::circle(
                start,
                (ProfilePoint::new(0.0, end).direction.y - start.direction.y) / width,
                width,
            ),
            ProfileShape::Transition(transition) => Profile::fitted(start, width, |length| {
                transition
                    .transition_type
                    .shape(transition.curvatures(units), length, 0.0)
            }),
            ProfileShape::Clothoid { end_gradient } => {
                // The mean curvature is Δα/S, and on a clothoid it lies midway between the ends.
                let (first, turn) = (
                    curvature_before(),
                    end_gradient.atan() - start.gradient.atan(),
                );
                Profile::fitted(start, width, |length| {
                    TransitionType::Spiral(Law::Linear).shape(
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
    fn lower(&self, units: Units) -> Segment<Cant> {
        let metres = |values: [f64; 2]| values.map(|value| units.length(value));
        let [start, length] = metres([self.start_dist_along, self.horizontal_length]);
        let segment = Cant::new(
            metres(self.start_cant),
            metres(self.reached_cant()),
            self.law.unwrap_or(Law::Linear).ramp(),
        );
        Segment {
            start,
            length,
            instance: self.header.instance,
            geometry: segment,
        }
    }
}
