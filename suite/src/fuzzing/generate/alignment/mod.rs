//! An alignment as a start and a list of shapes, so that every edit leaves it continuous.

mod cells;
mod draw;
mod shrink;

use std::borrow::Cow;
use std::f64::consts::TAU;

use glam::DVec2;
use ifc_gauge_kernel::internal::{
    ArcParameter, CantSegment, DegenerateSegment, Design, HorizontalSegment, Law, PlanShape,
    ProfileShape, Transition, TransitionType, Units, VerticalSegment,
};

use super::{Scope, in_unit};
use crate::cases::render::{self, Rendered};
use crate::protocol::Dialect;

/// In metres, as are the next two.
const RAIL_HEAD_DISTANCE: f64 = 1.5;
const GRAVITY_CENTER_LINE_HEIGHT: f64 = 1.8;
const HIGHEST_CANT: f64 = 0.18;

/// The Viennese law may ramp the rails or the bank angle (U8). Up to this cant, in metres, the two
/// readings differ by less than 1 µm.
const SCORED_VIENNESE_CANT: f64 = 0.03;

/// In radians.
const SHARPEST_KINK: f64 = 1.0;

const CLOTHOID: TransitionType = TransitionType::Spiral(Law::Linear);
const VIENNESE: TransitionType = TransitionType::Spiral(Law::Viennese);

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Alignment {
    start: [f64; 2],
    direction: f64,
    plan: Vec<PlanSegment>,
    height: f64,
    gradient: f64,
    /// None at all, or as long as the plan segments together.
    grades: Vec<ProfileSegment>,
    /// The heights of the rails at the start, if there is cant.
    cant: Option<[f64; 2]>,
    /// How often plan and profile are laid end to end. This keeps a long alignment easy to shrink.
    repeats: usize,
    /// Whether the first grade is left out, so that the profile starts after the plan.
    has_late_profile: bool,
    /// Whether constant cant leaves out its ends.
    omits_end_cant: bool,
}

/// A horizontal segment, and the cant over it.
#[derive(Debug, Clone, PartialEq)]
struct PlanSegment {
    length: f64,
    shape: PlanShape,
    /// The law of the cant and the heights that it leads to. `None` keeps the cant constant.
    ramp: Option<(Law, [f64; 2])>,
    /// The angle by which the next segment breaks away from this one.
    kink: f64,
}

/// A vertical segment. Its bend is always given by the radius.
#[derive(Debug, Clone, PartialEq)]
struct ProfileSegment {
    length: f64,
    shape: ProfileShape,
}

impl PlanSegment {
    fn transition_type(&self) -> Option<TransitionType> {
        match self.shape {
            PlanShape::Transition(transition) => Some(transition.transition_type),
            _ => None,
        }
    }

    /// At the start and at the end; 0 is straight.
    fn radii(&self) -> [f64; 2] {
        match self.shape {
            PlanShape::Line => [0.0; 2],
            PlanShape::Arc { radius } => [radius; 2],
            PlanShape::Transition(curve) => [curve.start_radius, curve.end_radius],
        }
    }
}

impl ProfileSegment {
    /// The segment that leaves a height at a gradient, and the height and gradient that it reaches.
    fn laid(
        &self,
        [height, gradient]: [f64; 2],
    ) -> Result<(VerticalSegment, [f64; 2]), DegenerateSegment> {
        let segment = VerticalSegment {
            horizontal_length: self.length,
            start_height: height,
            start_gradient: gradient,
            shape: self.shape,
            ..VerticalSegment::default()
        };
        let alone = Design {
            vertical: vec![segment.clone()],
            ..Design::default()
        };
        let end = alone.centreline()?.profile.segments()[0]
            .geometry
            .at(self.length);
        Ok((segment, [end.height, end.gradient]))
    }
}

impl Alignment {
    fn length(&self) -> f64 {
        self.plan.iter().map(|element| element.length).sum()
    }

    pub(super) fn whole_length(&self) -> f64 {
        self.length() * self.repeats as f64
    }

    /// The distance of the first kink, or else of the first joint in plan.
    pub(super) fn sharpest_joint(&self) -> f64 {
        let kink = self.plan.iter().position(|element| element.kink != 0.0);
        let before = &self.plan[..=kink.unwrap_or(0)];
        before.iter().map(|element| element.length).sum()
    }

    pub(super) fn has_cant(&self) -> bool {
        self.cant.is_some()
    }

    pub(super) fn is_level(&self) -> bool {
        let is_straight = |grade: &ProfileSegment| grade.shape == ProfileShape::Line;
        self.grades.is_empty() || (self.gradient == 0.0 && self.grades.iter().all(is_straight))
    }

    /// With its repeats written out. Every other profile bends the other way, so that none grows too steep.
    fn unrolled(&self) -> Cow<'_, Self> {
        if self.repeats == 1 {
            return Cow::Borrowed(self);
        }
        let mut whole = Self {
            repeats: 1,
            ..self.clone()
        };
        let mut grades = self.grades.clone();
        for _ in 1..self.repeats {
            let shapes = grades.iter_mut().map(|grade| &mut grade.shape);
            shapes.flat_map(profile_radii).for_each(|it| *it = -*it);
            whole.plan.extend_from_slice(&self.plan);
            whole.grades.extend_from_slice(&grades);
        }
        Cow::Owned(whole)
    }

    /// In metres and radians, each segment starting where the one before ends.
    pub(crate) fn design(&self) -> Result<Design, DegenerateSegment> {
        if self.repeats > 1 {
            return self.unrolled().design();
        }
        let mut design = Design {
            rail_head_distance: self.cant.and(Some(RAIL_HEAD_DISTANCE)),
            ..Design::default()
        };
        let (mut station, mut cant) = (0.0, self.cant);
        for element in &self.plan {
            let is_viennese = element.transition_type() == Some(VIENNESE);
            design.horizontal.push(HorizontalSegment {
                segment_length: element.length,
                gravity_center_line_height: is_viennese.then_some(GRAVITY_CENTER_LINE_HEIGHT),
                shape: element.shape,
                ..HorizontalSegment::default()
            });
            if let Some(rails) = &mut cant {
                let end = element.ramp.map_or(*rails, |(_, end)| end);
                let is_stated = element.ramp.is_some() || !self.omits_end_cant;
                design.cant.push(CantSegment {
                    start_dist_along: station,
                    horizontal_length: element.length,
                    start_cant: std::mem::replace(rails, end),
                    end_cant: end.map(|rail| is_stated.then_some(rail)),
                    law: element.ramp.map(|(law, _)| law),
                    ..CantSegment::default()
                });
            }
            station += element.length;
        }
        // So far each horizontal segment leaves the origin along +x.
        let unplaced = design.centreline()?;
        let (mut point, mut direction) = (DVec2::from(self.start), self.direction);
        let mut kink = 0.0;
        let laid = design.horizontal.iter_mut().zip(unplaced.path.segments());
        for ((segment, built), element) in laid.zip(&self.plan) {
            segment.header.tangential_continuity = (kink != 0.0).then_some(false);
            kink = element.kink;
            (segment.start_point, segment.start_direction) = (point.into(), direction);
            let end = built.geometry.at(built.length);
            point += DVec2::from_angle(direction).rotate(end.point);
            direction = (direction + end.tangent.to_angle() + kink) % TAU;
        }
        let (mut station, mut height_and_gradient) = (0.0, [self.height, self.gradient]);
        for grade in &self.grades {
            let (segment, reached) = grade.laid(height_and_gradient)?;
            design.vertical.push(VerticalSegment {
                start_dist_along: station,
                ..segment
            });
            (station, height_and_gradient) = (station + grade.length, reached);
        }
        if self.has_late_profile {
            design.vertical.remove(0);
        }
        Ok(design)
    }

    pub(super) fn write(&self, dialect: Dialect, units: Units) -> Result<Rendered, String> {
        let mut design = self.design().map_err(|fault| fault.to_string())?;
        if dialect == Dialect::Legacy && !design.cant.is_empty() {
            // Legacy cant cannot start at distance 0 (U2).
            design.cant.remove(0);
        }
        let (text, written) = in_units(design, units)
            .write(render::alignment_dialect(dialect)?)
            .map_err(|cause| cause.to_string())?;
        Ok(Rendered {
            file: text.into_bytes(),
            curve: written.curve.0,
        })
    }

    pub(super) fn is_within(&self, scope: &Scope, dialect: Dialect) -> bool {
        if self.repeats > 1 {
            return self.unrolled().is_within(scope, dialect);
        }
        let is_sound = |element: &PlanSegment| {
            let [start, end] = element.radii();
            let fits = |radius: f64| {
                scope.radius.contains(&radius.abs()) && element.length <= scope.turn * radius.abs()
            };
            let has_shape = match element.shape {
                PlanShape::Line => true,
                PlanShape::Arc { radius } => radius != 0.0,
                PlanShape::Transition(_) => start != end,
            };
            has_shape
                && element.kink.abs() <= SHARPEST_KINK
                && scope.length.contains(&element.length)
                && [start, end].into_iter().filter(|r| *r != 0.0).all(fits)
        };
        let ramps = self.plan.iter().filter_map(|element| element.ramp);
        let highest = highest_cant(scope, ramps.clone().any(|(law, _)| law == Law::Viennese));
        let mut rails = ramps.map(|(_, end)| end).chain(self.cant);
        !self.plan.is_empty()
            && self.direction.abs() <= TAU
            && self.plan.iter().all(is_sound)
            && rails.all(|[left, right]| {
                left.abs().max(right.abs()).max((right - left).abs()) <= highest
            })
            && (self.cant.is_none() || !self.grades.is_empty())
            && (!self.has_late_profile || (self.grades.len() > 1 && self.cant.is_none()))
            && self.has_profile_within(scope)
            && (scope.takes_open_readings || self.is_scored_in(dialect))
    }

    fn has_profile_within(&self, scope: &Scope) -> bool {
        let mut height_and_gradient = [self.height, self.gradient];
        let is_sound = |grade: &ProfileSegment| {
            let has_radius = match grade.shape {
                ProfileShape::Circle(ArcParameter::Radius(radius))
                | ProfileShape::Parabola(ArcParameter::Radius(radius)) => {
                    scope.vertical_radius.contains(&radius.abs())
                }
                _ => true,
            };
            height_and_gradient = grade
                .laid(height_and_gradient)
                .map_or([f64::NAN; 2], |(_, end)| end);
            has_radius
                && grade.length >= *scope.length.start()
                && height_and_gradient[1].abs() <= scope.gradient
        };
        self.gradient.abs() <= scope.gradient && self.grades.iter().all(is_sound)
    }

    /// Whether the standard gives it one meaning in that dialect.
    fn is_scored_in(&self, dialect: Dialect) -> bool {
        let forms = draw::scored_forms(dialect, self.cant.is_some());
        let has_its_cant = |element: &PlanSegment| {
            dialect != Dialect::Layout
                || element.transition_type() != Some(VIENNESE)
                || element.ramp.is_some_and(|(law, _)| law == Law::Viennese)
        };
        let is_scored = |element: &PlanSegment| {
            element
                .transition_type()
                .is_none_or(|transition_type| forms.contains(&transition_type))
                && has_its_cant(element)
                && (element.ramp).is_none_or(|(law, _)| draw::scored_ramps(dialect).contains(&law))
        };
        let may_be_canted = match dialect {
            Dialect::Legacy => self.plan.len() > 1 && self.plan[0].ramp.is_none(),
            // Only a ramp needs the scale that U15 leaves open.
            Dialect::Geometry => self.plan.iter().all(|element| element.ramp.is_none()),
            _ => true,
        };
        // Later stations could depend on how a parabola's length is read (U14).
        let is_parabola = |grade: &ProfileSegment| matches!(grade.shape, ProfileShape::Parabola(_));
        let has_inner_parabola = self.grades.iter().rev().skip(1).any(is_parabola);
        self.plan.iter().all(is_scored)
            && (self.cant.is_none() || may_be_canted)
            // No other dialect says that the cant is constant (U9).
            && (!self.omits_end_cant || dialect == Dialect::Layout)
            && !(dialect == Dialect::Geometry && has_inner_parabola)
    }
}

fn highest_cant(scope: &Scope, has_viennese_ramp: bool) -> f64 {
    if has_viennese_ramp && !scope.takes_open_readings {
        SCORED_VIENNESE_CANT
    } else {
        HIGHEST_CANT
    }
}

/// A design in metres and radians, restated in other units.
pub(crate) fn in_units(mut design: Design, units: Units) -> Design {
    let mut lengths: Vec<&mut f64> = design.rail_head_distance.iter_mut().collect();
    for segment in &mut design.horizontal {
        segment.start_direction = in_unit(segment.start_direction, units.radians);
        lengths.extend(&mut segment.start_point);
        lengths.push(&mut segment.segment_length);
        lengths.extend(&mut segment.gravity_center_line_height);
        lengths.extend(plan_radii(&mut segment.shape));
    }
    for segment in &mut design.vertical {
        lengths.extend([
            &mut segment.start_dist_along,
            &mut segment.horizontal_length,
            &mut segment.start_height,
        ]);
        lengths.extend(profile_radii(&mut segment.shape));
    }
    for segment in &mut design.cant {
        lengths.extend([
            &mut segment.start_dist_along,
            &mut segment.horizontal_length,
        ]);
        lengths.extend(&mut segment.start_cant);
        lengths.extend(segment.end_cant.iter_mut().flatten());
    }
    for length in lengths {
        *length = in_unit(*length, units.metres);
    }
    Design { units, ..design }
}

pub(crate) fn plan_radii(shape: &mut PlanShape) -> Vec<&mut f64> {
    match shape {
        PlanShape::Line => Vec::new(),
        PlanShape::Arc { radius } => vec![radius],
        PlanShape::Transition(transition) => transition_radii(transition),
    }
}

pub(crate) fn profile_radii(shape: &mut ProfileShape) -> Vec<&mut f64> {
    match shape {
        ProfileShape::Circle(ArcParameter::Radius(radius))
        | ProfileShape::Parabola(ArcParameter::Radius(radius)) => vec![radius],
        ProfileShape::Transition(transition) => transition_radii(transition),
        _ => Vec::new(),
    }
}

fn transition_radii(transition: &mut Transition) -> Vec<&mut f64> {
    vec![&mut transition.start_radius, &mut transition.end_radius]
}
