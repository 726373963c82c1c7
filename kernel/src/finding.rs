//! What is wrong with a file.

use std::ops::Range;

/// How serious a [`Finding`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The file can be used, but something in it deserves a look.
    Warning,
    /// The file breaks a rule of the standard.
    Error,
}

/// One thing that is wrong with a file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's permanent code, such as `positive-measure`.
    pub rule: &'static str,
    /// How serious it is.
    pub severity: Severity,
    /// The instance number, unless the finding concerns the whole file.
    pub entity: Option<u64>,
    /// The line, counted from 1.
    pub line: usize,
    /// The bytes at fault in [`Model::source`](crate::Model::source).
    pub span: Range<usize>,
    /// What is wrong.
    pub message: String,
}

impl Finding {
    pub(crate) fn into_warning(self) -> Self {
        Self {
            severity: Severity::Warning,
            ..self
        }
    }
}

/// The codes of the rules that reading and validating apply. docs/rules.md explains each.
pub(crate) mod code {
    pub const ABSTRACT_ENTITY: &str = "abstract-entity";
    pub const ASSUMPTION: &str = "assumption";
    pub const ATTRIBUTE_COUNT: &str = "attribute-count";
    pub const ATTRIBUTE_TYPE: &str = "attribute-type";
    pub const DANGLING_REFERENCE: &str = "dangling-reference";
    pub const DIMENSION: &str = "dimension";
    pub const DIRECTION_RANGE: &str = "direction-range";
    pub const DUPLICATE_ID: &str = "duplicate-id";
    pub const DUPLICATE_ITEM: &str = "duplicate-item";
    pub const ENCODING: &str = "encoding";
    pub const ENTITY_NOT_IN_SCHEMA: &str = "entity-not-in-schema";
    pub const INVERSE_CARDINALITY: &str = "inverse-cardinality";
    pub const LABEL_LENGTH: &str = "label-length";
    pub const LIST_SIZE: &str = "list-size";
    pub const MISSING_PLACEMENT: &str = "missing-placement";
    pub const NON_NEGATIVE_MEASURE: &str = "non-negative-measure";
    pub const NOTATION: &str = "notation";
    pub const PLACEMENT_AXES: &str = "placement-axes";
    pub const POLY_CURVE_INDICES: &str = "poly-curve-indices";
    pub const POLYNOMIAL_COEFFICIENTS: &str = "polynomial-coefficients";
    pub const POSITIVE_MEASURE: &str = "positive-measure";
    pub const REFERENCE_CYCLE: &str = "reference-cycle";
    pub const REQUIRED_ATTRIBUTE: &str = "required-attribute";
    pub const SCHEMA_NAME: &str = "schema-name";
    pub const SYNTAX: &str = "syntax";
    pub const TRANSITION_CODE: &str = "transition-code";
    pub const TRIM_VALUES: &str = "trim-values";
    pub const UNITS: &str = "units";
    pub const VERTICAL_TANGENT: &str = "vertical-tangent";
    pub const ZERO_DIRECTION: &str = "zero-direction";
}
