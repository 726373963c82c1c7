//! What the suite and an implementation say to each other (docs/protocol.md).

mod answer;
mod description;
pub(crate) mod design;
mod dialect;
mod question;
mod request;

pub(crate) use answer::Sample;
pub use answer::{Answer, Mesh, Point, Polyline, Reply};
pub use description::{Capabilities, Description, FileFormat, Height, Quantity};
pub use design::Part;
pub use dialect::Dialect;
pub use question::Question;
pub use request::Request;

/// Software under test.
pub trait Implementation {
    /// Who it is and what it claims to do.
    fn describe(&self) -> Description;

    /// Reads the request's file and answers its question.
    fn evaluate(&mut self, request: &Request) -> Reply;
}
