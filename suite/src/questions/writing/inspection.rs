//! A written file, opened and compared with its design.

use std::slice;

use ifc_gauge_kernel::internal::{Comparison, DesignedAlignment, LayerComparison, Quantity};
use ifc_gauge_kernel::{Error, Layer, Model, Sample};

use crate::protocol::{Dialect, Part};

pub(crate) struct Inspection {
    pub(super) model: Model,
    /// It fails where the file's units or its map conversion cannot be read.
    pub(super) comparison: Result<Comparison, Error>,
}

impl Inspection {
    pub(crate) fn new(
        design: &DesignedAlignment,
        file: &[u8],
        tolerance: f64,
    ) -> Result<Self, Error> {
        let model = Model::from_bytes(&format!("{}.ifc", design.name), file.to_vec())?;
        let comparisons = model.compare(slice::from_ref(design), tolerance);
        let comparison = comparisons.map(|mut all| all.swap_remove(0));
        Ok(Self { model, comparison })
    }

    /// The layers in which the file has the design's alignment.
    pub(super) fn layers(&self) -> &[LayerComparison] {
        self.comparison.as_ref().map_or(&[], |it| &it.layers)
    }

    pub(crate) fn dialects(&self) -> impl Iterator<Item = Dialect> {
        self.layers().iter().map(|it| dialect(it.layer))
    }

    /// Whether some layer has anything of a part, be it right or wrong.
    pub(crate) fn has(&self, part: Part) -> bool {
        let mut layers = self.layers().iter();
        layers.any(|layer| layer.of(quantity(part)).worst.is_some())
    }

    /// The one alignment that stands for the design, unless it is split among several.
    fn sole_alignment(&self) -> Option<u64> {
        let partners = &self.comparison.as_ref().ok()?.partners;
        let all = self.model.alignments();
        match (partners.as_slice(), all.as_slice()) {
            ([id], _) | ([], [id]) => Some(*id),
            _ => None,
        }
    }

    /// The points of that alignment in map coordinates, at the distances that `choose` takes for its length.
    pub(super) fn points(
        &self,
        layer: Option<Layer>,
        choose: impl FnOnce(f64) -> Vec<f64>,
    ) -> Option<Vec<Option<Sample>>> {
        let curve = self.model.curve(self.sole_alignment()?, layer).ok()?;
        let map = self.model.map_conversion().ok()?;
        let at = |distance| {
            let sample = curve.at(distance).ok()?;
            Some(map.as_ref().map_or(sample, |map| map.sample(sample)))
        };
        Some(choose(curve.length()).into_iter().map(at).collect())
    }
}

pub(super) fn dialect(layer: Layer) -> Dialect {
    match layer {
        Layer::Geometry => Dialect::Geometry,
        _ => Dialect::Layout,
    }
}

pub(super) fn quantity(part: Part) -> Quantity {
    match part {
        Part::Plan => Quantity::Plan,
        Part::Profile => Quantity::Height,
        Part::Cant => Quantity::Cant,
        Part::Stationing => Quantity::Station,
    }
}
