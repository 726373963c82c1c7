//! The transition laws, which curvature and cant share.

use std::f64::consts::{PI, TAU};

use crate::numerics::{Ramp, Series, Wave};

/// A function f(t) that rises from f(0) = 0 to f(1) = 1, as IfcAlignmentHorizontalSegmentTypeEnum
/// and IfcAlignmentCantSegmentTypeEnum define them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Law {
    /// f = t, the clothoid's
    Linear,
    /// f = 3t² − 2t³
    Bloss,
    /// f = (1 − cos πt)/2
    Cosine,
    /// f = t − sin(2πt)/2π
    Sine,
    /// f = 2t² up to t = ½, then 1 − 2(1 − t)²
    Helmert,
    /// f = 35t⁴ − 84t⁵ + 70t⁶ − 20t⁷
    Viennese,
}

impl Law {
    /// f as a series.
    pub fn ramp(self) -> Ramp {
        let polynomial = Series::polynomial;
        let with = |wave, series| {
            Series {
                wave: Some(wave),
                ..series
            }
            .into()
        };
        match self {
            Self::Linear => polynomial(&[0.0, 1.0]).into(),
            Self::Bloss => polynomial(&[0.0, 0.0, 3.0, -2.0]).into(),
            Self::Cosine => with(
                Wave {
                    cosine: -0.5,
                    sine: 0.0,
                    frequency: PI,
                },
                polynomial(&[0.5]),
            ),
            Self::Sine => with(
                Wave {
                    cosine: 0.0,
                    sine: -1.0 / TAU,
                    frequency: TAU,
                },
                polynomial(&[0.0, 1.0]),
            ),
            Self::Helmert => Ramp {
                first: polynomial(&[0.0, 0.0, 2.0]),
                second: Some(polynomial(&[-1.0, 4.0, -2.0])),
            },
            Self::Viennese => polynomial(&[0.0, 0.0, 0.0, 0.0, 35.0, -84.0, 70.0, -20.0]).into(),
        }
    }

    /// κ(t) = κ₀ + Δκ·f(t).
    ///
    /// The Viennese bend guides the vehicle's centre of gravity, at height h, rather than the
    /// track, so it adds −(hΔψ/L²)·420t²(1 − t)²(1 − 2t). `gravity_center_shift` is hΔψ, with Δψ = ΔD/b.
    pub fn curvature(self, [start, end]: [f64; 2], length: f64, gravity_center_shift: f64) -> Ramp {
        let curvature = self.ramp().map(|f| f.times(end - start).plus(&[start]));
        if self != Self::Viennese {
            return curvature;
        }
        let gravity_center_term = Series::polynomial(&[0.0, 0.0, 1.0, -4.0, 5.0, -2.0])
            .times(-420.0 * gravity_center_shift / length / length);
        curvature.map(|series| series.plus(&gravity_center_term.powers))
    }
}
