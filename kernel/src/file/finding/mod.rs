//! What is wrong with a file.

pub(crate) mod code;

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
}

impl Finding {
    /// What usually puts it right.
    pub fn hint(&self) -> &'static str {
        code::named(self.rule).map_or("", |rule| rule.hint)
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

/// More findings of one rule would tell a reader nothing new.
const MOST_PER_RULE: usize = 1000;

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
