//! A polynomial plus one wave, and its calculus.

use glam::DVec2;

/// a·cos ωt + b·sin ωt
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wave {
    pub cosine: f64,
    pub sine: f64,
    pub frequency: f64,
}

/// Σ cₙtⁿ plus a wave. Nine powers hold the integral of a polynomial of degree 7.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Series {
    pub powers: [f64; 9],
    pub wave: Option<Wave>,
}

impl Series {
    pub fn polynomial(lowest_first: &[f64]) -> Self {
        let mut series = Self::default();
        series.powers[..lowest_first.len()].copy_from_slice(lowest_first);
        series
    }

    /// The value and the derivative at t.
    #[inline]
    pub fn at(&self, t: f64) -> (f64, f64) {
        let horner = |(value, slope), power| (value * t + power, slope * t + value);
        let (mut value, mut slope) = self.powers.iter().rev().fold((0.0, 0.0), horner);
        if let Some(Wave {
            cosine,
            sine,
            frequency,
        }) = self.wave
        {
            let (sin, cos) = (frequency * t).sin_cos();
            value += cosine * cos + sine * sin;
            slope += frequency * (sine * cos - cosine * sin);
        }
        (value, slope)
    }

    pub fn is_constant(&self) -> bool {
        self.powers[1..].iter().all(|power| *power == 0.0)
            && self
                .wave
                .is_none_or(|wave| wave.cosine == 0.0 && wave.sine == 0.0)
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            powers: self.powers.map(|power| power * factor),
            wave: self.wave.map(|wave| Wave {
                cosine: wave.cosine * factor,
                sine: wave.sine * factor,
                ..wave
            }),
        }
    }

    /// Adds the polynomial with these coefficients.
    pub fn plus(mut self, lowest_first: &[f64]) -> Self {
        self.powers
            .iter_mut()
            .zip(lowest_first)
            .for_each(|(power, added)| *power += added);
        self
    }

    /// ∫₀ᵗ, of a series whose highest power is unused.
    fn integral(self) -> Self {
        let mut integral = Self::default();
        for n in 1..integral.powers.len() {
            integral.powers[n] = self.powers[n - 1] / n as f64;
        }
        if let Some(Wave {
            cosine,
            sine,
            frequency,
        }) = self.wave
        {
            integral.wave = Some(Wave {
                cosine: -sine / frequency,
                sine: cosine / frequency,
                frequency,
            });
            integral.powers[0] = sine / frequency;
        }
        integral
    }

    /// The series of t ↦ self(origin + scale·t).
    pub fn substitute(mut self, origin: f64, scale: f64) -> Self {
        substitute(&mut self.powers, origin, scale);
        if let Some(Wave {
            cosine,
            sine,
            frequency,
        }) = self.wave
        {
            let (sin, cos) = (frequency * origin).sin_cos();
            self.wave = Some(Wave {
                cosine: cosine * cos + sine * sin,
                sine: sine * cos - cosine * sin,
                frequency: frequency * scale,
            });
        }
        self
    }

    /// The first N Taylor coefficients at 0.
    pub(crate) fn taylor<const N: usize>(&self) -> [f64; N] {
        let mut terms = std::array::from_fn(|n| self.powers.get(n).copied().unwrap_or(0.0));
        if let Some(mut wave) = self.wave {
            for (n, term) in terms.iter_mut().enumerate() {
                *term += wave.cosine;
                let factor = wave.frequency / (n + 1) as f64;
                (wave.cosine, wave.sine) = (wave.sine * factor, -wave.cosine * factor);
            }
        }
        terms
    }
}

/// Σ cₙtⁿ for an even number of coefficients. Horner's rule takes them in pairs, by t², which
/// halves the chain of operations that must wait for one another.
#[inline(always)]
pub(crate) fn polynomial<const N: usize>(lowest_first: &[DVec2; N], t: f64) -> DVec2 {
    let (pairs, _) = lowest_first.as_chunks();
    let pairs = pairs.iter().rev().map(|&[even, odd]| even + odd * t);
    pairs
        .reduce(|higher, pair| higher * (t * t) + pair)
        .unwrap_or_default()
}

/// Turns the coefficients of p(t) into those of p(origin + scale·t), by Horner's shift.
pub(crate) fn substitute<T>(lowest_first: &mut [T], origin: f64, scale: f64)
where
    T: Copy + std::ops::Add<Output = T> + std::ops::Mul<f64, Output = T>,
{
    let count = lowest_first.len();
    for done in 0..count {
        for n in (done..count - 1).rev() {
            lowest_first[n] = lowest_first[n] + lowest_first[n + 1] * origin;
        }
    }
    for lowest in 1..count {
        lowest_first[lowest..]
            .iter_mut()
            .for_each(|coefficient| *coefficient = *coefficient * scale);
    }
}

/// A function on 0 ≤ t ≤ 1 that may change its series at t = ½.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ramp {
    pub first: Series,
    pub second: Option<Series>,
}

impl From<Series> for Ramp {
    fn from(first: Series) -> Self {
        Self {
            first,
            second: None,
        }
    }
}

impl Ramp {
    /// The series that holds from t on.
    #[inline]
    pub(crate) fn series(&self, t: f64) -> &Series {
        self.second
            .as_ref()
            .filter(|_| t >= 0.5)
            .unwrap_or(&self.first)
    }

    #[inline]
    pub fn value(&self, t: f64) -> f64 {
        self.series(t).at(t).0
    }

    pub fn map(self, change: impl Fn(Series) -> Series) -> Self {
        Self {
            first: change(self.first),
            second: self.second.map(change),
        }
    }

    /// ∫₀ᵗ
    pub(crate) fn integral(self) -> Self {
        let Self { first, second } = self.map(Series::integral);
        Self {
            first,
            second: second.map(|second| second.plus(&[first.at(0.5).0 - second.at(0.5).0])),
        }
    }
}
