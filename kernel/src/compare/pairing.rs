//! Which alignments of a file are which of the design. Names seldom survive, so only geometry counts.

use std::collections::BTreeMap;

use super::fit::{Fit, Setting};
use super::sides::{Designed, Export};
use super::spans::{Span, ascending};

/// The mean gap, in metres, up to which an export can be a further part of a design.
const ON_THE_LINE: f64 = 0.1;

/// By the positions of the design and the export.
type Fits<'t, 'a> = BTreeMap<[usize; 2], Fit<'t, 'a>>;

/// For each design, the positions of its exports and what it has in common with each. It has several
/// if it was exported in parts, and designs share one if they were joined.
pub(super) fn pair(
    designs: &[Designed],
    exports: &[Export],
    setting: Setting,
) -> Vec<Vec<(usize, Span)>> {
    let fits = fits(designs, exports, setting);
    let costs = fits
        .iter()
        .map(|(&[design, export], fit)| ([design, export], cost(fit)));
    let costs: BTreeMap<[usize; 2], f64> = costs.collect();
    let mut ranked: Vec<[usize; 2]> = costs.keys().copied().collect();
    ranked.sort_by(|a, b| costs[a].total_cmp(&costs[b]));

    let mut of_design: Vec<Vec<usize>> = vec![Vec::new(); designs.len()];
    let mut of_export: Vec<Vec<usize>> = vec![Vec::new(); exports.len()];
    let mut is_plan_paired = vec![false; designs.len()];
    for &[design, export] in &ranked {
        let fit = &fits[&[design, export]];
        let same_design = of_design[design].iter().map(|it| &fits[&[design, *it]]);
        let same_export = of_export[export].iter().map(|it| &fits[&[*it, export]]);
        let is_taken = same_design
            .map(|it| [it.common.design, fit.common.design])
            .chain(same_export.map(|it| [it.common.export, fit.common.export]))
            .any(overlap);
        let plan = designs[design].plan;
        let is_further = is_plan_paired[plan] || !of_export[export].is_empty();
        let is_on_the_line = fit.mean + shift(fit) <= ON_THE_LINE;
        // A parent alignment that has only the plan is no export of a second profile.
        let is_bare =
            is_plan_paired[plan] && of_design[design].is_empty() && !exports[export].has_height();
        if !is_taken && !is_bare && (is_on_the_line || !is_further) {
            of_design[design].push(export);
            of_export[export].push(design);
            is_plan_paired[plan] = true;
        }
    }

    // Where parallel tracks are moved together, the nearest of all pairs is a wrong one.
    for &[design, export] in ranked.iter().cycle().take(3 * ranked.len()) {
        let (&[own], &[other]) = (&of_design[design][..], &of_export[export][..]) else {
            continue;
        };
        let sum = |pairs: [[usize; 2]; 2]| -> Option<f64> {
            pairs.iter().map(|it| Some(costs.get(it)?.powi(2))).sum()
        };
        let sums = sum([[design, export], [other, own]]).zip(sum([[design, own], [other, export]]));
        let is_single = of_design[other].len() == 1 && of_export[own].len() == 1;
        if is_single && sums.is_some_and(|(swapped, kept)| swapped < kept) {
            of_design.swap(design, other);
            of_export.swap(export, own);
        }
    }
    let with_spans = |(design, exports): (usize, Vec<usize>)| {
        let spans = exports.into_iter();
        spans.map(|it| (it, fits[&[design, it]].common)).collect()
    };
    of_design.into_iter().enumerate().map(with_spans).collect()
}

/// The best fit of any layer, for each design and export that have one.
fn fits<'t, 'a>(
    designs: &'t [Designed<'a>],
    exports: &'t [Export<'a>],
    setting: Setting,
) -> Fits<'t, 'a> {
    let all = || {
        let designs = designs.iter().enumerate();
        let designs = designs.filter_map(|(position, it)| Some((position, it.trace.as_ref()?)));
        let pairs = designs.flat_map(|(design, trace)| {
            let exports = exports.iter().enumerate();
            exports.map(move |(export, it)| ([design, export], trace, it))
        });
        pairs.take_while(|(_, trace, _)| trace.work.spend(1))
    };
    let best = |a: &Fit, b: &Fit| cost(a).total_cmp(&cost(b));
    let mut fits = Fits::new();
    let mut is_found = [vec![false; designs.len()], vec![false; exports.len()]];
    for (pair, design, export) in all() {
        let layers = export.traces();
        let found = layers.filter_map(|it| Fit::in_place(design, it, setting.tolerance));
        if let Some(fit) = found.min_by(best) {
            // A pair is kept in memory, and so costs more than its evaluations.
            design.work.spend(200);
            let is_exact = fit.is_exact(setting.tolerance);
            is_found[0][pair[0]] |= is_exact && shares(&fit)[0] > 0.5;
            is_found[1][pair[1]] |= is_exact && shares(&fit)[1] > 0.5;
            fits.insert(pair, fit);
        }
    }
    let is_any_found = is_found[0].contains(&true);
    for (pair, design, export) in all() {
        let in_place = fits.get(&pair).copied();
        let is_exact = in_place.is_some_and(|it| it.is_exact(setting.tolerance));
        if is_exact || is_found[0][pair[0]] || is_found[1][pair[1]] {
            continue;
        }
        let layers = export.traces();
        let found = layers.filter_map(|it| Fit::displaced(design, it, in_place.as_ref(), setting));
        // Where other alignments lie right, one of the same shape far away is just another one.
        let is_another = |fit: &Fit| {
            let is_far = |size| is_any_found && size > 0.5 * design.length();
            fit.displacement
                .is_some_and(|(mistake, size)| mistake.is_fitted() && is_far(size))
        };
        if let Some(fit) = found.filter(|fit| !is_another(fit)).min_by(best) {
            fits.insert(pair, fit);
        }
    }
    fits
}

/// How much of the design and of the export is common to both.
fn shares(fit: &Fit) -> [f64; 2] {
    let common = fit.common.design[1] - fit.common.design[0];
    fit.overlay.lengths().map(|it| (common / it).min(1.0))
}

/// How far an export had to be moved to fit.
fn shift(fit: &Fit) -> f64 {
    let fitted = fit.displacement.filter(|(mistake, _)| mistake.is_fitted());
    fitted.map_or(0.0, |(_, size)| size)
}

/// In metres of mean gap. The right shape in the wrong place weighs less than the wrong shape, and
/// heights and cant only choose among equal plans.
fn cost(fit: &Fit) -> f64 {
    let [design, export] = shares(fit);
    let in_plan =
        fit.mean + 0.1 * shift(fit).ln_1p() + 0.2 * (1.0 - design) + 0.01 * (1.0 - export);
    let above = [0.1, 0.3, 0.5, 0.7, 0.9].into_iter().filter_map(|share| {
        let [design, export] = fit.common.at(share);
        let (design, export) = fit
            .overlay
            .design
            .at(design)
            .zip(fit.overlay.export.at(export))?;
        let apart = |design: Option<f64>, export: Option<f64>| match (design, export) {
            (Some(design), Some(export)) => (design - export).abs().tanh(),
            (Some(_), None) => 2.0,
            (None, _) => 0.0,
        };
        Some(apart(design.z, export.z) + apart(design.bank, export.bank))
    });
    in_plan + 1e-3 * above.sum::<f64>()
}

/// Whether two stretches share more than a tenth of the shorter.
fn overlap(stretches: [[f64; 2]; 2]) -> bool {
    let [first, second] = stretches.map(ascending);
    let shared = first[1].min(second[1]) - first[0].max(second[0]);
    shared > 0.1 * (first[1] - first[0]).min(second[1] - second[0])
}
