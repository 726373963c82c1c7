//! An indexed file, whose instances are decoded on demand.

mod cache;
mod decoded;
pub(crate) mod record;
mod source;
mod text;

use std::fmt::Write;
use std::io::Read;
use std::path::Path;

use crate::file::index::{Entry, Index, Lines};
use crate::file::spf::{parse::Parser, scan::scan, write::exchange_file};
use crate::file::{
    Entity, Error, ErrorKind, Finding, Instance, Place, Quirk, Result, Schema, Severity, Span,
    SyntaxError, Value, excerpt, limits, xml,
};
use cache::Cache;
use decoded::DecodedRecords;
use record::Record;
pub(super) use source::Source;
use text::Text;

#[cfg(test)]
thread_local! {
    /// Lets a test count the work that it causes.
    pub(crate) static DECODED_BYTES: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// An IFC file: SPF, ifcXML, or a zip archive of either.
///
/// Opening an SPF file only indexes it. An instance is decoded when something needs it, so a
/// fault in one that is not needed stops nothing.
pub struct Model {
    name: String,
    source: Source,
    lines: Lines,
    schema: Schema,
    pub(crate) index: Index,
    /// What the layers above have read from the whole file.
    pub(crate) cache: Cache,
    decoded: DecodedRecords,
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Model")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

impl Model {
    /// Reads the file at `path`. Its form is told from its content, not its name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file = std::fs::File::open(path).map_err(|cause| unreadable(&name, &cause))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Self::read_sized(&name, file, size)
    }

    /// Reads `reader` to its end. Messages call the file `name`.
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self> {
        Self::read_sized(name, reader, 0)
    }

    fn read_sized(name: &str, mut reader: impl Read, size: u64) -> Result<Self> {
        if size > limits::FILE_BYTES {
            return Err(source::too_large(name));
        }
        // A look at the start spares reading a large or endless file that is not IFC.
        let mut bytes = Vec::new();
        reader
            .by_ref()
            .take(4096)
            .read_to_end(&mut bytes)
            .map_err(|cause| unreadable(name, &cause))?;
        if !bytes.starts_with(b"PK") && !bytes.trim_ascii().is_empty() {
            Source::new(name, bytes.clone())?;
        }
        let mut reader = reader.take(limits::FILE_BYTES);
        if size as usize >= text::LARGE && bytes.starts_with(b"ISO-10303-21") {
            let text = Text::read(&bytes, reader, size as usize)
                .map_err(|cause| unreadable(name, &cause))?;
            return Self::indexed(name, Source::plain(name, text)?);
        }
        let rest = (size as usize).saturating_sub(bytes.len());
        bytes
            .try_reserve_exact(rest)
            .map_err(|cause| unreadable(name, &cause))?;
        reader
            .read_to_end(&mut bytes)
            .map_err(|cause| unreadable(name, &cause))?;
        Self::from_bytes(name, bytes)
    }

    /// Takes a file that is already in memory. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self> {
        Self::indexed(name, Source::new(name, bytes)?)
    }

    fn indexed(name: &str, source: Source) -> Result<Self> {
        let mut model = Self {
            name: name.to_owned(),
            source,
            lines: Lines::default(),
            schema: Schema::Ifc4x3,
            index: Index::default(),
            cache: Cache::default(),
            decoded: DecodedRecords::default(),
        };
        let index = if model.source.is_xml() {
            xml::read(model.source())
        } else {
            scan(model.source())
        };
        model.index = index.map_err(|fault| model.syntax_error(None, fault))?;
        model.index.sort();
        model.decoded = DecodedRecords::new(&model.index, model.source().len());
        model.schema = model.choose_schema();
        Ok(model)
    }

    /// While RC1 was current, files of it were labelled plain IFC4X3.
    fn choose_schema(&self) -> Schema {
        let name = self.schema_name().unwrap_or_default();
        let named = Schema::named(name);
        let is_vague = named.is_none() || name.eq_ignore_ascii_case("IFC4X3");
        if is_vague
            && self
                .ids_of(Entity::IfcAlignment2DHorizontal)
                .next()
                .is_some()
        {
            return Schema::Ifc4x3Rc1;
        }
        named.unwrap_or(Schema::Ifc4x3)
    }

    /// The name under which the file was opened.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The schema that the file declares, as it spells it.
    pub fn schema_name(&self) -> Option<&str> {
        self.schema_declaration()?.text()
    }

    pub(crate) fn schema_declaration(&self) -> Option<&Value> {
        let names = self
            .index
            .header
            .iter()
            .find(|part| part.name == "FILE_SCHEMA")?
            .values
            .first()?;
        names.items().map_or(Some(names), <[Value]>::first)
    }

    /// The text that the spans of findings point into: unpacked, without a byte-order mark, and
    /// in UTF-8 if it was saved as UTF-16.
    pub fn source(&self) -> &[u8] {
        &self.source.text
    }

    /// The entity of an instance, such as `IfcCircle`. An entity that the kernel does not know
    /// is named in upper case.
    pub fn entity_name(&self, id: u64) -> Option<String> {
        self.name_of(self.index.numbered(id).first()?).ok()
    }

    /// The file as SPF in the standard's own notation, one instance a line, in order of number.
    /// An ifcXML file is refused, since the kernel does not know the attribute order of every entity.
    pub fn to_spf(&self) -> Result<String> {
        if self.source.is_xml() {
            return Err(Error::in_file(
                ErrorKind::Unsupported,
                &self.name,
                "ifcXML cannot be written as SPF",
            ));
        }
        if let Some(problem) = self.index.problems.first() {
            return Err(self.syntax_error(None, problem.clone()));
        }
        let mut lines = String::with_capacity(self.source().len());
        for instance in self.instances() {
            // Writing to a string cannot fail.
            _ = writeln!(lines, "{}", instance?);
        }
        Ok(exchange_file(&self.index.header, &lines))
    }

    pub(crate) fn saved_as(&self) -> Option<&'static str> {
        self.source.saved_as.filter(|_| !self.source.is_xml())
    }

    pub(crate) fn name_of(&self, entry: &Entry) -> Result<String> {
        match entry.entity {
            Entity::Other => Ok(excerpt(&self.instance(entry)?.parts[0].name)),
            kind => Ok(kind.name().to_owned()),
        }
    }

    pub(crate) fn decode(
        &self,
        entry: &Entry,
    ) -> Result<(Instance, Vec<(Quirk, Span)>), SyntaxError> {
        if let Some(decoded) = &self.index.decoded {
            return Ok((decoded[entry.offset as usize].clone(), Vec::new()));
        }
        let mut parser = Parser::new(self.source(), entry.offset as usize);
        let instance = parser.instance()?;
        #[cfg(test)]
        DECODED_BYTES.set(DECODED_BYTES.get() + instance.span.range().len());
        Ok((instance, parser.quirks))
    }

    fn instance(&self, entry: &Entry) -> Result<Instance> {
        self.decode(entry)
            .map(|(instance, _)| instance)
            .map_err(|fault| self.syntax_error(Some(entry.id), fault))
    }

    /// The record that all of `entries`, which share a number, agree on.
    pub(crate) fn unambiguous<'a>(
        &self,
        mut entries: impl Iterator<Item = &'a Entry>,
    ) -> Result<Option<Record<'_>>> {
        let Some(entry) = entries.next() else {
            return Ok(None);
        };
        let mut entries = entries.peekable();
        if entries.peek().is_none()
            && let Some(record) = self.decoded.get(self, entry)
        {
            return Ok(Some(record));
        }
        let instance = self.instance(entry)?;
        for twin in entries {
            let twin = self.instance(twin)?;
            if twin != instance {
                let line = self.line_at(instance.span);
                let message = format!(
                    "the number is also that of a different instance on line {line}, so references to it are ambiguous"
                );
                return Err(Error::new(
                    ErrorKind::Invalid,
                    self.place(Some(entry.id), twin.span),
                    message,
                ));
            }
        }
        self.keep(entry, instance).counted().map(Some)
    }

    /// The instance as a record, which need not be decoded again if it can be read.
    pub(crate) fn keep(&self, entry: &Entry, instance: Instance) -> Record<'_> {
        let record = Record::new(self, entry, instance);
        if record.fits_its_attributes() {
            self.decoded.keep(entry, &record);
        }
        record
    }

    /// Where an instance starts.
    pub(crate) fn start_of(&self, entry: &Entry) -> Span {
        match &self.index.decoded {
            Some(decoded) => decoded[entry.offset as usize].span,
            None => Span {
                start: entry.offset,
                end: entry.offset + 1,
            },
        }
    }

    pub(crate) fn line_at(&self, span: Span) -> usize {
        self.lines.number_at(self.source(), span.start as usize)
    }

    pub(crate) fn place(&self, id: Option<u64>, span: Span) -> Place {
        let instance = id.map(|id| {
            (
                id,
                self.entity_of(id)
                    .filter(|kind| *kind != Entity::Other)
                    .map_or("instance", Entity::name)
                    .to_owned(),
            )
        });
        Place {
            file: self.name.clone(),
            line: Some(self.line_at(span)),
            instance,
        }
    }

    fn syntax_error(&self, id: Option<u64>, fault: SyntaxError) -> Error {
        Error::new(fault.kind(), self.place(id, fault.span), fault.message)
    }

    /// A finding of severity error.
    pub(crate) fn finding(
        &self,
        rule: &'static str,
        entity: Option<u64>,
        span: Span,
        message: impl Into<String>,
    ) -> Finding {
        Finding {
            rule,
            severity: Severity::Error,
            entity,
            line: self.line_at(span),
            span: span.range(),
            message: message.into(),
            bsi: None,
            alignment: None,
            distance: None,
            size: None,
            occurrences: Vec::new(),
            hint: None,
        }
    }
}

/// Access to instances for the suite. Not part of the stable API.
#[doc(hidden)]
impl Model {
    /// The release whose attribute tables the file is read with.
    pub fn schema(&self) -> Schema {
        self.schema
    }

    pub fn entity_of(&self, id: u64) -> Option<Entity> {
        self.index.numbered(id).first().map(|entry| entry.entity)
    }

    /// The numbers of all instances of `kind` and its subtypes, ascending.
    pub fn ids_of(&self, kind: Entity) -> impl Iterator<Item = u64> {
        let mut previous = None;
        let ids = self.index.of_kind(kind).map(|entry| entry.id);
        ids.filter(move |id| previous.replace(*id) != Some(*id))
    }

    pub fn instances(&self) -> impl Iterator<Item = Result<Instance>> {
        self.index.entries.iter().map(|entry| self.instance(entry))
    }

    /// Every instance that parses, whatever its number of attributes.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.index
            .entries
            .iter()
            .filter_map(|entry| Some(Record::new(self, entry, self.decode(entry).ok()?.0)))
    }

    pub fn record(&self, id: u64) -> Result<Record<'_>> {
        let entries = self.index.numbered(id);
        let any_known = entries.iter().any(|entry| entry.entity != Entity::Other);
        self.unambiguous(
            entries
                .iter()
                .filter(|entry| !any_known || entry.entity != Entity::Other),
        )?
        .ok_or_else(|| {
            Error::in_file(
                ErrorKind::NotFound,
                &self.name,
                format!("there is no instance #{id}"),
            )
        })
    }
}

pub(crate) fn unreadable(name: &str, cause: &dyn std::fmt::Display) -> Error {
    Error::in_file(ErrorKind::Io, name, format!("cannot be read: {cause}"))
}
