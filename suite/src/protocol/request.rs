//! What an implementation is asked.

use ifc_gauge_kernel::internal::DesignedAlignment;
use ifc_gauge_kernel::{Curve, Error, Model};

use super::design::Entries;
use super::{Dialect, FileFormat, Question};

/// A question about one instance of one file. It looks the same whether the file is valid or not.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// What is asked. It is always one that the implementation has declared.
    pub question: Question,
    /// A complete IFC file. A writer gets none, and asks for [`Request::design`].
    pub file: Vec<u8>,
    /// How the file is encoded.
    pub format: FileFormat,
    /// The instance number of the alignment, curve or product.
    pub curve: u64,
    /// That instance's entity, such as `IfcAlignment`.
    pub entity: String,
    /// The entities to evaluate it by.
    pub dialect: Dialect,
    /// In metres: plan distance on an alignment, arc length on any other curve.
    /// The station question has its stations here, and a question about a product has no use for them.
    pub distances: Vec<f64>,
    /// The case's name, by which a table of results finds its rows. Software under test never sees it.
    pub(crate) case: String,
    pub(crate) design: Option<DesignedAlignment>,
}

impl Request {
    /// A request about a curve in an SPF file.
    #[doc(hidden)]
    pub fn new(
        file: Vec<u8>,
        curve: u64,
        entity: String,
        dialect: Dialect,
        distances: Vec<f64>,
    ) -> Self {
        Self {
            question: Question::Curve,
            file,
            format: FileFormat::Spf,
            curve,
            entity,
            dialect,
            distances,
            case: String::new(),
            design: None,
        }
    }

    /// The design of the writing question, as the JSON that the protocol has in `design`.
    pub fn design(&self) -> Option<String> {
        Some(Entries::of(self.design.as_ref()?).to_json().to_string())
    }

    /// The curve that is asked about, as the kernel reads it.
    pub(crate) fn curve_in(&self, model: &Model) -> Result<Curve, Error> {
        model.curve(self.curve, self.dialect.layer())
    }
}
