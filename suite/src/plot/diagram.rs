//! The diagrams of an alignment: plan, profile, cant and bank.

use super::axis::Axis;
use super::figure::{ASPECT, Plot, Series, Style};
use crate::protocol::Sample;

/// An answer may widen a diagram by this many times the expected curve; beyond that it is cut off.
const WIDENING: f64 = 1.5;

const MARGIN: f64 = 0.07;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum View {
    Plan,
    /// x and z.
    Elevation,
    Profile,
    LeftRail,
    RightRail,
    Bank,
    /// The distance at which each station lies.
    Stationing,
}

impl View {
    /// Where a sample lies in the diagram; NaN if it lacks the value.
    pub(crate) fn place(self, sample: &Sample) -> [f64; 2] {
        let (point, distance) = (&sample.point, Some(sample.distance));
        let thousandths = |value: Option<f64>| value.map(|value| value * 1000.0);
        let place = match self {
            Self::Plan => [point.x, point.y],
            Self::Elevation => [point.x, point.z],
            Self::Profile => [distance, point.z],
            Self::LeftRail => [distance, thousandths(point.cant_left)],
            Self::RightRail => [distance, thousandths(point.cant_right)],
            Self::Bank => [distance, thousandths(point.bank)],
            Self::Stationing => [distance, point.distance_along],
        };
        place.map(|part| part.unwrap_or(f64::NAN))
    }

    fn is_to_scale(self) -> bool {
        matches!(self, Self::Plan | Self::Elevation)
    }

    pub(crate) fn places(self, samples: &[Sample]) -> Vec<[f64; 2]> {
        samples.iter().map(|sample| self.place(sample)).collect()
    }

    pub(crate) fn shows(self, samples: &[Sample]) -> bool {
        samples
            .iter()
            .any(|sample| self.place(sample)[1].is_finite())
    }

    /// The diagram of these series, framed around the expected ones. Both rails share one.
    pub(crate) fn plot(self, series: Vec<Series>) -> Plot {
        self.within(spans(&series, self.is_to_scale()), series)
    }

    /// The diagram of single points, none of which is cut off.
    pub(crate) fn plot_around_all(self, series: Vec<Series>) -> Plot {
        let span = |axis: usize| {
            Span::of(
                series
                    .iter()
                    .flat_map(Series::places)
                    .map(|place| place[axis]),
            )
        };
        self.within([span(0).at_least(1.0), span(1)], series)
    }

    fn within(self, [mut across, mut up]: [Span; 2], series: Vec<Series>) -> Plot {
        let (title, name, unit, least) = match self {
            Self::Plan => ("Plan", "y", "m", 1e-6),
            Self::Elevation => ("Elevation", "z", "m", 1e-6),
            Self::Profile => ("Profile", "height", "m", 1e-3),
            Self::LeftRail | Self::RightRail => ("Cant", "rail height", "mm", 1.0),
            Self::Bank => ("Bank", "angle", "mrad", 1.0),
            Self::Stationing => ("Stations", "distance", "m", 1.0),
        };
        (across, up) = (across.at_least(1e-6), up.at_least(least));
        let x = if self.is_to_scale() {
            // One scale for both axes, so that a circle is round.
            (across, up) = (
                across.at_least(up.size() * ASPECT),
                up.at_least(across.size() / ASPECT),
            );
            Axis::linear("x", "m", across.with_margin(), 6)
        } else {
            let name = if self == Self::Stationing {
                "station"
            } else {
                "distance"
            };
            Axis::linear(name, "m", across.with_margin(), 6)
        };
        Plot::new(
            title,
            x,
            Axis::linear(name, unit, up.with_margin(), 5),
            series,
        )
    }
}

/// The axis for the distances of some series.
pub(crate) fn distances(series: &[Series]) -> Axis {
    let span = Span::of(
        series
            .iter()
            .flat_map(Series::places)
            .map(|[distance, _]| distance),
    );
    Axis::linear("distance", "m", span.at_least(1e-6).with_margin(), 6)
}

/// The spans that hold the expected series, and as much of the others as lies near.
fn spans(series: &[Series], is_to_scale: bool) -> [Span; 2] {
    let expected = || {
        series
            .iter()
            .filter(|series| !matches!(series.style, Style::Run(_)))
            .flat_map(Series::places)
    };
    let spans = [0, 1].map(|axis| Span::of(expected().map(|place| place[axis])));
    let largest = spans[0].size().max(spans[1].size());
    let is_near = |place: &[f64; 2]| {
        [0, 1].into_iter().all(|axis| {
            let Span(low, high) = spans[axis];
            // A level line has no size of its own to go by.
            let size = if is_to_scale || high == low {
                largest
            } else {
                high - low
            };
            (low - WIDENING * size..=high + WIDENING * size).contains(&place[axis])
        })
    };
    [0, 1].map(|axis| {
        Span::of(
            series
                .iter()
                .flat_map(Series::places)
                .filter(is_near)
                .map(|place| place[axis]),
        )
    })
}

#[derive(Clone, Copy)]
struct Span(f64, f64);

impl Span {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let spans = values.map(|value| Self(value, value));
        spans
            .reduce(|a, b| Self(a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or(Self(0.0, 0.0))
    }

    fn size(self) -> f64 {
        self.1 - self.0
    }

    fn at_least(self, size: f64) -> Self {
        let size = size.max(self.0.abs() * 1e-12);
        let lacking = (size - self.size()).max(0.0) / 2.0;
        Self(self.0 - lacking, self.1 + lacking)
    }

    fn with_margin(self) -> (f64, f64) {
        (self.0 - MARGIN * self.size(), self.1 + MARGIN * self.size())
    }
}
