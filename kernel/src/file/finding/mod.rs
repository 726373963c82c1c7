//! What is wrong with a file.

pub(crate) mod code;
pub(crate) mod words;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;

/// How serious a [`Finding`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The file can be used, but something in it deserves a look.
    Warning,
    /// The file breaks a rule of the schema, or its curves are off by more than 10 mm.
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
    /// The buildingSMART rule that fails for the same reason, such as `ALS016`.
    pub bsi: Option<&'static str>,
    /// The instance number of the alignment that it was found on.
    pub alignment: Option<u64>,
    /// Where along the alignment or curve, in metres. A faulty station may lie off its ends.
    pub distance: Option<f64>,
    /// How far off it puts the curve, in metres. For a kink, that is the offset over a segment.
    pub size: Option<f64>,
    /// Where it shows, if it stands for a mistake that is repeated or has symptoms elsewhere.
    pub occurrences: Vec<Occurrence>,
    /// What replaces the rule's usual hint.
    pub(crate) hint: Option<&'static str>,
}

/// One of the places that a [`Finding`] stands for. The fields mean what a finding's do.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The instance number.
    pub entity: u64,
    /// The line, counted from 1.
    pub line: usize,
    /// The instance number of the alignment.
    pub alignment: Option<u64>,
    /// Where along the alignment or curve, in metres.
    pub distance: Option<f64>,
    /// In metres.
    pub size: Option<f64>,
}

impl Finding {
    /// What puts it right, or where to look.
    pub fn hint(&self) -> &'static str {
        let usual = || code::named(self.rule).map_or("", |rule| rule.hint);
        self.hint.unwrap_or_else(usual)
    }

    /// Orders findings worst first: errors before warnings, and the larger before the smaller.
    #[doc(hidden)]
    pub fn worst_first(&self, other: &Self) -> Ordering {
        let size = |finding: &Self| finding.size.unwrap_or(0.0);
        let by_severity = other.severity.cmp(&self.severity);
        by_severity.then(size(other).total_cmp(&size(self)))
    }

    pub(crate) fn with_hint(self, hint: &'static str) -> Self {
        Self {
            hint: Some(hint),
            ..self
        }
    }

    pub(crate) fn sized(self, metres: f64) -> Self {
        Self {
            size: Some(metres.abs()).filter(|size| size.is_finite()),
            ..self
        }
    }

    pub(crate) fn into_error(self) -> Self {
        Self {
            severity: Severity::Error,
            ..self
        }
    }

    /// Names the rule's buildingSMART counterpart, if that `fails` too.
    pub(crate) fn with_bsi(self, fails: bool) -> Self {
        let bsi = code::named(self.rule).and_then(|rule| rule.bsi);
        Self {
            bsi: bsi.filter(|_| fails),
            ..self
        }
    }

    pub(crate) fn at_distance(self, distance: f64) -> Self {
        Self {
            distance: Some(distance).filter(|distance| distance.is_finite()),
            ..self
        }
    }

    pub(crate) fn into_warning(self) -> Self {
        Self {
            severity: Severity::Warning,
            ..self
        }
    }
}

/// Bounds the memory that the findings on a hopeless file take.
const MOST_PER_RULE: usize = 1_000_000;

#[derive(Default)]
pub(crate) struct Findings {
    pub list: Vec<Finding>,
    counts: BTreeMap<(&'static str, Severity), usize>,
}

impl Findings {
    pub fn add(&mut self, mut finding: Finding) {
        let count = self
            .counts
            .entry((finding.rule, finding.severity))
            .or_default();
        *count += 1;
        if *count == MOST_PER_RULE {
            finding.message += "; further findings of this rule are not listed";
        }
        if *count <= MOST_PER_RULE {
            self.list.push(finding);
        }
    }
}
