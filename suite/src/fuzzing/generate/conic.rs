//! A circle or an ellipse, whole or trimmed.

use std::f64::consts::TAU;

use glam::DVec3;
use ifc_gauge_kernel::internal::Units;

use super::frame::Frame;
use super::{Cells, Draw, Features, Number, Scope, Span, cell, edits, row, those};

/// In metres.
const SEMI_AXIS: Span = 0.1..=50_000.0;

/// Trims that are nearly a whole turn apart are open (U17).
const SWEEP: Span = 0.01..=TAU - 0.01;

/// A turn that is rounded down is scored all the same.
const ALMOST_A_TURN: Trim = Trim {
    parameters: [0.0, TAU - 5e-5],
    sense_agreement: true,
    by_points: false,
};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Conic {
    pub frame: Frame,
    pub semi_axis_1: f64,
    /// `None` on a circle.
    pub semi_axis_2: Option<f64>,
    pub trim: Option<Trim>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Trim {
    pub parameters: [f64; 2],
    pub sense_agreement: bool,
    /// Whether the file gives the points at the parameters in their place.
    pub by_points: bool,
}

impl Trim {
    /// The angle from the first trim to the second, in the direction of travel.
    pub(crate) fn sweep(&self) -> f64 {
        let [first, second] = self.parameters;
        let sense = if self.sense_agreement { 1.0 } else { -1.0 };
        (sense * (second - first)).rem_euclid(TAU)
    }

    pub(crate) fn reversed(self) -> Self {
        Self {
            parameters: [self.parameters[1], self.parameters[0]],
            sense_agreement: !self.sense_agreement,
            ..self
        }
    }

    fn is_sound(&self) -> bool {
        let [first, second] = self.parameters;
        *self == ALMOST_A_TURN || (SWEEP.contains(&self.sweep()) && (second - first).abs() < TAU)
    }

    fn crosses_seam(&self) -> bool {
        (self.parameters[0] > self.parameters[1]) == self.sense_agreement
    }
}

impl Conic {
    pub(crate) fn draw(draw: &mut Draw, scope: &Scope) -> Self {
        let is_3d = draw.one_in(3);
        let semi_axis_1 = draw.magnitude(&SEMI_AXIS);
        let second = (semi_axis_1 / scope.aspect).max(*SEMI_AXIS.start())
            ..=(semi_axis_1 * scope.aspect).min(*SEMI_AXIS.end());
        let trim = Trim {
            parameters: [draw.within(TAU).abs(), draw.within(TAU).abs()],
            sense_agreement: !draw.one_in(2),
            by_points: draw.one_in(3),
        };
        Self {
            frame: Frame::draw(draw, is_3d),
            semi_axis_1,
            semi_axis_2: draw.one_in(2).then(|| draw.magnitude(&second)),
            trim: (!draw.one_in(4) && trim.is_sound()).then_some(trim),
        }
    }

    pub(super) fn trim_to_almost_a_turn(&mut self) {
        self.trim = Some(ALMOST_A_TURN);
    }

    pub(crate) fn semi_axes(&self) -> [f64; 2] {
        let first = self.semi_axis_1;
        [first, self.semi_axis_2.unwrap_or(first)]
    }

    /// λ(u) = C + a·cos u·x + b·sin u·y
    pub(crate) fn point(&self, u: f64) -> DVec3 {
        let [a, b] = self.semi_axes();
        let local = DVec3::new(a * u.cos(), b * u.sin(), 0.0);
        self.frame.transform().transform_point3(local)
    }

    pub(super) fn cells(&self, units: Units) -> Cells {
        let length = |value| cell(&[value], units.metres);
        let (entity, mut own) = match self.semi_axis_2 {
            None => ("IfcCircle", row([("radius", length(self.semi_axis_1))])),
            Some(second) => (
                "IfcEllipse",
                row([
                    ("semiaxis1", length(self.semi_axis_1)),
                    ("semiaxis2", length(second)),
                ]),
            ),
        };
        own.extend(self.frame.cells("position", units));
        let Some(trim) = self.trim else {
            own.insert("entity".into(), entity.into());
            return own;
        };
        let dimension = self.frame.dimension();
        let [first, second] = trim.parameters.map(|u| match trim.by_points {
            true => cell(&self.point(u).to_array()[..dimension], units.metres),
            false => cell(&[u], units.radians),
        });
        let master = ["PARAMETER", "CARTESIAN"][usize::from(trim.by_points)];
        let mut cells = row([
            ("entity", "IfcTrimmedCurve".into()),
            ("basiscurve", entity.into()),
            ("trim1", first),
            ("trim2", second),
            ("senseagreement", trim.sense_agreement.to_string()),
            ("masterrepresentation", master.into()),
        ]);
        let of_basis = |(column, cell)| (format!("basiscurve.{column}"), cell);
        cells.extend(own.into_iter().map(of_basis));
        cells
    }

    pub(super) fn is_within(&self, scope: &Scope) -> bool {
        let [a, b] = self.semi_axes();
        self.frame.is_sound()
            && [a, b].iter().all(|axis| SEMI_AXIS.contains(axis))
            && (a / scope.aspect..=a * scope.aspect).contains(&b)
            && self.trim.is_none_or(|trim| trim.is_sound())
    }

    pub(super) fn features(&self) -> Features {
        let trim = self.trim;
        let mut features = those([
            ("circle", self.semi_axis_2.is_none()),
            ("ellipse", self.semi_axis_2.is_some()),
            ("trimmed", trim.is_some()),
            ("by-points", trim.is_some_and(|trim| trim.by_points)),
            ("across-seam", trim.is_some_and(|trim| trim.crosses_seam())),
            ("almost-a-turn", trim == Some(ALMOST_A_TURN)),
            ("backwards", trim.is_some_and(|trim| !trim.sense_agreement)),
        ]);
        features.extend(self.frame.features());
        features
    }

    pub(super) fn simpler(&self) -> Vec<Self> {
        let mut simpler = edits(
            self,
            &[
                &|it| it.trim = None,
                &|it| it.semi_axis_2 = None,
                &|it| {
                    let crossing = it.trim.iter_mut().filter(|trim| trim.crosses_seam());
                    crossing.for_each(|trim| trim.parameters.reverse());
                },
                &|it| it.trim.iter_mut().for_each(|trim| trim.by_points = false),
                &|it| {
                    let backwards = it.trim.filter(|trim| !trim.sense_agreement);
                    it.trim = backwards.map(Trim::reversed).or(it.trim);
                },
            ],
        );
        let frames = self.frame.simpler().into_iter();
        simpler.extend(frames.map(|frame| Self { frame, ..*self }));
        simpler
    }

    pub(super) fn numbers(&mut self) -> Vec<Number<'_>> {
        let mut numbers = self.frame.numbers();
        numbers.push(Number::Length(&mut self.semi_axis_1));
        numbers.extend(self.semi_axis_2.as_mut().map(Number::Length));
        let trims = self.trim.iter_mut().flat_map(|trim| &mut trim.parameters);
        numbers.extend(trims.map(Number::Angle));
        numbers
    }
}
