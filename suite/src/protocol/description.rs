//! How an implementation describes itself.

use serde::{Deserialize, Serialize};

use super::{Dialect, Part, Question};

/// Who an implementation is and what it claims to do.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Description {
    /// The name in reports.
    pub name: String,
    /// The version of the library under test.
    pub version: String,
    /// The language that it is written in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    /// Where to read about it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub homepage: Option<String>,
    /// What a reader of the report should know about how it was driven.
    #[serde(default)]
    pub notes: Vec<String>,
    /// What it is asked, and what it is held to.
    pub capabilities: Capabilities,
}

impl Description {
    /// A description with no language, homepage or notes.
    pub fn new(
        name: impl Into<String>,
        version: impl Into<String>,
        capabilities: Capabilities,
    ) -> Self {
        Self {
            name: name.into(),
            version: version.into(),
            language: None,
            homepage: None,
            notes: Vec::new(),
            capabilities,
        }
    }
}

/// What an implementation claims to do. It is held to every claim.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Capabilities {
    /// Cases in other dialects are unsupported, and are not asked.
    pub dialects: Vec<Dialect>,
    /// Cases that ask another question are unsupported, and are not asked.
    #[serde(default = "curve_only")]
    pub questions: Vec<Question>,
    /// What its points hold. Position is always judged.
    #[serde(default = "position_only")]
    pub quantities: Vec<Quantity>,
    /// Whether it claims to notice invalid files.
    #[serde(default)]
    pub validates: bool,
    /// The codes of the rules that its claim to validate leaves out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unchecked: Vec<String>,
    /// Cases in other file formats are unsupported, and are not asked.
    #[serde(default = "spf_only")]
    pub formats: Vec<FileFormat>,
    /// What `z` means on an alignment with cant.
    #[serde(default)]
    pub height: Height,
    /// The parts of a design that it writes, if it answers the writing question. The plan is always judged.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub writes: Vec<Part>,
}

fn curve_only() -> Vec<Question> {
    vec![Question::Curve]
}

fn position_only() -> Vec<Quantity> {
    vec![Quantity::Position]
}

fn spf_only() -> Vec<FileFormat> {
    vec![FileFormat::Spf]
}

impl Capabilities {
    /// The capabilities of a reader of the curves in `.ifc` files that does not validate them.
    pub fn new(
        dialects: impl IntoIterator<Item = Dialect>,
        quantities: impl IntoIterator<Item = Quantity>,
    ) -> Self {
        Self {
            dialects: dialects.into_iter().collect(),
            quantities: quantities.into_iter().collect(),
            questions: curve_only(),
            validates: false,
            unchecked: Vec::new(),
            formats: spf_only(),
            height: Height::Profile,
            writes: Vec::new(),
        }
    }

    /// What it claims about a file that breaks `rule`.
    pub(crate) fn for_rule(&self, rule: Option<&String>) -> Self {
        Self {
            validates: self.validates && !rule.is_some_and(|rule| self.unchecked.contains(rule)),
            ..self.clone()
        }
    }

    /// Readers are not given designs, nor writers files, so that neither is charged with the other's cases.
    pub(crate) fn is_run_on(&self, question: Question) -> bool {
        let is_writing = |question: &Question| *question == Question::Writing;
        match (is_writing(&question), self.questions.iter().any(is_writing)) {
            (false, true) => !self.questions.iter().all(is_writing),
            (is_design, is_writer) => is_design == is_writer,
        }
    }

    pub(crate) fn writes(&self, part: Part) -> bool {
        part == Part::Plan || self.writes.contains(&part)
    }

    pub(crate) fn offers(&self, quantity: Quantity) -> bool {
        quantity == Quantity::Position || self.quantities.contains(&quantity)
    }
}

/// A part of a point that is judged by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Quantity {
    /// `x`, `y` and `z`.
    Position,
    /// `tx`, `ty` and `tz`.
    Direction,
    /// `cant_left` and `cant_right`.
    Cant,
    /// `bank`, or `up`.
    Bank,
}

impl Quantity {
    pub(crate) const ALL: [Self; 4] = [Self::Position, Self::Direction, Self::Cant, Self::Bank];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Position => "position",
            Self::Direction => "direction",
            Self::Cant => "cant",
            Self::Bank => "bank",
        }
    }

    /// An error of this quantity in a human unit of length or angle.
    pub(crate) fn show(self, error: f64) -> String {
        match self {
            Self::Position | Self::Cant => crate::text::length(error),
            Self::Direction | Self::Bank => crate::text::angle(error),
        }
    }
}

/// How an IFC file is encoded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FileFormat {
    /// ISO 10303-21, the usual `.ifc` file.
    Spf,
    /// ifcXML.
    #[serde(alias = "ifcxml")]
    Xml,
}

impl FileFormat {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Spf => "ifc",
            Self::Xml => "ifcXML",
        }
    }
}

/// The line whose height an implementation gives on an alignment with cant.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Height {
    /// The vertical profile, from which cant is measured.
    #[default]
    Profile,
    /// Midway between the rails: the profile raised by the mean of the two cants.
    TrackCentre,
}
