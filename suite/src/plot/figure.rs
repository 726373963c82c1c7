//! A plot with its series and its legend.
//!
//! Places are given in per cent of the plot's box, so a plot fits any width while its text keeps its size.

use std::fmt::Write;

use askama::Template;

use super::axis::{Axis, Percent};

/// The box's width over its height; the stylesheet says the same.
pub(super) const ASPECT: f64 = 2.0;

/// How many styles there are for implementations, each a colour and a shape.
const STYLES: usize = 12;

/// Lines are cut off this many boxes away, which keeps wild values within what SVG can draw.
const FAR: f64 = 1000.0;

/// A shorter step of a line is under two pixels, and is left out. The box is 2000 wide.
const SHORTEST_STEP: i32 = 6;

/// The share of the box's width and height that a pin's label covers, in a plot of half a page.
const LABEL: [f64; 2] = [0.07, 0.11];

/// More labels would hide the curve. The other pins are dots.
const MOST_LABELS: usize = 8;

/// Whose data a series is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Expected,
    /// A second expected line, such as the other rail.
    ExpectedDashed,
    Run(usize),
}

impl Style {
    pub(crate) fn class(self) -> String {
        match self {
            Self::Expected => "want".into(),
            Self::ExpectedDashed => "want2".into(),
            Self::Run(index) => format!("s{}", index % STYLES),
        }
    }
}

pub(crate) struct Series {
    /// Empty for a series that the legend leaves out.
    pub name: String,
    pub style: Style,
    /// Joined by a line, which breaks at a NaN.
    pub line: Vec<[f64; 2]>,
    /// Marked one by one.
    pub points: Vec<[f64; 2]>,
}

impl Series {
    pub(super) fn places(&self) -> impl Iterator<Item = [f64; 2]> {
        self.line
            .iter()
            .chain(&self.points)
            .copied()
            .filter(|place| place.iter().all(|part| part.is_finite()))
    }
}

/// A numbered finding at its place, which links to the anchor `finding-NUMBER`.
pub(crate) struct Pin {
    pub place: [f64; 2],
    pub number: usize,

    pub is_error: bool,
}

#[derive(Template)]
#[template(path = "plot.html")]
pub(crate) struct Plot {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// The height of a level line for the tolerance.
    pub tolerance: Option<f64>,
    pub pins: Vec<Pin>,
    /// Draws it across the page.
    pub is_wide: bool,
}

impl askama::filters::HtmlSafe for Plot {}

impl Plot {
    pub(crate) fn new(title: impl Into<String>, x: Axis, y: Axis, mut series: Vec<Series>) -> Self {
        series.retain(|series| series.places().next().is_some());
        Self {
            title: title.into(),
            x,
            y,
            series,
            tolerance: None,
            pins: Vec::new(),
            is_wide: false,
        }
    }

    fn shares(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.x.share(x), 1.0 - self.y.share(y)]
    }

    fn spot(&self, place: &[f64; 2]) -> Option<(Percent, Percent)> {
        let [x, y] = self.shares(*place);
        [x, y]
            .iter()
            .all(|share| (-0.001..=1.001).contains(share))
            .then_some((Percent(x), Percent(y)))
    }

    /// The first pins, errors before warnings, get a label for each number. It says whether it
    /// stands for neighbours too.
    fn labels(&self) -> Vec<(&Pin, bool)> {
        let mut pins: Vec<&Pin> = self
            .pins
            .iter()
            .filter(|pin| self.spot(&pin.place).is_some())
            .collect();
        pins.sort_by_key(|pin| !pin.is_error);
        let mut labels: Vec<(&Pin, bool)> = Vec::new();
        for pin in pins {
            let overlaps = |other: &Pin| {
                let (one, other) = (self.shares(pin.place), self.shares(other.place));
                (0..2).all(|axis| (one[axis] - other[axis]).abs() < LABEL[axis])
            };
            let is_labelled = labels.iter().any(|(other, _)| other.number == pin.number);
            let has_room = labels.len() < MOST_LABELS;
            match labels.iter_mut().find(|(labelled, _)| overlaps(labelled)) {
                Some((other, has_neighbours)) => *has_neighbours |= other.number != pin.number,
                None if has_room && !is_labelled => labels.push((pin, false)),
                None => {}
            }
        }
        labels
    }

    fn leaves_the_box(&self, series: &Series) -> bool {
        series.places().any(|place| self.spot(&place).is_none())
    }

    /// Path data in a box of 2000 by 1000.
    fn path(&self, series: &Series) -> String {
        let (mut path, mut command) = (String::new(), 'M');
        let mut drawn = [0, 0];
        for (index, &place) in series.line.iter().enumerate() {
            let [x, y] = self.shares(place);
            if x.is_nan() || y.is_nan() {
                command = 'M';
                continue;
            }
            let [x, y] = [x * 2000.0, y * 1000.0]
                .map(|part| part.clamp(-FAR * 1000.0, FAR * 1000.0).round() as i32);
            let is_near = (x - drawn[0]).abs().max((y - drawn[1]).abs()) < SHORTEST_STEP;
            if command == 'L' && is_near && index + 1 < series.line.len() {
                continue;
            }
            drawn = [x, y];
            let _ = write!(path, "{command}{x} {y}");
            command = 'L';
        }
        path
    }
}
