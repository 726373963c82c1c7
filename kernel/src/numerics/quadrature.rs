//! Definite integrals.

use glam::DVec2;

/// The positive nodes and the weights of the eight-point Gauss–Legendre rule on [−1, 1].
const GAUSS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_27),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
];

/// ∫ by one Gauss rule, which is exact up to degree 15.
pub(crate) fn integrate(function: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let (middle, half) = (from.midpoint(to), 0.5 * (to - from));
    let pair = |&(node, weight): &(f64, f64)| {
        weight * (function(middle - half * node) + function(middle + half * node))
    };
    half * GAUSS.iter().map(pair).sum::<f64>()
}

/// ∫ by a Gauss rule on each of `count` equal panels.
pub(crate) fn integrate_in_panels(
    function: impl Fn(f64) -> f64,
    [from, to]: [f64; 2],
    count: u32,
) -> f64 {
    let edge = |n: u32| from + (to - from) * f64::from(n) / f64::from(count);
    (0..count)
        .map(|n| integrate(&function, edge(n), edge(n + 1)))
        .sum()
}

/// ∫ (cos θ, sin θ), in panels over which θ changes by half a radian on average. `None` if θ
/// changes by so much that this would take seconds.
pub(crate) fn integrate_heading(
    heading: impl Fn(f64) -> f64,
    [from, to]: [f64; 2],
) -> Option<DVec2> {
    const PROBES: u32 = 16;
    const MOST_RADIANS: f64 = 1e4;
    let probe = |n: u32| heading(from + (to - from) * f64::from(n) / f64::from(PROBES));
    let turning: f64 = (0..PROBES).map(|n| (probe(n + 1) - probe(n)).abs()).sum();
    let count = (turning <= MOST_RADIANS).then(|| 8 + 2 * turning as u32)?;
    let part = |of: fn(f64) -> f64| integrate_in_panels(|s| of(heading(s)), [from, to], count);
    Some(DVec2::new(part(f64::cos), part(f64::sin)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gauss_rule_is_exact_up_to_degree_15() {
        for power in 0..=15 {
            let error = integrate(|x| x.powi(power), 0.0, 1.0) - 1.0 / f64::from(power + 1);
            assert!(error.abs() < 2.0 * f64::EPSILON, "x^{power}: {error}");
        }
    }
}
