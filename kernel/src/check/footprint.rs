//! Whether an alignment's FootPrint, and the curve of its horizontal, lie below its Axis.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::layers::{PROBES, at_vertices};
use super::shapes::{items, shape_of};
use super::{Check, weight};
use crate::file::{Entity, Record, code, words};
use crate::geometry::{Centreline, Sample};
use crate::ifc::representations;

/// A curve in plan.
struct Plan {
    centreline: Centreline,
    /// A polyline cuts corners by design, so only its vertices count.
    is_polyline: bool,
}

/// What has been worked out already, since alignments may share their curves.
#[derive(Default)]
struct Known {
    /// The curves of each shape, each with whether it is a FootPrint.
    curves: HashMap<u64, Rc<[(u64, bool)]>>,
    /// The curve whose plan each curve has.
    bases: HashMap<u64, u64>,
    plans: HashMap<u64, Option<Rc<Plan>>>,
    compared: HashSet<[u64; 2]>,
}

/// The largest distance in plan between two curves, and where along `axis` it is.
fn farthest(axis: &Plan, other: &Plan) -> Option<(f64, f64)> {
    let (ours, theirs) = (&axis.centreline, &other.centreline);
    let gap = |(a, b): (Sample, Sample)| ((a.x - b.x).hypot(a.y - b.y), a.distance);
    let worst = |pairs: Vec<(Sample, Sample)>| {
        pairs
            .into_iter()
            .map(gap)
            .max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let of_theirs = || worst(at_vertices(ours, theirs));
    let of_ours = || worst(at_vertices(theirs, ours));
    let within = match (axis.is_polyline, other.is_polyline) {
        (false, true) => of_theirs(),
        (true, false) => of_ours(),
        // One may be a coarser division of the other.
        (true, true) => of_theirs()
            .into_iter()
            .chain(of_ours())
            .min_by(|a, b| a.0.total_cmp(&b.0)),
        (false, false) => {
            let segments = theirs.path.segments().iter();
            let distances = segments.flat_map(|it| PROBES.map(|t| it.start + t * it.length));
            worst(
                distances
                    .filter_map(|at| ours.at(at).zip(theirs.at(at)))
                    .collect(),
            )
        }
    };
    let ends = [0.0, 1.0].map(|t| {
        ours.at(t * ours.length())
            .zip(theirs.at(t * theirs.length()))
    });
    let at_ends = worst(ends.into_iter().flatten().collect());
    within
        .into_iter()
        .chain(at_ends)
        .max_by(|a, b| a.0.total_cmp(&b.0))
}

impl Check<'_, '_> {
    pub(super) fn footprints(&mut self) {
        let mut known = Known::default();
        for alignment in self.all(Entity::IfcAlignment) {
            self.log.alignment = Some(alignment.id);
            self.footprints_of(&alignment, &mut known);
        }
        self.log.alignment = None;
    }

    fn footprints_of(&mut self, alignment: &Record, known: &mut Known) -> Option<()> {
        let parts = self.model.parts(alignment.id).ok()?;
        let axis = parts.geometry?;
        let horizontal = parts.horizontal.and_then(|id| self.model.record(id).ok());
        for owner in [Some(alignment), horizontal.as_ref()].into_iter().flatten() {
            let Some(shape) = shape_of(owner) else {
                continue;
            };
            let curves = known
                .curves
                .entry(shape)
                .or_insert_with(|| sole_curves(owner))
                .clone();
            for &(curve, is_footprint) in curves.iter() {
                let name = match (owner.id == alignment.id, is_footprint) {
                    (true, true) => "the FootPrint",
                    (true, false) => continue,
                    (false, _) => "the horizontal's curve",
                };
                self.compare_plans(axis, curve, name, known);
            }
        }
        None
    }

    fn compare_plans(
        &mut self,
        axis: u64,
        curve: u64,
        name: &str,
        known: &mut Known,
    ) -> Option<()> {
        let bases = [axis, curve].map(|id| {
            *known
                .bases
                .entry(id)
                .or_insert_with(|| self.base_in_plan(id))
        });
        (bases[0] != bases[1] && known.compared.insert(bases) && self.has_budget(curve))
            .then_some(())?;
        let [ours, theirs] = bases.map(|id| {
            known
                .plans
                .entry(id)
                .or_insert_with(|| self.plan(id))
                .clone()
        });
        let (ours, theirs) = ours.zip(theirs)?;
        self.spend(
            weight(&theirs.centreline)
                + if ours.is_polyline {
                    weight(&ours.centreline)
                } else {
                    0
                },
        );
        let (gap, distance) = farthest(&ours, &theirs).filter(|(gap, _)| *gap > self.allowed)?;
        let message = format!(
            "{name} #{curve} lies up to {} from the Axis #{axis} in plan, at {}; {}",
            words::length(gap),
            words::station(distance),
            self.limit()
        );
        let finding = self
            .log
            .warning(code::FOOTPRINT_MISMATCH, Some(curve), "", message);
        self.log
            .add(self.graded(finding, gap).at_distance(distance));
        None
    }

    /// A reference curve lies above a gradient curve, and that above the plan. An offset curve
    /// lies beside its basis, so it ends the search.
    fn base_in_plan(&self, curve: u64) -> u64 {
        let base = |id: &u64| self.model.record(*id).ok()?.get("BaseCurve")?.reference();
        let chain = std::iter::successors(Some(curve), base).take(3);
        chain.last().unwrap_or(curve)
    }

    /// A curve with a broken part has findings of its own, and an offset curve no segments.
    fn plan(&mut self, id: u64) -> Option<Rc<Plan>> {
        let curve = self
            .model
            .curve(id, None)
            .ok()
            .filter(|it| it.left_out.is_empty() && !it.is_offset())?;
        self.spend(weight(curve.centreline()));
        Some(Rc::new(Plan {
            centreline: curve.centreline().clone().in_plan().ok()?,
            is_polyline: matches!(
                self.model.entity_of(id)?,
                Entity::IfcPolyline | Entity::IfcIndexedPolyCurve
            ),
        }))
    }
}

/// The curves that are a whole representation by themselves, each with whether that is a FootPrint.
fn sole_curves(product: &Record) -> Rc<[(u64, bool)]> {
    let sole = |representation: &Record| {
        let [item] = Vec::from_iter(items(representation))[..] else {
            return None;
        };
        let identifier = representation
            .text("RepresentationIdentifier")
            .unwrap_or_default();
        let is_curve = product.model.entity_of(item)?.is_a(Entity::IfcCurve);
        is_curve.then_some((item, identifier.eq_ignore_ascii_case("FootPrint")))
    };
    representations(product).iter().filter_map(sole).collect()
}
