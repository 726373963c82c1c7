//! A table that is written back with its user's columns, titles, comments and separator.

use std::rc::Rc;

use super::{END, Sheet, column_names, decode, find_header, holds_data, rows};
use crate::error::{Error, Result};

type Cells = Vec<String>;

pub(crate) struct Editable {
    separator: u8,
    /// Without the mark, a spreadsheet would read UTF-8 as the encoding that it saved.
    needs_byte_order_mark: bool,
    titles: Vec<Cells>,
    header: Cells,
    columns: Rc<[String]>,
    pub rows: Vec<Row>,
    last_comments: Vec<Cells>,
}

pub(crate) struct Row {
    comments_above: Vec<Cells>,
    cells: Cells,
    columns: Rc<[String]>,
}

impl Editable {
    /// Takes what [`Sheet::parse`] takes.
    pub(crate) fn parse(name: &str, bytes: &[u8], required: &[&str]) -> Result<Self> {
        let columns: Rc<[String]> = Sheet::parse(name, bytes, required)?.columns.into();
        let text = decode::text(bytes)? + "\n" + END;
        let (separator, above) = find_header(&text, required, column_names)?;
        let cells = |record: &csv::StringRecord| record.iter().map(String::from).collect();
        let mut records: Vec<_> = rows(&text, separator).map(|(_, record)| record).collect();
        records.pop();
        let mut records = records.into_iter();
        let titles = records.by_ref().take(above).map(|it| cells(&it)).collect();
        let header = records.next().unwrap_or_default();
        let (mut rows, mut comments) = (Vec::new(), Vec::new());
        for record in records.filter(|record| *record != header) {
            if holds_data(&record) {
                rows.push(Row {
                    comments_above: std::mem::take(&mut comments),
                    cells: cells(&record),
                    columns: Rc::clone(&columns),
                });
            } else if record.iter().any(|cell| !cell.trim().is_empty()) {
                comments.push(cells(&record));
            }
        }
        let is_plain = str::from_utf8(bytes).is_ok_and(|text| !text.starts_with('\u{feff}'));
        let mut table = Self {
            separator,
            needs_byte_order_mark: !is_plain,
            titles,
            header: cells(&header),
            columns,
            rows,
            last_comments: comments,
        };
        table.add_columns(&[]);
        Ok(table)
    }

    /// The names of the columns that have one.
    pub(crate) fn columns(&self) -> impl Iterator<Item = &str> {
        let names = self.columns.iter().map(String::as_str);
        names.filter(|name| !name.is_empty())
    }

    /// Appends those that are missing, and gives every row a cell in each column.
    pub(crate) fn add_columns(&mut self, names: &[&str]) {
        let mut columns = self.columns.to_vec();
        for name in names.iter().map(|&name| name.to_owned()) {
            if !columns.contains(&name) {
                self.header.push(name.clone());
                columns.push(name);
            }
        }
        self.columns = columns.into();
        for row in &mut self.rows {
            row.columns = Rc::clone(&self.columns);
            row.cells.resize(self.columns.len(), String::new());
        }
    }

    /// Appends a row with the given columns filled.
    pub(crate) fn push(&mut self, cells: &[(&str, &str)]) {
        let mut row = Row {
            comments_above: Vec::new(),
            cells: vec![String::new(); self.columns.len()],
            columns: Rc::clone(&self.columns),
        };
        for (column, text) in cells {
            row.set(column, text);
        }
        self.rows.push(row);
    }

    /// Removes rows. The comments above them go to the end, and so, as comments, do the rows that are worth keeping.
    pub(crate) fn retire(
        &mut self,
        is_gone: impl Fn(&Row) -> bool,
        is_worth_keeping: impl Fn(&Row) -> bool,
    ) {
        for mut row in self.rows.extract_if(.., |row| is_gone(row)) {
            self.last_comments.append(&mut row.comments_above);
            if is_worth_keeping(&row) {
                row.cells[0].insert_str(0, "# ");
                self.last_comments.push(row.cells);
            }
        }
    }

    pub(crate) fn to_bytes(&self) -> Result<Vec<u8>> {
        let mark = self.needs_byte_order_mark.then_some("\u{feff}");
        let mut writer = csv::WriterBuilder::new()
            .flexible(true)
            .delimiter(self.separator)
            .from_writer(Vec::from(mark.unwrap_or_default()));
        let rows = self.rows.iter();
        let rows = rows.flat_map(|row| row.comments_above.iter().chain([&row.cells]));
        let head = self.titles.iter().chain([&self.header]);
        for cells in head.chain(rows).chain(&self.last_comments) {
            writer.write_record(cells)?;
        }
        writer.into_inner().map_err(Error::new)
    }
}

impl Row {
    fn index(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|name| name == column)
    }

    /// The trimmed cell of a column; empty if there is no such column.
    pub(crate) fn text(&self, column: &str) -> &str {
        self.index(column).map_or("", |at| self.cells[at].trim())
    }

    /// Does nothing if there is no such column.
    pub(crate) fn set(&mut self, column: &str, text: &str) {
        if let Some(at) = self.index(column) {
            text.clone_into(&mut self.cells[at]);
        }
    }

    /// The column of each cell that is not empty.
    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> {
        let named = self.columns.iter().zip(&self.cells);
        named
            .filter(|(_, cell)| !cell.trim().is_empty())
            .map(|(column, _)| column.as_str())
    }
}
