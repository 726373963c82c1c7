//! Gaps that come from how we read a segment that the file or the standard leaves open. They are
//! warnings whatever their size, since the file may be right.

use glam::DVec2;

use crate::check::joints::{Explained, Joint, Miss};
use crate::check::log::Closing;
use crate::check::{Check, digits, words};
use crate::file::code;
use crate::geometry::{Centreline, Chain, Law, PlacedShape, Segment, TransitionType};
use crate::ifc::{Design, HorizontalSegment, PlanShape, ProfileShape, Transition, Units};

/// What points that are rounded to the millimetre may leave of a gap, in metres.
const ROUNDING: f64 = 2e-3;
/// No railway puts its centre of gravity higher, in metres, or banks its track more.
const MOST_HEIGHT: f64 = 3.0;
const MOST_BANK: f64 = 0.2;
/// The height that designers of Viennese bends commonly take, in metres.
const USUAL_HEIGHT: f64 = 1.8;

/// A segment in plan, and where it should end.
struct Trial<'a> {
    segment: &'a HorizontalSegment,
    built: &'a Segment<PlacedShape>,
    units: Units,
    target: DVec2,
    /// The largest gap that counts as closed.
    near: f64,
}

/// A shape that reaches the target, and the end of a sentence that says how.
type Reading = (PlacedShape, String);

impl Check<'_, '_> {
    /// Gives each Viennese bend and cubic the reading that closes its gap, if there is one.
    pub(in crate::check) fn reread_plan(
        &mut self,
        design: &Design,
        layout: &mut Centreline,
        geometry: Option<&Centreline>,
        explained: &mut Explained,
    ) {
        let (path, mut changes) = (layout.path.segments(), Vec::new());
        for (position, (segment, built)) in design.horizontal.iter().zip(path).enumerate() {
            let (id, next) = (built.instance.unwrap_or_default(), path.get(position + 1));
            let PlanShape::Transition(curve) = segment.shape else {
                continue;
            };
            let in_geometry = || {
                geometry?
                    .at(built.end())
                    .map(|end| DVec2::new(end.x, end.y))
            };
            let Some(target) = next
                .map(|next| next.geometry.at(0.0).point)
                .or_else(in_geometry)
            else {
                continue;
            };
            let gap = built.geometry.at(built.length).point.distance(target);
            let near = self.allowed.max(ROUNDING);
            if gap <= near || self.budget == 0 || explained.ends.contains(&id) {
                continue;
            }
            self.spend(10 * built.geometry.shape.weight());
            let trial = Trial {
                segment,
                built,
                units: design.units,
                target,
                near: near.min(0.1 * gap),
            };
            let (reading, hint) = match curve.transition_type {
                TransitionType::Spiral(Law::Viennese) => (
                    trial.viennese(curve, layout),
                    "give the bend its GravityCenterLineHeight, and a cant segment over the same stretch; do not move the points",
                ),
                TransitionType::Spiral(_) => continue,
                _ => (
                    trial.cubic(curve, next),
                    "the standard leaves the cubic open, so agree on it with whoever reads the file; do not move the points",
                ),
            };
            let Some((placed, how)) = reading else {
                continue;
            };
            let what = format!("the position jumps by {}", words::length(gap));
            let finding = match next {
                Some(next) => {
                    let joint = Joint::between(built, next);
                    self.at_joint(
                        code::POSITION_GAP,
                        &joint,
                        "StartPoint",
                        &what,
                        &format!(", {how}"),
                    )
                }
                None => {
                    let message = format!(
                        "the geometry ends {} from the layout, {how}",
                        words::length(gap)
                    );
                    self.log
                        .warning(code::LAYER_MISMATCH, Some(id), "", message)
                        .at_distance(built.end())
                }
            };
            self.log.add(finding.sized(gap).with_hint(hint));
            explained.ends.insert(id);
            changes.push((position, placed));
        }
        if !changes.is_empty() {
            let mut path = path.to_vec();
            for (position, placed) in changes {
                path[position].geometry = placed;
            }
            layout.path = Chain::new(path);
        }
    }

    /// A vertical clothoid states no curvature, and we start it with that of the segment before.
    pub(in crate::check) fn reread_profile(
        &mut self,
        design: &Design,
        layout: &mut Centreline,
        explained: &mut Explained,
    ) {
        let (profile, mut changes) = (layout.profile.segments(), Vec::new());
        for (position, (segment, pair)) in
            design.vertical.iter().zip(profile.windows(2)).enumerate()
        {
            let (built, next) = (&pair[0], &pair[1]);
            let ProfileShape::Clothoid { end_gradient } = segment.shape else {
                continue;
            };
            let gap =
                |end| Miss::in_profile(end, next.geometry.at(0.0), next.start - built.end()).gap;
            let before = gap(built.geometry.at(built.length));
            let turn = end_gradient.atan() - segment.start_gradient.atan();
            let readings = [("starts", 0.0), ("ends", 2.0 * turn / built.length)];
            let found = readings
                .into_iter()
                .filter(|_| before > self.serious())
                .find_map(|(verb, curvature)| {
                    let other = segment.geometry(design.units, || curvature).ok()?;
                    let after = gap(other.at(built.length));
                    (after <= self.serious() && self.closes(Closing { before, after }))
                        .then_some((verb, other))
                });
            let Some((verb, other)) = found else {
                continue;
            };
            let joint = Joint::between(built, next);
            let what = format!("the height jumps by {}", words::length(before));
            let how = format!(
                ", only on our assumption that the clothoid starts with the curvature before it (U7): one that {verb} straight closes the gap"
            );
            let finding = self.at_joint(code::HEIGHT_GAP, &joint, "StartHeight", &what, &how);
            let hint = "the standard leaves the vertical clothoid open, so agree on it with whoever reads the file; do not change the heights";
            self.log.add(finding.sized(before).with_hint(hint));
            explained.ends.insert(joint.earlier);
            changes.push((position, other));
        }
        if !changes.is_empty() {
            let mut profile = profile.to_vec();
            for (position, other) in changes {
                profile[position].geometry = other;
            }
            layout.profile = Chain::new(profile);
        }
    }
}

impl Trial<'_> {
    fn miss(&self, placed: &PlacedShape) -> DVec2 {
        self.target - placed.at(self.built.length).point
    }

    /// The value near 0 with which `build` reaches the target, by the Gauss-Newton method.
    fn fit(&self, build: impl Fn(f64) -> Option<PlacedShape>) -> Option<(f64, PlacedShape)> {
        const STEP: f64 = 1e-4;
        let mut value = 0.0;
        for _ in 0..3 {
            let miss = self.miss(&build(value)?);
            let slope = (miss - self.miss(&build(value + STEP)?)) / STEP;
            value = Some(value + miss.dot(slope) / slope.length_squared())
                .filter(|value| value.abs() <= 1.0)?;
        }
        let placed = build(value)?;
        (self.miss(&placed).length() <= self.near).then_some((value, placed))
    }

    /// The end depends on the product of the height and the change of bank, and we take a
    /// missing factor as 0 (U8).
    fn viennese(&self, curve: Transition, layout: &Centreline) -> Option<Reading> {
        let (units, start) = (self.units, self.built.start);
        self.segment
            .gravity_center_shift(units, start, layout)
            .err()?;
        let (shift, placed) = self.fit(|shift| self.segment.geometry(units, shift).ok())?;
        let with_height_of_a_metre = HorizontalSegment {
            gravity_center_line_height: Some(1.0 / units.metres),
            ..self.segment.clone()
        };
        let (assumed, value) =
            if let Ok(bank) = with_height_of_a_metre.gravity_center_shift(units, start, layout) {
                let height =
                    Some(shift / bank).filter(|height| (0.0..=MOST_HEIGHT).contains(height))?;
                (
                    "a GravityCenterLineHeight of 0",
                    format!("a height of {} m", digits(height)),
                )
            } else {
                let height = self
                    .segment
                    .gravity_center_line_height
                    .map_or(USUAL_HEIGHT, |height| units.length(height));
                let [first, last] = curve.curvatures(units);
                // Track is banked towards the inside of its curve.
                let inwards = shift / height * (last - first).signum();
                (0.0..=MOST_BANK).contains(&inwards).then_some(())?;
                let value = format!(
                    "a change in bank of {} rad at a height of {} m",
                    digits(shift / height),
                    digits(height)
                );
                ("a constant cant", value)
            };
        let end = placed.at(self.built.length).point / units.metres;
        let how = format!(
            "which comes from our assumption of {assumed} for the Viennese bend (U8): {value} closes the gap, at ({:.9}, {:.9})",
            end.x, end.y
        );
        Some((placed, how))
    }

    /// The readings of U5, and a coefficient that gives the cubic itself the stated radius or
    /// the next direction. That differs from 1/(6RL) by a few times the square of the turn.
    fn cubic(&self, curve: Transition, next: Option<&Segment<PlacedShape>>) -> Option<Reading> {
        let build = |transition_type, change: f64| {
            let shape = PlanShape::Transition(Transition {
                transition_type,
                start_radius: curve.start_radius / (1.0 + change),
                end_radius: curve.end_radius / (1.0 + change),
            });
            HorizontalSegment {
                shape,
                ..self.segment.clone()
            }
            .geometry(self.units, 0.0)
            .ok()
        };
        let how = |reading: &str| {
            format!("which comes from our reading of the cubic (U5): {reading} closes the gap")
        };
        let cubics = [
            (TransitionType::CubicAlongCurve, "a length along the curve"),
            (TransitionType::CubicAlongX, "a length along the x axis"),
        ];
        let clothoid = (
            TransitionType::Spiral(Law::Linear),
            "a clothoid in its place",
        );
        let plain = cubics
            .into_iter()
            .chain([clothoid])
            .find_map(|(kind, name)| {
                let placed = build(kind, 0.0)?;
                (self.miss(&placed).length() <= self.near).then(|| (placed, how(name)))
            });
        let length = self.built.length;
        let turn = 0.5
            * length
            * curve
                .curvatures(self.units)
                .map(f64::abs)
                .iter()
                .sum::<f64>();
        let kink = |placed: &PlacedShape| {
            next.map_or(0.0, |next| {
                placed
                    .at(length)
                    .tangent
                    .distance(next.geometry.at(0.0).tangent)
            })
        };
        plain.or_else(|| {
            cubics.into_iter().find_map(|(kind, name)| {
                let (change, placed) = self.fit(|change| build(kind, change))?;
                let reading = format!(
                    "{name}, with the coefficient changed by {} %,",
                    digits(100.0 * change)
                );
                (change.abs() <= 3.0 * turn * turn && kink(&placed) <= kink(&self.built.geometry))
                    .then(|| (placed, how(&reading)))
            })
        })
    }
}
