//! An IfcPolyline, or an IfcIndexedPolyCurve of lines and three-point arcs.

use glam::DVec3;
use ifc_gauge_kernel::internal::{FileBuilder, List, Real, Schema, Units};

use super::{Cells, Draw, Features, Number, cell, draw_place, edits, row, those};

/// In metres.
const SHORTEST_LEG: f64 = 0.1;

/// The sine of the angle at an arc's middle point. Nearer to a line, rounding decides the arc.
const LEAST_BEND: f64 = 0.01;

/// The ratio of the middle point's distances from an arc's ends. Beyond 2 the arc is open (U33).
const MOST_UNEVEN: f64 = 1.99;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct PolyCurve {
    is_indexed: bool,
    is_3d: bool,
    origin: [f64; 3],
    /// Measured from the origin, where the curve starts.
    steps: Vec<Step>,
}

#[derive(Debug, Clone, PartialEq)]
struct Step {
    /// The middle point of an arc.
    via: Option<[f64; 3]>,
    to: [f64; 3],
}

/// A line or an arc, by its points in the file.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Leg {
    pub from: DVec3,
    pub via: Option<DVec3>,
    pub to: DVec3,
}

impl PolyCurve {
    pub(crate) fn draw(draw: &mut Draw) -> Self {
        let (is_indexed, is_3d) = (!draw.one_in(3), draw.one_in(3));
        let has_arcs = is_indexed && !draw.one_in(3);
        let [x, y] = draw_place(draw);
        let size = draw.magnitude(&(10.0..=1000.0));
        let point = |draw: &mut Draw| {
            [size, size, if is_3d { size } else { 0.0 }].map(|limit| draw.within(limit))
        };
        let mut curve = Self {
            is_indexed,
            is_3d,
            origin: [x, y, 0.0],
            steps: Vec::new(),
        };
        for _ in 0..=draw.below(6) {
            let via = (has_arcs && draw.one_in(2)).then(|| point(draw));
            let to = point(draw);
            curve.steps.push(Step { via, to });
            if !curve.is_sound() {
                curve.steps.pop();
            }
        }
        if curve.steps.is_empty() {
            let to = [size, 0.0, 0.0];
            curve.steps.push(Step { via: None, to });
        }
        curve
    }

    pub(super) fn cells(&self, units: Units) -> Cells {
        let dimension = if self.is_3d { 3 } else { 2 };
        let written = |offset: [f64; 3]| {
            let point = DVec3::from(self.origin) + DVec3::from(offset);
            cell(&point.to_array()[..dimension], units.metres)
        };
        let (mut points, mut segments) = (vec![written([0.0; 3])], Vec::new());
        for step in &self.steps {
            let first = points.len();
            points.extend(step.via.into_iter().chain([step.to]).map(written));
            segments.push(match step.via {
                Some(_) => format!("IfcArcIndex({first} {} {})", first + 1, first + 2),
                None => format!("IfcLineIndex({first} {})", first + 1),
            });
        }
        if self.is_indexed {
            row([
                ("entity", "IfcIndexedPolyCurve".into()),
                ("points.coordlist", points.join("|")),
                ("segments", segments.join("|")),
            ])
        } else {
            row([
                ("entity", "IfcPolyline".into()),
                ("points", points.join("|")),
            ])
        }
    }

    pub(crate) fn legs(&self) -> Vec<Leg> {
        let origin = DVec3::from(self.origin);
        let mut reached = origin;
        let leg = |step: &Step| {
            let to = origin + DVec3::from(step.to);
            Leg {
                from: std::mem::replace(&mut reached, to),
                via: step.via.map(|via| origin + DVec3::from(via)),
                to,
            }
        };
        self.steps.iter().map(leg).collect()
    }

    /// A file in metres with the curve as the axis of an alignment, and the numbers of those two.
    pub(crate) fn write_as_alignment(&self) -> (String, u64, u64) {
        let mut file = FileBuilder::new(Schema::Ifc4x3, Units::default());
        let dimension = if self.is_3d { 3 } else { 2 };
        let written = |point: DVec3| List(&point.to_array().map(Real)[..dimension]).to_string();
        let (mut points, mut segments) = (vec![written(self.origin.into())], Vec::new());
        for leg in self.legs() {
            let first = points.len();
            points.extend(leg.via.into_iter().chain([leg.to]).map(written));
            let index = if leg.via.is_some() { "ARC" } else { "LINE" };
            let indices = Vec::from_iter(first..=points.len());
            segments.push(format!("IFC{index}INDEX({})", List(&indices)));
        }
        let (points, segments) = (List(&points), List(&segments));
        let points = file.add(format_args!(
            "IFCCARTESIANPOINTLIST{dimension}D({points},$)"
        ));
        let curve = file.add(format_args!("IFCINDEXEDPOLYCURVE({points},{segments},$)"));
        let alignment = file.alignment(&[("Axis", dimension, curve)]);
        (file.text(), curve.0, alignment.0)
    }

    fn has_arcs(&self) -> bool {
        self.steps.iter().any(|step| step.via.is_some())
    }

    pub(super) fn is_sound(&self) -> bool {
        let mut from = DVec3::ZERO;
        let is_sound = |step: &Step| {
            let to = DVec3::from(step.to);
            let from = std::mem::replace(&mut from, to);
            let bends = |via: DVec3| {
                let plan = [via - from, to - via];
                let [first, second] = plan.map(DVec3::length);
                // Otherwise one half would be more than half a turn, and far longer than the other.
                plan.iter().all(|half| half.dot(to - from) > 0.0)
                    && first.min(second) >= SHORTEST_LEG.max(first.max(second) / MOST_UNEVEN)
                    && plan[0].normalize().cross(plan[1].normalize()).length() >= LEAST_BEND
            };
            from.distance(to) >= SHORTEST_LEG && step.via.map(DVec3::from).is_none_or(bends)
        };
        !self.steps.is_empty()
            && self.steps.iter().all(is_sound)
            && (self.is_indexed || !self.has_arcs())
    }

    pub(super) fn features(&self) -> Features {
        those([
            ("polyline", !self.is_indexed),
            ("indexed", self.is_indexed),
            ("arc", self.has_arcs()),
            ("3d", self.is_3d),
            ("moved", self.origin != [0.0; 3]),
            ("joint", self.steps.len() > 1),
        ])
    }

    pub(super) fn simpler(&self) -> Vec<Self> {
        let mut simpler = edits(
            self,
            &[
                &|it| it.origin = [0.0; 3],
                &|it| it.is_indexed = false,
                &|it| {
                    it.is_3d = false;
                    it.offsets().for_each(|offset| offset[2] = 0.0);
                },
            ],
        );
        for position in 0..self.steps.len() {
            simpler.extend(edits(
                self,
                &[&|it| _ = it.steps.remove(position), &|it| {
                    it.steps[position].via = None
                }],
            ));
        }
        simpler
    }

    fn offsets(&mut self) -> impl Iterator<Item = &mut [f64; 3]> {
        self.steps.iter_mut().flat_map(Step::points)
    }

    pub(super) fn numbers(&mut self) -> Vec<Number<'_>> {
        let offsets = self.steps.iter_mut().flat_map(Step::points).flatten();
        let lengths = self.origin.iter_mut().chain(offsets);
        lengths.map(Number::Length).collect()
    }
}

impl Step {
    fn points(&mut self) -> impl Iterator<Item = &mut [f64; 3]> {
        self.via.iter_mut().chain([&mut self.to])
    }
}
