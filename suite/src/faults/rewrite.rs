//! Misreading a file, by writing into it what the mistaken reader sees.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::Range;

use glam::DVec3;
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Entity, Real, Record, Units, Value};

/// Replacements for attribute values of an SPF file.
pub(super) struct Rewrite<'m> {
    pub model: &'m Model,
    /// By where the old value starts: where it ends, and the new one.
    edits: BTreeMap<usize, (usize, String)>,
}

impl<'m> Rewrite<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        Self {
            model,
            edits: BTreeMap::new(),
        }
    }

    pub(super) fn units(&self) -> Units {
        self.model
            .project()
            .map(|project| project.units)
            .unwrap_or_default()
    }

    /// Calls `misread` for every instance of a kind. It returns early, with `None`, from those that it leaves alone.
    pub(super) fn each(
        &mut self,
        kind: Entity,
        misread: impl Fn(&mut Self, &Record<'m>) -> Option<()>,
    ) {
        let model = self.model;
        for record in model.ids_of(kind).filter_map(|id| model.record(id).ok()) {
            misread(self, &record);
        }
    }

    /// Replaces an attribute with Part 21 text, unless the instance omits or lacks it.
    pub(super) fn set(
        &mut self,
        record: &Record,
        attribute: &str,
        value: impl Display,
    ) -> Option<()> {
        record.get(attribute)?;
        self.replace(record, attribute, value)
    }

    /// Replaces an attribute that the instance has, be it omitted.
    pub(super) fn replace(
        &mut self,
        record: &Record,
        attribute: &str,
        value: impl Display,
    ) -> Option<()> {
        self.replace_range(record.span_of(attribute).range(), value)
    }

    /// Replaces an attribute of an entity that the kernel has no table of.
    pub(super) fn set_at(
        &mut self,
        record: &Record,
        position: usize,
        value: impl Display,
    ) -> Option<()> {
        self.replace_range(record.values.get(position)?.span.range(), value)
    }

    fn replace_range(&mut self, old: Range<usize>, value: impl Display) -> Option<()> {
        let new = value.to_string();
        if self.model.source().get(old.clone())? != new.as_bytes() {
            self.edits.insert(old.start, (old.end, new));
        }
        Some(())
    }

    /// Changes a number, and keeps any type that it is wrapped in.
    pub(super) fn map(
        &mut self,
        record: &Record,
        attribute: &str,
        change: impl Fn(f64) -> f64,
    ) -> Option<()> {
        let old = record.get(attribute)?;
        let number = old.number()?;
        let new = Real(Some(change(number)).filter(|new| *new != number)?);
        match old.type_name() {
            Some(name) => self.set(record, attribute, format_args!("{name}({new})")),
            None => self.set(record, attribute, new),
        }
    }

    /// The file with the replacements made, if there are any.
    pub(super) fn text(&self) -> Option<Vec<u8>> {
        self.edits.first_key_value()?;
        let (source, mut text, mut copied) = (self.model.source(), Vec::new(), 0);
        for (start, (end, new)) in &self.edits {
            text.extend(source.get(copied..*start)?);
            text.extend(new.as_bytes());
            copied = *end;
        }
        text.extend(&source[copied..]);
        Some(text)
    }
}

pub(super) fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// The point or direction that a value of `owner` refers to.
pub(super) fn vector(owner: &Record, value: &Value) -> Option<DVec3> {
    let target = owner.model.record(value.reference()?).ok()?;
    let parts = target
        .numbers("Coordinates")
        .or(target.numbers("DirectionRatios"))
        .ok()?;
    Some(DVec3::new(
        *parts.first()?,
        *parts.get(1)?,
        parts.get(2).copied().unwrap_or(0.0),
    ))
}
