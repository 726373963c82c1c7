//! Where each instance lies in the source text.

use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use memchr::{memchr, memchr_iter};

use crate::file::{Entity, Instance, SimpleRecord, SyntaxError};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub id: u64,
    /// Where the instance starts in the text or, if the index has `decoded`, its position there.
    pub offset: u32,
    pub entity: Entity,
}

/// What a reader found in a file.
#[derive(Default)]
pub(crate) struct Index {
    pub header: Vec<SimpleRecord>,
    pub entries: Vec<Entry>,
    /// The instances of an encoding that cannot be decoded on demand.
    pub decoded: Option<Vec<Instance>>,
    /// Faults that the reader stepped over.
    pub problems: Vec<SyntaxError>,
    /// The first of them that may have cost an instance, as one in the header cannot.
    pub loss: Option<SyntaxError>,
    /// Each kind in the file, with the stretch of `entries` that holds all of it. Set by `sort`.
    pub stretches: Vec<(Entity, Range<usize>)>,
}

impl Index {
    pub fn sort(&mut self) {
        let mut stretches = vec![0..0; Entity::Other as usize + 1];
        let mut previous = 0;
        for (position, entry) in self.entries.iter().enumerate() {
            if entry.id < previous {
                self.entries
                    .sort_unstable_by_key(|entry| (entry.id, entry.offset));
                return self.sort();
            }
            previous = entry.id;
            let stretch = &mut stretches[entry.entity as usize];
            if stretch.end == 0 {
                stretch.start = position;
            }
            stretch.end = position + 1;
        }
        let kinds = Entity::ALL.iter().copied().zip(stretches);
        self.stretches = kinds.filter(|(_, stretch)| !stretch.is_empty()).collect();
    }

    /// The entries of `kind` and its subtypes.
    pub fn of_kind(&self, kind: Entity) -> impl Iterator<Item = &Entry> {
        let (mut start, mut end) = (self.entries.len(), 0);
        for (_, stretch) in self.stretches.iter().filter(|(other, _)| other.is_a(kind)) {
            (start, end) = (start.min(stretch.start), end.max(stretch.end));
        }
        let entries = self.entries.get(start..end).unwrap_or_default();
        entries.iter().filter(move |entry| entry.entity.is_a(kind))
    }

    /// The entries with that number: none, one or, in a faulty file, several.
    pub fn numbered(&self, id: u64) -> &[Entry] {
        let rest = &self.entries[self.first_from(id)..];
        let count = match rest {
            [first, second, ..] if second.id != id => usize::from(first.id == id),
            _ => rest.partition_point(|entry| entry.id == id),
        };
        &rest[..count]
    }

    /// The position of the first entry with that number or a higher one.
    fn first_from(&self, id: u64) -> usize {
        // Most files count from 1 without a gap.
        let usual = id.wrapping_sub(2) as usize;
        match self.entries.get(usual..) {
            Some([before, entry, ..]) if before.id < id && entry.id == id => usual + 1,
            _ => self.entries.partition_point(|entry| entry.id < id),
        }
    }
}

/// Turns offsets into line numbers, counting only as far as it is asked.
#[derive(Default)]
pub(crate) struct Lines {
    line_break: OnceLock<u8>,
    /// The line breaks up to the end of each block counted so far.
    counted: Mutex<Vec<usize>>,
}

impl Lines {
    const BLOCK: usize = 512;

    pub fn number_at(&self, text: &[u8], offset: usize) -> usize {
        let line_break = *self
            .line_break
            .get_or_init(|| memchr(b'\n', text).map_or(b'\r', |_| b'\n'));
        let count = |part: &[u8]| memchr_iter(line_break, part).count();
        let blocks = text[..offset.min(text.len())].chunks_exact(Self::BLOCK);
        let (whole, rest) = (blocks.len(), blocks.remainder());
        let mut counted = self.counted.lock().unwrap_or_else(PoisonError::into_inner);
        for block in blocks.skip(counted.len()) {
            let total = counted.last().unwrap_or(&0) + count(block);
            counted.push(total);
        }
        1 + counted[..whole].last().unwrap_or(&0) + count(rest)
    }
}

#[cfg(test)]
mod tests {
    use super::Lines;

    #[test]
    fn lines_are_right_across_blocks_in_any_order() {
        for line_break in ["\n", "\r"] {
            let (text, lines) = (
                format!("123456789{line_break}").repeat(2000),
                Lines::default(),
            );
            let numbers = [8192, 9, 10, 4095, 4096, 19_999, 99_999]
                .map(|offset| lines.number_at(text.as_bytes(), offset));
            assert_eq!(numbers, [820, 1, 2, 410, 410, 2000, 2001]);
        }
    }
}
