//! How far one layer of an export is from its design, at its worst and along the line.

use super::designed::Quantity;
use super::sides::{Designed, Export, ExportLayer};
use super::spans::{Overlay, Span, ascending};
use super::trace::{INSET, point};
use super::{Departure, Worst};
use crate::geometry::Sample;
use crate::numerics::peak;

/// Into how many steps the stretch between two cuts is divided. Both curves are smooth and nearly
/// straight there, so their difference has only a few peaks.
const STEPS: usize = 12;
/// The farthest apart, in metres, that a joint of the design and one of the export count as the same.
pub(super) const SAME_JOINT: f64 = 0.01;

/// What the design has and what the export has, in metres. In plan that is 0 and the gap.
type Values = [Option<f64>; 2];

/// A quantity's departure while it is gathered.
#[derive(Default)]
pub(super) struct Gathered {
    pub departure: Departure,
    /// The design's value and the export's at every probe. In plan, the second is the gap that is
    /// left without the displacement.
    pub values: Vec<[f64; 2]>,
}

pub(super) struct Gauge<'t, 'a> {
    pub design: &'t Designed<'a>,
    pub export: &'t Export<'a>,
    pub layer: &'t ExportLayer<'a>,
    pub overlay: Overlay<'t, 'a>,
    pub tolerance: f64,
}

impl Gauge<'_, '_> {
    pub fn measure(&self, spans: &[Span]) -> [Gathered; 4] {
        let mut gathered: [Gathered; 4] = Default::default();
        let has_stations = self.has_stations(spans);
        for span in spans {
            let share = |[from, to]: [f64; 2]| move |cut: &f64| (cut - from) / (to - from);
            let design = self.overlay.design.cuts_between(span.design);
            let export = self.overlay.export.cuts_between(span.export);
            let mut shares = vec![0.0, 1.0];
            shares.extend(design.iter().map(share(span.design)));
            shares.extend(export.iter().map(share(span.export)));
            shares.sort_by(f64::total_cmp);
            for pair in shares.windows(2) {
                let cell = Span::between(span.at(pair[0]), span.at(pair[1]));
                if !self.is_sliver(cell) {
                    self.measure_cell(cell, has_stations, &mut gathered);
                }
            }
        }
        gathered
    }

    /// A file that states no station counts from 0, and so keeps a design that does the same.
    fn has_stations(&self, spans: &[Span]) -> bool {
        let source = self.design.source;
        let starts_together = spans.first().is_some_and(|it| {
            !self.overlay.is_reversed && (it.design[0] - it.export[0]).abs() <= self.tolerance
        });
        let is_plain = source.start_station == 0.0 && source.equations.is_empty();
        let stationing = self.export.stationing.as_ref();
        stationing.is_ok_and(|stated| stated.is_some() || (starts_together && is_plain))
    }

    /// Whether it lies between the places that the two give to one joint. A step there would
    /// count in full, though it is only a little out of place.
    fn is_sliver(&self, cell: Span) -> bool {
        let reach = self.tolerance.min(SAME_JOINT);
        let [design, export] = cell.at(0.5).map(|it| [it - reach, it + reach]);
        cell.length() <= 4.0 * INSET
            || (cell.length() <= reach
                && !self.overlay.design.cuts_between(design).is_empty()
                && !self.overlay.export.cuts_between(export).is_empty())
    }

    fn samples(&self, [design, export]: [f64; 2]) -> Option<[Sample; 2]> {
        Some([
            self.overlay.design.at(design)?,
            self.overlay.export.at(export)?,
        ])
    }

    fn values(&self, quantity: Quantity, [design, export]: &[Sample; 2]) -> Values {
        let cant = |it: &Sample| Some(it.cant_right? - it.cant_left?);
        match quantity {
            Quantity::Plan => [Some(0.0), Some(point(design).distance(point(export)))],
            Quantity::Height => [design.z, export.z],
            // Left and right change places with the direction.
            Quantity::Cant => [
                cant(design),
                cant(export).map(|it| it * self.overlay.pace().signum()),
            ],
            Quantity::Station => {
                let designed = self.design.source.station_at(design.distance);
                let exported = match &self.export.stationing {
                    Ok(Some(stationing)) => stationing.station_at(export.distance).ok(),
                    _ => Some(export.distance),
                };
                // Under a scaled map conversion, stations may be counted on the ground or on the map.
                let play = ((1.0 - self.overlay.export.scale) * export.distance).abs();
                let nearest = |it: f64| designed.max(it - play).min(it + play);
                [Some(designed), exported.map(nearest)]
            }
        }
    }

    fn measure_cell(&self, cell: Span, has_stations: bool, gathered: &mut [Gathered; 4]) {
        // Its probes are kept in memory, and so cost more than their evaluations.
        self.overlay.design.work.spend(4 * STEPS);
        let inset = INSET / cell.length();
        let shares: [f64; STEPS + 1] =
            std::array::from_fn(|step| inset + (1.0 - 2.0 * inset) * step as f64 / STEPS as f64);
        let probes = shares.map(|share| self.samples(cell.at(share)));
        let stretch = ascending(cell.design);
        let Some(middle) = &probes[STEPS / 2] else {
            let plan = &mut gathered[Quantity::Plan as usize].departure;
            return plan.missing.push(stretch);
        };
        for (quantity, gathered) in Quantity::ALL.into_iter().zip(gathered) {
            let mut values = probes.map(|it| it.map_or([None; 2], |it| self.values(quantity, &it)));
            if quantity == Quantity::Station && !has_stations {
                values = values.map(|[design, _]| [design, None]);
            }
            // No cant and a cant of 0 are the same.
            let matters = |side: usize| {
                let mut sizes = values.iter().filter_map(|it| it[side]).map(f64::abs);
                quantity != Quantity::Cant || sizes.any(|size| size > self.tolerance)
            };
            let departure = &mut gathered.departure;
            match values[STEPS / 2] {
                _ if self.design.is_unknown(quantity, middle[0].distance) => {
                    departure.uncompared.push(stretch)
                }
                [Some(_), None] if quantity == Quantity::Cant && middle[1].bank.is_some() => {
                    departure.has_only_bank = true;
                    departure.uncompared.push(stretch);
                }
                [Some(_), None] if matters(0) => departure.missing.push(stretch),
                [None, Some(_)] if matters(1) => departure.undesigned.push(stretch),
                [Some(_), Some(_)] => {
                    self.note_values(quantity, &probes, &values, gathered);
                    let sizes = values.map(size);
                    self.note_peaks(quantity, cell, &shares, &sizes, &mut gathered.departure);
                }
                _ => {}
            }
        }
    }

    fn note_values(
        &self,
        quantity: Quantity,
        probes: &[Option<[Sample; 2]>],
        values: &[Values],
        gathered: &mut Gathered,
    ) {
        if quantity == Quantity::Plan {
            let left = probes.iter().flatten().map(|[design, export]| {
                let corrected = self.overlay.correction.transform_point2(point(export));
                [0.0, corrected.distance(point(design))]
            });
            gathered.values.extend(left);
        } else {
            let both = values.iter().filter_map(|it| Some([it[0]?, it[1]?]));
            gathered.values.extend(both);
        }
    }

    /// Climbs from each probe that is higher than its neighbours, if the top could be the worst so far.
    fn note_peaks(
        &self,
        quantity: Quantity,
        cell: Span,
        shares: &[f64; STEPS + 1],
        sizes: &[f64; STEPS + 1],
        departure: &mut Departure,
    ) {
        let is_apart = |last: &[f64; 2]| (last[0] - cell.design[0]).abs() > 2.0 * SAME_JOINT;
        if departure.along.last().is_some_and(is_apart) {
            departure.along.push([f64::NAN; 2]);
        }
        for step in 0..=STEPS {
            let (before, after) = (step.saturating_sub(1), STEPS.min(step + 1));
            let (mut share, mut top) = (shares[step], sizes[step]);
            let inner = step.clamp(1, STEPS - 1);
            let bend = (sizes[inner - 1] - 2.0 * sizes[inner] + sizes[inner + 1]).abs();
            let worst = departure.worst.map_or(0.0, |it| it.size);
            if top >= sizes[before].max(sizes[after]) && bend > INSET && top + bend > worst {
                let at = |share| self.samples(cell.at(share));
                let at = |share| at(share).map_or(0.0, |it| size(self.values(quantity, &it)));
                let found = peak(at, [shares[before], shares[after]]);
                if found.1 > top {
                    (share, top) = found;
                }
            }
            self.note(quantity, cell.at(share), top, departure);
        }
    }

    fn note(&self, quantity: Quantity, at: [f64; 2], size: f64, departure: &mut Departure) {
        departure.along.push([at[0], size]);
        if departure.worst.is_none_or(|worst| size > worst.size) {
            departure.worst = Some(Worst {
                size,
                distance: at[0],
                station: self.design.source.station_at(at[0]),
                alignment: self.export.id,
                alignment_distance: at[1],
                segment: self.layer.segment(quantity, at[1]),
            });
        }
    }

    /// A polyline cuts corners by design, so in plan and height its vertices are held to the design.
    pub fn measure_vertices(&self, spans: &[Span], gathered: &mut [Gathered; 4]) {
        let cuts = &self.overlay.export.cuts;
        let is_vertex = |at: &[f64; 2]| cuts.binary_search_by(|it| it.total_cmp(&at[1])).is_ok();
        let knots = spans
            .iter()
            .flat_map(|it| [0, 1].map(|end| [it.design[end], it.export[end]]));
        for quantity in [Quantity::Plan, Quantity::Height] {
            let Gathered { departure, values } = &mut gathered[quantity as usize];
            (departure.worst, departure.along) = (None, Vec::new());
            values.clear();
            for at in knots.clone().filter(is_vertex) {
                let found = self.samples(at).map(|it| self.values(quantity, &it));
                let found = found.filter(|_| !self.design.is_unknown(quantity, at[0]));
                if let Some(values @ [Some(_), Some(_)]) = found {
                    self.note(quantity, at, size(values), departure);
                }
            }
        }
    }
}

fn size(values: Values) -> f64 {
    match values {
        // What overflows is as far off as can be.
        [Some(design), Some(export)] => (export - design).abs().min(f64::MAX),
        _ => 0.0,
    }
}
