//! Curves that are valid by construction, in metres and radians until they are written.

mod alignment;
mod composite;
mod conic;
mod curve_segment;
mod draw;
mod frame;
mod input;
mod placed;
mod poly_curve;

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{PI, TAU};

use ifc_gauge_kernel::internal::Units;

use crate::cases::Level;
use crate::cases::render::{self, ANGLE_UNITS, LENGTH_UNITS, Rendered};
use crate::protocol::Dialect;
use crate::text;
pub(crate) use alignment::{Alignment, in_units, plan_radii, profile_radii};
use composite::Composite;
pub(crate) use conic::{Conic, Trim};
use curve_segment::CurveSegment;
pub(crate) use draw::{Draw, Span, to_digits};
pub(crate) use input::Input;
pub(crate) use placed::{Placed, PlacedFile, Post};
pub(crate) use poly_curve::{Leg, PolyCurve};

/// How far a generator may go.
pub(crate) struct Scope {
    pub length: Span,
    pub radius: Span,
    pub vertical_radius: Span,
    pub gradient: f64,
    /// Of a profile's start.
    pub height: Span,
    /// The most that one segment turns, in radians.
    pub turn: f64,
    /// The ratio of an ellipse's axes.
    pub aspect: f64,
    /// Whether to write what the standard leaves open (docs/readings.md).
    pub takes_open_readings: bool,
}

impl Scope {
    /// From tramways and slip roads to high-speed lines.
    pub(crate) const REALISTIC: Self = Self {
        length: 1.0..=2000.0,
        radius: 15.0..=50_000.0,
        vertical_radius: 100.0..=100_000.0,
        gradient: 0.15,
        height: -3000.0..=3000.0,
        turn: 1.5 * PI,
        aspect: 10.0,
        takes_open_readings: false,
    };

    /// For the inputs of a level. What they come to is then measured against `cases/levels.json`.
    fn of(level: Level) -> Self {
        let edge = Self {
            length: 1.0..=5000.0,
            radius: 5.0..=500_000.0,
            vertical_radius: 50.0..=500_000.0,
            gradient: 0.4,
            ..Self::REALISTIC
        };
        match level {
            Level::Core => Self {
                radius: 15.0..=30_000.0,
                height: -5.0..=800.0,
                turn: 3.0,
                ..Self::REALISTIC
            },
            Level::Edge => edge,
            Level::Extreme => Self {
                radius: 5.0..=1e12,
                ..edge
            },
        }
    }

    /// Whatever the kernel promises its accuracy for.
    pub(crate) const WIDE: Self = Self {
        length: 0.01..=10_000.0,
        radius: 0.1..=1e12,
        vertical_radius: 1.0..=1e12,
        gradient: 1.0,
        height: -3000.0..=3000.0,
        turn: 4.0 * TAU,
        aspect: 1000.0,
        takes_open_readings: true,
    };
}

/// Northings in a national grid stay below this, in metres.
const FARTHEST: f64 = 1e7;

/// The features of a specimen, each in a word.
pub(crate) type Features = BTreeSet<&'static str>;

/// A row of a case table.
pub(crate) type Cells = BTreeMap<String, String>;

/// One curve, and the way to write it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Specimen {
    pub dialect: Dialect,
    pub units: Units,
    pub geometry: Geometry,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Geometry {
    Alignment(Alignment),
    CurveSegment(CurveSegment),
    Conic(Conic),
    PolyCurve(PolyCurve),
    Composite(Composite),
}

/// A number of a figure, which a shrinker may change.
pub(crate) enum Number<'a> {
    Length(&'a mut f64),
    Angle(&'a mut f64),
    Ratio(&'a mut f64),
}

impl Specimen {
    pub(crate) fn draw(draw: &mut Draw, scope: &Scope, dialect: Dialect, with_cant: bool) -> Self {
        let units = draw_units(draw);
        let geometry = match dialect {
            Dialect::Curve if draw.one_in(3) => Geometry::PolyCurve(PolyCurve::draw(draw)),
            Dialect::Curve => Geometry::Conic(Conic::draw(draw, scope)),
            Dialect::Geometry if draw.one_in(4) => {
                Geometry::CurveSegment(CurveSegment::draw(draw, scope))
            }
            _ => Geometry::Alignment(Alignment::draw(draw, scope, dialect, with_cant)),
        };
        Self {
            dialect,
            units,
            geometry,
        }
    }

    pub(crate) fn write(&self) -> Result<Rendered, String> {
        match &self.geometry {
            Geometry::Alignment(alignment) => alignment.write(self.dialect, self.units),
            Geometry::Composite(curve) => Ok(curve.write(self.units)),
            other => render::from_row(&other.cells(self.units), self.dialect),
        }
    }
}

impl Geometry {
    /// As a row of a case table, which holds no alignment and no composite curve.
    fn cells(&self, units: Units) -> Cells {
        let mut cells = match self {
            Self::CurveSegment(curve_segment) => curve_segment.cells(units),
            Self::Conic(conic) => conic.cells(units),
            Self::PolyCurve(curve) => curve.cells(units),
            Self::Alignment(_) | Self::Composite(_) => Cells::new(),
        };
        let name = |names: &[(&str, f64)], size| {
            let unit = names.iter().find(|(_, known)| *known == size);
            unit.map_or(String::new(), |(name, _)| (*name).to_owned())
        };
        cells.insert("length_unit".into(), name(&LENGTH_UNITS, units.metres));
        cells.insert("angle_unit".into(), name(&ANGLE_UNITS, units.radians));
        cells
    }

    /// Whether it is a curve that `scope` allows. A shrinker's edits need not keep it one.
    fn is_within(&self, scope: &Scope, dialect: Dialect) -> bool {
        match self {
            Self::Alignment(alignment) => alignment.is_within(scope, dialect),
            Self::CurveSegment(curve_segment) => curve_segment.is_within(scope),
            Self::Conic(conic) => conic.is_within(scope),
            Self::PolyCurve(curve) => curve.is_sound(),
            Self::Composite(curve) => curve.is_within(scope),
        }
    }

    fn features(&self) -> Features {
        match self {
            Self::Alignment(alignment) => alignment.features(),
            Self::CurveSegment(curve_segment) => curve_segment.features(),
            Self::Conic(conic) => conic.features(),
            Self::PolyCurve(curve) => curve.features(),
            Self::Composite(curve) => curve.features(),
        }
    }

    /// The figures that have one part or one feature less, boldest first.
    fn simpler(&self) -> Vec<Self> {
        fn each<T>(figures: Vec<T>, wrap: fn(T) -> Geometry) -> Vec<Geometry> {
            figures.into_iter().map(wrap).collect()
        }
        match self {
            Self::Alignment(alignment) => each(alignment.simpler(), Self::Alignment),
            Self::CurveSegment(curve_segment) => each(curve_segment.simpler(), Self::CurveSegment),
            Self::Conic(conic) => each(conic.simpler(), Self::Conic),
            Self::PolyCurve(curve) => each(curve.simpler(), Self::PolyCurve),
            Self::Composite(curve) => each(curve.simpler(), Self::Composite),
        }
    }

    fn numbers(&mut self) -> Vec<Number<'_>> {
        match self {
            Self::Alignment(alignment) => alignment.numbers(),
            Self::CurveSegment(curve_segment) => curve_segment.numbers(),
            Self::Conic(conic) => conic.numbers(),
            Self::PolyCurve(curve) => curve.numbers(),
            Self::Composite(curve) => curve.numbers(),
        }
    }
}

/// Mostly metres and radians.
pub(crate) fn draw_units(draw: &mut Draw) -> Units {
    let mut unit = |units: &[(&str, f64)]| match draw.one_in(4) {
        true => draw.pick(units).1,
        false => 1.0,
    };
    Units {
        metres: unit(&LENGTH_UNITS),
        radians: unit(&ANGLE_UNITS),
    }
}

/// The origin, a site's own grid or a national one.
fn draw_place(draw: &mut Draw) -> [f64; 2] {
    let reach = draw.pick(&[0.0, 1000.0, 1000.0, FARTHEST]);
    [draw.within(reach), draw.within(reach)]
}

/// The value in a unit. A round number that was multiplied by the unit comes back round.
fn in_unit(value: f64, unit: f64) -> f64 {
    let exact = value / unit;
    let round = to_digits(exact, 12);
    let is_same = (round - exact).abs() <= 2.0 * f64::EPSILON * exact.abs();
    if is_same { round } else { exact }
}

/// Numbers in a unit, as a cell of a case table.
fn cell(values: &[f64], unit: f64) -> String {
    let written = |value: &f64| text::number(in_unit(*value, unit));
    values.iter().map(written).collect::<Vec<_>>().join(" ")
}

fn row<const N: usize>(cells: [(&str, String); N]) -> Cells {
    cells.map(|(column, cell)| (column.into(), cell)).into()
}

fn those<const N: usize>(features: [(&'static str, bool); N]) -> Features {
    let present = features.into_iter().filter(|(_, is_present)| *is_present);
    present.map(|(word, _)| word).collect()
}

/// The original after each edit that changes it.
fn edits<T: Clone + PartialEq>(original: &T, edits: &[&dyn Fn(&mut T)]) -> Vec<T> {
    let edited = edits.iter().map(|edit| {
        let mut copy = original.clone();
        edit(&mut copy);
        copy
    });
    edited.filter(|copy| copy != original).collect()
}
