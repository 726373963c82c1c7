//! The tables that `export` writes, one for each question, and the user of a closed program fills in.

use std::collections::HashMap;

use crate::cases::{Case, Verdict};
use crate::error::Result;
use crate::protocol::{
    Answer, Capabilities, Description, Dialect, FileFormat, Implementation, Point, Quantity,
    Question, Reply, Request,
};
use crate::questions::{self, Form};
use crate::sheet::{Line, Sheet};
use crate::text;

/// The newest version of the table. Without a `format` column it is 1.
const FORMAT: u32 = 1;

/// A filled-in table, answering as the program did.
pub(crate) struct ResultsTable {
    name: String,
    /// A point for each distance asked, of each case that is not wholly blank.
    points: HashMap<String, Vec<Point>>,
}

pub(crate) fn columns(form: &Form) -> Vec<&'static str> {
    let given = ["case", "file", form.instance]
        .into_iter()
        .chain(form.asked_at);
    given.chain(form.columns.iter().copied()).collect()
}

/// A row to fill in for each point that a request asks for. `file` is where its file was exported to.
pub(crate) fn blank_rows(request: &Request, file: &str) -> Vec<Vec<String>> {
    let form = questions::of(request.question).form();
    let row = |number: &f64| {
        let mut row = vec![request.case.clone(), file.into(), request.curve.to_string()];
        row.extend(form.asked_at.map(|_| text::number(*number)));
        row.extend(form.columns.iter().map(|_| String::new()));
        row
    };
    request.distances.iter().map(row).collect()
}

impl ResultsTable {
    /// A table without values, for the program called `name`.
    pub(crate) fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            points: HashMap::new(),
        }
    }

    /// Adds the table called `file`, whose rows must all belong to `cases`. Returns how many it has.
    pub(crate) fn read(&mut self, file: &str, bytes: &[u8], cases: &[Case]) -> Result<usize> {
        let sheet = Sheet::parse(file, bytes, &["case", "x", "y"])?;
        sheet.check_format(FORMAT)?;
        // A case that was valid when the table was exported may be open now.
        let answerable = cases.iter().filter(|case| case.verdict != Verdict::Invalid);
        let by_name: HashMap<&str, &Case> =
            answerable.map(|case| (case.name.as_str(), case)).collect();
        for line in sheet.lines() {
            let case = by_name.get(line.text("case").to_lowercase().as_str());
            let definition = questions::of(case.map_or(Question::Curve, |case| case.row.question));
            let point = definition.filled_in(line)?;
            if point != Point::default() {
                let why = "is no valid case here; was the table exported from other cases?";
                self.add(
                    line,
                    case.ok_or_else(|| line.cell_error("case", why))?,
                    point,
                )?;
            }
        }
        Ok(sheet.lines().count())
    }

    fn add(&mut self, line: Line, case: &Case, point: Point) -> Result<()> {
        case.check()?;
        let Some(reading) = case.readings.iter().find(|reading| !reading.rejects()) else {
            return Ok(());
        };
        let asked: Vec<f64> = reading
            .samples
            .iter()
            .map(|sample| sample.distance)
            .collect();
        let meant = match questions::of(case.row.question).form().asked_at {
            Some(column) => rows_meant(line, column, &asked)?,
            None => vec![0],
        };
        let slots = self
            .points
            .entry(case.name.clone())
            .or_insert_with(|| vec![Point::default(); asked.len()]);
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
        Ok(())
    }
}

/// Which of the distances asked a row may stand for, nearest first. A spreadsheet saves about ten digits of each.
fn rows_meant(line: Line, column: &str, asked: &[f64]) -> Result<Vec<usize>> {
    let distance = line
        .value(column)?
        .ok_or_else(|| line.error(format_args!("the row has no `{column}`")))?;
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
        return Err(line.cell_error(column, why));
    }
    Ok(near)
}

impl Implementation for ResultsTable {
    fn describe(&self) -> Description {
        let capabilities = Capabilities {
            questions: Question::ALL.into(),
            formats: vec![FileFormat::Spf, FileFormat::Xml],
            ..Capabilities::new(
                Dialect::ALL,
                [Quantity::Position, Quantity::Direction, Quantity::Cant],
            )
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
        if points
            .iter()
            .all(|point| point.tx.is_none() && point.up.is_none())
        {
            reply.omits.push(Quantity::Direction);
        }
        reply
    }
}
