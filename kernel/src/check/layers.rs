//! Whether profile and cant cover the plan, and whether the two layers of IFC 4.3 agree.

use glam::{DAffine3, DVec2};

use super::causes::Pair;
use super::ends::Part;
use super::{Check, station, words};
use crate::file::{Entity, code};
use crate::geometry::{Centreline, Chain, Sample};

/// Where between two joints the layers are compared. At a joint itself, rounding picks the segment.
pub(super) const PROBES: [f64; 9] = [1e-3, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 0.999];
/// Joints of the two layers that are closer than this, in metres, are the same joint.
const SAME_JOINT: f64 = 1e-3;

impl Part {
    fn quantity(self) -> &'static str {
        match self {
            Self::Plan => "plan",
            Self::Profile => "height",
            Self::Cant => "cant",
        }
    }

    fn difference(self, layout: &Sample, geometry: &Sample) -> Option<f64> {
        let apart = |first: Option<f64>, second: Option<f64>| Some((first? - second?).abs());
        match self {
            Self::Plan => Some((layout.x - geometry.x).hypot(layout.y - geometry.y)),
            Self::Profile => apart(layout.z, geometry.z),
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
            Self::Profile => {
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

/// The two layers of an alignment, in its own coordinates.
struct Layers<'a> {
    layout: &'a Centreline,
    geometry: &'a Centreline,
    pairs: &'a [Pair],
    /// The instance that the geometry is read from.
    curve: u64,
    placement: Option<DAffine3>,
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
        // Whether it would cover the plan if its distances counted from where it starts.
        let is_shifted = (last.end() - first.start - length).abs() <= self.serious();
        let hint = (is_shifted && first.start.abs() > self.serious()).then_some(
            "it is as long as the horizontal, so take its first StartDistAlong off each; they count from 0, whatever the chainage");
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
                let mut finding = self
                    .log
                    .warning(code::COVERAGE, instance, attribute, message);
                finding.hint = hint;
                self.log.add(finding.sized(bare).at_distance(distance));
            }
        }
    }

    /// Reports the worst difference in each quantity.
    pub(super) fn compare_layers(
        &mut self,
        layout: &Centreline,
        geometry: &Centreline,
        curve: u64,
        placement: Option<DAffine3>,
        is_whole: bool,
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
        let layers = Layers {
            layout,
            geometry,
            pairs: &pairs,
            curve,
            placement,
        };
        let [worst_in_plan, ..] = Part::ALL.map(|part| self.compare(&layers, part).unwrap_or(0.0));
        let excess = geometry.length() - layout.length();
        if is_exact && is_whole && excess.abs() > self.allowed.max(2.0 * worst_in_plan) {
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

    /// Reports where the layers differ most in one part, and returns by how much.
    fn compare(&mut self, layers: &Layers, part: Part) -> Option<f64> {
        let segments = |(ours, theirs): &Pair| {
            [
                part.segment(layers.layout, ours.distance),
                part.segment(layers.geometry, theirs.distance),
            ]
        };
        let differences = layers.pairs.iter().filter_map(|pair| {
            let size = part
                .difference(&pair.0, &pair.1)
                .filter(|size| *size > self.allowed)?;
            let is_assumed = segments(pair)
                .iter()
                .flatten()
                .any(|id| self.assumed.contains(id));
            Some((size > self.serious() && !is_assumed, size, is_assumed, pair))
        });
        let (is_serious, size, is_assumed, pair) = differences
            .clone()
            .max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        let [stated, segment] = segments(pair);
        let segment = segment.unwrap_or(layers.curve);
        if self.disordered.contains(&segment) {
            return Some(size);
        }
        let cause = match part {
            Part::Cant if is_assumed => None,
            Part::Cant => self.wrong_cant(
                layers.pairs,
                pair,
                size,
                segment,
                layers.layout.rail_head_distance.unwrap_or(1.0),
            ),
            _ => self.moved_layer(part, layers.pairs, size, layers.placement),
        };
        let (apart, quantity, distance) = (words::length(size), part.quantity(), pair.0.distance);
        let mut message = if cause.is_some() && part != Part::Cant {
            let smallest = differences.map(|(_, size, ..)| size).fold(size, f64::min);
            let is_even = size - smallest <= self.serious();
            let bound = if is_even { "" } else { "up to " };
            format!("the geometry is {bound}{apart} from the layout in {quantity} everywhere")
        } else {
            let stated = stated.unwrap_or_default();
            format!(
                "the geometry is up to {apart} from the layout in {quantity}, at {} on #{stated}",
                station(distance)
            )
        };
        if let Some(cause) = &cause {
            message += &format!(", {}", cause.words);
        } else if is_assumed {
            message += ", where the file does not say how the cant runs and we had to assume it";
        }
        message += &format!("; {}", self.limit());
        let finding = self
            .log
            .warning(code::LAYER_MISMATCH, Some(segment), "", message);
        let mut finding = finding.sized(size).at_distance(distance);
        finding.hint = cause.as_ref().and_then(|cause| cause.hint);
        let is_error = is_serious && !cause.is_some_and(|cause| cause.is_open);
        self.log.add(if is_error {
            finding.into_error()
        } else {
            finding
        });
        Some(size)
    }
}

/// Both layers at the same distances, between the joints of either.
fn by_distance(layout: &Centreline, geometry: &Centreline) -> Vec<Pair> {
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
pub(super) fn at_vertices(layout: &Centreline, geometry: &Centreline) -> Vec<Pair> {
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
