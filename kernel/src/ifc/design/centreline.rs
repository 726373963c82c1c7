//! A design as geometry, in metres and radians.

use glam::DVec2;

use super::{
    ArcParameter, CantSegment, Design, HorizontalSegment, PlanShape, ProfileShape, Transition,
    VerticalSegment, curvature,
};
use crate::geometry::{
    Cant, Centreline, Chain, Degenerate, DegenerateSegment, Law, PlacedShape, Profile,
    ProfilePoint, Segment, Shape, TransitionType, limits,
};
use crate::ifc::kernel::DEFAULT_PRECISION;
use crate::ifc::measure_resource::Units;

/// What building a centreline had to assume or leave out.
#[derive(Default)]
pub(crate) struct Doubts {
    /// Each with the instance that it concerns.
    pub assumptions: Vec<(Option<u64>, &'static str)>,
    pub left_out: Vec<DegenerateSegment>,
    /// How many segments may be left out before the whole is refused.
    pub most_left_out: usize,
}

impl Doubts {
    fn or_leave_out<T>(
        &mut self,
        instance: Option<u64>,
        built: Result<T, Degenerate>,
    ) -> Result<Option<T>, DegenerateSegment> {
        match built.map_err(|cause| DegenerateSegment { instance, cause }) {
            Err(segment) if self.left_out.len() < self.most_left_out => {
                self.left_out.push(segment);
                Ok(None)
            }
            built => built.map(Some),
        }
    }
}

impl Design {
    /// The geometry, whose segments are the design's one for one.
    pub fn centreline(&self) -> Result<Centreline, DegenerateSegment> {
        self.centreline_noting(&mut Doubts::default())
    }

    /// A horizontal segment that is left out keeps its length, as a line without an instance.
    pub(crate) fn centreline_noting(
        &self,
        doubts: &mut Doubts,
    ) -> Result<Centreline, DegenerateSegment> {
        if let Some(distance) = self.rail_head_distance {
            let is_too_steep = |rails| Cant::bank_sine(rails, distance).abs() > 1.0;
            let steep = self.cant.iter().find(|segment| {
                is_too_steep(segment.start_cant) || is_too_steep(segment.reached_cant())
            });
            let message =
                "the rails differ by more than RailHeadDistance, so there is no bank angle";
            doubts
                .assumptions
                .extend(steep.map(|segment| (segment.header.instance, message)));
        }
        let cant = self.cant.iter().map(|segment| segment.geometry(self.units));
        let mut centreline = Centreline {
            tolerance: DEFAULT_PRECISION,
            rail_head_distance: self
                .rail_head_distance
                .map(|distance| self.units.length(distance)),
            cant: Chain::new(cant.collect()),
            profile: self.profile(doubts)?,
            ..Centreline::default()
        };
        centreline.path = self.plan(&centreline, doubts)?;
        Ok(centreline)
    }

    fn plan(
        &self,
        canted: &Centreline,
        doubts: &mut Doubts,
    ) -> Result<Chain<PlacedShape>, DegenerateSegment> {
        let (mut plan, mut start, mut pieces) = (Vec::new(), 0.0, 0);
        for segment in &self.horizontal {
            let instance = segment.header.instance;
            let length = self.units.length(segment.segment_length);
            let shift = segment.gravity_center_shift(self.units, start, canted);
            doubts
                .assumptions
                .extend(shift.err().map(|missing| (instance, missing)));
            let built = segment.geometry(self.units, shift.unwrap_or(0.0));
            let (instance, placed) = doubts
                .or_leave_out(instance, built)?
                .map_or((None, PlacedShape::unplaced()), |placed| (instance, placed));
            pieces += placed.shape.weight();
            if pieces > limits::PIECES_PER_CURVE {
                let cause = Degenerate::TooManyPieces;
                return Err(DegenerateSegment { instance, cause });
            }
            plan.push(Segment::of_length(length, instance, placed));
            start += length;
        }
        Ok(Chain::end_to_end(plan))
    }

    fn profile(&self, doubts: &mut Doubts) -> Result<Chain<Profile>, DegenerateSegment> {
        let mut profile: Vec<Segment<Profile>> = Vec::new();
        // A segment without length has no curvature to hand on (U7).
        let mut last_with_length = None;
        for segment in &self.vertical {
            let instance = segment.header.instance;
            let before: Option<&Segment<Profile>> =
                last_with_length.and_then(|position: usize| profile.get(position));
            let built = segment.geometry(self.units, || {
                before.map_or(0.0, |before| before.geometry.curvature(before.length))
            });
            let [start, length] = [segment.start_dist_along, segment.horizontal_length]
                .map(|value| self.units.length(value));
            if let Some(geometry) = doubts.or_leave_out(instance, built)? {
                last_with_length = (length > 0.0).then_some(profile.len()).or(last_with_length);
                profile.push(Segment {
                    start,
                    length,
                    instance,
                    geometry,
                });
            }
        }
        Ok(Chain::new(profile))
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

    pub(crate) fn geometry(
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
    pub(crate) fn geometry(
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
    fn geometry(&self, units: Units) -> Segment<Cant> {
        let metres = |values: [f64; 2]| values.map(|value| units.length(value));
        let [start, length] = metres([self.start_dist_along, self.horizontal_length]);
        let geometry = Cant::new(
            metres(self.start_cant),
            metres(self.reached_cant()),
            self.law.unwrap_or(Law::Linear).ramp(),
        );
        Segment {
            start,
            length,
            instance: self.header.instance,
            geometry,
        }
    }
}
