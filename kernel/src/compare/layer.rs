//! One layer of a design's exports, from how it fits to what it lacks.

use super::causes::cause;
use super::departure::{Gathered, Gauge, SAME_JOINT};
use super::designed::Quantity;
use super::fit::{Fit, Setting};
use super::sides::{Designed, Export, ExportLayer, merged};
use super::spans::{Span, ascending};
use super::trace::{INSET, Trace};
use super::{Departure, LayerComparison, Worst};
use crate::file::words;
use crate::ifc::Layer;

/// An alignment that is paired with a design.
pub(super) struct Partner<'t, 'a> {
    pub export: &'t Export<'a>,
    pub common: Span,
    /// Whether other designs have the rest of it.
    pub is_shared: bool,
}

/// `None` if no partner has that layer.
pub(super) fn compare(
    design: &Designed,
    partners: &[Partner],
    layer: Layer,
    setting: Setting,
) -> Option<LayerComparison> {
    let trace = design.trace.as_ref()?;
    let mut comparison = LayerComparison {
        layer,
        is_reversed: false,
        unreadable: None,
        unevaluated: Vec::new(),
        chords: None,
        overrun: 0.0,
        departures: Default::default(),
    };
    let (mut covered, mut broken, mut is_there) = (Vec::new(), Vec::new(), false);
    for partner in partners {
        let own = partner.export.layers.iter().find(|(it, _)| *it == layer);
        is_there |= own.is_some();
        if let Some((_, Ok(own))) = own {
            let spans = comparison.add(design, trace, partner, own, setting);
            covered.extend(spans.iter().map(|it| ascending(it.design)));
            broken.extend(own.left_out().map(|_| own));
            continue;
        }
        let error = own.and_then(|(_, it)| it.as_ref().err().cloned());
        let stretch = error.as_ref().map(|_| partner.common.design);
        comparison.unevaluated.extend(stretch);
        comparison.unreadable = comparison.unreadable.or(error);
        covered.push(partner.common.design);
        for departure in &mut comparison.departures {
            departure.uncompared.push(partner.common.design);
        }
    }
    let [start, end] = trace.ends();
    let bounds = [&[start], merged(covered, 0.0).as_flattened(), &[end]].concat();
    let bare = bounds.as_chunks().0.iter().filter(|[from, to]| to > from);
    let plan = &mut comparison.departures[Quantity::Plan as usize];
    plan.missing.extend(bare);
    for it in &mut comparison.departures {
        for stretches in [&mut it.missing, &mut it.uncompared, &mut it.undesigned] {
            // Cracks are dropped before slivers are bridged, or two of them would make a stretch.
            let mut whole = merged(std::mem::take(stretches), 4.0 * INSET);
            whole.retain(|[from, to]| to - from > setting.tolerance);
            *stretches = merged(whole, 2.0 * setting.tolerance.min(SAME_JOINT));
        }
    }
    comparison.excuse(&broken, end);
    is_there.then_some(comparison)
}

impl LayerComparison {
    /// What a broken segment would have given is in the file, and so is not missing. In plan that
    /// is a stretch as long as a hole, or the rest up to the `end`, where a plan may break off.
    fn excuse(&mut self, broken: &[&ExportLayer], end: f64) {
        let Some(error) = broken.first().and_then(|it| it.left_out()) else {
            return;
        };
        let mut holes: Vec<f64> = broken.iter().flat_map(|it| it.holes()).collect();
        holes.sort_by(f64::total_cmp);
        let is_hole = |length: f64| {
            let next = holes.get(holes.partition_point(|it| *it < 0.9 * length));
            next.is_some_and(|it| *it <= 1.1 * length)
        };
        for quantity in [Quantity::Plan, Quantity::Height, Quantity::Cant] {
            let departure = &mut self.departures[quantity as usize];
            let is_excused = |[from, to]: &mut [f64; 2]| {
                quantity != Quantity::Plan || *to == end || is_hole(*to - *from)
            };
            let excused: Vec<_> = departure.missing.extract_if(.., is_excused).collect();
            departure.uncompared = merged([&departure.uncompared[..], &excused].concat(), 0.0);
            self.unevaluated.extend(excused);
        }
        self.unevaluated = merged(std::mem::take(&mut self.unevaluated), 0.0);
        if self.unreadable.is_none() && !self.unevaluated.is_empty() {
            self.unreadable = Some(error.clone());
        }
    }

    /// Measures one partner, and returns what it has in common with the design.
    fn add(
        &mut self,
        design: &Designed,
        trace: &Trace,
        partner: &Partner,
        layer: &ExportLayer,
        setting: Setting,
    ) -> Vec<Span> {
        let tolerance = setting.tolerance;
        let in_place = Fit::in_place(trace, &layer.trace, tolerance);
        let fit = in_place
            .filter(|it| it.is_exact(tolerance))
            .or_else(|| Fit::displaced(trace, &layer.trace, in_place.as_ref(), setting))
            .or(in_place)
            .unwrap_or_else(|| Fit::regardless(trace, &layer.trace));
        let gauge = Gauge {
            design,
            export: partner.export,
            layer,
            overlay: fit.overlay,
            tolerance,
        };
        let (spans, mut gathered) = measure(&gauge, &fit);
        if layer.is_polyline {
            self.chords = worse(self.chords, in_plan(&gathered));
            gauge.measure_vertices(&spans, &mut gathered);
            // Its distances fall short by what the chords cut off.
            gathered[Quantity::Station as usize] = Gathered::default();
        }
        self.is_reversed |= fit.overlay.is_reversed;
        let used = spans.iter().flat_map(|it| it.export);
        if let Some((first, last)) = used.clone().reduce(f64::min).zip(used.reduce(f64::max))
            && !partner.is_shared
        {
            let [start, end] = layer.trace.ends();
            self.overrun += (first - start) + (end - last);
        }
        for (quantity, mut gathered) in Quantity::ALL.into_iter().zip(gathered) {
            let worst = gathered.departure.worst.filter(|it| it.size > tolerance);
            gathered.departure.cause = worst.and_then(|worst| match quantity {
                Quantity::Plan => displacement(&fit, &gathered.values, worst.size, tolerance),
                _ => cause(quantity, &gathered.values, worst.size, tolerance),
            });
            self.departures[quantity as usize].join(gathered.departure);
        }
        spans
    }
}

fn in_plan(gathered: &[Gathered; 4]) -> Option<Worst> {
    gathered[Quantity::Plan as usize].departure.worst
}

fn measure(gauge: &Gauge, fit: &Fit) -> (Vec<Span>, [Gathered; 4]) {
    let over = |spans: Vec<Span>| {
        let gathered = gauge.measure(&spans);
        (spans, gathered)
    };
    let agrees = |gathered: &_| in_plan(gathered).is_some_and(|it| it.size <= gauge.tolerance);
    if gauge.layer.is_polyline || !fit.overlay.is_equally_long(gauge.tolerance) {
        return over(fit.overlay.by_nearest_point());
    }
    let by_distance = over(vec![fit.overlay.by_distance()]);
    if fit.displacement.is_some() || agrees(&by_distance.1) {
        return by_distance;
    }
    // Rounded lengths add up, and an export may cover another stretch of the same line. Neither
    // takes it off the line.
    let nearest = over(fit.overlay.by_nearest_point());
    let is_near = fit.mean <= gauge.tolerance;
    if is_near && agrees(&nearest.1) {
        nearest
    } else {
        by_distance
    }
}

/// The displacement in words, if it accounts for nine tenths of the departure along the whole line.
fn displacement(fit: &Fit, left: &[[f64; 2]], worst: f64, tolerance: f64) -> Option<String> {
    let words = fit.displacement?.0.words();
    let left = left.iter().map(|[_, gap]| *gap).reduce(f64::max)?;
    let rest = format!(", and apart from that it is off by {}", words::length(left));
    (left <= worst / 10.0).then(|| words + if left > tolerance { &rest } else { "" })
}

fn worse(first: Option<Worst>, second: Option<Worst>) -> Option<Worst> {
    let both = first.into_iter().chain(second);
    both.max_by(|a, b| a.size.total_cmp(&b.size))
}

impl Departure {
    fn join(&mut self, other: Self) {
        self.worst = worse(self.worst, other.worst);
        if self.worst == other.worst {
            self.cause = other.cause;
        }
        self.missing.extend(other.missing);
        self.uncompared.extend(other.uncompared);
        self.undesigned.extend(other.undesigned);
        self.has_only_bank |= other.has_only_bank;
        self.along
            .extend((!self.along.is_empty()).then_some([f64::NAN; 2]));
        self.along.extend(other.along);
    }
}
