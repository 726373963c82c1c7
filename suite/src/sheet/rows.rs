//! From the text of a table to its rows.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{Cursor, SeekFrom};

use csv::{Position, ReaderBuilder, StringRecord};

type Reader = csv::Reader<Cursor<Vec<u8>>>;

thread_local! {
    /// By separator. Building a reader takes longer than reading a small table.
    static IDLE: RefCell<BTreeMap<u8, Reader>> = RefCell::default();
}

/// Rows with the line on which each begins.
pub(super) fn rows(text: &str, separator: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let idle = IDLE.with_borrow_mut(|idle| idle.remove(&separator));
    let mut reader = idle.unwrap_or_else(|| {
        ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(separator)
            .from_reader(Cursor::default())
    });
    *reader.get_mut() = Cursor::new(text.into());
    // Text in memory, in rows of any length, cannot fail to be read.
    _ = reader.seek_raw(SeekFrom::Start(0), Position::new());
    Rows {
        reader: Some(reader),
        separator,
        record: StringRecord::new(),
    }
}

struct Rows {
    /// `None` once it is idle again.
    reader: Option<Reader>,
    separator: u8,
    record: StringRecord,
}

impl Iterator for Rows {
    type Item = (usize, StringRecord);

    fn next(&mut self) -> Option<Self::Item> {
        let reader = self.reader.as_mut()?;
        reader.read_record(&mut self.record).ok()?.then_some(())?;
        // The reader's position lies before the empty lines that it skips.
        let line = self.record.position().map_or(0, |at| {
            let ahead = reader.get_ref().get_ref().iter().skip(at.byte() as usize);
            at.line() as usize + ahead.take_while(|byte| **byte == b'\n').count()
        });
        // A plain clone would keep the room that the longest row needed.
        let mut row = StringRecord::with_capacity(self.record.as_slice().len(), self.record.len());
        row.extend(&self.record);
        Some((line, row))
    }
}

impl Drop for Rows {
    fn drop(&mut self) {
        if let Some(mut reader) = self.reader.take() {
            *reader.get_mut() = Cursor::default();
            IDLE.with_borrow_mut(|idle| idle.insert(self.separator, reader));
        }
    }
}
