//! The figures of a comparison with a design, which are shown whether or not anything is wrong.

use ifc_gauge_kernel::internal::{
    self, Compared, Comparison, DesignedAlignment, LayerComparison, Quantity,
};
use ifc_gauge_kernel::{LandXml, Layer};

use crate::plot::{Axis, Plot, Series, Style};

/// A design, and what became of it in one file.
pub(crate) struct Against<'a> {
    pub design: &'a LandXml,
    pub tolerance: f64,
    comparisons: Vec<Comparison>,
}

pub(super) const COLUMNS: [&str; 7] = [
    "Design",
    "Alignment",
    "Layer",
    "Plan",
    "Height",
    "Cant",
    "Stationing",
];

pub(super) fn layer_name(layer: &LayerComparison) -> &'static str {
    if layer.layer == Layer::Layout {
        "layout"
    } else {
        "geometry"
    }
}

impl<'a> Against<'a> {
    pub(super) fn new(design: &'a LandXml, compared: Compared) -> Self {
        Self {
            design,
            tolerance: compared.tolerance,
            comparisons: compared.comparisons,
        }
    }

    pub(super) fn alignments(&self) -> impl Iterator<Item = (&DesignedAlignment, &Comparison)> {
        self.design.alignments().iter().zip(&self.comparisons)
    }

    /// A row of [`COLUMNS`] for each layer of each alignment.
    pub(super) fn rows(&self) -> Vec<[String; 7]> {
        let mut rows = Vec::new();
        for (design, comparison) in self.alignments() {
            let partners = comparison.partners.iter().map(|id| format!("#{id}"));
            let partners = partners.collect::<Vec<_>>().join(", ");
            let name = design.title().replace('`', "");
            for layer in &comparison.layers {
                let [plan, height, cant, station] = Quantity::ALL.map(|it| cell(design, layer, it));
                let (name, partners, layer) = (name.clone(), partners.clone(), layer_name(layer));
                rows.push([name, partners, layer.into(), plan, height, cant, station]);
            }
            if comparison.layers.is_empty() {
                let is_missing = comparison.length > 0.0 && !comparison.is_plan_kept;
                let mut row = [const { String::new() }; 7];
                row[0] = name;
                row[1] = if is_missing {
                    "missing"
                } else {
                    "not compared"
                }
                .into();
                rows.push(row);
            }
        }
        rows
    }

    /// For each design that the alignment follows, the departure in each quantity that was compared.
    pub(super) fn plots(&self, alignment: u64) -> Vec<Plot> {
        let own = self.alignments();
        let own = own.filter(|(_, it)| it.partners.first() == Some(&alignment));
        let plots = own.flat_map(|(design, comparison)| {
            Quantity::ALL.map(|quantity| self.plot(design, comparison, quantity))
        });
        plots.flatten().collect()
    }

    fn plot(
        &self,
        design: &DesignedAlignment,
        comparison: &Comparison,
        quantity: Quantity,
    ) -> Option<Plot> {
        let worst = comparison
            .layers
            .iter()
            .filter_map(|it| it.of(quantity).worst);
        let worst = worst.map(|it| it.size).reduce(f64::max)?;
        let top = worst.max(self.tolerance).min(1e15);
        let (unit, per_metre) = if top < 1.0 { ("mm", 1e3) } else { ("m", 1.0) };
        // Stations that jump would fold the line over.
        let (name, origin) = if design.equations.is_empty() {
            ("station", design.start_station)
        } else {
            ("distance along the design", 0.0)
        };
        let place = |[distance, size]: [f64; 2]| [origin + distance, size * per_metre];
        let series = comparison.layers.iter().map(|layer| {
            let departure = layer.of(quantity);
            let worst = departure.worst.filter(|it| it.size > self.tolerance);
            Series {
                name: layer_name(layer).into(),
                style: Style::Run(usize::from(layer.layer != Layer::Layout)),
                line: departure.along.iter().copied().map(place).collect(),
                points: Vec::from_iter(worst.map(|it| place([it.distance, it.size]))),
            }
        });
        let margin = 0.02 * comparison.length;
        let across = (origin - margin, origin + comparison.length + margin);
        let title = format!("Departure in {} from {}", quantity.name(), design.title());
        Some(Plot {
            tolerance: Some(self.tolerance * per_metre),
            ..Plot::new(
                title.replace('`', ""),
                Axis::linear(name, "m", across, 6),
                Axis::linear(
                    "departure",
                    unit,
                    (-0.05 * top * per_metre, 1.2 * top * per_metre),
                    5,
                ),
                series.collect(),
            )
        })
    }
}

/// The worst departure and its station. Less than the whole never reads as the whole.
fn cell(design: &DesignedAlignment, layer: &LayerComparison, quantity: Quantity) -> String {
    let departure = layer.of(quantity);
    let is_missing = !departure.missing.is_empty();
    let is_uncompared = !(departure.uncompared.is_empty() && departure.undesigned.is_empty());
    let Some(worst) = departure.worst else {
        let is_designed = match quantity {
            Quantity::Height => !design.design.vertical.is_empty(),
            Quantity::Cant => !design.design.cant.is_empty(),
            _ => true,
        };
        return match () {
            () if is_missing => "missing",
            () if is_designed || is_uncompared => "not compared",
            () => "not designed",
        }
        .into();
    };
    // Below a micrometre the place is only that of the worst rounding.
    let figure = if worst.size < 1e-6 {
        "< 0.001 mm".into()
    } else {
        let station = design.written_station(worst.distance);
        format!("{} at {station}", internal::length(worst.size))
    };
    let is_cut_short = !layer.of(Quantity::Plan).missing.is_empty() || layer.unreadable.is_some();
    if is_missing || is_uncompared || is_cut_short {
        figure + " (in part)"
    } else {
        figure
    }
}
