//! Drawing an alignment, with a mix of features that is itself drawn.

use std::f64::consts::TAU;

use ifc_gauge_kernel::internal::{
    ArcParameter, Law, PlanShape, ProfileShape, Transition, TransitionType,
};

use super::{
    Alignment, CLOTHOID, PlanSegment, ProfileSegment, SHARPEST_KINK, VIENNESE, highest_cant,
};
use crate::fuzzing::generate::{Draw, Scope, draw_place};
use crate::protocol::Dialect;

const MOST_SEGMENTS: usize = 6;

/// The laws that every dialect has come first.
const LAWS: [Law; 6] = [
    Law::Linear,
    Law::Bloss,
    Law::Cosine,
    Law::Sine,
    Law::Helmert,
    Law::Viennese,
];

/// No cubic (U5), no legacy Helmert curve (U6), and no layout of a Viennese bend without cant (U8).
pub(super) fn scored_forms(dialect: Dialect, has_cant: bool) -> Vec<TransitionType> {
    let laws = match dialect {
        Dialect::Legacy => &LAWS[..4],
        Dialect::Layout if !has_cant => &LAWS[..5],
        _ => &LAWS[..],
    };
    laws.iter().copied().map(TransitionType::Spiral).collect()
}

/// No legacy cant transition (U10).
pub(super) fn scored_ramps(dialect: Dialect) -> &'static [Law] {
    match dialect {
        Dialect::Legacy => &LAWS[..1],
        _ => &LAWS,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum PlanType {
    Line,
    Arc,
    Transition(TransitionType),
}

#[derive(Clone, Copy, PartialEq)]
enum ProfileType {
    Line,
    Circle,
    Parabola,
    Transition,
}

impl Alignment {
    pub(crate) fn draw(draw: &mut Draw, scope: &Scope, dialect: Dialect, with_cant: bool) -> Self {
        let is_open = scope.takes_open_readings;
        // The scale of cant in the geometry layer is open (U15).
        let has_cant = with_cant && (is_open || dialect != Dialect::Geometry) && draw.one_in(3);
        let has_profile = has_cant || draw.one_in(2);
        let mut forms = scored_forms(dialect, has_cant);
        if is_open {
            forms.extend(match dialect {
                Dialect::Legacy => [
                    TransitionType::CubicAlongX,
                    TransitionType::Spiral(Law::Helmert),
                ],
                _ => [TransitionType::CubicAlongCurve, VIENNESE],
            });
        }
        let mut kinds = vec![PlanType::Line, PlanType::Arc];
        kinds.extend(draw.some_of(&forms).into_iter().map(PlanType::Transition));
        let kinds = draw.some_of(&kinds);

        let mut alignment = Self {
            start: draw_place(draw),
            direction: draw.pick(&[0.0, 1.0, 1.0]) * draw.within(TAU) + 0.0,
            plan: Vec::new(),
            height: 0.0,
            gradient: 0.0,
            grades: Vec::new(),
            cant: None,
            repeats: 1,
            has_late_profile: false,
            omits_end_cant: false,
        };
        let least = 1 + usize::from(has_cant && dialect == Dialect::Legacy);
        for _ in 0..least + draw.below(MOST_SEGMENTS) {
            let kind = draw.pick(&kinds);
            let element = draw_plan_segment(draw, scope, kind, alignment.plan.last());
            alignment.plan.push(element);
        }
        if has_profile {
            alignment.draw_profile(draw, scope, dialect);
        }
        if has_cant {
            alignment.draw_cant(draw, scope, dialect);
        }
        alignment
    }

    /// Repeats it until it has at least that many segments in plan or profile. Its transitions become clothoids,
    /// since some libraries take minutes over hundreds of the others.
    pub(crate) fn lengthen(&mut self, segments: usize) {
        self.plan.iter_mut().for_each(PlanSegment::make_clothoid);
        self.repeats = segments.div_ceil(self.plan.len().max(self.grades.len()));
    }

    /// The only cant that is scored in the geometry layer.
    pub(crate) fn draw_constant_cant(&mut self, draw: &mut Draw, scope: &Scope) {
        if !self.grades.is_empty() {
            self.draw_cant(draw, scope, Dialect::Geometry);
            self.plan.iter_mut().for_each(|element| element.ramp = None);
        }
    }

    pub(crate) fn draw_kink(&mut self, draw: &mut Draw) {
        if self.plan.len() > 1 {
            let position = draw.below(self.plan.len() - 1);
            self.plan[position].kink = draw.within(SHARPEST_KINK);
        }
    }

    pub(crate) fn start_profile_late(&mut self) {
        self.has_late_profile = self.grades.len() > 1 && self.cant.is_none();
    }

    pub(crate) fn omit_end_cant(&mut self) {
        self.omits_end_cant = self.cant.is_some();
    }

    /// Makes one segment an arc that is all but straight.
    pub(crate) fn draw_flat_arc(&mut self, draw: &mut Draw, scope: &Scope) {
        let radius = draw.sign() * draw.magnitude(&(1e6..=*scope.radius.end()));
        let position = draw.below(self.plan.len());
        self.plan[position].shape = PlanShape::Arc { radius };
    }

    pub(crate) fn remove_profile(&mut self) {
        self.grades.clear();
    }

    pub(crate) fn make_level(&mut self) {
        self.gradient = 0.0;
        (self.grades.iter_mut()).for_each(|grade| grade.shape = ProfileShape::Line);
    }

    pub(crate) fn make_straight_along_x(&mut self) {
        self.direction = 0.0;
        for element in &mut self.plan {
            (element.shape, element.kink) = (PlanShape::Line, 0.0);
        }
    }

    fn draw_profile(&mut self, draw: &mut Draw, scope: &Scope, dialect: Dialect) {
        use ProfileType::{Circle, Line, Parabola};
        let kinds = [Line, Circle, Parabola, ProfileType::Transition];
        let kinds = draw.some_of(&kinds[..3 + usize::from(scope.takes_open_readings)]);
        let height = draw.within(*scope.height.end());
        self.height = if scope.height.contains(&height) {
            height
        } else {
            -height
        };
        self.gradient = draw.within(scope.gradient);
        let shortest = *scope.length.start();
        let (mut left, mut height_and_gradient) = (self.length(), [self.height, self.gradient]);
        while left > 0.0 {
            let mut kind = draw.pick(&kinds);
            let mut length = draw.magnitude(&scope.length);
            let ends_it = self.grades.len() + 1 == MOST_SEGMENTS
                || (kind == Parabola && dialect == Dialect::Geometry && !scope.takes_open_readings);
            if ends_it || left - length < shortest {
                length = left;
            }
            // A transition takes over the curvature before it, which a parabola does not state.
            let before = match self.grades.last().map(|grade| grade.shape) {
                Some(ProfileShape::Circle(ArcParameter::Radius(radius))) => radius,
                Some(ProfileShape::Transition(transition)) => transition.end_radius,
                Some(ProfileShape::Parabola(_)) if kind == ProfileType::Transition => {
                    kind = Line;
                    0.0
                }
                _ => 0.0,
            };
            let (least, most) = scope.vertical_radius.clone().into_inner();
            let least = least.max(length / scope.gradient).min(most);
            let radius = draw.sign() * draw.magnitude(&(least..=most));
            let law = draw.pick(&LAWS[..5]);
            let shape = |radius| match kind {
                Line => ProfileShape::Line,
                Circle => ProfileShape::Circle(ArcParameter::Radius(radius)),
                Parabola => ProfileShape::Parabola(ArcParameter::Radius(radius)),
                ProfileType::Transition => ProfileShape::Transition(Transition {
                    transition_type: TransitionType::Spiral(law),
                    start_radius: before,
                    end_radius: radius,
                }),
            };
            // Where a bend grows too steep its opposite is tried, and a straight never does.
            let fits = |shape| {
                let grade = ProfileSegment { length, shape };
                let is_gentle = kind != ProfileType::Transition
                    || shape == ProfileShape::Line
                    || before == 0.0
                    || before.abs() >= least;
                let (_, end) = is_gentle.then(|| grade.laid(height_and_gradient))?.ok()?;
                (end[1].abs() <= scope.gradient).then_some((grade, end))
            };
            let shapes = [shape(radius), shape(-radius), ProfileShape::Line];
            if let Some((grade, end)) = shapes.into_iter().find_map(fits) {
                self.grades.push(grade);
                height_and_gradient = end;
            }
            left -= length;
        }
    }

    fn draw_cant(&mut self, draw: &mut Draw, scope: &Scope, dialect: Dialect) {
        let laws = draw.some_of(match dialect {
            Dialect::Legacy if scope.takes_open_readings => &LAWS[..5],
            _ => scored_ramps(dialect),
        });
        let has_bend = self
            .plan
            .iter()
            .any(|element| element.transition_type() == Some(VIENNESE));
        let highest = highest_cant(scope, has_bend || laws.contains(&Law::Viennese));
        // The track turns about a rail, or about its centre.
        let shares = draw.pick(&[[0.0, 1.0], [1.0, 0.0], [-0.5, 0.5]]);
        let rails = |draw: &mut Draw| {
            let cant = draw.within(highest);
            let cant = if shares[0] < 0.0 { cant } else { cant.abs() };
            shares.map(|share| share * cant + 0.0)
        };
        self.cant = Some(rails(draw));
        let uncanted = usize::from(dialect == Dialect::Legacy);
        for element in &mut self.plan[uncanted..] {
            if element.transition_type() == Some(VIENNESE) {
                element.ramp = Some((Law::Viennese, rails(draw)));
            } else if draw.one_in(2) {
                element.ramp = Some((draw.pick(&laws), rails(draw)));
            }
        }
    }
}

fn draw_plan_segment(
    draw: &mut Draw,
    scope: &Scope,
    kind: PlanType,
    before: Option<&PlanSegment>,
) -> PlanSegment {
    let radius = |draw: &mut Draw| draw.sign() * draw.magnitude(&scope.radius);
    let first = match before {
        Some(element) if !draw.one_in(4) => element.radii()[1],
        _ if draw.one_in(2) => radius(draw),
        _ => 0.0,
    };
    let other = radius(draw);
    let shape = match kind {
        PlanType::Line => PlanShape::Line,
        PlanType::Arc if first == 0.0 => PlanShape::Arc { radius: other },
        PlanType::Arc => PlanShape::Arc { radius: first },
        PlanType::Transition(transition_type) => {
            // No page defines a cubic between two arcs.
            let is_cubic = !matches!(transition_type, TransitionType::Spiral(_));
            let ends_straight = first != 0.0 && (is_cubic || other == first || draw.one_in(2));
            PlanShape::Transition(Transition {
                transition_type,
                start_radius: first,
                end_radius: if ends_straight { 0.0 } else { other },
            })
        }
    };
    let mut element = PlanSegment {
        length: 0.0,
        shape,
        ramp: None,
        kink: 0.0,
    };
    let (mut shortest, mut longest) = scope.length.clone().into_inner();
    for radius in element.radii().into_iter().filter(|radius| *radius != 0.0) {
        longest = longest.min(scope.turn * radius.abs());
    }
    if element
        .transition_type()
        .is_some_and(|transition_type| transition_type != CLOTHOID)
    {
        // Only a clothoid is ever built a few metres long.
        shortest = (20.0 * shortest).min(longest);
    }
    element.length = draw.magnitude(&(shortest..=longest));
    element
}
