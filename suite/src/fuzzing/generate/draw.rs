//! Choices and numbers from a fuzzer's bytes. When the bytes run out, every choice is the first.

use std::ops::RangeInclusive;

use arbitrary::Unstructured;

pub(crate) type Span = RangeInclusive<f64>;

pub(crate) struct Draw<'a>(Unstructured<'a>);

impl<'a> Draw<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self(Unstructured::new(bytes))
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
    format!("{number:.*e}", digits - 1)
        .parse()
        .unwrap_or(number)
}
