//! The one reader of tables. It takes them as spreadsheets save them, and refuses what could mean two things.

mod decode;
pub(crate) mod editable;
mod numbers;
mod rows;
#[cfg(feature = "cli")]
pub(crate) mod workbook;

use std::cell::OnceCell;
use std::fmt::Display;

use csv::StringRecord;

use crate::error::{Error, Result};
use crate::text;
use numbers::Notation;
use rows::rows;

const SEPARATORS: [u8; 4] = *b",;\t|";

/// How far down the header may be, below titles and notes.
const HEADER_DEPTH: usize = 50;

/// A last row of our own. If it does not come back as a row, a quotation mark was left open.
const END: &str = "\u{1}";

/// From the titles of a header to the names of its columns.
type Naming = fn(&[&str]) -> Vec<String>;

/// A table with named columns.
#[derive(Clone)]
pub(crate) struct Sheet {
    name: String,
    separator: u8,
    /// The rows above the header, each as one text.
    titles_above: Vec<String>,
    /// The header's cells as written.
    titles: Vec<String>,
    /// The same in lower case, with underscores for spaces.
    columns: Vec<String>,
    records: Vec<(usize, StringRecord)>,
    /// Whether the rows differ in their number of cells.
    is_uneven: bool,
    notation: OnceCell<Notation>,
}

/// A row that is neither empty nor a comment.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    sheet: &'a Sheet,
    pub number: usize,
    record: &'a StringRecord,
}

impl Sheet {
    /// Reads a table whose header is the first row with all the `required` columns. `name` is for messages.
    pub(crate) fn parse(name: &str, bytes: &[u8], required: &[&str]) -> Result<Self> {
        let sheet = Self::parse_report(name, bytes, required, column_names)?;
        sheet.lines().try_for_each(|line| line.check_width())?;
        Ok(sheet)
    }

    /// Like [`Self::parse`], for a table with titles of its own. Each line is still to be held to [`Line::check_width`].
    pub(crate) fn parse_report(
        name: &str,
        bytes: &[u8],
        required: &[&str],
        naming: Naming,
    ) -> Result<Self> {
        let refuse = |why: String| Error::new(format!("{name}: {why}"));
        let text = decode::text(bytes).map_err(refuse)? + "\n" + END;
        let (separator, above) = find_header(&text, required, naming).map_err(refuse)?;
        let mut rows = rows(&text, separator);
        let titles_above = rows
            .by_ref()
            .take(above)
            .map(|(_, it)| whole(&it))
            .collect();
        let (_, header) = rows.next().unwrap_or_default();
        let mut records: Vec<_> = rows.collect();
        match records.pop() {
            Some((_, last)) if last.len() == 1 && &last[0] == END => {}
            last => {
                let line = last.map_or(above + 1, |(line, _)| line);
                return Err(Error::new(format!(
                    "{name}:{line}: a quotation mark is never closed"
                )));
            }
        }
        records.retain(|(_, record)| holds_data(record) && *record != header);
        let sheet = Self {
            name: name.to_owned(),
            separator,
            titles_above,
            titles: header.iter().map(|title| title.trim().to_owned()).collect(),
            columns: naming(&Vec::from_iter(&header)),
            is_uneven: records
                .windows(2)
                .any(|pair| pair[0].1.len() != pair[1].1.len()),
            records,
            notation: OnceCell::new(),
        };
        sheet.check_columns()?;
        Ok(sheet)
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn titles_above(&self) -> &[String] {
        &self.titles_above
    }

    /// The title of a column as written, if there is such a column.
    pub(crate) fn title(&self, column: &str) -> Option<&str> {
        Some(&self.titles[self.index(column)?])
    }

    fn index(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|name| name == column)
    }

    /// Replaces each cell of a column for which `change` has a text.
    pub(crate) fn edit(&mut self, column: &str, change: impl Fn(&str) -> Option<String>) {
        let Some(index) = self.index(column) else {
            return;
        };
        for (_, record) in &mut self.records {
            if let Some(new) = record.get(index).and_then(|cell| change(cell.trim())) {
                let cells = record.iter().enumerate();
                *record = cells
                    .map(|(at, old)| if at == index { &new } else { old })
                    .collect();
            }
        }
        self.notation.take();
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.records.iter().map(|(number, record)| Line {
            sheet: self,
            number: *number,
            record,
        })
    }

    /// Refuses a table whose `format` column names a version after `newest`.
    pub(crate) fn check_format(&self, newest: u32) -> Result<()> {
        for line in self.lines() {
            let known = |version: f64| (1..=newest).any(|known| f64::from(known) == version);
            if !line.value("format")?.is_none_or(known) {
                return Err(line.error(format_args!(
                    "the table has format {}, and this ifc-gauge reads up to {newest}; install a newer one",
                    line.text("format")
                )));
            }
        }
        Ok(())
    }

    fn check_columns(&self) -> Result<()> {
        for (index, column) in self.columns.iter().enumerate() {
            if !column.is_empty() && self.columns[..index].contains(column) {
                let name = &self.name;
                return Err(Error::new(format!(
                    "{name}: the column `{column}` appears twice"
                )));
            }
        }
        Ok(())
    }

    fn notation(&self) -> &Notation {
        self.notation.get_or_init(|| {
            let cells = self.records.iter().flat_map(|(_, record)| record.iter());
            Notation::of(cells, self.separator)
        })
    }
}

impl<'a> Line<'a> {
    /// The trimmed cell of a column; empty if there is no such column.
    pub(crate) fn text(&self, column: &str) -> &'a str {
        self.sheet
            .index(column)
            .and_then(|index| self.record.get(index))
            .map_or("", str::trim)
    }

    /// The number in a cell, which may be NaN or infinite; `None` if the cell is empty.
    pub(crate) fn value(&self, column: &str) -> Result<Option<f64>> {
        let cell = self.text(column);
        if cell.is_empty() {
            return Ok(None);
        }
        let value = numbers::parse(cell, || self.sheet.notation());
        value.map(Some).map_err(|why| self.cell_error(column, why))
    }

    /// A cell that may hold several numbers, with each in plain notation. Other text stays as it is.
    pub(crate) fn with_plain_numbers(&self, column: &str) -> Result<String> {
        numbers::rewrite(self.text(column), || self.sheet.notation())
            .map_err(|why| self.cell_error(column, why))
    }

    /// The column name and the title as written, of each cell that is not empty.
    pub(crate) fn filled(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let named = self
            .sheet
            .columns
            .iter()
            .zip(&self.sheet.titles)
            .zip(self.record);
        named
            .filter(|((column, _), cell)| !column.is_empty() && !cell.trim().is_empty())
            .map(|((column, title), _)| (column.as_str(), title.as_str()))
    }

    /// All its cells as one text.
    pub(crate) fn whole(&self) -> String {
        whole(self.record)
    }

    /// Refuses a row whose cells do not fit under the header.
    pub(crate) fn check_width(&self) -> Result<()> {
        let (sheet, width) = (self.sheet, self.sheet.columns.len());
        let mut beyond = self.record.iter().skip(width);
        // Decimal commas split cells, and may push only empty ones past the edge.
        let split = sheet.separator == b',' && sheet.is_uneven && self.record.len() > width;
        if split || beyond.any(|cell| !cell.trim().is_empty()) {
            return Err(self.error(format_args!(
                "the row has {} cells, and the header {width}; put a cell that holds `{}` in quotation marks",
                self.record.len(),
                char::from(sheet.separator).escape_default()
            )));
        }
        Ok(())
    }

    /// `file:line`.
    pub(crate) fn place(&self) -> String {
        format!("{}:{}", self.sheet.name, self.number)
    }

    pub(crate) fn error(&self, why: impl Display) -> Error {
        Error::new(format!("{}: {why}", self.place()))
    }

    pub(crate) fn cell_error(&self, column: &str, why: impl Display) -> Error {
        let cell = text::shorten(self.text(column), 60);
        self.error(format_args!("`{cell}` in the column `{column}` {why}"))
    }
}

/// The separator, and the number of rows above the header.
fn find_header(text: &str, required: &[&str], naming: Naming) -> Result<(u8, usize), String> {
    let mut least_missing = required.to_vec();
    let may_separate = |mark: &u8| *mark == b',' || text.contains(char::from(*mark));
    for separator in SEPARATORS.into_iter().filter(may_separate) {
        for (above, (_, record)) in rows(text, separator).take(HEADER_DEPTH).enumerate() {
            let columns = naming(&Vec::from_iter(&record));
            let mut missing = required.to_vec();
            missing.retain(|name| !columns.iter().any(|column| column == name));
            if missing.is_empty() {
                return Ok((separator, above));
            }
            if missing.len() < least_missing.len() {
                least_missing = missing;
            }
        }
    }
    Err(format!(
        "found no header row with the column `{}`",
        least_missing.join("`, `")
    ))
}

fn column_names(titles: &[&str]) -> Vec<String> {
    let name = |title: &&str| match title.trim().to_lowercase() {
        lower if lower.contains([' ', '-']) => lower.replace([' ', '-'], "_"),
        lower => lower,
    };
    titles.iter().map(name).collect()
}

fn whole(record: &StringRecord) -> String {
    Vec::from_iter(record).join(" ").trim().to_owned()
}

fn holds_data(record: &StringRecord) -> bool {
    // `#24` is an instance number and `#REF!` a spreadsheet's error, not a comment.
    let after_hash = record.get(0).and_then(|first| first.strip_prefix('#'));
    let is_error = |rest: &str| {
        let errors = ["REF!", "N/A", "VALUE!", "DIV/0!", "NAME?", "NUM!"];
        errors.contains(&rest)
    };
    let comment = after_hash
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()) && !is_error(rest));
    !comment && record.iter().any(|cell| !cell.trim().is_empty())
}

/// Writes a table in the plain form: UTF-8, commas and line feeds. Pass foreign text through [`text::csv_safe`].
pub(crate) fn write<'a>(
    header: impl IntoIterator<Item = &'a str>,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = String>>,
) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header)?;
    for row in rows {
        writer.write_record(row)?;
    }
    writer.into_inner().map_err(Error::new)
}

/// Whether a table could be one from [`write()`]: it has just that `header`, no comment, and only rows that are ours.
pub(crate) fn is_as_written(bytes: &[u8], header: &str, is_ours: impl Fn(Line) -> bool) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let columns: Vec<&str> = header.split(',').collect();
    text.lines().next() == Some(header)
        && !text.lines().any(|line| line.starts_with('#'))
        && Sheet::parse("", bytes, &columns).is_ok_and(|sheet| sheet.lines().all(is_ours))
}

#[cfg(test)]
mod tests;
