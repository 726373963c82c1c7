//! Rows on standard output, as CSV or JSON.

use std::io::Write;

use super::args::Format;
use crate::error::Result;
use crate::{output, text};

pub(super) enum Cell {
    Empty,
    Instance(u64),
    Number(f64),
    /// From the file, so it may hold anything.
    Text(String),
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        // Adding zero turns −0 into 0.
        Self::Number(number + 0.0)
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Empty, Self::from)
    }
}

impl Cell {
    fn written(&self, format: Format) -> String {
        match (self, format) {
            (Self::Instance(id), _) => id.to_string(),
            (Self::Number(number), _) => text::number(*number),
            (Self::Empty, Format::Csv) => String::new(),
            (Self::Empty, Format::Json) => "null".into(),
            (Self::Text(text), Format::Json) => serde_json::Value::from(text.as_str()).to_string(),
            (Self::Text(text), Format::Csv) if text.contains([',', ';', '"', '\t', '\r', '\n']) => {
                format!("\"{}\"", text::csv_safe(text).replace('"', "\"\""))
            }
            (Self::Text(text), Format::Csv) => text::csv_safe(text).into(),
        }
    }
}

pub(super) struct Table {
    out: Box<dyn Write>,
    format: Format,
    pub rows: usize,
}

impl Table {
    pub fn new(format: Format) -> Self {
        Self {
            out: Box::new(output::stdout()),
            format,
            rows: 0,
        }
    }

    /// Each cell comes with the name of its column.
    pub fn row(&mut self, cells: impl IntoIterator<Item = (&'static str, Cell)>) -> Result<()> {
        let written = cells
            .into_iter()
            .map(|(column, cell)| (column, cell.written(self.format)));
        if self.format == Format::Csv {
            let (columns, cells): (Vec<_>, Vec<_>) = written.unzip();
            if self.rows == 0 {
                writeln!(self.out, "{}", columns.join(","))?;
            }
            writeln!(self.out, "{}", cells.join(","))?;
        } else {
            let fields: Vec<_> = written
                .map(|(column, cell)| format!("\"{column}\":{cell}"))
                .collect();
            let before = if self.rows == 0 { '[' } else { ',' };
            write!(self.out, "{before}\n{{{}}}", fields.join(","))?;
        }
        self.rows += 1;
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        if self.format == Format::Json {
            writeln!(self.out, "\n]")?;
        }
        Ok(self.out.flush()?)
    }
}
