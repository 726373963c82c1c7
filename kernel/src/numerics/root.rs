//! Solving for a distance or parameter.

/// Where a rising function crosses zero between `low` and `high`, to rounding.
///
/// `function` gives its value and slope. Newton's steps are taken while they stay in the bracket,
/// which is halved otherwise.
pub(crate) fn of_rising(
    function: impl Fn(f64) -> (f64, f64),
    [mut low, mut high]: [f64; 2],
    guess: f64,
) -> f64 {
    let resolution = 2.0 * f64::EPSILON * high;
    let mut root = guess;
    // Halving alone reaches the resolution in fewer steps than this.
    for _ in 0..64 {
        let (value, slope) = function(root);
        let step = value / slope;
        if step.abs() <= resolution {
            return root - step;
        }
        *(if value > 0.0 { &mut high } else { &mut low }) = root;
        root -= step;
        if !(low < root && root < high) {
            root = low.midpoint(high);
        }
    }
    root
}
