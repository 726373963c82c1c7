//! What the user of a closed program hands in: the tables that `export` wrote, or the program's own
//! station reports (docs/closed-programs.md).

mod answers;
mod columns;
mod convention;
#[cfg(test)]
mod course_tests;
mod files;
mod names;
mod right;
mod rows;
mod segments;
mod station;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::cases::Case;
use crate::error::{Error, Result};
use crate::mesh_files::MeshFiles;
use crate::protocol::{
    Answer, Capabilities, Description, Dialect, FileFormat, Implementation, Quantity, Question,
    Reply, Request,
};
use crate::questions::{self, Form};
use crate::record::{CaseResult, Flaw, Outcome};
use crate::{run, text};
use answers::{Answers, Counts};
pub(crate) use files::{GUIDE, INDEX, Tables};
use names::Names;
pub(crate) use names::{mixed, name};
use right::Right;
use rows::Row;
use segments::Shortfall;

/// The newest version of the table. Without a `format` column it is 1.
const FORMAT: u32 = 1;

/// How many of one kind of remark are spelled out.
const MOST_REMARKS: usize = 3;

/// Filled-in tables, answering as the program did.
pub(crate) struct ResultsTable {
    name: String,
    /// Of each case that is not wholly blank: its answers, or the first of its rows that cannot be read.
    answers: HashMap<String, Result<Answers>>,
    /// The cases whose rows are right as far as they go, and why that is no pass.
    undecided: HashMap<String, String>,
    /// What was read, and what was not.
    remarks: Vec<String>,
    meshes: Box<MeshFiles>,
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

impl Tables {
    /// Whether any row, be it blank, is of one of these cases.
    pub(crate) fn mention(&self, cases: &[Case]) -> bool {
        let names = Names::of(cases);
        self.tables
            .iter()
            .any(|it| rows::read(it, &names).named > 0)
    }
}

impl ResultsTable {
    /// The answers of the program called `name` to `cases`. Fails if no row is of any of them.
    pub(crate) fn read(
        name: &str,
        tables: &Tables,
        cases: &[Case],
        tolerance: f64,
    ) -> Result<Self> {
        let names = Names::of(cases);
        let mut given: HashMap<&str, (&Case, bool, Vec<Result<Row>>)> = HashMap::new();
        let (mut strays, mut overruled, mut named) = (Vec::new(), BTreeSet::new(), 0);
        let mut ignored: BTreeMap<String, &str> = BTreeMap::new();
        for table in &tables.tables {
            table.sheet.check_format(FORMAT)?;
            let mut contents = rows::read(table, &names);
            for (case, row) in contents.rows {
                let entry = given.entry(&case.name);
                let (_, is_exported, rows) = entry.or_insert((case, table.is_exported, Vec::new()));
                // An old copy of a table may lie beside it.
                if *is_exported && !table.is_exported {
                    overruled.insert(table.sheet.name());
                } else {
                    rows.push(row);
                }
            }
            for title in contents.ignored {
                ignored.entry(title).or_insert(table.sheet.name());
            }
            named += contents.named;
            strays.append(&mut contents.strays);
        }
        if given.is_empty() && !strays.is_empty() {
            return Err(strays.swap_remove(0));
        }
        if let (0, Some(first), None) = (named, tables.tables.first(), &tables.meshes) {
            return Err(Error::new(format!(
                "{}: the table has no rows",
                first.sheet.name()
            )));
        }

        let (mut answers, mut counts) = (HashMap::new(), Counts::default());
        for (case, _, rows) in given.into_values() {
            let right = Right::of(case)?;
            let rows: Result<Vec<Row>> = rows.into_iter().collect();
            let own = rows.and_then(|rows| Answers::of(case, &rows, &right, tolerance));
            if let Ok(Answers { counts: own, .. }) = own {
                counts.asked += own.asked;
                counts.extra += own.extra;
                counts.skipped += own.skipped;
            }
            answers.insert(case.name.clone(), own);
        }

        let mut remarks = Vec::from_iter(counts.words());
        if let Some(first) = strays.first() {
            let rows = text::count(strays.len(), "row");
            remarks.push(format!(
                "Skipped {rows} of no known case. The first is {first}"
            ));
        }
        if let Some(table) = ignored.values().next() {
            let titles = Vec::from_iter(ignored.keys().map(String::as_str)).join("`, `");
            remarks.push(format!(
                "Ignored the filled columns `{titles}`, as in {table}."
            ));
        }
        let overruled = overruled.into_iter().map(|table| {
            format!("{table}: skipped the rows of cases that the exported tables answer too")
        });
        let unread = tables
            .unread
            .iter()
            .map(|why| format!("Did not read {why}"));
        let others: Vec<String> = overruled.chain(unread).collect();
        remarks.extend(others.iter().take(MOST_REMARKS).cloned());
        if let Some(more @ 1..) = others.len().checked_sub(MOST_REMARKS) {
            remarks.push(format!(
                "The same goes for {}.",
                text::count(more, "more table")
            ));
        }
        let meshes = tables
            .meshes
            .as_ref()
            .map(|path| MeshFiles::read(path, cases));
        let meshes = meshes.transpose()?.unwrap_or_default();
        remarks.extend_from_slice(&meshes.remarks);
        Ok(Self {
            meshes: Box::new(meshes),
            name: name.to_owned(),
            answers,
            undecided: HashMap::new(),
            remarks,
        })
    }

    pub(crate) fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// Like [`run::one_case`], but at the stations that the tables have.
    pub(crate) fn one_case(&mut self, case: &Case, tolerance: f64) -> Result<CaseResult> {
        let capabilities = self.describe().capabilities;
        let mut as_given = case.clone();
        if let Some(Ok(Answers {
            expected: Some(expected),
            ..
        })) = self.answers.get(&case.name)
        {
            as_given.readings[0].samples.clone_from(expected);
        }
        let mut result = run::one_case(&as_given, self, &capabilities, tolerance)?;
        let answers = match self.answers.get(&case.name) {
            Some(Ok(answers)) => answers,
            Some(Err(_)) => {
                result.cause = Some("Has a row in its table that cannot be read".into());
                return Ok(result);
            }
            None => return Ok(result),
        };
        if let Some(why) = answers.why_undecided(case, &result, tolerance) {
            self.undecided.insert(case.name.clone(), why);
            return run::one_case(case, self, &capabilities, tolerance);
        }
        if result.outcome == Outcome::Fail {
            answers.explain(&mut result, &Right::of(case)?);
        }
        Ok(result)
    }
}

impl Counts {
    fn words(self) -> Option<String> {
        let Self {
            asked,
            extra,
            skipped,
        } = self;
        (extra + skipped > 0).then(|| {
            format!(
                "Read {}: {asked} at the stations asked; {extra} at extra stations, judged against the kernel; {skipped} at extra stations that have no one right answer, skipped.",
                text::count(asked + extra + skipped, "row")
            )
        })
    }
}

impl Answers {
    /// Why the rows show neither that the program is right nor that it is wrong.
    fn why_undecided(&self, case: &Case, result: &CaseResult, tolerance: f64) -> Option<String> {
        let is_within_rounding = result.flaw == Some(Flaw::Off(Quantity::Position))
            && result.worst(Quantity::Position) <= Some(self.rounding)
            && result.worst(Quantity::Cant) <= Some(self.rounding);
        match &self.shortfall {
            Some(sparse @ Shortfall::Sparse(_)) if result.outcome != Outcome::Fail => {
                Some(sparse.words())
            }
            _ if case.is_of_course && is_within_rounding => Some(format!(
                "the coordinates are rounded too coarsely to be judged within {}; report more decimals",
                text::length(tolerance)
            )),
            _ => None,
        }
    }

    /// Adds to the message of a failure what only the table shows.
    fn explain(&self, result: &mut CaseResult, right: &Right) {
        let mut parts = Vec::from_iter(result.message.take());
        if let Some(mix_up) = self.mix_up {
            result.cause = Some(mix_up.into());
            let advice =
                "if the program is right, correct the titles of the columns, as in `Easting (ft)`";
            parts.insert(0, format!("the table {}", mix_up.to_lowercase()));
            parts.push(advice.into());
        } else {
            let allowed = result.aspects.first().map_or(0.0, |it| it.allowed);
            parts.extend(segments::departure(
                &result.expected,
                &result.got,
                right,
                allowed,
            ));
            parts.extend(self.shortfall.as_ref().map(Shortfall::words));
        }
        let lacks_heights = result.expected.iter().any(|it| it.point.z.is_some())
            && self.points.iter().all(|it| it.z.is_none());
        parts.extend(
            lacks_heights
                .then(|| "the table has no column `z` or `Elevation` that is filled".into()),
        );
        result.message = Some(parts.join("; "));
    }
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
        let how = match self.meshes.is_empty() {
            true => "Judged from a table of points; the suite did not run the program.",
            false => "Judged from exported files; the suite did not run the program.",
        };
        Description {
            notes: [&[how.to_owned()], &self.remarks[..]].concat(),
            ..Description::new(&self.name, "(table of results)", capabilities)
        }
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        if request.question == Question::Solid {
            return self.meshes.answer(&request.case).into();
        }
        if let Some(why) = self.undecided.get(&request.case) {
            return Answer::Unsupported(why.clone()).into();
        }
        let points = match self.answers.get(&request.case) {
            Some(Ok(answers)) => &answers.points,
            Some(Err(why)) => return Answer::Error(why.to_string()).into(),
            None => {
                return Answer::Unsupported("the table has no values for this case".into()).into();
            }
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
