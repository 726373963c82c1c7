//! How a file is saved and labelled. Each kind of fault is reported once, at its first place.

use std::collections::BTreeMap;

use crate::file::{Entity, Findings, Model, Quirk, Record, Schema, Span, code, excerpt};

/// The labels under which the releases were published.
const PUBLISHED: [&str; 12] = [
    "IFC2X3",
    "IFC4",
    "IFC4X1",
    "IFC4X2",
    "IFC4X3_RC1",
    "IFC4X3_RC2",
    "IFC4X3_RC3",
    "IFC4X3_RC4",
    "IFC4X3",
    "IFC4X3_TC1",
    "IFC4X3_ADD1",
    "IFC4X3_ADD2",
];

#[derive(Default)]
pub(super) struct Notation {
    /// The first instance and place of each quirk, and how often it occurs.
    quirks: BTreeMap<Quirk, (u64, Span, usize)>,
    /// Entities that the file's schema lacks, each with its first instance.
    strangers: BTreeMap<Entity, (u64, Span)>,
}

impl Notation {
    pub fn note_quirks(&mut self, id: u64, quirks: impl IntoIterator<Item = (Quirk, Span)>) {
        for (quirk, span) in quirks {
            self.quirks.entry(quirk).or_insert((id, span, 0)).2 += 1;
        }
    }

    pub fn note_entity(&mut self, record: &Record) {
        let mut shapes = record.model.schema().shapes();
        if !shapes.any(|schema| record.entity.exists_in(schema)) {
            self.strangers
                .entry(record.entity)
                .or_insert((record.id, record.span));
        }
    }

    pub fn report(self, model: &Model, findings: &mut Findings) {
        let mut warn = |rule, entity, span, message: String| {
            findings.add(model.finding(rule, entity, span, message).into_warning())
        };
        if let Some(saved) = model.saved_as() {
            warn(
                code::ENCODING,
                None,
                Span::default(),
                format!("the file is saved {saved}, which ISO 10303-21 does not allow"),
            );
        }
        for (quirk, (id, span, count)) in self.quirks {
            let (rule, what) = describe(quirk);
            let more = if count > 1 {
                format!(" (and in {} more places)", count - 1)
            } else {
                String::new()
            };
            warn(rule, Some(id), span, format!("{what}{more}"));
        }
        let read_as = model.schema().name();
        let declaration = model
            .schema_declaration()
            .map_or(Span::default(), |value| value.span);
        match model.schema_name() {
            None => warn(
                code::SCHEMA_NAME,
                None,
                declaration,
                format!("the file names no schema; it is read as {read_as}"),
            ),
            Some(name)
                if !PUBLISHED.contains(&name) || Schema::named(name) != Some(model.schema()) =>
            {
                warn(
                    code::SCHEMA_NAME,
                    None,
                    declaration,
                    format!(
                        "the schema is named '{}'; the file is read as {read_as}",
                        excerpt(name)
                    ),
                );
            }
            Some(_) => {}
        }
        if let Some((kind, (id, span))) = self
            .strangers
            .iter()
            .min_by_key(|(_, (_, span))| span.start)
        {
            let others = match self.strangers.len() {
                1 => String::new(),
                count => format!(" and {} other entities of this file", count - 1),
            };
            let nearest = kind.nearest_schema(model.schema()).name();
            let message = format!(
                "{read_as} does not have {}{others}; {nearest} does",
                kind.name()
            );
            findings.add(model.finding(code::ENTITY_NOT_IN_SCHEMA, Some(*id), *span, message));
        }
    }
}

fn describe(quirk: Quirk) -> (&'static str, &'static str) {
    match quirk {
        Quirk::IntegerForReal => (
            code::NOTATION,
            "a real is written as an integer, without a point",
        ),
        Quirk::LowerCase => (code::NOTATION, "a name is not in upper case"),
        Quirk::MalformedReal => (
            code::NOTATION,
            "a real needs a digit and a point before any exponent, and a capital E",
        ),
        Quirk::NeedlessType => (
            code::NOTATION,
            "a value is wrapped in a type name, which only a select allows",
        ),
        Quirk::StrayBackslash => (
            code::NOTATION,
            "a backslash in a string starts no escape; it is read as a backslash",
        ),
        Quirk::RawUtf8 => (
            code::ENCODING,
            "a string holds UTF-8 where IFC requires \\X2\\ escapes",
        ),
        Quirk::RawWindows1252 => (
            code::ENCODING,
            "a string holds bytes that are neither ASCII nor UTF-8; they are read as Windows-1252",
        ),
    }
}
