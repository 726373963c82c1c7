//! What a report's numbers mean: their units, their coordinate system and where its stations start.
//!
//! A table seldom says all of that, so of the conventions that it allows, the one that fits best is taken.

use glam::DVec3;

use super::columns::{FOOT, SURVEY_FOOT, Unit};
use super::right::Right;
use super::rows::Row;
use crate::protocol::Point;

/// Within this, in metres, a convention fits a row. It is beyond the rounding of any usual report.
const FITS: f64 = 0.01;

/// How many rows each convention is tried on.
const PROBES: usize = 40;

/// The most by which a rounded station may be off, in metres: half a centimetre.
const MOST_SLACK: f64 = 0.005;

#[derive(Clone, Copy)]
pub(super) struct Convention {
    /// The unit of the stations and of the coordinates in metres, where the table states none.
    station: f64,
    length: f64,
    counts_hundreds: bool,
    /// How many decimals the finest station has.
    decimals: i32,
    follows_stationing: bool,
    is_on_map: bool,
    /// The mistakes that are tried when nothing fits: a swap, and factors on the stations and on the coordinates.
    is_swapped: bool,
    factors: [f64; 2],
}

impl Convention {
    pub(super) fn of(rows: &[Row], right: &Right) -> Self {
        let allowed = Self::allowed(rows, right);
        let misfit = |convention: &Self| {
            let mut errors: Vec<f64> = convention.errors(rows, right).flatten().collect();
            errors.sort_by(f64::total_cmp);
            let fitting = errors.partition_point(|error| *error <= FITS);
            let median = errors
                .get(errors.len() / 2)
                .map_or(u64::MAX, |it| it.to_bits());
            (usize::MAX - fitting, usize::MAX - errors.len(), median)
        };
        allowed
            .iter()
            .copied()
            .min_by_key(misfit)
            .unwrap_or(allowed[0])
    }

    /// The plainest comes first.
    fn allowed(rows: &[Row], right: &Right) -> Vec<Self> {
        let stations = || rows.iter().filter_map(|row| row.station);
        let counts_hundreds = stations().filter_map(|it| it.width).max() == Some(2);
        let numbers = stations().map(|station| station.number(counts_hundreds));
        let plain = Self {
            station: 1.0,
            length: 1.0,
            counts_hundreds,
            decimals: decimals(numbers),
            follows_stationing: false,
            is_on_map: false,
            is_swapped: false,
            factors: [1.0; 2],
        };
        let mut all = vec![plain];
        let mut also =
            |change: &dyn Fn(Self) -> Self| all.extend(all.clone().into_iter().map(change));
        let Some(first) = rows.first() else {
            return vec![plain];
        };
        let stated = |column| first.units.of(column).map(|unit| unit.metres(right.foot));
        // Stations such as 12+34.56 show that a report on a file in feet is in feet.
        let in_feet = stated(first.column)
            .filter(|size| (size / FOOT - 1.0).abs() < 1e-4)
            .or(right.foot.filter(|_| counts_hundreds));
        if let Some(station) = stated("x").or(in_feet) {
            also(&|it| Self { station, ..it });
        }
        if let Some(length) = in_feet {
            also(&|it| Self { length, ..it });
        }
        if right.stationing.is_some() && first.column == "station" {
            also(&|it| Self {
                follows_stationing: true,
                ..it
            });
        }
        if right.from_map.is_some() {
            also(&|it| Self {
                is_on_map: true,
                ..it
            });
        }
        all
    }

    /// The mistake, if there is one, without which every row would be right in plan.
    pub(super) fn mix_up(self, rows: &[Row], right: &Right) -> Option<&'static str> {
        const FEET: &str = "Gives feet for metres";
        const METRES: &str = "Gives metres for feet";
        const UNITS: [(f64, &str); 6] = [
            (1.0, ""),
            (FOOT, FEET),
            (SURVEY_FOOT, FEET),
            (1.0 / FOOT, METRES),
            (1.0 / SURVEY_FOOT, METRES),
            (0.001, "Gives millimetres for metres"),
        ];
        let fits = |convention: &Self| {
            let errors: Vec<Option<f64>> = convention.errors(rows, right).collect();
            2 * errors.iter().flatten().count() > errors.len()
                && errors.iter().flatten().all(|error| *error <= FITS)
        };
        if fits(&self) {
            return None;
        }
        let allowed = Self::allowed(rows, right);
        let mut mistakes = [false, true]
            .into_iter()
            .flat_map(|it| UNITS.map(|unit| (it, unit)));
        mistakes.find_map(|(is_swapped, (factor, words))| {
            let forms = [[1.0, factor], [factor, factor], [factor, 1.0]];
            let mistaken = |it: &Self| {
                forms.map(|factors| Self {
                    is_swapped,
                    factors,
                    ..*it
                })
            };
            allowed.iter().flat_map(mistaken).find(fits)?;
            match (is_swapped, words) {
                (false, "") => None,
                (false, words) => Some(words),
                (true, "") => Some("Has easting and northing swapped"),
                (true, FEET) => Some("Gives feet for metres, with easting and northing swapped"),
                (true, _) => Some("Gives another unit, with easting and northing swapped"),
            }
        })
    }

    /// How far some of the rows are off in plan; `None` for one that has no place.
    fn errors(self, rows: &[Row], right: &Right) -> impl Iterator<Item = Option<f64>> {
        let error = move |row: &Row| {
            let point = self.point(row, right);
            let (number, slack) = self.number(row, right)?;
            let wanted = match right.asked_near(number, slack).first() {
                Some(&index) => right.asked[index].point,
                None => right.between(number, slack, &point)?.point,
            };
            Some(
                (point.x? - wanted.x?)
                    .hypot(point.y? - wanted.y?)
                    .min(f64::MAX),
            )
        };
        rows.iter().step_by(rows.len() / PROBES + 1).map(error)
    }

    /// The number that a row was asked at, in metres, and by how much rounding may have changed it.
    /// `None` for a station that the alignment does not have just once.
    pub(super) fn number(self, row: &Row, right: &Right) -> Option<(f64, f64)> {
        let Some(station) = row.station else {
            return Some((right.asked.first()?.distance, 0.0));
        };
        let stated = row.units.of(row.column).map(|unit| unit.metres(right.foot));
        let size = stated.unwrap_or(self.station) * self.factors[0];
        let written = station.number(self.counts_hundreds);
        // A spreadsheet drops the zeros at the end.
        let slack = (size * half_a_digit(self.decimals.max(2))).min(MOST_SLACK);
        let mut number = written * size;
        if let Some(stationing) = right
            .stationing
            .as_ref()
            .filter(|_| self.follows_stationing)
        {
            let shifted = |by: f64| Some(stationing.distance_at(number + by).ok()? - by);
            number = [0.0, -slack, slack].into_iter().find_map(shifted)?;
        }
        // The stations at regular intervals are whole numbers, and exact.
        let is_exact = written.fract() == 0.0 && !right.has_joint_near(number, slack);
        Some((number, if is_exact { 0.0 } else { slack }))
    }

    /// The size in metres of the numbers in a column.
    fn unit(self, row: &Row, column: &str, right: &Right) -> f64 {
        let stated = [column, "x", "y", "z"]
            .into_iter()
            .find_map(|it| row.units.of(it));
        stated.map_or(self.length, |unit: Unit| unit.metres(right.foot)) * self.factors[1]
    }

    /// The row's values in metres, and a curve's in project coordinates.
    pub(super) fn point(self, row: &Row, right: &Right) -> Point {
        let metres = |column, value: Option<f64>| Some(value? * self.unit(row, column, right));
        let mut point = Point {
            x: metres("x", row.point.x),
            y: metres("y", row.point.y),
            z: metres("z", row.point.z),
            cant_left: metres("cant_left", row.point.cant_left),
            cant_right: metres("cant_right", row.point.cant_right),
            distance_along: metres("distance", row.point.distance_along),
            ..row.point
        };
        if self.is_swapped {
            (point.x, point.y) = (point.y, point.x);
        }
        if let (Some(from_map), Some(x), Some(y)) =
            (right.from_map.filter(|_| self.is_on_map), point.x, point.y)
        {
            let own = from_map.transform_point3(DVec3::new(x, y, point.z.unwrap_or(0.0)));
            (point.x, point.y, point.z) = (Some(own.x), Some(own.y), point.z.and(Some(own.z)));
        }
        point
    }

    /// How far the rounding of its coordinates may have moved a point, in metres.
    pub(super) fn rounding(self, rows: &[Row], right: &Right) -> f64 {
        let of = |column, value: fn(&Point) -> Option<f64>| {
            let decimals = decimals(rows.iter().filter_map(|row| value(&row.point)));
            // Whole numbers show no rounding.
            let first = rows.first().filter(|_| decimals > 0);
            first.map_or(0.0, |row| {
                half_a_digit(decimals) * self.unit(row, column, right)
            })
        };
        DVec3::new(of("x", |it| it.x), of("y", |it| it.y), of("z", |it| it.z)).length()
    }
}

/// The most decimals that any of the numbers has, up to six.
fn decimals(numbers: impl Iterator<Item = f64>) -> i32 {
    let of = |number: f64| {
        let is_whole = |decimals: &i32| {
            let scaled = number * 10_f64.powi(*decimals);
            (scaled - scaled.round()).abs() <= 1e-6 + 8.0 * f64::EPSILON * scaled.abs()
        };
        (0..6).find(is_whole).unwrap_or(6)
    };
    numbers.map(of).max().unwrap_or(0)
}

fn half_a_digit(decimals: i32) -> f64 {
    0.5 * 10_f64.powi(-decimals)
}
