//! Long sums.

/// A running sum that carries its rounding error along (Kahan), so that a million terms lose no
/// more than one.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sum {
    total: f64,
    excess: f64,
}

impl Sum {
    pub fn add(&mut self, term: f64) {
        let corrected = term - self.excess;
        let total = self.total + corrected;
        *self = Self {
            total,
            excess: (total - self.total) - corrected,
        };
    }

    pub fn total(self) -> f64 {
        self.total
    }
}
