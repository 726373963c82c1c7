//! A file's alignments held against their design, on the map and by geometry alone.
//!
//! `pairing` says which alignment is which, `spans` which of their points belong together, and
//! `departure` how far apart those are.

mod causes;
mod departure;
mod designed;
mod fit;
mod layer;
mod pairing;
mod sides;
mod spans;
mod trace;

#[cfg(test)]
mod tests;

use glam::{DAffine2, DVec2, Vec3Swizzles};

pub use designed::{DesignedAlignment, Quantity, StationEquation, Unknown};

use crate::file::{Error, ErrorKind, Model, Result};
use crate::ifc::{Layer, foot};
use fit::Setting;
use sides::{Designed, Export};
use trace::{INSET, Work};

/// Evaluations in one comparison. A line of 100 km with a segment every 100 m needs a hundredth of it.
const MOST_EVALUATIONS: usize = 50_000_000;

/// What became of one designed alignment. Distances are along the design, and all is in metres.
#[derive(Debug, Clone, Default)]
pub struct Comparison {
    /// The design's name.
    pub name: String,
    /// The design's length.
    pub length: f64,
    /// The alignments of the file that follow it: none if it is missing, and several if it is split.
    pub partners: Vec<u64>,
    /// The layers that those have.
    pub layers: Vec<LayerComparison>,
    /// Whether the file has this plan with another of its profiles.
    pub is_plan_kept: bool,
    /// Whether the design lies on a map while the whole file lies about the origin, with no conversion.
    pub is_file_local: bool,
    /// An alignment of the file that cannot be evaluated at all, and so might be any design.
    pub unreadable: Option<u64>,
}

/// One layer against the design.
#[derive(Debug, Clone)]
pub struct LayerComparison {
    /// Which layer.
    pub layer: Layer,
    /// Whether it runs from the design's end to its start.
    pub is_reversed: bool,
    /// Why it, or a part of it that the design has, cannot be evaluated.
    pub unreadable: Option<Error>,
    /// Where that is so, in any quantity.
    pub unevaluated: Vec<[f64; 2]>,
    /// Of a polyline, how far its chords stray in plan. Its departures are those of its vertices.
    pub chords: Option<Worst>,
    /// How far it runs on beyond the design's ends.
    pub overrun: f64,
    departures: [Departure; 4],
}

impl LayerComparison {
    /// The departure in one quantity.
    pub fn of(&self, quantity: Quantity) -> &Departure {
        &self.departures[quantity as usize]
    }
}

/// How one quantity departs. Stretches are in order, and each is longer than the tolerance.
#[derive(Debug, Clone, Default)]
pub struct Departure {
    /// `None` if it was compared nowhere.
    pub worst: Option<Worst>,
    /// Where the design has it and the layer does not. Where the plan is missing, only the plan says so.
    pub missing: Vec<[f64; 2]>,
    /// Where both may have it, but one of them does not say enough.
    pub uncompared: Vec<[f64; 2]>,
    /// Where the layer has it and the design does not.
    pub undesigned: Vec<[f64; 2]>,
    /// Whether cant is given as a bank angle, with no distance between the rails.
    pub has_only_bank: bool,
    /// The one mistake that accounts for it, in words, if it is beyond the tolerance.
    pub cause: Option<String>,
    /// Distance and size along the line, with NaN between stretches.
    pub along: Vec<[f64; 2]>,
}

/// The largest departure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Worst {
    /// How large it is.
    pub size: f64,
    /// Where along the design.
    pub distance: f64,
    /// The design's station there.
    pub station: f64,
    /// The alignment of the file.
    pub alignment: u64,
    /// Where along that alignment.
    pub alignment_distance: f64,
    /// The instance that gives the quantity there.
    pub segment: Option<u64>,
}

impl Model {
    /// Holds the alignments to `designs`, in map coordinates. There is one result for each design.
    ///
    /// Curves of equal length are compared at equal distances, and others at their nearest points.
    #[doc(hidden)]
    pub fn compare(
        &self,
        designs: &[DesignedAlignment],
        tolerance: f64,
    ) -> Result<Vec<Comparison>> {
        let (map, work) = (self.map_conversion()?, Work::new(MOST_EVALUATIONS));
        let setting = Setting {
            tolerance: tolerance.max(4.0 * INSET),
            conversion: map.as_ref().map(|map| {
                let [x, y] = [0, 1].map(|axis| map.points.matrix3.col(axis).xy());
                DAffine2::from_cols(x, y, map.points.translation.xy())
            }),
            is_in_feet: foot(self.project()?.units).is_some()
                || designs
                    .iter()
                    .any(|it| it.foot.or(foot(it.design.units)).is_some()),
        };
        let mut sides: Vec<Designed> = Vec::new();
        for design in designs.iter().take_while(|_| work.spend(1)) {
            let shared = sides.last().filter(|_| design.is_alternative);
            let plan = shared.map_or(sides.len(), |it| it.plan);
            sides.push(Designed::new(design, plan, &work)?);
        }
        let ids = self.alignments().into_iter().take_while(|_| work.spend(1));
        let exports: Vec<Export> = ids
            .map(|id| Export::new(self, id, map.as_ref(), &work))
            .collect();
        let pairs = pairing::pair(&sides, &exports, setting);

        let mut is_plan_kept = vec![false; sides.len()];
        let mut uses = vec![0; exports.len()];
        for (design, partners) in sides.iter().zip(&pairs) {
            is_plan_kept[design.plan] |= !partners.is_empty();
            partners.iter().for_each(|(export, _)| uses[*export] += 1);
        }
        let bounds = exports
            .iter()
            .flat_map(Export::traces)
            .map(|it| it.bounds());
        let farthest = bounds
            .map(|it| it.0.abs().max(it.1.abs()))
            .reduce(DVec2::max);
        let is_unreadable = |it: &&Export| !it.layers.is_empty() && it.traces().next().is_none();
        let unreadable = exports.iter().find(is_unreadable).map(|it| it.id);
        let compare = |(design, pairs): (&Designed, &Vec<_>)| {
            let partner = |&(export, common): &(usize, _)| layer::Partner {
                export: &exports[export],
                common,
                is_shared: uses[export] > 1,
            };
            let partners: Vec<_> = pairs.iter().map(partner).collect();
            let layers = [Layer::Layout, Layer::Geometry].into_iter();
            let trace = design.trace.as_ref();
            let corners = trace.map(|it| it.bounds().0).zip(farthest);
            Comparison {
                name: design.source.name.clone(),
                length: trace.map_or(0.0, |it| it.ends()[1]),
                partners: partners.iter().map(|it| it.export.id).collect(),
                layers: layers
                    .filter_map(|it| layer::compare(design, &partners, it, setting))
                    .collect(),
                unreadable,
                is_plan_kept: is_plan_kept[design.plan],
                is_file_local: corners.is_some_and(|(own, file)| fit::is_local(own, file, setting)),
            }
        };
        let comparisons = sides.iter().zip(&pairs).map(compare).collect();
        work.spend(0).then_some(comparisons).ok_or_else(|| {
            let message = format!(
                "the comparison needs more than the limit of {MOST_EVALUATIONS} evaluations"
            );
            Error::in_file(ErrorKind::Limit, self.name(), message)
        })
    }
}
