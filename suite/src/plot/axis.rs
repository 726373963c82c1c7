//! An axis: its range, its ticks and their labels.

use crate::protocol::Quantity;
use crate::text;

/// Errors below this, in metres or radians, are rounding and all look alike.
pub(crate) const NEGLIGIBLE: f64 = 1e-9;

/// Longer labels would run into each other on a phone.
const LABEL_CHARS: usize = 7;

/// A share of the box, from its left or its top, shown in per cent.
#[derive(Clone, Copy)]
pub(crate) struct Percent(pub f64);

impl std::fmt::Display for Percent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        // Whole numbers print several times faster than floats, and a report has millions.
        let tenths = (self.0.max(0.0) * 1000.0).round() as u32;
        write!(f, "{}.{}%", tenths / 10, tenths % 10)
    }
}

pub(crate) struct Axis {
    pub title: String,
    pub ticks: Vec<(f64, String)>,
    low: f64,
    high: f64,
    is_log: bool,
}

impl Axis {
    /// From `low` to `high`, with at most about `ticks` round values marked.
    pub(crate) fn linear(name: &str, unit: &str, (low, high): (f64, f64), ticks: u8) -> Self {
        let rough = (high - low) / f64::from(ticks);
        let exponent = rough.log10().floor();
        let power = 10_f64.powf(exponent);
        let multiple = [1.0, 2.0, 5.0]
            .into_iter()
            .find(|multiple| multiple * power >= rough);
        let step = multiple.unwrap_or(10.0) * power;
        let decimals = (-exponent - f64::from(multiple.is_none())).max(0.0) as usize;
        let first = (low / step).ceil();
        let values = (0..=ticks).map(|n| (first + f64::from(n)) * step);
        let values: Vec<f64> = values
            .filter(|value| value.is_finite() && *value <= high)
            .collect();

        let plain = |value: f64| format!("{:.*}", decimals.min(20), value + 0.0);
        let is_short = |origin: f64| {
            values
                .iter()
                .all(|value| plain(value - origin).len() <= LABEL_CHARS)
        };
        // Far from zero the ticks count from the first of them, which the title gives.
        let origin = if is_short(0.0) || first.abs() < 50.0 {
            0.0
        } else {
            first * step
        };
        let label = |value: f64| match value - origin {
            offset if is_short(origin) => plain(offset),
            offset => format!("{offset:.1e}")
                .replace(".0e", "e")
                .replace("0e0", "0"),
        };
        let from = if origin == 0.0 {
            String::new()
        } else {
            format!(", from {}", text::shorten(&plain(origin), 24))
        };
        Self {
            title: format!("{name} ({unit}{from})"),
            ticks: values
                .iter()
                .map(|&value| (value, label(value).replace('-', "−")))
                .collect(),
            low,
            high,
            is_log: false,
        }
    }

    /// A log scale for errors, from what is negligible to beyond `largest`, in steps of a thousand.
    pub(crate) fn errors(quantity: Quantity, largest: f64) -> Self {
        let steps = ((largest / NEGLIGIBLE).log10() / 3.0)
            .ceil()
            .clamp(2.0, 5.0) as i32;
        let tick = |step: i32| {
            let value = NEGLIGIBLE * 1000_f64.powi(step);
            let beyond = match step {
                0 => "≤ ",
                _ if step == steps && largest > value => "≥ ",
                _ => "",
            };
            (value, format!("{beyond}{}", quantity.show(value)))
        };
        let ticks: Vec<_> = (0..=steps).map(tick).collect();
        Self {
            title: "error (log scale)".into(),
            low: NEGLIGIBLE,
            high: ticks[ticks.len() - 1].0,
            ticks,
            is_log: true,
        }
    }

    /// How far along the axis a value lies, from 0 to 1. A log scale gathers what is beyond it at its ends.
    pub(crate) fn share(&self, value: f64) -> f64 {
        if self.is_log {
            (value.clamp(self.low, self.high) / self.low).ln() / (self.high / self.low).ln()
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }

    pub(crate) fn across(&self, value: &f64) -> Percent {
        Percent(self.share(*value))
    }

    pub(crate) fn down(&self, value: &f64) -> Percent {
        Percent(1.0 - self.share(*value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> Vec<&str> {
        axis.ticks.iter().map(|(_, label)| label.as_str()).collect()
    }

    #[test]
    fn ticks_are_round_and_short() {
        let axis = Axis::linear("x", "m", (-0.25, 0.65), 5);
        assert_eq!(labels(&axis), ["−0.2", "0.0", "0.2", "0.4", "0.6"]);
        let axis = Axis::linear("x", "m", (-1e11, 2.1e12), 5);
        assert_eq!(labels(&axis), ["0", "5e11", "1e12", "1.5e12", "2e12"]);
    }

    #[test]
    fn a_small_range_far_from_zero_counts_from_its_first_tick() {
        let axis = Axis::linear("y", "m", (5_400_000.05, 5_400_000.45), 5);
        assert_eq!(axis.title, "y (m, from 5400000.1)");
        assert_eq!(labels(&axis), ["0.0", "0.1", "0.2", "0.3"]);
    }

    #[test]
    fn a_log_scale_holds_every_error() {
        let axis = Axis::errors(Quantity::Position, 0.064);
        assert_eq!(labels(&axis), ["≤ 1 nm", "1 µm", "1 mm", "1 m"]);
        assert_eq!([axis.share(0.0), axis.share(f64::MAX)], [0.0, 1.0]);
        assert!((axis.share(1e-3) - 2.0 / 3.0).abs() < 1e-12);
    }
}
