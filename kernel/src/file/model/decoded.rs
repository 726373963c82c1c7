//! Records that are decoded only once: all of a small file, and the long lists of a large one.
//! Thousands of alignments may refer to the same list.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::record::Record;
use crate::file::index::{Entry, Index};
use crate::file::{Attribute, Entity, Model, Span, Value};

/// A file is small if it has fewer bytes than this, and no instance number beyond `SMALL_ID`.
const SMALL_BYTES: usize = 1 << 16;
const SMALL_ID: u64 = 1024;

/// In a large file, an instance of fewer bytes is decoded each time.
const LONG: usize = 1024;

type Decoded = (Span, Arc<Vec<Value>>, &'static [Attribute]);

#[derive(Default)]
pub(super) struct DecodedRecords {
    /// By instance number, each with the offset of its instance, since a number may be used twice.
    of_small_file: Vec<OnceLock<(u32, Decoded)>>,
    /// By the offset of each instance.
    long_lists: Mutex<HashMap<u32, Decoded>>,
}

fn lists_segments(entity: Entity) -> bool {
    use Entity::*;
    matches!(
        entity,
        IfcCompositeCurve
            | IfcGradientCurve
            | IfcSegmentedReferenceCurve
            | IfcPolyline
            | IfcIndexedPolyCurve
            | IfcCartesianPointList2D
            | IfcCartesianPointList3D
            | IfcAlignment2DHorizontal
            | IfcAlignment2DVertical
            | IfcAlignment2DCant
    )
}

impl DecodedRecords {
    /// For a file of that many bytes, whose index is sorted.
    pub fn new(index: &Index, bytes: usize) -> Self {
        let last = index.entries.last().map(|entry| entry.id);
        let slots = last.filter(|last| *last <= SMALL_ID && bytes < SMALL_BYTES);
        Self {
            of_small_file: vec![OnceLock::new(); slots.map_or(0, |last| last as usize + 1)],
            long_lists: Mutex::default(),
        }
    }

    fn slot(&self, entry: &Entry) -> Option<&OnceLock<(u32, Decoded)>> {
        self.of_small_file.get(usize::try_from(entry.id).ok()?)
    }

    pub fn get<'m>(&self, model: &'m Model, entry: &Entry) -> Option<Record<'m>> {
        let (span, values, attributes) = match self.slot(entry) {
            Some(slot) => {
                let (offset, decoded) = slot.get()?;
                (*offset == entry.offset).then(|| decoded.clone())?
            }
            None if lists_segments(entry.entity) => {
                self.long_lists.lock().ok()?.get(&entry.offset)?.clone()
            }
            None => return None,
        };
        Some(Record {
            model,
            id: entry.id,
            entity: entry.entity,
            span,
            values,
            attributes,
        })
    }

    pub fn keep(&self, entry: &Entry, record: &Record) {
        let decoded = || (record.span, record.values.clone(), record.attributes);
        if let Some(slot) = self.slot(entry) {
            slot.get_or_init(|| (entry.offset, decoded()));
        } else if record.span.range().len() >= LONG
            && lists_segments(entry.entity)
            && let Ok(mut known) = self.long_lists.lock()
        {
            known.insert(entry.offset, decoded());
        }
    }
}
