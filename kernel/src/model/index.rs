//! Where each instance lies in the source text.

use std::sync::OnceLock;

use memchr::{memchr, memchr_iter};

use crate::instance::{Instance, Part, SyntaxError};
use crate::schema::Kind;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub id: u64,
    /// Where the instance starts in the text or, if the index has `decoded`, its position there.
    pub offset: u32,
    pub kind: Kind,
}

/// What a reader found in a file.
#[derive(Default)]
pub(crate) struct Index {
    pub header: Vec<Part>,
    pub entries: Vec<Entry>,
    /// The instances of an encoding that cannot be decoded on demand.
    pub decoded: Option<Vec<Instance>>,
    /// Faults that the reader stepped over.
    pub problems: Vec<SyntaxError>,
}

impl Index {
    pub fn sort(&mut self) {
        if !self.entries.is_sorted_by_key(|entry| entry.id) {
            self.entries
                .sort_unstable_by_key(|entry| (entry.id, entry.offset));
        }
    }

    /// The entries with that number: none, one or, in a faulty file, several.
    pub fn numbered(&self, id: u64) -> &[Entry] {
        let rest = &self.entries[self.entries.partition_point(|entry| entry.id < id)..];
        let count = match rest {
            [first, second, ..] if second.id != id => usize::from(first.id == id),
            _ => rest.partition_point(|entry| entry.id == id),
        };
        &rest[..count]
    }
}

/// Turns offsets into line numbers, counting only when first asked.
#[derive(Default)]
pub(crate) struct Lines(OnceLock<(u8, Vec<u32>)>);

impl Lines {
    const BLOCK: usize = 4096;

    pub fn number_at(&self, text: &[u8], offset: usize) -> usize {
        let (line_break, before_block) = self.0.get_or_init(|| {
            let line_break = if memchr(b'\n', text).is_some() {
                b'\n'
            } else {
                b'\r'
            };
            let mut before_block = vec![0];
            let mut total = 0;
            for block in text.chunks(Self::BLOCK) {
                total += memchr_iter(line_break, block).count() as u32;
                before_block.push(total);
            }
            (line_break, before_block)
        });
        let offset = offset.min(text.len());
        let block = offset / Self::BLOCK;
        1 + before_block[block] as usize
            + memchr_iter(*line_break, &text[block * Self::BLOCK..offset]).count()
    }
}
