//! An instance seen through its entity's attribute table.

use std::sync::Arc;

use super::Model;
use crate::file::index::Entry;
use crate::file::{
    Attribute, Data, Entity, Error, ErrorKind, Finding, Instance, Result, Schema, Span, Value, code,
};

/// An instance whose attributes are reached by their IFC names.
#[derive(Clone)]
pub struct Record<'m> {
    /// The file that it is in.
    pub model: &'m Model,
    /// The instance number.
    pub id: u64,
    /// What it is an instance of.
    pub entity: Entity,
    /// Where it is written.
    pub span: Span,
    /// In file order. Products from draft schemas may have more or fewer than `attributes`.
    pub values: Arc<Vec<Value>>,
    /// The table that `values` are read with.
    pub attributes: &'static [Attribute],
}

impl<'m> Record<'m> {
    /// Takes the attribute table of the file's schema or, if only another release has as many
    /// attributes as the instance, of that one.
    pub(crate) fn new(model: &'m Model, entry: &Entry, mut instance: Instance) -> Self {
        let kind = entry.entity;
        if instance.is_complex {
            instance
                .parts
                .sort_by_key(|part| Entity::named(part.name.as_bytes()).ancestry().count());
            if kind != Entity::Other {
                instance
                    .parts
                    .retain(|part| kind.is_a(Entity::named(part.name.as_bytes())));
            }
        }
        let mut parts = instance.parts.into_iter().map(|part| part.values);
        let mut values = parts.next().unwrap_or_default();
        values.extend(parts.flatten());
        let declared = kind.attributes(kind.nearest_schema(model.schema()));
        // Outside the candidates, a count that only RC2 or RC3 has is a mistake and fits by chance.
        let is_credible = |schema: &Schema| {
            !matches!(schema, Schema::Ifc4x3Rc2 | Schema::Ifc4x3Rc3)
                || model.schema().is_candidate()
                || kind.is_a(Entity::IfcProduct)
        };
        let others = Schema::ALL
            .into_iter()
            .filter(|schema| kind.exists_in(*schema))
            .filter(is_credible)
            .map(|schema| kind.attributes(schema));
        let attributes = [declared]
            .into_iter()
            .chain(others)
            .find(|table| table.len() == values.len())
            .unwrap_or(declared);
        Self {
            model,
            id: entry.id,
            entity: kind,
            span: instance.span,
            values: Arc::new(values),
            attributes,
        }
    }

    /// The first attributes of a product are the same in every draft, so its count may differ.
    pub(super) fn fits_its_attributes(&self) -> bool {
        self.values.len() == self.attributes.len()
            || self.entity == Entity::Other
            || self.entity.is_a(Entity::IfcProduct)
    }

    /// Refuses an instance whose values cannot be matched to attributes.
    pub(super) fn counted(self) -> Result<Self> {
        if self.fits_its_attributes() {
            return Ok(self);
        }
        let (found, expected) = (self.values.len(), self.attributes.len());
        Err(self.error(
            ErrorKind::Invalid,
            "",
            format!("has {found} attributes instead of {expected}"),
        ))
    }

    /// The attribute's value, unless it is omitted or this entity has no such attribute.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.written(name).filter(|value| !value.is_omitted())
    }

    fn written(&self, name: &str) -> Option<&Value> {
        let mut attributes = self.attributes.iter();
        self.values
            .get(attributes.position(|it| it.name == name || it.later_name == Some(name))?)
    }

    /// Whether its entity has the attribute, in the release that the instance is read by.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.written(name).is_some()
    }

    /// Where the attribute is written, or the whole instance for any other name.
    pub fn span_of(&self, name: &str) -> Span {
        self.written(name).map_or(self.span, |value| value.span)
    }

    pub(crate) fn error(
        &self,
        kind: ErrorKind,
        attribute: &str,
        message: impl Into<String>,
    ) -> Error {
        Error::new(
            kind,
            self.model.place(Some(self.id), self.span_of(attribute)),
            message,
        )
    }

    /// An error that reads "`attribute` `complaint`".
    pub(crate) fn invalid(&self, attribute: &str, complaint: impl std::fmt::Display) -> Error {
        self.error(
            ErrorKind::Invalid,
            attribute,
            format!("{attribute} {complaint}"),
        )
    }

    /// The error for an instance of an abstract entity.
    pub(crate) fn abstract_error(&self) -> Error {
        let message = "the entity is abstract, so it says nothing of the shape";
        self.error(ErrorKind::Invalid, "", message)
    }

    pub(crate) fn finding(
        &self,
        rule: &'static str,
        attribute: &str,
        message: impl Into<String>,
    ) -> Finding {
        self.model
            .finding(rule, Some(self.id), self.span_of(attribute), message)
    }

    /// A warning that says how something doubtful was read.
    pub(crate) fn assumption(&self, attribute: &str, message: impl Into<String>) -> Finding {
        self.finding(code::ASSUMPTION, attribute, message)
            .into_warning()
    }

    /// The attribute's value, which must be given. So must it be for the readers below.
    pub fn required(&self, name: &str) -> Result<&Value> {
        self.get(name)
            .ok_or_else(|| self.invalid(name, "is required but omitted"))
    }

    fn read<'a, T>(
        &'a self,
        name: &str,
        wanted: &str,
        read: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Result<T> {
        let value = self.required(name)?;
        read(value).ok_or_else(|| {
            self.invalid(
                name,
                format_args!("must be {wanted}, not {}", value.description()),
            )
        })
    }

    /// Applies `read` if the attribute is given.
    pub fn optional<'a, T>(
        &'a self,
        name: &str,
        read: impl FnOnce(&'a Self, &str) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(name).map(|_| read(self, name)).transpose()
    }

    /// Any number.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.read(name, "a number", Value::number)
    }

    /// A number above 0.
    pub fn positive(&self, name: &str) -> Result<f64> {
        self.read(name, "a number above 0", |value| {
            value.number().filter(|number| *number > 0.0)
        })
    }

    /// A number of 0 or more.
    pub fn non_negative(&self, name: &str) -> Result<f64> {
        self.read(name, "a number of 0 or more", |value| {
            value.number().filter(|number| *number >= 0.0)
        })
    }

    /// A list of numbers.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        self.read(name, "a list of numbers", |value| {
            value.items()?.iter().map(Value::number).collect()
        })
    }

    /// An IfcBoolean.
    pub fn boolean(&self, name: &str) -> Result<bool> {
        self.read(name, ".T. or .F.", |value| match value.enumeration()? {
            "T" | "TRUE" => Some(true),
            "F" | "FALSE" => Some(false),
            _ => None,
        })
    }

    /// The item of an enumeration.
    pub fn enumeration(&self, name: &str) -> Result<&str> {
        self.read(name, "an enumeration item", Value::enumeration)
    }

    /// What the item of an enumeration stands for in `meanings`.
    pub(crate) fn choice<T: Copy>(&self, name: &str, meanings: &[(&str, T)]) -> Result<T> {
        let item = self.enumeration(name)?;
        let found = meanings
            .iter()
            .find(|(known, _)| *known == item)
            .map(|(_, meaning)| *meaning);
        found.ok_or_else(|| {
            let message = format!(
                "{name} .{}. is not one that the standard defines",
                crate::file::excerpt(item)
            );
            self.error(ErrorKind::Unsupported, name, message)
        })
    }

    /// A string, or `None` for anything else.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.text()
    }

    /// The items of a list or set.
    pub fn items(&self, name: &str) -> Result<&[Value]> {
        self.read(name, "a list", Value::items)
    }

    /// The instance that the attribute refers to, which must be an `expected`.
    pub fn entity(&self, name: &str, expected: Entity) -> Result<Record<'m>> {
        self.follow(name, self.required(name)?, expected)
    }

    /// The instances that a list refers to, each decoded when the iterator reaches it.
    pub fn entities(
        &self,
        name: &str,
        expected: Entity,
    ) -> Result<impl Iterator<Item = Result<Record<'m>>>> {
        Ok(self
            .items(name)?
            .iter()
            .map(move |item| self.follow(name, item, expected)))
    }

    /// The instance that `value`, found within the attribute `name`, refers to.
    pub fn follow(&self, name: &str, value: &Value, expected: Entity) -> Result<Record<'m>> {
        let Data::Reference(id) = value.data else {
            return Err(self.invalid(
                name,
                format_args!(
                    "must refer to an {}, not be {}",
                    expected.name(),
                    value.description()
                ),
            ));
        };
        let entries = self.model.index.numbered(id);
        let Some(first) = entries.first() else {
            return Err(self.invalid(
                name,
                format_args!("refers to #{id}, which is not in the file"),
            ));
        };
        // Of several instances with one number, only those of the right entity can be meant.
        if let Some(record) = self
            .model
            .unambiguous(entries.iter().filter(|entry| entry.entity.is_a(expected)))?
        {
            return Ok(record);
        }
        let entity = self.model.name_of(first)?;
        if first.entity == Entity::Other && expected.has_other_subtypes() {
            let message = format!("{name} is #{id}, an {entity}, which is not supported");
            return Err(self.error(ErrorKind::Unsupported, name, message));
        }
        Err(self.invalid(
            name,
            format_args!("must be an {}, but #{id} is an {entity}", expected.name()),
        ))
    }
}
