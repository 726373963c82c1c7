//! Bytes to instances: SPF, ifcXML, zip and the schema table, and how a fault in a file is told.

mod document;
mod error;
mod finding;
pub(crate) mod index;
mod instance;
pub(crate) mod limits;
mod model;
mod schema;
pub(crate) mod spf;
mod xml;

pub(crate) use document::Document;
pub use error::{Error, ErrorKind};
pub(crate) use error::{Place, Result, excerpt};
pub use finding::{Finding, Occurrence, Severity};
pub(crate) use finding::{Findings, code, words};
pub use instance::{Data, Instance, SimpleRecord, Span, Value};
pub(crate) use instance::{Quirk, SyntaxError};
#[cfg(test)]
pub(crate) use model::DECODED_BYTES;
pub use model::Model;
pub use model::record::Record;
pub(crate) use model::unreadable;
pub use schema::{Attribute, Entity, Inverse, Measure, Schema, Type};
pub(crate) use xml::tree::Element;
