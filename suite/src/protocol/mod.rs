//! What the suite and an implementation say to each other (docs/protocol.md).

mod answer;
mod description;
mod dialect;
pub(crate) mod wire;

pub(crate) use answer::Sample;
pub use answer::{Answer, Point, Polyline, Reply};
pub use description::{Capabilities, Description, FileFormat, Height, Quantity};
pub use dialect::Dialect;

/// Software under test.
pub trait Implementation {
    /// Who it is and what it claims to do.
    fn describe(&self) -> Description;

    /// Reads the request's file and evaluates its curve.
    fn evaluate(&mut self, request: &Request) -> Reply;
}

/// A question about one curve of one file. It looks the same whether the file is valid or not.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// A complete IFC file.
    pub file: Vec<u8>,
    /// How the file is encoded.
    pub format: FileFormat,
    /// The instance number of the alignment or curve.
    pub curve: u64,
    /// That instance's entity, such as `IfcAlignment`.
    pub entity: String,
    /// The entities to evaluate it by.
    pub dialect: Dialect,
    /// In metres: plan distance on an alignment, arc length on any other curve.
    pub distances: Vec<f64>,
    /// The case's name, by which a table of results finds its rows. Software under test never sees it.
    pub(crate) case: String,
}

impl Request {
    /// A request about an SPF file.
    #[doc(hidden)]
    pub fn new(
        file: Vec<u8>,
        curve: u64,
        entity: String,
        dialect: Dialect,
        distances: Vec<f64>,
    ) -> Self {
        Self {
            file,
            format: FileFormat::Spf,
            curve,
            entity,
            dialect,
            distances,
            case: String::new(),
        }
    }
}
