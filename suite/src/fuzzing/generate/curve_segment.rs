//! One IfcCurveSegment, cut from anywhere on a parent that lies anywhere, in either sense.

use ifc_gauge_kernel::internal::Units;

use super::frame::Frame;
use super::{Cells, Draw, Features, Number, Scope, cell, edits, row, those};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct CurveSegment {
    placement: Frame,
    parent: Parent,
    parent_position: Frame,
    start: f64,
    length: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Parent {
    Line,
    Circle { radius: f64 },
    Clothoid { constant: f64 },
}

impl CurveSegment {
    pub(super) fn draw(draw: &mut Draw, scope: &Scope) -> Self {
        let size = draw.magnitude(&scope.radius);
        let constant = draw.sign() * size;
        let parent = draw.pick(&[
            Parent::Line,
            Parent::Circle { radius: size },
            Parent::Clothoid { constant },
        ]);
        // Start and length together stay within the reach.
        let half = (0.5 * parent.reach(scope)).min(*scope.length.end());
        let shortest = scope.length.start().min(half);
        Self {
            placement: Frame::draw(draw, false),
            parent,
            parent_position: match draw.one_in(3) {
                true => Frame::draw(draw, false),
                false => Frame::ORIGIN,
            },
            start: draw.pick(&[0.0, 1.0]) * draw.within(half) + 0.0,
            length: draw.sign() * draw.magnitude(&(shortest..=half)),
        }
    }

    pub(super) fn cells(&self, units: Units) -> Cells {
        let length = |value| cell(&[value], units.metres);
        let position = &self.parent_position;
        let mut cells = match self.parent {
            Parent::Line => row([
                ("parentcurve", "IfcLine".into()),
                (
                    "parentcurve.pnt",
                    cell(&position.location[..2], units.metres),
                ),
                (
                    "parentcurve.dir.orientation",
                    cell(&position.ref_direction[..2], 1.0),
                ),
                ("parentcurve.dir.magnitude", "1".into()),
            ]),
            Parent::Circle { radius } => row([
                ("parentcurve", "IfcCircle".into()),
                ("parentcurve.radius", length(radius)),
            ]),
            Parent::Clothoid { constant } => row([
                ("parentcurve", "IfcClothoid".into()),
                ("parentcurve.clothoidconstant", length(constant)),
            ]),
        };
        if self.parent != Parent::Line {
            cells.extend(position.cells("parentcurve.position", units));
        }
        cells.extend(self.placement.cells("placement", units));
        cells.extend(row([
            ("entity", "IfcCurveSegment".into()),
            ("segmentstart", length(self.start)),
            ("segmentlength", length(self.length)),
        ]));
        cells
    }

    pub(super) fn is_within(&self, scope: &Scope) -> bool {
        let has_size = match self.parent {
            Parent::Line => true,
            Parent::Circle { radius: size } | Parent::Clothoid { constant: size } => {
                scope.radius.contains(&size.abs())
            }
        };
        has_size
            && self.placement.is_sound()
            && self.parent_position.is_sound()
            && scope.length.contains(&self.length.abs())
            && self.start.abs() + self.length.abs() <= self.parent.reach(scope)
    }

    pub(super) fn features(&self) -> Features {
        let mut features = those([
            ("parent-placed", self.parent_position != Frame::ORIGIN),
            ("segment-start", self.start != 0.0),
            ("backwards", self.length < 0.0),
        ]);
        features.insert(match self.parent {
            Parent::Line => "line",
            Parent::Circle { .. } => "arc",
            Parent::Clothoid { .. } => "clothoid",
        });
        features.extend(self.placement.features());
        features
    }

    pub(super) fn simpler(&self) -> Vec<Self> {
        let mut simpler = edits(
            self,
            &[
                &|it| it.parent = Parent::Line,
                &|it| it.parent_position = Frame::ORIGIN,
                &|it| it.start = 0.0,
                &|it| it.length = it.length.abs(),
            ],
        );
        simpler.extend(self.placement.simpler().into_iter().map(|placement| Self {
            placement,
            ..self.clone()
        }));
        simpler
    }

    pub(super) fn numbers(&mut self) -> Vec<Number<'_>> {
        let mut numbers = self.placement.numbers();
        numbers.extend(self.parent_position.numbers());
        numbers.extend([&mut self.start, &mut self.length].map(Number::Length));
        if let Parent::Circle { radius: size } | Parent::Clothoid { constant: size } =
            &mut self.parent
        {
            numbers.push(Number::Length(size));
        }
        numbers
    }
}

impl Parent {
    /// How far from its origin it has turned as much as `scope` allows.
    fn reach(self, scope: &Scope) -> f64 {
        match self {
            Self::Line => f64::INFINITY,
            Self::Circle { radius } => radius * scope.turn,
            Self::Clothoid { constant } => constant.abs() * (2.0 * scope.turn).sqrt(),
        }
    }
}
