//! Long lists, decoded once. Thousands of alignments may refer to the same one.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use super::record::Record;
use crate::file::index::Entry;
use crate::file::{Attribute, Entity, Model, Span, Value};

/// An instance of fewer bytes is decoded each time.
const LONG: usize = 1024;

type Decoded = (Span, Arc<Vec<Value>>, &'static [Attribute]);

/// By the offset of each instance.
#[derive(Default)]
pub(super) struct LongRecords(Mutex<HashMap<u32, Decoded>>);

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

impl LongRecords {
    pub fn get<'m>(&self, model: &'m Model, entry: &Entry) -> Option<Record<'m>> {
        lists_segments(entry.entity).then_some(())?;
        let (span, values, attributes) = self.0.lock().ok()?.get(&entry.offset)?.clone();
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
        if record.span.range().len() >= LONG
            && lists_segments(entry.entity)
            && let Ok(mut known) = self.0.lock()
        {
            known.insert(
                entry.offset,
                (record.span, record.values.clone(), record.attributes),
            );
        }
    }
}
