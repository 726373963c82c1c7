//! Choices and numbers from a fuzzer's bytes. When the bytes run out, every choice is the first.

use std::ops::RangeInclusive;

use arbitrary::Unstructured;
#[cfg(test)]
use proptest::strategy::Strategy;

pub(crate) type Span = RangeInclusive<f64>;

pub(crate) struct Draw<'a>(Unstructured<'a>);

impl<'a> Draw<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self(Unstructured::new(bytes))
    }

    /// The bytes that are still to be drawn.
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.0.peek_bytes(self.0.len()).unwrap_or_default()
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.0.choose_index(count).unwrap_or(0)
    }

    pub(crate) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub(crate) fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// About half of the options, and the first if that leaves none. An input that lacks most
    /// features reaches the faults that those features would hide.
    pub(crate) fn some_of<T: Copy>(&mut self, options: &[T]) -> Vec<T> {
        let mut chosen = options.to_vec();
        chosen.retain(|_| self.one_in(2));
        if chosen.is_empty() {
            chosen.push(options[0]);
        }
        chosen
    }

    pub(crate) fn sign(&mut self) -> f64 {
        self.pick(&[1.0, -1.0])
    }

    /// Any bit pattern that is a finite number.
    pub(crate) fn any_finite(&mut self) -> f64 {
        let number: f64 = self.0.arbitrary().unwrap_or_default();
        if number.is_finite() { number } else { f64::MAX }
    }

    /// Uniform within ±`limit`.
    pub(crate) fn within(&mut self, limit: f64) -> f64 {
        let magnitude = self.fraction() * limit;
        self.sign() * self.as_typed(magnitude).min(limit) + 0.0
    }

    /// Uniform in its logarithm.
    pub(crate) fn magnitude(&mut self, span: &Span) -> f64 {
        let (least, most) = (*span.start(), *span.end());
        let number = least * (most / least).powf(self.fraction());
        self.as_typed(number).min(most).max(least)
    }

    fn fraction(&mut self) -> f64 {
        f64::from(self.0.arbitrary::<u32>().unwrap_or(0)) / f64::from(u32::MAX)
    }

    /// Designers type round numbers and programs compute long ones. Only round ones coincide.
    fn as_typed(&mut self, number: f64) -> f64 {
        to_digits(number, self.pick(&[1, 2, 3, 6, 9]))
    }
}

/// The nearest number with that many significant digits.
pub(crate) fn to_digits(number: f64, digits: usize) -> f64 {
    let through_text = || format!("{number:.*e}", digits - 1).parse();
    by_scaling(number, digits).unwrap_or_else(|| through_text().unwrap_or(number))
}

/// The same and much faster, where the power of ten is exact and rounding cannot tip the last digit.
fn by_scaling(number: f64, digits: usize) -> Option<f64> {
    let decimals = digits as f64 - 1.0 - number.abs().log10().floor();
    let power = (digits <= 12 && decimals.abs() <= 22.0).then_some(decimals.abs() as u32)?;
    let power = 10_u128.pow(power) as f64;
    let (up, down) = if decimals < 0.0 {
        (1.0, power)
    } else {
        (power, 1.0)
    };
    let scaled = number * up / down;
    let whole = scaled.round();
    ((scaled - whole).abs() < 0.499).then_some(whole * down / up)
}

#[cfg(test)]
proptest::proptest! {
    #[test]
    fn digits_are_those_that_a_number_prints_with(
        digits in 1..=12_usize,
        mantissa in proptest::prop_oneof![-10.0..10.0, (-200..200).prop_map(|n| f64::from(n) / 20.0)],
        exponent in -30..30,
    ) {
        let number = mantissa * 10_f64.powi(exponent);
        let printed: f64 = format!("{number:.*e}", digits - 1).parse().unwrap();
        proptest::prop_assert_eq!(to_digits(number, digits), printed);
    }
}
