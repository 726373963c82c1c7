//! An IfcCompositeCurve of IfcCompositeCurveSegment, whose parents may run either way.

use glam::DVec2;
use ifc_gauge_kernel::internal::{FileBuilder, Id, List, Real, Schema, Units};

use super::{Draw, Features, Number, Scope, draw_place, edits, in_unit, those};
use crate::cases::render::Rendered;

/// In radians.
const SHARPEST_KINK: f64 = 1.5;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Composite {
    start: [f64; 2],
    segments: Vec<Segment>,
}

#[derive(Debug, Clone, PartialEq)]
struct Segment {
    /// The angle by which it breaks away from the one before, or from +x.
    kink: f64,
    length: f64,
    parent: Parent,
    same_sense: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Parent {
    Polyline,
    /// A trimmed IfcLine. The magnitude is in the file's unit.
    Line {
        magnitude: f64,
    },
    /// A trimmed IfcCircle. The radius is positive to the left.
    Arc {
        radius: f64,
    },
}

impl Composite {
    pub(super) fn draw(draw: &mut Draw, scope: &Scope) -> Self {
        let start = draw_place(draw);
        let segments = (0..=draw.below(4)).map(|_| {
            let radius = draw.sign() * draw.magnitude(&(*scope.radius.start()..=1000.0));
            let magnitude = draw.pick(&[1.0, 1.0, 0.5, 10.0]);
            let parents = [
                Parent::Polyline,
                Parent::Line { magnitude },
                Parent::Arc { radius },
            ];
            Segment {
                kink: draw.pick(&[0.0, 1.0]) * draw.within(SHARPEST_KINK) + 0.0,
                length: draw.magnitude(&(*scope.length.start()..=radius.abs())),
                parent: draw.pick(&parents),
                same_sense: !draw.one_in(4),
            }
        });
        Self {
            start,
            segments: segments.collect(),
        }
    }

    pub(super) fn write(&self, units: Units) -> Rendered {
        let mut file = FileBuilder::new(Schema::Ifc4x3, units);
        let (mut point, mut heading) = (DVec2::from(self.start), 0.0);
        let mut written = Vec::new();
        for (position, segment) in self.segments.iter().enumerate() {
            heading += segment.kink;
            let parent = segment.write(&mut file, &mut point, &mut heading);
            let is_last = position + 1 == self.segments.len();
            let transition = if is_last {
                "DISCONTINUOUS"
            } else {
                "CONTINUOUS"
            };
            let sense = logical(segment.same_sense);
            written.push(file.add(format_args!(
                "IFCCOMPOSITECURVESEGMENT(.{transition}.,{sense},{parent})"
            )));
        }
        let curve = file.add(format_args!("IFCCOMPOSITECURVE({},.U.)", List(&written)));
        file.product(curve, 2);
        Rendered {
            file: file.text().into_bytes(),
            curve: curve.0,
        }
    }

    pub(super) fn is_within(&self, scope: &Scope) -> bool {
        let is_sound = |segment: &Segment| {
            let has_size = match segment.parent {
                Parent::Polyline => true,
                Parent::Line { magnitude } => magnitude > 0.0,
                Parent::Arc { radius } => {
                    scope.radius.contains(&radius.abs()) && segment.length <= radius.abs()
                }
            };
            has_size
                && scope.length.contains(&segment.length)
                && segment.kink.abs() <= SHARPEST_KINK
        };
        !self.segments.is_empty() && self.segments.iter().all(is_sound)
    }

    pub(super) fn features(&self) -> Features {
        let mut features = those([
            ("composite", true),
            ("moved", self.start != [0.0; 2]),
            ("joint", self.segments.len() > 1),
        ]);
        for Segment {
            kink,
            parent,
            same_sense,
            ..
        } in &self.segments
        {
            features.extend(those([
                ("turned", *kink != 0.0),
                ("backwards", !same_sense),
                ("arc", matches!(parent, Parent::Arc { .. })),
                ("trimmed-line", matches!(parent, Parent::Line { .. })),
                (
                    "magnitude",
                    matches!(parent, Parent::Line { magnitude } if *magnitude != 1.0),
                ),
            ]));
        }
        features
    }

    pub(super) fn simpler(&self) -> Vec<Self> {
        let mut simpler = edits(self, &[&|it| it.start = [0.0; 2]]);
        for position in (0..self.segments.len()).rev() {
            simpler.extend(edits(
                self,
                &[
                    &|it| _ = it.segments.remove(position),
                    &|it| it.segments[position].parent = Parent::Polyline,
                    &|it| it.segments[position].same_sense = true,
                    &|it| it.segments[position].kink = 0.0,
                    &|it| {
                        if let Parent::Line { magnitude } = &mut it.segments[position].parent {
                            *magnitude = 1.0;
                        }
                    },
                ],
            ));
        }
        simpler
    }

    pub(super) fn numbers(&mut self) -> Vec<Number<'_>> {
        let mut numbers: Vec<_> = self.start.iter_mut().map(Number::Length).collect();
        for segment in &mut self.segments {
            numbers.push(Number::Angle(&mut segment.kink));
            numbers.push(Number::Length(&mut segment.length));
            if let Parent::Arc { radius } = &mut segment.parent {
                numbers.push(Number::Length(radius));
            }
        }
        numbers
    }
}

impl Segment {
    /// Adds its parent curve, and moves the point and the heading on to its end.
    fn write(&self, file: &mut FileBuilder, point: &mut DVec2, heading: &mut f64) -> Id {
        let Units { metres, radians } = file.units;
        let scaled = |point: DVec2| point.to_array().map(|it| in_unit(it, metres));
        let (start, ahead) = (*point, DVec2::from_angle(*heading));
        *point += self.length * ahead;
        let (basis, trims, is_forward) = match self.parent {
            Parent::Polyline => {
                let ends = self.in_order([start, *point]);
                let points = ends.map(|end| file.point(&scaled(end)));
                return file.add(format_args!("IFCPOLYLINE({})", List(&points)));
            }
            Parent::Line { magnitude } => {
                let [origin, _] = self.in_order([start, *point]);
                let [way, _] = self.in_order([ahead, -ahead + 0.0]);
                let (origin, way) = (file.point(&scaled(origin)), file.direction(&way.to_array()));
                let vector = file.add(format_args!("IFCVECTOR({way},{})", Real(magnitude)));
                let line = file.add(format_args!("IFCLINE({origin},{vector})"));
                (line, [0.0, in_unit(self.length, metres * magnitude)], true)
            }
            Parent::Arc { radius } => {
                let (outwards, turn) = (-ahead.perp() * radius, self.length / radius);
                let centre = start - outwards;
                *point = centre + DVec2::from_angle(turn).rotate(outwards);
                *heading += turn;
                // The x axis meets the end from which the arc runs anticlockwise.
                let first = if radius > 0.0 { start } else { *point };
                let x_axis = (first - centre).normalize() + 0.0;
                let position = file.placement_2d(scaled(centre), x_axis.into());
                let size = Real(in_unit(radius.abs(), metres));
                let circle = file.add(format_args!("IFCCIRCLE({position},{size})"));
                let mut trims = [0.0, in_unit(turn.abs(), radians)];
                let is_forward = (radius > 0.0) == self.same_sense;
                if !is_forward {
                    trims.reverse();
                }
                (circle, trims, is_forward)
            }
        };
        let ([first, second], sense) = (trims.map(Real), logical(is_forward));
        file.add(format_args!("IFCTRIMMEDCURVE({basis},(IFCPARAMETERVALUE({first})),(IFCPARAMETERVALUE({second})),{sense},.PARAMETER.)"))
    }

    /// A pair in the order of travel, as the parent has it.
    fn in_order(&self, [first, second]: [DVec2; 2]) -> [DVec2; 2] {
        if self.same_sense {
            [first, second]
        } else {
            [second, first]
        }
    }
}

fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}
