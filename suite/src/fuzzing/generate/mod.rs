//! Curves that are valid by construction, in metres and radians until they are written.

mod alignment;
mod conic;
mod curve_segment;
mod draw;
mod frame;
mod placed;
mod poly_curve;

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{PI, TAU};

use ifc_gauge_kernel::internal::Units;

use crate::cases::render::{self, ANGLE_UNITS, LENGTH_UNITS, Rendered};
use crate::protocol::Dialect;
use crate::text;
pub(crate) use alignment::{Alignment, in_units, plan_radii, profile_radii};
pub(crate) use conic::{Conic, Trim};
use curve_segment::CurveSegment;
pub(crate) use draw::{Draw, Span, to_digits};
pub(crate) use placed::{Placed, PlacedFile, Post};
use poly_curve::PolyCurve;

/// How far a generator may go.
pub(crate) struct Scope {
    pub length: Span,
    pub radius: Span,
    pub vertical_radius: Span,
    pub gradient: f64,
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
        turn: 1.5 * PI,
        aspect: 10.0,
        takes_open_readings: false,
    };

    /// Whatever the kernel promises its accuracy for.
    pub(crate) const WIDE: Self = Self {
        length: 0.01..=10_000.0,
        radius: 0.1..=1e12,
        vertical_radius: 1.0..=1e12,
        gradient: 1.0,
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
type Cells = BTreeMap<String, String>;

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
        let mut cells = match &self.geometry {
            Geometry::Alignment(alignment) => return alignment.write(self.dialect, self.units),
            Geometry::CurveSegment(curve_segment) => curve_segment.cells(self.units),
            Geometry::Conic(conic) => conic.cells(self.units),
            Geometry::PolyCurve(curve) => curve.cells(self.units),
        };
        let name = |names: &[(&str, f64)], size| {
            let unit = names.iter().find(|(_, known)| *known == size);
            unit.map_or(String::new(), |(name, _)| (*name).to_owned())
        };
        cells.insert("length_unit".into(), name(&LENGTH_UNITS, self.units.metres));
        cells.insert("angle_unit".into(), name(&ANGLE_UNITS, self.units.radians));
        render::from_row(&cells, self.dialect)
    }

    /// Whether it is a curve that `scope` allows. A shrinker's edits need not keep it one.
    pub(crate) fn is_within(&self, scope: &Scope) -> bool {
        match &self.geometry {
            Geometry::Alignment(alignment) => alignment.is_within(scope, self.dialect),
            Geometry::CurveSegment(curve_segment) => curve_segment.is_within(scope),
            Geometry::Conic(conic) => conic.is_within(scope),
            Geometry::PolyCurve(curve) => curve.is_sound(),
        }
    }

    pub(crate) fn features(&self) -> Features {
        let mut features = match &self.geometry {
            Geometry::Alignment(alignment) => alignment.features(),
            Geometry::CurveSegment(curve_segment) => curve_segment.features(),
            Geometry::Conic(conic) => conic.features(),
            Geometry::PolyCurve(curve) => curve.features(),
        };
        features.extend(those([
            ("length-unit", self.units.metres != 1.0),
            ("angle-unit", self.units.radians != 1.0),
        ]));
        features
    }

    /// The specimens that have one part or one feature less, boldest first.
    pub(crate) fn simpler(&self) -> Vec<Self> {
        fn each<T>(figures: Vec<T>, wrap: fn(T) -> Geometry) -> Vec<Geometry> {
            figures.into_iter().map(wrap).collect()
        }
        let figures = match &self.geometry {
            Geometry::Alignment(alignment) => each(alignment.simpler(), Geometry::Alignment),
            Geometry::CurveSegment(curve_segment) => {
                each(curve_segment.simpler(), Geometry::CurveSegment)
            }
            Geometry::Conic(conic) => each(conic.simpler(), Geometry::Conic),
            Geometry::PolyCurve(curve) => each(curve.simpler(), Geometry::PolyCurve),
        };
        let mut simpler = edits(
            self,
            &[&|it| it.units.metres = 1.0, &|it| it.units.radians = 1.0],
        );
        simpler.extend(
            figures
                .into_iter()
                .map(|geometry| Self { geometry, ..*self }),
        );
        simpler
    }

    /// Its numbers, as the file will have them.
    pub(crate) fn numbers(&self) -> Vec<f64> {
        let mut copy = self.clone();
        let numbers = copy.numbers_with_units().into_iter();
        numbers
            .map(|(number, unit)| in_unit(*number, unit))
            .collect()
    }

    /// The specimen with one of its [`numbers`](Self::numbers) replaced.
    pub(crate) fn with_number(&self, position: usize, written: f64) -> Self {
        let mut changed = self.clone();
        if let Some((number, unit)) = changed.numbers_with_units().into_iter().nth(position) {
            *number = written * unit;
        }
        if let (Geometry::Alignment(alignment), Geometry::Alignment(before)) =
            (&mut changed.geometry, &self.geometry)
        {
            alignment.refit(before);
        }
        changed
    }

    fn numbers_with_units(&mut self) -> Vec<(&mut f64, f64)> {
        let numbers = match &mut self.geometry {
            Geometry::Alignment(alignment) => alignment.numbers(),
            Geometry::CurveSegment(curve_segment) => curve_segment.numbers(),
            Geometry::Conic(conic) => conic.numbers(),
            Geometry::PolyCurve(curve) => curve.numbers(),
        };
        let units = self.units;
        let with_unit = |number| match number {
            Number::Length(value) => (value, units.metres),
            Number::Angle(value) => (value, units.radians),
            Number::Ratio(value) => (value, 1.0),
        };
        numbers.into_iter().map(with_unit).collect()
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
