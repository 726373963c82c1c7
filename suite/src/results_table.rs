//! The table of points that `export` writes and the user of a closed program fills in.

use std::collections::HashMap;

use crate::cases::{Case, Verdict};
use crate::error::{Error, Result};
use crate::protocol::{
    Answer, Capabilities, Description, Dialect, FileFormat, Implementation, Point, Quantity, Reply,
    Request,
};
use crate::sheet::{Line, Sheet};
use crate::text;

pub(crate) const COLUMNS: [&str; 9] = [
    "case",
    "file",
    "curve",
    "distance",
    "x",
    "y",
    "z",
    "cant_left",
    "cant_right",
];

/// The newest version of the table. Without a `format` column it is 1.
const FORMAT: u32 = 1;

/// A filled-in table, answering as the program did.
pub(crate) struct ResultsTable {
    name: String,
    /// A point for each distance asked, of each case that is not wholly blank.
    points: HashMap<String, Vec<Point>>,
}

impl ResultsTable {
    /// Reads a table whose rows must all belong to `cases`. `name` names the program, and `file` the table.
    pub(crate) fn parse(name: &str, file: &str, bytes: &[u8], cases: &[Case]) -> Result<Self> {
        let sheet = Sheet::parse(file, bytes, &["case", "distance", "x", "y"])?;
        sheet.check_format(FORMAT)?;
        let asked = cases.iter().filter(|case| case.verdict != Verdict::Invalid);
        let by_name: HashMap<&str, &Case> = asked.map(|case| (case.name.as_str(), case)).collect();
        let mut points: HashMap<String, Vec<Point>> = HashMap::new();
        for line in sheet.lines() {
            let point = point(line)?;
            if point == Point::default() {
                continue;
            }
            let case = by_name
                .get(line.text("case").to_lowercase().as_str())
                .ok_or_else(|| {
                    let why = "is no valid case here; was the table exported from other cases?";
                    line.cell_error("case", why)
                })?;
            // An earlier release may have asked for a case that is no longer scored.
            if case.verdict == Verdict::Open {
                continue;
            }
            case.check()?;
            let asked = &case.readings[0].samples;
            let slots = points
                .entry(case.name.clone())
                .or_insert_with(|| vec![Point::default(); asked.len()]);
            let distances: Vec<f64> = asked.iter().map(|sample| sample.distance).collect();
            let meant = rows_meant(line, &distances)?;
            match meant
                .iter()
                .find(|&&index| slots[index] == Point::default())
            {
                Some(&index) => slots[index] = point,
                None if meant.iter().any(|&index| slots[index] == point) => {}
                None => {
                    return Err(
                        line.error("an earlier row has other values for this case and distance")
                    );
                }
            }
        }
        if sheet.lines().next().is_none() {
            return Err(Error::new(format!("{file}: the table has no rows")));
        }
        Ok(Self {
            name: name.to_owned(),
            points,
        })
    }
}

fn point(line: Line) -> Result<Point> {
    Ok(Point {
        x: line.value("x")?,
        y: line.value("y")?,
        z: line.value("z")?,
        cant_left: line.value("cant_left")?,
        cant_right: line.value("cant_right")?,
        ..Point::default()
    })
}

/// Which of the distances asked a row may stand for, nearest first. A spreadsheet saves about ten digits of each.
fn rows_meant(line: Line, asked: &[f64]) -> Result<Vec<usize>> {
    let distance = line
        .value("distance")?
        .ok_or_else(|| line.error("the row has no `distance`"))?;
    let gap = |index: &usize| (asked[*index] - distance).abs();
    let rounding = 1e-6 + 1e-9 * distance.abs();
    let mut near: Vec<usize> = (0..asked.len())
        .filter(|index| gap(index) <= rounding)
        .collect();
    near.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
    if near.is_empty() || !distance.is_finite() {
        let asked: Vec<String> = asked.iter().copied().map(text::number).collect();
        let why = format!(
            "is not one of those asked ({}); was the column rounded?",
            asked.join(", ")
        );
        return Err(line.cell_error("distance", why));
    }
    Ok(near)
}

impl Implementation for ResultsTable {
    fn describe(&self) -> Description {
        let capabilities = Capabilities {
            formats: vec![FileFormat::Spf, FileFormat::Xml],
            ..Capabilities::new(Dialect::ALL, [Quantity::Position, Quantity::Cant])
        };
        Description {
            notes: vec!["Judged from a table of points; the suite did not run the program.".into()],
            ..Description::new(&self.name, "(table of results)", capabilities)
        }
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        let Some(points) = self.points.get(&request.case) else {
            return Answer::Unsupported("the table has no values for this case".into()).into();
        };
        let mut reply = Reply::from(Answer::Points(points.clone()));
        if points
            .iter()
            .all(|point| point.cant_left.or(point.cant_right).is_none())
        {
            reply.omits.push(Quantity::Cant);
        }
        reply
    }
}
