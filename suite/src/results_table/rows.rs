//! From the lines of a table to the rows of each case.

use std::collections::BTreeSet;

use super::columns::{self, Unit};
use super::files::Table;
use super::names::Names;
use super::station::Station;
use crate::cases::Case;
use crate::error::{Error, Result};
use crate::protocol::Point;
use crate::questions::{self, Form};
use crate::sheet::{Line, Sheet};
use crate::text;

/// The columns that say what a row is about.
const KEYS: [&str; 7] = [
    "case",
    "alignment",
    "name",
    "file",
    "curve",
    "product",
    "format",
];

const LENGTHS: [&str; 7] = [
    "station",
    "distance",
    "x",
    "y",
    "z",
    "cant_left",
    "cant_right",
];

/// The unit of each of [`LENGTHS`], where the table states one.
#[derive(Clone, Copy, Default)]
pub(super) struct Units([Option<Unit>; 7]);

impl Units {
    pub(super) fn of(&self, column: &str) -> Option<Unit> {
        self.0[LENGTHS.iter().position(|it| *it == column)?]
    }

    /// Finds them in the titles, in a row below those, or behind the numbers, where it removes them.
    fn take(sheet: &mut Sheet) -> Self {
        Self(LENGTHS.map(|column| {
            let cells = || sheet.lines().map(|line| line.text(column));
            let unit = columns::split_title(sheet.title(column)?).1;
            let unit = unit
                .or_else(|| Unit::parse(cells().next()?))
                .or_else(|| Some(cells().find_map(Unit::after_number)?.1))?;
            sheet.edit(column, |cell| {
                let (number, own) = Unit::after_number(cell)?;
                (own == unit).then(|| number.to_owned())
            });
            Some(unit)
        }))
    }
}

/// One point, with its numbers as they are written.
pub(super) struct Row {
    /// `file:line`.
    pub place: String,
    /// Where it is, if its question asks at a number.
    pub station: Option<Station>,
    /// `station` or `distance`: the column of that number.
    pub column: &'static str,
    pub point: Point,
    pub units: Units,
}

/// What one table holds.
#[derive(Default)]
pub(super) struct Contents<'c> {
    pub rows: Vec<(&'c Case, Result<Row>)>,
    /// Rows with values that belong to no case.
    pub strays: Vec<Error>,
    /// How many rows name a case, the blank ones too.
    pub named: usize,
    /// The titles of filled columns that were not read.
    pub ignored: BTreeSet<String>,
}

pub(super) fn read<'c>(table: &Table, names: &Names<'c>) -> Contents<'c> {
    let mut sheet = table.sheet.clone();
    let units = Units::take(&mut sheet);
    // A title may also name the drawing, which is often called after the first file imported.
    let in_titles = |is_plain: bool| {
        let titles = sheet.titles_above().iter().rev();
        titles
            .filter_map(|title| named_in(title, names))
            .find(|(_, plain)| *plain == is_plain)
    };
    let in_labels = || Some((table.labels.iter().find_map(|it| names.within(it))?, true));
    let first = in_titles(true)
        .or_else(in_labels)
        .or_else(|| in_titles(false));
    let (mut current, needs_plain_titles) = (
        first.map(|(case, _)| case),
        first.is_some_and(|(_, plain)| plain),
    );
    let mut contents = Contents::default();
    let mut follows_a_point = false;
    for line in sheet.lines() {
        if is_text(line) {
            // A report on several alignments names each above its rows.
            let title = line.whole();
            match named_in(&title, names) {
                Some((case, is_plain)) if is_plain || !needs_plain_titles => {
                    (current, follows_a_point) = (Some(case), false);
                }
                None if follows_a_point && title.to_lowercase().starts_with("alignment") => {
                    current = None
                }
                _ => {}
            }
            continue;
        }
        follows_a_point = true;
        let case = match case_of(line, names) {
            Ok(Some(case)) => Ok(*current.insert(case)),
            Ok(None) => current.ok_or_else(|| line.error(UNNAMED)),
            Err(why) => {
                current = None;
                Err(why)
            }
        };
        let case = match case {
            Ok(case) => case,
            Err(_) if line.text("x").is_empty() && line.text("y").is_empty() => continue,
            Err(why) => {
                contents.strays.push(why);
                continue;
            }
        };
        contents.named += 1;
        let form = questions::of(case.row.question).form();
        let column = column_asked_at(&sheet, form);
        let is_read = |name: &str| {
            KEYS.contains(&name) || form.columns.contains(&name) || Some(name) == column
        };
        let ignored = line.filled().filter(|(name, _)| !is_read(name));
        (contents.ignored).extend(ignored.map(|(_, title)| text::shorten(title, 40).into()));
        if let Some(row) = row(line, case, column, units).transpose() {
            contents.rows.push((case, row));
        }
    }
    contents
}

const UNNAMED: &str = "nothing says which alignment the row is of; put its name in the name of the file or sheet, in a title row, or in a column `Alignment`";

/// The case that a title names, and whether the title is plainly about an alignment.
fn named_in<'c>(title: &str, names: &Names<'c>) -> Option<(&'c Case, bool)> {
    let lower = title.to_lowercase();
    let is_plain = names.exactly(title).is_some()
        || ["alignment", "string"].iter().any(|it| lower.contains(it));
    Some((names.within(title)?, is_plain))
}

/// Whether it is a title, a row of units or a footer, and no point.
fn is_text(line: Line) -> bool {
    let has_number = |column: &str| {
        let cell = line.text(column);
        let is_numeric = |c: char| c.is_ascii_digit() || !c.is_alphabetic() && !":/".contains(c);
        matches!(line.value(column), Ok(Some(_)))
            || Station::is_written_in(cell)
            || cell.contains(|c: char| c.is_ascii_digit()) && cell.chars().all(is_numeric)
    };
    let numbers = ["station", "distance", "x", "y"].map(has_number);
    // A footer such as `Length, 1250.5` has one number, and its other cells are blank.
    let is_footer = numbers.iter().filter(|it| **it).count() == 1
        && (line.text("x").is_empty() || line.text("y").is_empty())
        && !numbers[0]
        && !numbers[1];
    !line.text("case").contains('@') && (!numbers.contains(&true) || is_footer)
}

/// The case that the row's own cells name.
fn case_of<'c>(line: Line, names: &Names<'c>) -> Result<Option<&'c Case>> {
    let unknown = |column| {
        line.cell_error(
            column,
            "is no valid case here; was the table exported from other cases?",
        )
    };
    if !line.text("case").is_empty() {
        let case = names.exactly(line.text("case"));
        return case.map(Some).ok_or_else(|| unknown("case"));
    }
    let named = |column| names.within(line.text(column));
    match ["name", "alignment", "file"].into_iter().find_map(named) {
        None if line.text("alignment").contains(char::is_alphabetic) => Err(unknown("alignment")),
        case => Ok(case),
    }
}

/// A report's `distance` is often something else than the distance along, so only our own tables prefer it.
fn column_asked_at(sheet: &Sheet, form: &Form) -> Option<&'static str> {
    let (own, has) = (form.asked_at?, |column| sheet.title(column).is_some());
    Some(if has(own) && has("case") || !has("station") {
        own
    } else {
        "station"
    })
}

/// `None` if nothing is filled in.
fn row(line: Line, case: &Case, column: Option<&'static str>, units: Units) -> Result<Option<Row>> {
    line.check_width()?;
    let point = questions::of(case.row.question).filled_in(line)?;
    if point == Point::default() {
        return Ok(None);
    }
    let station = |column| {
        let missing = || line.error(format_args!("the row has no `{column}`"));
        Station::read(line, column)?.ok_or_else(missing)
    };
    Ok(Some(Row {
        place: line.place(),
        station: column.map(station).transpose()?,
        column: column.unwrap_or_default(),
        point,
        units,
    }))
}
