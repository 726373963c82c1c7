//! Whether profile and cant cover the plan, and whether the two layers of IFC 4.3 agree.

use glam::DVec2;

use super::{Check, station, words};
use crate::file::{Entity, code};
use crate::geometry::{Centreline, Chain, Sample};

/// Where between two joints the layers are compared. At a joint itself, rounding picks the segment.
const PROBES: [f64; 9] = [1e-3, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 0.999];
/// Joints of the two layers that are closer than this, in metres, are the same joint.
const SAME_JOINT: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Plan,
    Height,
    Cant,
}

impl Quantity {
    fn difference(self, layout: &Sample, geometry: &Sample) -> Option<f64> {
        let apart = |first: Option<f64>, second: Option<f64>| Some((first? - second?).abs());
        match self {
            Self::Plan => Some((layout.x - geometry.x).hypot(layout.y - geometry.y)),
            Self::Height => apart(layout.z, geometry.z),
            Self::Cant => Some(
                apart(layout.cant_left, geometry.cant_left)?
                    .max(apart(layout.cant_right, geometry.cant_right)?),
            ),
        }
    }

    fn segment(self, centreline: &Centreline, distance: f64) -> Option<u64> {
        match self {
            Self::Plan => {
                centreline
                    .path
                    .find(distance, centreline.tolerance)?
                    .0
                    .instance
            }
            Self::Height => {
                centreline
                    .profile
                    .find(distance, centreline.tolerance)?
                    .0
                    .instance
            }
            Self::Cant => {
                centreline
                    .cant
                    .find(distance, centreline.tolerance)?
                    .0
                    .instance
            }
        }
    }
}

impl Check<'_, '_> {
    pub(super) fn coverage(&mut self, centreline: &Centreline) {
        self.covers("vertical", &centreline.profile, centreline.length());
        self.covers("cant", &centreline.cant, centreline.length());
    }

    fn covers<T>(&mut self, part: &str, chain: &Chain<T>, length: f64) {
        let segments = || chain.segments().iter().filter(|built| built.length > 0.0);
        let first = segments().min_by(|a, b| a.start.total_cmp(&b.start));
        let last = segments().max_by(|a, b| a.end().total_cmp(&b.end()));
        let Some((first, last)) = first
            .or(chain.segments().first())
            .zip(last.or(chain.segments().last()))
        else {
            return;
        };
        let ends = [
            (
                first.start,
                first.instance,
                "StartDistAlong",
                first.start,
                "starts",
                "after",
            ),
            (
                length - last.end(),
                last.instance,
                "HorizontalLength",
                last.end(),
                "ends",
                "before",
            ),
        ];
        for (bare, instance, attribute, distance, verb, side) in ends {
            if bare > self.allowed {
                let message = format!(
                    "the {part} {verb} at {}, {} {side} the horizontal does; {}",
                    station(distance),
                    words::length(bare),
                    self.limit()
                );
                let hint = "lengthen it, unless that stretch is meant to have none; StartDistAlong counts from 0 at the start of the horizontal";
                self.log.add(
                    self.log
                        .warning(code::COVERAGE, instance, attribute, message)
                        .sized(bare)
                        .with_hint(hint)
                        .at_distance(distance),
                );
            }
        }
    }

    /// Reports the worst difference in each quantity.
    pub(super) fn compare_layers(
        &mut self,
        layout: &Centreline,
        geometry: &Centreline,
        curve: u64,
    ) {
        let is_exact = self
            .model
            .entity_of(curve)
            .is_some_and(|kind| kind.is_a(Entity::IfcCompositeCurve));
        let pairs = if is_exact {
            by_distance(layout, geometry)
        } else {
            at_vertices(layout, geometry)
        };
        let (mut worst_in_plan, excess) = (0.0, geometry.length() - layout.length());
        for (quantity, name) in [
            (Quantity::Plan, "plan"),
            (Quantity::Height, "height"),
            (Quantity::Cant, "cant"),
        ] {
            let differences = pairs.iter().filter_map(|(ours, theirs)| {
                Some((quantity.difference(ours, theirs)?, ours, theirs))
            });
            let worst = differences
                .filter(|(size, ..)| *size > self.allowed)
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((size, ours, theirs)) = worst else {
                continue;
            };
            let (distance, own_distance) = (ours.distance, theirs.distance);
            let cause = if quantity == Quantity::Cant && is_banked_by_tangent(ours, theirs) {
                ", because its Axis is tilted by atan(D/b), not asin(D/b) (U8)"
            } else {
                ""
            };
            let stated = quantity.segment(layout, distance).unwrap_or_default();
            let message = format!(
                "the geometry is up to {} from the layout in {name}, at {} on #{stated}{cause}; {}",
                words::length(size),
                station(distance),
                self.limit()
            );
            let segment = quantity.segment(geometry, own_distance).or(Some(curve));
            let finding = self
                .log
                .warning(code::LAYER_MISMATCH, segment, "", message)
                .sized(size)
                .at_distance(distance);
            self.log.add(if quantity == Quantity::Cant {
                finding
            } else {
                self.graded(finding, size)
            });
            if quantity == Quantity::Plan {
                worst_in_plan = size;
            }
        }
        if is_exact && excess.abs() > self.allowed.max(2.0 * worst_in_plan) {
            let way = if excess < 0.0 { "shorter" } else { "longer" };
            let message = format!(
                "the geometry is {} {way} than the layout; {}",
                words::length(excess.abs()),
                self.limit()
            );
            let finding = self
                .log
                .warning(code::LAYER_MISMATCH, Some(curve), "", message);
            self.log.add(
                self.graded(finding, excess.abs())
                    .at_distance(layout.length()),
            );
        }
    }
}

fn is_banked_by_tangent(layout: &Sample, geometry: &Sample) -> bool {
    let banks = layout.bank.zip(geometry.bank);
    banks.is_some_and(|(meant, found)| {
        (found.tan() - meant.sin()).abs() < 0.1 * (found - meant).abs()
    })
}

/// Both layers at the same distances, between the joints of either.
fn by_distance(layout: &Centreline, geometry: &Centreline) -> Vec<(Sample, Sample)> {
    let mut joints = [layout.joints(), geometry.joints()].concat();
    joints.sort_by(f64::total_cmp);
    let stretches = joints
        .windows(2)
        .filter(|pair| pair[1] - pair[0] > SAME_JOINT);
    let distances = stretches.flat_map(|pair| PROBES.map(|t| pair[0] + t * (pair[1] - pair[0])));
    distances
        .filter_map(|distance| layout.at(distance).zip(geometry.at(distance)))
        .collect()
}

/// A polyline cuts corners by design, so only its vertices are held to the layout, each to the
/// point that is nearest.
fn at_vertices(layout: &Centreline, geometry: &Centreline) -> Vec<(Sample, Sample)> {
    let mut lag = 0.0;
    let nearest = |vertex: Sample| {
        let mut foot = layout.at((vertex.distance + lag).clamp(0.0, layout.length()))?;
        for _ in 0..8 {
            let ahead = DVec2::new(vertex.x - foot.x, vertex.y - foot.y)
                .dot(DVec2::new(foot.tx, foot.ty).normalize());
            foot = layout.at((foot.distance + ahead).clamp(0.0, layout.length()))?;
        }
        lag = foot.distance - vertex.distance;
        Some((foot, vertex))
    };
    geometry
        .joints()
        .into_iter()
        .filter_map(|distance| geometry.at(distance))
        .filter_map(nearest)
        .collect()
}
