//! The sheets of an .xlsx workbook, each as the CSV text that a spreadsheet would save without rounding.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use crate::error::{Error, Result};

/// Far more than a report has. A small file can unpack to any size.
const MOST_BYTES: usize = 100 << 20;

/// Cells beyond this column or row are left out.
const COLUMNS: u32 = 256;
const ROWS: u32 = 1 << 20;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The name and the text of each sheet. A line of the text has the number of its row.
pub(crate) fn sheets(name: &str, bytes: &[u8]) -> Result<Vec<(String, Vec<u8>)>> {
    let refuse = |why: XlsxError| {
        Error::new(format!(
            "{name}: this is no .xlsx workbook that can be read ({why}); save it as .xlsx or CSV"
        ))
    };
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(refuse)?;
    let (mut sheets, mut size) = (Vec::new(), 0);
    for title in workbook.sheet_names() {
        let mut reader = match workbook.worksheet_cells_reader(&title) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            reader => reader.map_err(refuse)?,
        };
        // Cell by cell, since two cells far apart would make a whole range huge.
        let mut rows: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        while let Some(cell) = reader.next_cell().map_err(refuse)? {
            let ((row, column), text) = (cell.get_position(), text(cell.get_value()));
            if text.is_empty() || column >= COLUMNS || row >= ROWS {
                continue;
            }
            let (cells, column) = (rows.entry(row).or_default(), column as usize);
            size += text.len() + size_of::<String>() * (column + 1).saturating_sub(cells.len());
            if size > MOST_BYTES {
                return Err(Error::new(format!("{name}: the workbook is too large")));
            }
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        sheets.push((title, csv(&rows)));
    }
    Ok(sheets)
}

fn text(cell: &DataRef) -> String {
    match cell {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        // With an exponent, 1.250 cannot be taken for 1250.
        DataRef::Float(number) if number.fract() != 0.0 => format!("{number}e0"),
        DataRef::Float(number) => number.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(_) => "a date".into(),
        DataRef::Error(error) => error.to_string(),
    }
}

/// All rows are as wide as the widest, as a spreadsheet saves them.
fn csv(rows: &BTreeMap<u32, Vec<String>>) -> Vec<u8> {
    let width = rows.values().map(Vec::len).max().unwrap_or(0);
    let (mut text, mut line) = (String::new(), 0);
    for (&row, cells) in rows {
        text += &"\n".repeat((row - line) as usize);
        let quoted = |cell: &String| {
            let one_line = cell.replace(['\r', '\n', '\0'], " ");
            format!("\"{}\"", one_line.replace('"', "\"\""))
        };
        text += &Vec::from_iter(cells.iter().map(quoted)).join(",");
        text += &",".repeat(width - cells.len());
        line = row;
    }
    text.into_bytes()
}
