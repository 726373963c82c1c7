//! Finding the top of a hill.

/// Where a function with one peak between `low` and `high` is largest, and its value there.
///
/// The golden section narrows the bracket to a millionth, which leaves the value right to 1e-12 of
/// what it falls over the bracket.
pub(crate) fn peak(function: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2]) -> (f64, f64) {
    const SHORTER: f64 = 0.381_966_011_250_105_1;
    let at = |place: f64| (place, function(place));
    let mut first = at(low + SHORTER * (high - low));
    let mut second = at(high - SHORTER * (high - low));
    for _ in 0..29 {
        if first.1 < second.1 {
            (low, first) = (first.0, second);
            second = at(high - SHORTER * (high - low));
        } else {
            (high, second) = (second.0, first);
            first = at(low + SHORTER * (high - low));
        }
    }
    first
}
