//! Curves given by their curvature: P(s) = ∫₀ˢ (cos θ, sin θ), with θ(s) = ∫₀ˢ κ.
//!
//! The integral has no closed form, and one series for a whole spiral loses its digits after a
//! turn or two. So the spiral is cut into equal panels, each with a Taylor series of its own. A
//! point then costs one short polynomial, wherever it lies.

use std::f64::consts::TAU;

use glam::{DVec2, DVec4};

use super::limits;
use super::{Degenerate, Pose};
use crate::numerics::{Ramp, Sum, polynomial};

/// Terms kept of each panel's tangent.
const TERMS: usize = 12;
/// Terms computed. θ has degree 8 at most, so eight more cannot all vanish by chance.
const CHECKED_TERMS: usize = TERMS + 8;
/// Bound on the dropped terms: a hundredth of the 1e-12 promised for directions.
const TRUNCATION: f64 = 1e-14;
/// No panel that turns by more than this meets the bound: 0.36¹²/12! is about 1e-14.
const PANEL_TURN: f64 = 0.36;
/// Enough for `limits::SPIRAL_TURNS` under every law.
const MOST_PANELS: usize = 1 << 17;

#[derive(Debug, Clone, Default)]
struct Panel {
    start: DVec2,
    /// The unit tangent as a polynomial in τ, which runs from 0 to 1 over the panel.
    tangent: [DVec2; TERMS],
}

impl Panel {
    /// The tangent at τ, and its integral from 0 to τ.
    #[inline]
    fn at(&self, tau: f64) -> (DVec2, DVec2) {
        let integral: [DVec2; TERMS] =
            std::array::from_fn(|n| self.tangent[n] * (1.0 / (n + 1) as f64));
        (
            polynomial(&self.tangent, tau),
            polynomial(&integral, tau) * tau,
        )
    }
}

/// A spiral that leaves the origin along +x.
#[derive(Debug, Clone)]
pub struct Spiral {
    curvature: Ramp,
    length: f64,
    panel_length: f64,
    turns: usize,
    panels: Vec<Panel>,
}

impl Spiral {
    /// `curvature` is κ as a function of t.
    pub fn new(curvature: Ramp, length: f64) -> Result<Self, Degenerate> {
        const PROBES: usize = 16;
        let probes = (0..PROBES).map(|n| curvature.value((n as f64 + 0.5) / PROBES as f64).abs());
        let turning = probes.sum::<f64>() / PROBES as f64 * length;
        if !turning.is_finite() {
            return Err(Degenerate::Overflow);
        }
        if turning > limits::SPIRAL_TURNS * TAU {
            return Err(Degenerate::TooManyTurns);
        }
        // An even count puts a change of series at t = ½ between two panels.
        let mut count = ((turning / PANEL_TURN) as usize).next_power_of_two().max(2);
        while count <= MOST_PANELS {
            if let Some(panels) = panels(&curvature, length, count) {
                return Ok(Self {
                    curvature,
                    length,
                    panel_length: length / count as f64,
                    turns: (turning / TAU) as usize,
                    panels,
                });
            }
            count *= 2;
        }
        Err(Degenerate::TooManyTurns)
    }

    /// One for each panel. Whole turns, which no road has, count a thousand each, so that a file
    /// full of them is refused before they take seconds.
    pub fn weight(&self) -> usize {
        self.panels.len() + 1000 * self.turns
    }

    #[inline]
    pub fn at(&self, s: f64) -> Pose {
        let t = s / self.length;
        let position = t * self.panels.len() as f64;
        let index = (position as u32).min(self.panels.len() as u32 - 1);
        let panel = &self.panels[index as usize];
        let (tangent, integral) = panel.at(position - f64::from(index));
        Pose {
            point: panel.start + integral * self.panel_length,
            tangent,
            curvature: self.curvature.value(t),
        }
    }
}

/// The spiral in `count` panels, if that is fine enough.
fn panels(curvature: &Ramp, length: f64, count: usize) -> Option<Vec<Panel>> {
    let turn_rate = curvature.map(|series| series.times(length));
    let heading = turn_rate.integral();
    let width = 1.0 / count as f64;
    let mut panels = Vec::new();
    // Panels that are too long mostly show it at one of the ends, so those come first.
    for first in (0..count / 2).step_by(2) {
        let indices = [first, first + 1, count - 2 - first, count - 1 - first];
        let starts = indices.map(|index| index as f64 * width);
        let rate = |t| turn_rate.series(t).substitute(t, width).times(width);
        let [x, y] = tangent_terms(
            starts.map(|t| DVec2::from_angle(heading.value(t))),
            starts.map(|t| rate(t).taylor()),
        );
        let size = |n: usize| (x[n] * x[n] + y[n] * y[n]).map(f64::sqrt);
        let dropped: DVec4 = (TERMS..CHECKED_TERMS).map(size).sum();
        (dropped.cmple(DVec4::splat(TRUNCATION)).all()).then_some(())?;
        // Not before, since a spiral that overflows is tried with every count.
        panels.resize(count, Panel::default());
        for (lane, index) in indices.into_iter().enumerate() {
            panels[index].tangent = std::array::from_fn(|n| DVec2::new(x[n][lane], y[n][lane]));
        }
    }
    let (mut x, mut y) = (Sum::default(), Sum::default());
    for panel in &mut panels {
        panel.start = DVec2::new(x.total(), y.total());
        let chord = panel.at(1.0).1 * length * width;
        x.add(chord.x);
        y.add(chord.y);
    }
    Some(panels)
}

/// The Taylor coefficients of the tangent T, from T′ = θ′·T⊥ and those of θ′: first its x, then its y.
///
/// Each term must wait for the one before, so four panels are worked out side by side.
fn tangent_terms(
    starts: [DVec2; 4],
    [a, b, c, d]: [[f64; CHECKED_TERMS]; 4],
) -> [[DVec4; CHECKED_TERMS]; 2] {
    let rate: [DVec4; CHECKED_TERMS] = std::array::from_fn(|n| DVec4::new(a[n], b[n], c[n], d[n]));
    // Most are 0 without a wave: a clothoid has two.
    let last = rate.iter().rposition(|term| *term != DVec4::ZERO);
    let rate = &rate[..=last.unwrap_or(0)];
    let mut x = [DVec4::from(starts.map(|start| start.x)); CHECKED_TERMS];
    let mut y = [DVec4::from(starts.map(|start| start.y)); CHECKED_TERMS];
    for n in 1..CHECKED_TERMS {
        let (mut sum_x, mut sum_y) = (DVec4::ZERO, DVec4::ZERO);
        for (earlier, rate) in (0..n).rev().zip(rate) {
            sum_x += x[earlier] * rate;
            sum_y += y[earlier] * rate;
        }
        (x[n], y[n]) = (-sum_y / n as f64, sum_x / n as f64);
    }
    [x, y]
}
