//! The oracle's expected values.

use std::collections::HashMap;

use super::{Dialect, Row, Verdict};
use crate::error::Result;
use crate::protocol::{Point, Sample};
use crate::sheet::{Line, Sheet};

/// The newest version of the format of a case table and its expected values.
pub(super) const FORMAT: u32 = 1;

pub(super) const NO_VALUES: &str = "it has no expected values";

pub(crate) const REJECT: &str = "reject";

/// The right answer under one reading of the standard.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Reading {
    /// Empty for a scored case.
    pub name: String,
    pub samples: Vec<Sample>,
}

impl Reading {
    /// Whether the right answer is to refuse the file.
    pub(crate) fn rejects(&self) -> bool {
        self.name == REJECT
    }
}

/// A `NAME.expected.csv`, by case id and then by the dialect that the rows are for.
#[derive(Default)]
pub(super) struct Expected(HashMap<String, HashMap<Option<Dialect>, Vec<Reading>>>);

impl Expected {
    pub(super) fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        let sheet = Sheet::parse(name, bytes, &["case", "distance", "x", "y"])?;
        sheet.check_format(FORMAT)?;
        let mut expected = Self::default();
        for line in sheet.lines() {
            let dialect = match line.text("dialect") {
                "" => None,
                name => Some(Dialect::parse(name).map_err(|why| line.error(why))?),
            };
            let of_case = expected.0.entry(line.text("case").to_owned()).or_default();
            let readings = of_case.entry(dialect).or_default();
            let name = line.text("reading");
            let index = readings.iter().position(|reading| reading.name == name);
            let index = index.unwrap_or_else(|| {
                readings.push(Reading {
                    name: name.to_owned(),
                    samples: Vec::new(),
                });
                readings.len() - 1
            });
            if name != REJECT {
                readings[index].samples.push(sample(line)?);
            }
        }
        Ok(expected)
    }

    /// The readings of a valid or open case, or what is wrong with them.
    pub(super) fn readings(
        &self,
        row: &Row,
        dialect: Dialect,
        verdict: Verdict,
    ) -> Result<Vec<Reading>, &'static str> {
        let of_case = self.0.get(&row.id);
        let rows = of_case.and_then(|rows| rows.get(&Some(dialect)).or(rows.get(&None)));
        let mut readings = rows.cloned().unwrap_or_default();
        readings.retain(|reading| reading.name.is_empty() == (verdict == Verdict::Valid));
        let evaluated = readings.iter().filter(|reading| !reading.rejects());
        let distances: Vec<Vec<f64>> = evaluated
            .map(|reading| {
                reading
                    .samples
                    .iter()
                    .map(|sample| sample.distance)
                    .collect()
            })
            .collect();
        if readings.is_empty() {
            Err(NO_VALUES)
        } else if !row.question.is_about_a_product()
            && distances.windows(2).any(|pair| pair[0] != pair[1])
        {
            Err("its readings have different distances")
        } else {
            Ok(readings)
        }
    }
}

fn sample(line: Line) -> Result<Sample> {
    let optional = |column| match line.value(column)? {
        Some(value) if !value.is_finite() => Err(line.cell_error(column, "is not finite")),
        value => Ok(value),
    };
    // Without a position there would be nothing to fail on.
    let required = |column| {
        optional(column)?.ok_or_else(|| line.error(format_args!("the row has no `{column}`")))
    };
    let up = [optional("zx")?, optional("zy")?, optional("zz")?];
    let point = Point {
        x: optional("x")?,
        y: optional("y")?,
        z: optional("z")?,
        tx: optional("tx")?,
        ty: optional("ty")?,
        tz: optional("tz")?,
        curvature: optional("curvature")?,
        gradient: optional("gradient")?,
        cant_left: optional("cant_left")?,
        cant_right: optional("cant_right")?,
        bank: optional("bank")?,
        up: up[0].zip(up[1]).zip(up[2]).map(|((x, y), z)| [x, y, z]),
        distance_along: None,
    };
    // A station that an equation skips has no place at all.
    let station = optional("station")?;
    if station.is_none() || point != Point::default() {
        for column in ["distance", "x", "y"] {
            required(column)?;
        }
    }
    Ok(match station {
        Some(station) => Sample {
            distance: station,
            point: Point {
                distance_along: optional("distance")?,
                ..point
            },
        },
        None => Sample {
            distance: required("distance")?,
            point,
        },
    })
}
