//! Derivatives that have no closed form.

/// The first two derivatives at `s` of a function that is smooth from 0 to `length`, from the
/// parabola through three of its values. The first has about eight digits, the second four.
pub(crate) fn derivatives(function: impl Fn(f64) -> f64, s: f64, length: f64) -> [f64; 2] {
    let step = 1e-4 * length;
    if step * step == 0.0 {
        return [0.0; 2];
    }
    let middle = s.max(step).min(length - step);
    let [before, here, after] = [middle - step, middle, middle + step].map(function);
    let second = ((after - here) - (here - before)) / (step * step);
    [
        0.5 * (after - before) / step + second * (s - middle),
        second,
    ]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_ends_need_no_value_beyond_them() {
        let within = |s: f64| {
            if (0.0..=1.0).contains(&s) {
                s.exp()
            } else {
                f64::NAN
            }
        };
        for s in [0.0, 0.3, 1.0] {
            let [first, second] = super::derivatives(within, s, 1.0);
            assert!((first - s.exp()).abs() < 1e-8 && (second - s.exp()).abs() < 1e-3);
        }
    }
}
