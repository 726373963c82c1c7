//! Instances and their values, as any encoding of IFC yields them.

use std::ops::Range;

/// A range of bytes in the source text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Offsets fit, since no text is longer than `limits::FILE_BYTES`.
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A value and where it is written. Values are equal when their data is.
#[derive(Debug, Clone)]
pub struct Value {
    /// Where it is written.
    pub span: Span,
    /// What it is.
    pub data: Data,
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data
    }
}

/// The kinds of value of ISO 10303-21. Names are held in upper case.
#[derive(Debug, Clone, PartialEq)]
pub enum Data {
    /// `$`
    Omitted,
    /// `*`
    Derived,
    /// `12`
    Integer(i64),
    /// `1.5`
    Real(f64),
    /// `'text'`, with its escapes decoded.
    Text(String),
    /// `.ITEM.`
    Enumeration(String),
    /// Hexadecimal digits in double quotes.
    Binary(String),
    /// `#12`
    Reference(u64),
    /// `(a,b)`
    List(Vec<Value>),
    /// `IFCLENGTHMEASURE(1.5)`
    Typed(Box<str>, Box<Value>),
}

impl Value {
    /// The data within any type wrappers.
    pub fn bare(&self) -> &Data {
        match &self.data {
            Data::Typed(_, inner) => inner.bare(),
            data => data,
        }
    }

    /// The name of the type that it is wrapped in.
    pub fn type_name(&self) -> Option<&str> {
        match &self.data {
            Data::Typed(name, _) => Some(name),
            _ => None,
        }
    }

    /// Whether it is `$` or `*`.
    pub fn is_omitted(&self) -> bool {
        matches!(self.data, Data::Omitted | Data::Derived)
    }

    /// A real or an integer.
    pub fn number(&self) -> Option<f64> {
        match *self.bare() {
            Data::Real(number) => Some(number),
            Data::Integer(number) => Some(number as f64),
            _ => None,
        }
    }

    /// The number of the instance that it refers to.
    pub fn reference(&self) -> Option<u64> {
        match self.data {
            Data::Reference(id) => Some(id),
            _ => None,
        }
    }

    /// The items of a list.
    pub fn items(&self) -> Option<&[Value]> {
        match self.bare() {
            Data::List(items) => Some(items),
            _ => None,
        }
    }

    /// The characters of a string.
    pub fn text(&self) -> Option<&str> {
        match self.bare() {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The item of an enumeration, without its dots.
    pub fn enumeration(&self) -> Option<&str> {
        match self.bare() {
            Data::Enumeration(item) => Some(item),
            _ => None,
        }
    }

    /// Calls `visit` for every reference in the value, at any depth.
    pub fn each_reference(&self, visit: &mut impl FnMut(u64, Span)) {
        match &self.data {
            Data::Reference(id) => visit(*id, self.span),
            Data::List(items) => items.iter().for_each(|item| item.each_reference(visit)),
            Data::Typed(_, inner) => inner.each_reference(visit),
            _ => {}
        }
    }

    /// What the value is, for a message.
    pub(crate) fn description(&self) -> String {
        let excerpt = crate::file::excerpt;
        match &self.data {
            Data::Omitted => "omitted".into(),
            Data::Derived => "*".into(),
            Data::Integer(number) => format!("the integer {number}"),
            Data::Real(number) => format!("the number {number:?}"),
            Data::Text(text) => format!("the text '{}'", excerpt(text)),
            Data::Enumeration(item) => format!(".{}.", excerpt(item)),
            Data::Binary(_) => "a binary value".into(),
            Data::Reference(id) => format!("the reference #{id}"),
            Data::List(_) => "a list".into(),
            Data::Typed(name, _) => format!("an {}", excerpt(name)),
        }
    }
}

/// An entity name with its attribute values.
#[derive(Debug, Clone, PartialEq)]
pub struct SimpleRecord {
    pub name: String,
    pub values: Vec<Value>,
}

/// One `#id=…;`. A complex instance has a part per entity, each with that entity's own attributes.
#[derive(Debug, Clone)]
pub struct Instance {
    /// The instance number.
    pub id: u64,
    /// Where it is written.
    pub span: Span,
    /// One, unless the instance is complex.
    pub parts: Vec<SimpleRecord>,
    /// Whether it is written as `(A(…)B(…))`.
    pub is_complex: bool,
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        (self.id, &self.parts, self.is_complex) == (other.id, &other.parts, other.is_complex)
    }
}

/// Text that cannot be read.
#[derive(Debug, Clone)]
pub(crate) struct SyntaxError {
    pub span: Span,
    pub message: String,
    pub is_limit: bool,
}

impl SyntaxError {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            is_limit: false,
        }
    }

    pub fn kind(&self) -> super::ErrorKind {
        if self.is_limit {
            super::ErrorKind::Limit
        } else {
            super::ErrorKind::Malformed
        }
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Self {
        Self {
            is_limit: true,
            ..Self::new(span, message)
        }
    }
}

/// A form that the standard forbids but that has one plain meaning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quirk {
    IntegerForReal,
    LowerCase,
    NeedlessType,
    MalformedReal,
    RawUtf8,
    RawWindows1252,
    StrayBackslash,
}
